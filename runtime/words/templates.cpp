#include "runtime/words/templates.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/program/entry_tokens.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

// docs/limits.md states it.
constexpr std::size_t kMaxAnalysisCases = 10'000;
constexpr std::uint32_t kMaxAnalysisDepth = 200;
constexpr std::size_t kMaxDescribed = 5'000;
constexpr std::uint32_t kNewRoot = UINT32_MAX;

/// The atom that each open value of the word is to get. Two that differ cancel out.
void find_defaults(const Heap& heap, Address word, Address defaults,
                   std::map<Address, Cell>& atoms) {
  std::set<std::pair<Address, Address>> met;
  for (std::vector agenda{std::pair(word, defaults)}; !agenda.empty();) {
    const Address own = heap.resolve(agenda.back().first);
    const Address other = heap.resolve(agenda.back().second);
    agenda.pop_back();
    if (heap[own] == kUnbound && is_atom(heap[other]) && met.emplace(own, 0).second) {
      Cell& atom = atoms[own];
      atom = atom == kUnbound || atom == heap[other] ? heap[other] : kUnbound;
    } else if (is_header(heap[own]) && heap[own] == heap[other] && met.emplace(own, other).second) {
      for (std::uint32_t i = 1; i <= arity_of(heap[own]); ++i) {
        agenda.emplace_back(own + i, other + i);
      }
    }
  }
}

}  // namespace

bool AnalysisTemplates::are_wanted(const Program& program, std::span<const Token> tokens) {
  return std::ranges::any_of(tokens, [](const Token& token) { return !token.record.empty(); }) &&
         find_predicate(program, reserved::kAnalysisField, 3) != kNo<PredicateId>;
}

AnalysisTemplates::AnalysisTemplates(WordFinder& words)
    : words_(words),
      program_(words.program()),
      solver_(program_, Preserve::readings),
      heap_(solver_.heap()),
      field_(find_predicate(program_, reserved::kAnalysisField, 3)),
      template_(find_predicate(program_, reserved::kAnalysisTemplate, 3)),
      expands_(find_predicate(program_, reserved::kAnalysisExpanded, 0) != kNo<PredicateId>) {
  Addresses roots(1 + kFields.size());
  std::ranges::generate(roots, [&] { return heap_.add_variable(); });
  blank_.push_back(solver_.packer().pack(heap_, roots).copy());
  for (std::uint32_t i = 0; i < kFields.size(); ++i) {
    if (Cases with_field = call(blank_, field_, kFields[i], 1 + i); !with_field.empty()) {
      blank_ = std::move(with_field);
    }
  }
}

AnalysisTemplates::Cases AnalysisTemplates::call(const Cases& cases, PredicateId macro,
                                                 std::string_view name, std::uint32_t root) {
  Additions unknown;
  const SymbolId atom = words_.atom_for(std::string(name), unknown);
  Cases result;
  for (const BlockCells& cells :
       macro == kNo<PredicateId> ? std::span<const BlockCells>() : cases) {
    heap_.clear();
    Addresses roots;
    heap_.load(Block(cells)).append_roots(roots);
    const Address last = root == kNewRoot ? roots.emplace_back(heap_.add_variable()) : roots[root];
    add_cases(roots, {heap_.add_goal(macro, std::array{heap_.add_atom(atom), roots.front(), last})},
              result, 0);
  }
  return result;
}

// A set of atoms is split only if its cases are entries of their own.
void AnalysisTemplates::add_cases(const Addresses& roots, Addresses goals, Cases& cases,
                                  std::uint32_t depth) {
  Watch::check();
  if (depth > kMaxAnalysisDepth || cases.size() > kMaxAnalysisCases) {
    throw LimitError(
        fmt::format("the templates of one analysis have more than {} cases", kMaxAnalysisCases));
  }
  std::size_t fuel = kMaxAnalysisCases;
  if (!solver_.reducer().reduce(goals, fuel)) {
    return;
  }
  if (!goals.empty()) {
    const Address goal = goals.back();
    goals.pop_back();
    const Definition& definition = solver_.database()[heap_.goal(goal).predicate()];
    if (definition.waits) {
      throw LimitError("the template of an analysis leaves a difference undecided");
    }
    for (const Block clause : definition.clauses) {
      const Trial trial(heap_);
      if (Addresses body = goals; solver_.reducer().unfold(goal, clause, body)) {
        add_cases(roots, std::move(body), cases, depth + 1);
      }
    }
    return;
  }
  for (const Address variable : VariableScan().of(heap_, std::span(roots).first(2))) {
    const bool is_category = variable == heap_.resolve(roots[1]);
    if (!is_domain(heap_[variable]) || !(expands_ || is_category)) {
      continue;
    }
    if (const std::vector<Cell> atoms = solver_.reducer().differences().cases_of(heap_[variable]);
        atoms.size() > 1) {
      for (const Cell atom : atoms) {
        const Trial trial(heap_);
        heap_.unify(variable, heap_.add(atom));
        add_cases(roots, {}, cases, depth + 1);
      }
      return;
    }
  }
  const Trial trial(heap_);
  cases.push_back(solver_.packer().pack(heap_, roots).copy());
}

BlockCells AnalysisTemplates::with_defaults(Block word) {
  heap_.clear();
  Addresses roots;
  heap_.load(word).append_roots(roots);
  std::map<Address, Cell> atoms;
  for (const Address defaults : std::span(roots).subspan(1 + kFields.size())) {
    find_defaults(heap_, roots.front(), defaults, atoms);
  }
  for (const auto& [variable, atom] : atoms) {
    heap_.overwrite(variable, atom);
  }
  return solver_.packer().pack(heap_, std::span(roots).first(1 + kFields.size())).copy();
}

const AnalysisTemplates::Described& AnalysisTemplates::describe(
    const std::vector<std::string>& tags) {
  const std::string key = fmt::format("{}", fmt::join(tags, " "));
  if (const auto known = described_.find(key); known != described_.end()) {
    return known->second;
  }
  Described made;
  Cases cases = blank_;
  for (const std::string& tag : tags) {
    if (Cases more = call(cases, template_, tag, kNewRoot); !more.empty()) {
      cases = std::move(more);
    } else if (!call(blank_, template_, tag, kNewRoot).empty()) {
      made.warnings.push_back(fmt::format(
          "in the analysis '{}', the template '{}' clashes with those before it; as in PC-PATR, it "
          "is left out, and so are those after it",
          key, tag));
      break;
    } else if (&tag != tags.data()) {
      made.warnings.push_back(
          fmt::format("the descriptor '{}' is no template, and is left out", tag));
    }
  }
  for (const BlockCells& cells : cases) {
    made.cases.push_back(with_defaults(Block(cells)));
  }
  if (described_.size() == kMaxDescribed) {
    described_.clear();
  }
  return described_[key] = std::move(made);
}

// A field that clashes with the templates gives way to them.
void AnalysisTemplates::add_entries(const Token& token, const AmpleAnalysis& analysis,
                                    std::uint32_t number, Additions& additions) {
  const std::array<std::string, kFields.size()> values{std::string(analysis.category),
                                                       token.form,
                                                       analysis.gloss(),
                                                       analysis.root_gloss(),
                                                       std::string(analysis.decomposition),
                                                       std::string(analysis.underlying),
                                                       std::string(analysis.descriptors),
                                                       std::string(analysis.properties)};
  std::map<SymbolId, std::shared_ptr<EntryTokens>> by_label;
  std::set<BlockCells> met;
  for (const BlockCells& cells : describe(analysis.tags()).cases) {
    heap_.clear();
    const Heap::Instance copy = heap_.load(Block(cells));
    const Addresses used = VariableScan().of(heap_, copy.root(0));
    for (std::uint32_t i = 0; i < values.size(); ++i) {
      const Address field = heap_.resolve(copy.root(1 + i));
      if (!values[i].empty() && (i == 0 || std::ranges::count(used, field) > 0)) {
        heap_.unify(field, heap_.add_atom(words_.atom_for(values[i], additions)));
      }
    }
    const Term category = heap_.term(copy.root(1));
    const SymbolId label =
        category.is_atom() ? category.symbol() : words_.atom_for(values[0], additions);
    BlockCells value = solver_.packer().pack(heap_, std::array{copy.root(0)}).copy();
    if (!met.insert(value).second) {
      continue;
    }
    std::shared_ptr<EntryTokens>& tokens = by_label[label];
    if (!tokens || expands_) {
      tokens = std::make_shared<EntryTokens>(EntryTokens{.form = token.form});
      additions.entries.push_back({.base = kNo<EntryId>,
                                   .word = token.form,
                                   .tokens = tokens,
                                   .label = label,
                                   .analysis = number});
    }
    for (const Cell cell : std::span(value).subspan(Block::kFirstRoot)) {
      if (is_domain(cell)) {
        const std::span<const Cell> atoms = heap_.domains().atoms(cell);
        tokens->domains[cell] =
            std::make_shared<const std::vector<Cell>>(atoms.begin(), atoms.end());
      }
    }
    (tokens->cells.empty() ? tokens->cells : tokens->alternatives.emplace_back()) =
        std::move(value);
  }
}

Lattice AnalysisTemplates::lattice_of(std::span<const Token> tokens) {
  solver_.begin_task();
  Lattice lattice{.words = &words_};
  Additions additions;
  for (const Token& token : tokens) {
    const auto start = static_cast<std::uint32_t>(lattice.tokens.size());
    const auto first = static_cast<std::uint32_t>(additions.entries.size());
    lattice.tokens.push_back(token.form);
    const std::string record = compose(token.record);
    const std::vector<AmpleAnalysis> analyses =
        record.empty() ? std::vector<AmpleAnalysis>() : read_ample_word(record).analyses;
    for (std::uint32_t i = 0; i < analyses.size(); ++i) {
      if (std::ranges::count(token.analyses, analyses[i].plain()) == 0) {
        continue;
      }
      add_entries(token, analyses[i], i, additions);
      for (const std::string& warning : describe(analyses[i].tags()).warnings) {
        if (std::ranges::count(lattice.warnings, warning) == 0) {
          lattice.warnings.push_back(warning);
        }
      }
    }
    if (const std::size_t count = additions.entries.size() - first; count > 0) {
      lattice.arcs.push_back({start, start + 1, words_.with_open_stems(token.form, count), first});
    } else if (std::ranges::count(lattice.unknown_words, token.form, &UnknownWord::word) == 0) {
      lattice.unknown_words.push_back({token.form});
    }
  }
  lattice.arcs.resize(lattice.unknown_words.empty() ? lattice.arcs.size() : 0);
  lattice.additions = std::make_shared<const Additions>(std::move(additions));
  return lattice;
}

}  // namespace ffddm
