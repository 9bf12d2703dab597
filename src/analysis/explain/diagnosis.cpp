#include "src/analysis/explain/diagnosis.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <iterator>
#include <utility>

#include "runtime/closing/overrides.hpp"
#include "runtime/solver/bounds.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::explain {
namespace {

using Failure = Explanation::Failure;

constexpr std::int64_t kFuelOfCheckpoint = 2'000;
constexpr std::uint32_t kMaxTreeDepth = 1000;

std::string what_is_missing(const NearMiss& near, const Explanation::Miss& miss) {
  const auto gap = static_cast<std::size_t>(std::ranges::find(near.daughters, kNo<NodeId>) -
                                            near.daughters.begin());
  const Explanation::Daughter& daughter = miss.daughters[gap];
  const std::string what = daughter.variable.empty() ? "word \"" + daughter.phrase.label + '"'
                                                     : "daughter " + daughter.variable;
  const auto has_words = [](const Explanation::Daughter& each) {
    return !each.phrase.words.empty();
  };
  const auto after = std::span(miss.daughters).subspan(gap);
  const auto before = std::span(miss.daughters).first(gap);
  if (const auto last = std::find_if(before.rbegin(), before.rend(), has_words);
      last != before.rend()) {
    return "its " + what + " is missing after \"" + last->phrase.words + '"';
  }
  return "its " + what + " is missing before \"" +
         std::ranges::find_if(after, has_words)->phrase.words + '"';
}

}  // namespace

Diagnosis::Diagnosis(const Grammar::Data& grammar, const Program& compiled, const OpenChart& chart,
                     PhraseOf phrase_of)
    : Diagnosis(grammar, compiled, &chart, std::move(phrase_of)) {}

Diagnosis::Diagnosis(const Grammar::Data& grammar)
    : Diagnosis(grammar, grammar.source->translation.program, nullptr, {}) {}

Diagnosis::Diagnosis(const Grammar::Data& grammar, const Program& compiled, const OpenChart* chart,
                     PhraseOf phrase_of)
    : compiled_(compiled),
      types_(compiled),
      chart_(chart),
      phrase_of_(std::move(phrase_of)),
      sites_(grammar, compiled.additions),
      solver_(sites_.program(), Preserve::values),
      heap_(solver_.heap()),
      unifier_(heap_, sites_.program()),
      shapes_(sites_.program(), heap_.domains()),
      wording_(heap_, sites_.program(), grammar.notation) {}

void Diagnosis::complete(const NearMiss& near, Explanation::Miss& miss) {
  const bool is_start = near.rule == kStartRule;
  const PredicateId predicate = is_start ? sites_.program().start : sites_.predicate(near.rule);
  const SiteId site = sites_.add_speaker(
      {is_start ? std::string(sites_.words().start) : "rule " + miss.rule}, predicate);
  miss.at = sites_.source(site);
  miss.macro_word = sites_.words().macro;
  if (std::ranges::count(near.daughters, kNo<NodeId>) > 0) {
    miss.failures.push_back(
        {.kind = Failure::Kind::other, .at = miss.at, .reason = what_is_missing(near, miss)});
    return;
  }
  forced_ = near.values;
  Findings findings = search(site, [&] {
    Choices open;
    std::vector<NamedRoot> roots;
    Addresses arguments(is_start ? 0 : 1, heap_.add_variable());
    for (std::size_t i = 0; i < near.daughters.size(); ++i) {
      if (!miss.daughters[i].variable.empty()) {
        const auto daughter = static_cast<std::uint32_t>(roots.size());
        arguments.push_back(solve_daughter(near.daughters[i], daughter, 0, open));
        roots.push_back({miss.daughters[i].variable, arguments.back()});
      }
    }
    roots_ = std::move(roots);
    if (is_start) {
      roots_[0].name = miss.daughters[0].variable = sites_.first_variable(site, roots_[0].name);
    } else {
      roots_.push_back({miss.label, arguments.front()});
    }
    open.push_back(call(predicate, arguments, site));
    return open;
  });
  findings.resize(std::min(findings.size(), kMaxFailures));
  for (Finding& finding : findings) {
    miss.failures.push_back(std::move(finding.failure));
  }
}

Failure Diagnosis::refute(PredicateId predicate, ClauseId clause, const std::string& name) {
  const SiteId site = sites_.add_speaker({name}, predicate);
  return search(site,
                [&] {
                  Addresses arguments(compiled_.predicates[predicate].arity);
                  std::ranges::generate(arguments, [&] { return heap_.add_variable(); });
                  roots_.assign(arguments.empty() ? 0 : 1,
                                {name, arguments.empty() ? 0 : arguments.front()});
                  return Choices{{{heap_.add_goal(predicate, arguments), site}, {clause}}};
                })
      .front()
      .failure;
}

Failure Diagnosis::refute(TypeId type, const std::string& name) {
  const SiteId site = sites_.add_speaker({name}, compiled_.constraints.front().predicate);
  return search(site,
                [&] {
                  const FunctorId functor = compiled_.types[type].functor;
                  Addresses arguments(compiled_.functors[functor].arity);
                  std::ranges::generate(arguments, [&] { return heap_.add_variable(); });
                  arguments[kSortArgument] = heap_.add(types_.sort_of(type, heap_.domains()));
                  roots_ = {{name, heap_.add_structure(functor, arguments)}};
                  sites_.add_cell(heap_, kUnbound, site);
                  return Choices();
                })
      .front()
      .failure;
}

Diagnosis::Findings Diagnosis::search(SiteId site, const std::function<Choices()>& pose) {
  heap_.clear();
  roots_.clear();
  fuel_ = kFuel;
  solver_.begin_task([this] {
    if ((fuel_ -= kFuelOfCheckpoint) < 0) {
      throw LimitError("undecided");
    }
  });
  Findings findings;
  try {
    findings = refute(pose(), 0);
  } catch (const LimitError&) {
    findings.clear();
  }
  if (findings.empty()) {
    findings.push_back(other(site, std::string(kNoCauseFound)));
  }
  return findings;
}

Address Diagnosis::solve_daughter(NodeId node, std::uint32_t daughter, std::uint32_t depth,
                                  Choices& open) {
  if (depth > kMaxTreeDepth || --fuel_ < 0) {
    throw LimitError("too deep");
  }
  Choices own;
  Addresses arguments{heap_.add_variable()};
  for (const NodeId child : chart_->daughters(node)) {
    if ((*chart_)[child].rule != kNo<RuleId> || (*chart_)[child].entry != kNo<EntryId>) {
      arguments.push_back(solve_daughter(child, daughter, depth + 1, own));
    }
  }
  const OpenChart::Node& record = (*chart_)[node];
  const bool is_word = record.rule == kNo<RuleId>;
  const EntryId base = is_word ? base_of(compiled_, record.entry) : kNo<EntryId>;
  const PredicateId predicate = !is_word               ? sites_.predicate(record.rule)
                                : base != kNo<EntryId> ? sites_.predicate(base)
                                                       : kNo<PredicateId>;
  const Explanation::Phrase phrase = phrase_of_(node);
  const std::string owner = is_word
                                ? "word \"" + std::string(word_of(compiled_, record.entry)) + '"'
                                : "rule " + phrase.rule;
  const SiteId site = sites_.add_speaker({owner, phrase.words, daughter}, predicate);
  if (const AddedEntry* const token = is_word ? added_entry(compiled_, record.entry) : nullptr) {
    sites_.add_cell(heap_, kUnbound, site);
    std::ranges::copy(add_inputs(heap_, types_, *token), std::back_inserter(arguments));
    Addresses goals;
    arguments.front() = token->tokens ? add_tokens(solver_, *token, goals) : arguments.front();
    sites_.add_cell(heap_, kUnbound, site);
  }
  if (predicate != kNo<PredicateId>) {
    own.push_back(call(predicate, arguments, site));
  }
  Findings none;
  do {
    propagate(own, true, none);
  } while (depth == 0 && narrow_together(own));
  if (!is_word && compiled_.closings) {
    apply_overrides(compiled_.rules[record.rule], arguments, site);
  }
  std::ranges::move(own, std::back_inserter(open));
  return arguments.front();
}

// They see only what is certain by then, and not the disjunctions that are still open.
void Diagnosis::apply_overrides(const Rule& rule, Addresses nodes, SiteId site) {
  const ClosingId id = compiled_.closings->of(rule);
  if (id == kNo<ClosingId>) {
    return;
  }
  const auto daughters = compiled_.daughters[rule.daughters];
  for (std::size_t i = 0; i < daughters.size(); ++i) {
    if (daughters[i].is_word != 0) {
      nodes.insert(nodes.begin() + 1 + i, nodes.front());
    }
  }
  closing::Layout layout(types_, heap_);
  closing::Cases cases(solver_);
  const std::vector<Override>& changes = (*compiled_.closings)[id].overrides;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    closing::Overrides(heap_, layout, cases).apply(changes[i], nodes);
    sites_.add_cell(heap_, kUnbound, sites_.add_override(site, i));
  }
}

}  // namespace ffddm::explain
