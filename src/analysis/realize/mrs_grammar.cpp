#include "src/analysis/realize/mrs_grammar.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"
#include "src/analysis/meanings/mrs.hpp"
#include "src/analysis/realize/cases.hpp"

namespace ffddm::realize {
namespace {

/// A term without atoms, so that entries are in one class whatever strings they have.
constexpr std::array<Cell, 3> kBlankTerm{1, 0, kUnbound};

}  // namespace

MrsGrammar::MrsGrammar(const Program& given)
    : program(with_additions(given, nullptr)),
      types(program),
      solving(types),
      values(types, solving.solver()),
      index(
          solving.solver(), [](EntryId /*entry*/) { return Block(kBlankTerm); },
          meanings::predicate_key),
      tokens(program) {
  for (std::uint32_t id = 0; id < program.rules.size(); ++id) {
    Addresses goals;
    const Addresses terms = solving.begin(Piece(Piece::Kind::rule, id), goals);
    rules.emplace_back();
    for (const BlockCells& cells : solve(terms, goals)) {
      rules.back().push_back(added_by(Block(cells)));
    }
  }
  read_triggers();
}

std::vector<Term> MrsGrammar::items_of(Term sign, std::string_view setting) const {
  return solving.terms().items_at(sign, solving.settings().values(setting));
}

MrsGrammar::Label MrsGrammar::label_of(Term relation) const {
  RelationName name = solving.name_of(relation);
  return {meanings::predicate_key(name.name),
          name.is_text ? std::nullopt : std::optional(name.sort)};
}

std::vector<BlockCells> MrsGrammar::solve(const Addresses& terms, Addresses& goals) {
  BlockCells cells = solving.solve(terms, goals);
  const auto in_relations = [&](Block block) {
    Term value = block.root(0);
    for (const std::string_view step : solving.settings().values(setting::kRels)) {
      const std::optional<Term> next = solving.terms().at(value, step);
      if (!next && value.is_structure()) {
        return std::vector<const Cell*>();
      }
      value = next.value_or(value);
    }
    std::vector<const Cell*> identities;
    add_identities(value, identities);
    return identities;
  };
  return cells.empty() ? std::vector<BlockCells>()
                       : cases_on(std::move(cells), solving.solver(), in_relations);
}

std::vector<MrsGrammar::Solved> MrsGrammar::solve_word(Address term, Addresses& goals) {
  std::vector<Solved> cases;
  for (BlockCells& cells : solve({term}, goals)) {
    Solved& one = cases.emplace_back(Solved{std::move(cells)});
    for (const Term relation : items_of(Block(one.cells).root(0), setting::kRels)) {
      one.relations.push_back(label_of(relation));
    }
  }
  return cases;
}

const std::vector<MrsGrammar::Solved>& MrsGrammar::cases_of(EntryId entry) {
  if (const auto known = entries_.find(entry); known != entries_.end()) {
    return known->second;
  }
  Addresses goals;
  const Address term = solving.begin(Piece(Piece::Kind::entry, raw(entry)), goals).front();
  return entries_[entry] = solve_word(term, goals);
}

std::vector<MrsGrammar::Solved> MrsGrammar::cases_of(const AddedEntry& entry,
                                                     const meanings::NewAtoms& atoms) {
  Additions additions{std::vector<std::string>(atoms.size())};
  for (const auto& [name, symbol] : atoms) {
    additions.atoms[raw(symbol) - kFirstAddedSymbol] = name;
  }
  program.additions = std::make_shared<const Additions>(std::move(additions));
  solving.solver().heap().clear();
  Addresses goals;
  const Address term = add_entry(solving.solver(), types, entry, goals);
  return solve_word(term, goals);
}

// It ends the daughter's list after the items that the rule spells out, if it can.
void MrsGrammar::close_relations(Address daughter) {
  Heap& heap = solving.solver().heap();
  const NamedTerms& terms = solving.terms();
  const auto path = solving.settings().values(setting::kRels);
  const auto holder = terms.at(heap.term(daughter), path.first(path.size() - 1));
  const std::optional<Term> last = holder ? terms.at(*holder, "LAST") : holder;
  std::optional<Term> tail = terms.at(heap.term(daughter), path);
  while (tail && !(last && last->identity() == tail->identity()) && terms.at(*tail, "REST")) {
    tail = terms.at(*tail, "REST");
  }
  if (!tail) {
    return;
  }
  const Address open = address_of(heap, *tail);
  const std::optional<TypeId> null = types.find("null") ? types.find("null") : types.find("*null*");
  const Address end = last   ? address_of(heap, *last)
                      : null ? add_blank(heap, types, *null)
                             : heap.add_atom(kEmptyList);
  const Heap::Mark mark = heap.mark();
  if (!heap.unify(open, end)) {
    heap.undo(mark);
  }
}

std::vector<MrsGrammar::Label> MrsGrammar::added_by(Block rule) {
  Heap& heap = solving.solver().heap();
  heap.clear();
  const Heap::Instance copy = heap.load(rule);
  Addresses terms;
  Addresses goals;
  copy.append_roots(terms);
  copy.append_goals(goals);
  for (std::size_t i = 1; i < terms.size(); ++i) {
    close_relations(terms[i]);
  }
  const BlockCells closed = solving.solve(terms, goals);
  const Block block = closed.empty() ? rule : Block(closed);
  std::vector<Term> added = items_of(block.root(0), setting::kRels);
  for (std::uint32_t i = 1; i < block.root_count(); ++i) {
    for (const Term given : items_of(block.root(i), setting::kRels)) {
      if (const auto own = std::ranges::find(added, given.identity(), &Term::identity);
          own != added.end()) {
        added.erase(own);
      }
    }
  }
  std::vector<Label> labels;
  labels.reserve(added.size());
  for (const Term relation : added) {
    labels.push_back(label_of(relation));
  }
  return labels;
}

std::vector<Term> MrsGrammar::context_of(Term trigger) const {
  const auto rels = solving.settings().values(setting::kRels);
  for (std::size_t first = rels.size(); first-- > 0;) {
    std::vector<std::string_view> path{"CONTEXT"};
    path.insert(path.end(), rels.begin() + static_cast<std::ptrdiff_t>(first), rels.end());
    if (solving.terms().at(trigger, path)) {
      return solving.terms().items_at(trigger, path);
    }
  }
  return {};
}

void MrsGrammar::read_triggers() {
  Solver& solver = solving.solver();
  const PredicateId macro = find_predicate(types.program(), reserved::kTriggerRule, 1);
  if (macro == kNo<PredicateId>) {
    return;
  }
  for (const Block clause : solver.database()[macro].clauses) {
    solver.heap().clear();
    Addresses goals;
    const Heap::Instance copy = solver.heap().load(clause);
    copy.append_goals(goals);
    BlockCells cells = solving.solve(Addresses{copy.root(0)}, goals);
    constexpr std::array<std::string_view, 2> kPath{"FLAGS", "TRIGGER"};
    if (const auto word =
            cells.empty() ? std::nullopt : solving.terms().at(Block(cells).root(0), kPath)) {
      const std::string_view name =
          solving.terms().text_of(*word).value_or(solving.terms().name_of(*word));
      triggers[fold_case(name)].push_back(std::move(cells));
    }
  }
}

}  // namespace ffddm::realize
