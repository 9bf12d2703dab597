// The search of a Diagnosis: it unfolds the goals that have been posed until they clash.
#include "src/analysis/explain/diagnosis.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "runtime/solver/bounds.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::explain {
namespace {

using Failure = Explanation::Failure;

constexpr std::int64_t kFuelOfClash = 40;
constexpr std::uint32_t kMaxSplitDepth = 40;
constexpr std::size_t kMaxNarrowedTogether = 12;
constexpr std::size_t kMaxAlternatives = 12;
/// For a clash within one daughter or within the rule: that alternative was never a real option.
constexpr Cost kInternal = 1000;
/// For a clash that the search did not force: mending it may not help the sentence.
constexpr Cost kNotForced = 20;

/// Of a list that meets the empty one: a list that is off by one item is nearer than any other.
Cost extra_items(Term list) {
  return list.is_structure() && list.functor() == kListFunctor && list.argument(1).is_structure()
             ? 1
             : 0;
}

}  // namespace

Diagnosis::Choice Diagnosis::call(PredicateId predicate, const Addresses& arguments, SiteId site) {
  return choice_of({heap_.add_goal(predicate, arguments), site});
}

Diagnosis::Choice Diagnosis::choice_of(Task task) {
  const PredicateId predicate = heap_.goal(task.goal).predicate();
  Choice choice{task, {}};
  if (solver_.database().is_derived(predicate) || solver_.database()[predicate].waits) {
    return choice;
  }
  const Range clauses = sites_.program().predicates[predicate].clauses;
  for (std::uint32_t i = 0; i < clauses.count; ++i) {
    choice.clauses.push_back(ClauseId{clauses.first + i});
  }
  return choice;
}

// Unfolds the goals that have one clause left, depth first and in written order.
void Diagnosis::propagate(Choices& open, bool is_sound, Findings& findings) {
  for (bool again = true; again;) {
    again = false;
    Choices agenda(std::make_move_iterator(open.rbegin()), std::make_move_iterator(open.rend()));
    open.clear();
    while (!agenda.empty()) {
      Choice choice = std::move(agenda.back());
      agenda.pop_back();
      narrow(choice, is_sound);
      if (choice.clauses.size() != 1 || --fuel_ < 0) {
        open.push_back(std::move(choice));
        continue;
      }
      Choices body;
      unfold(choice.task, choice.clauses.front(), body, findings);
      std::move(body.rbegin(), body.rend(), std::back_inserter(agenda));
      again = !open.empty();
    }
    // A unification that closes a cycle is undone, so its constraints would be due for ever.
    const bool has_cycle = std::ranges::any_of(
        findings, [](const Finding& each) { return each.failure.kind == Failure::Kind::other; });
    again = (fuel_ >= 0 && !has_cycle && add_type_constraints(open)) || again;
  }
}

// Drops the clauses that fail. Once the rule has a part in it, a written alternative that fails is
// part of the answer, and stays.
void Diagnosis::narrow(Choice& choice, bool is_sound) {
  const PredicateId predicate = heap_.goal(choice.task.goal).predicate();
  if (choice.clauses.size() < 2 || fuel_ < 0 || !(is_sound || sites_.is_feature(predicate))) {
    return;
  }
  const ClauseId first = choice.clauses.front();
  const bool is_recursive = solver_.database()[predicate].recursive;
  std::erase_if(choice.clauses, [&](ClauseId clause) {
    --fuel_;
    const Trial trial(heap_);
    Addresses body;
    std::size_t fuel = bounds::fuel(0);
    return !solver_.reducer().unfold(choice.task.goal, sites_.program().clause(clause), body) ||
           !(is_recursive ? solver_.reducer().reduce(body, fuel) : solver_.satisfiable(body));
  });
  if (choice.clauses.empty()) {
    choice.clauses.push_back(first);
  }
}

// Drops the clauses that hold alone, but not beside the daughter's other goals. Returns whether one
// of the goals has come down to a single clause.
bool Diagnosis::narrow_together(Choices& open) {
  if (open.size() < 2 || open.size() > kMaxNarrowedTogether) {
    return false;
  }
  for (Choice& choice : open) {
    if (choice.clauses.size() < 2 || fuel_ < kFuel / 2) {
      continue;
    }
    std::erase_if(choice.clauses, [&](ClauseId clause) {
      const Trial trial(heap_);
      Addresses goals;
      for (const Choice& other : open) {
        if (&other != &choice) {
          goals.push_back(other.task.goal);
        }
      }
      return !solver_.reducer().unfold(choice.task.goal, sites_.program().clause(clause), goals) ||
             !may_hold(std::move(goals));
    });
    if (choice.clauses.size() == 1) {
      return true;
    }
  }
  return false;
}

// Sets of atoms go first, so that a structure has its type by the time that it is unified.
void Diagnosis::unfold(Task task, ClauseId clause, Choices& body, Findings& findings) {
  std::vector<Task> tasks;
  const Heap::Instance copy =
      sites_.load(heap_, heap_.goal(task.goal).predicate(), clause, task.site, tasks);
  for (const Task part : tasks) {
    const PredicateId predicate = heap_.goal(part.goal).predicate();
    if (const std::optional<Cell> domain = solver_.database()[predicate].domain) {
      const Address atoms = sites_.add_cell(heap_, *domain, part.site);
      unify(heap_.arguments_of(part.goal), atoms, 1, part.site, findings);
    } else {
      body.push_back(choice_of(part));
    }
  }
  unify(heap_.arguments_of(task.goal), copy.first_root, copy.root_count, task.site, findings);
}

// A value's constraints come from the condition that gave it its type. They wait until the
// equations are done, since most written structures turn out to be one that has had them.
bool Diagnosis::add_type_constraints(Choices& open) {
  TypeConstraints* const constraints = solver_.reducer().constraints();
  Addresses goals;
  if (constraints == nullptr || !constraints->wake(goals, TypeConstraints::Goals::as_written)) {
    return false;
  }
  Choices added;
  for (const Address goal : goals) {
    added.push_back(
        choice_of({goal, sites_.of_cell(wording_.deciding_cell(heap_.arguments_of(goal)))}));
  }
  sites_.add_cell(heap_, kUnbound, added.front().task.site);
  open.insert(open.begin(), added.begin(), added.end());
  return true;
}

void Diagnosis::unfold_type(Task task, Block clause, Findings& findings) {
  const Heap::Instance copy = heap_.load(clause);
  sites_.add_cell(heap_, kUnbound, task.site);
  unify(heap_.arguments_of(task.goal), copy.first_root, 1, task.site, findings);
}

Diagnosis::Finding Diagnosis::forbidden(Task task) {
  const Address value = heap_.arguments_of(task.goal);
  Explanation::Side shown = side(value, value, task.site);
  std::string reason = fmt::format("{} is {}", shown.path, shown.value);
  if (!shown.words.empty()) {
    reason += fmt::format(" in \"{}\"", shown.words);
  }
  const std::string owner = sites_.source(task.site).owner;
  Finding finding = other(task.site, fmt::format("{}, which is ruled out ({})", reason, owner));
  finding.cost = cost::kBetweenSisters;
  return finding;
}

void Diagnosis::unify(Address left, Address right, std::uint32_t count, SiteId site,
                      Findings& findings) {
  const auto report = [&](Address a, Address b) {
    if (findings.size() > kMaxFailures) {
      return;
    }
    // Several constraints may lead to the same two values.
    Finding found = clash(a, b, site);
    if (std::ranges::none_of(findings,
                             [&](const Finding& each) { return each.cells == found.cells; })) {
      findings.push_back(std::move(found));
    }
  };
  if (!unifier_.unify(left, right, count, report)) {
    findings.push_back(other(site, "a structure would contain itself"));
  }
}

Diagnosis::Finding Diagnosis::clash(Address left, Address right, SiteId site) {
  fuel_ -= kFuelOfClash;
  const auto daughter = [&](Address at) {
    return sites_.speaker(sites_.of_cell(wording_.deciding_cell(at))).daughter;
  };
  if (daughter(right) < daughter(left)) {
    std::swap(left, right);
  }
  Finding finding{{.left = side(left, right, site), .right = side(right, left, site)}};
  finding.cost = daughter(right) == kOfRule ? cost::kWithRule : cost::kBetweenSisters;
  if (daughter(right) == kOfRule) {
    finding.failure.right.path = finding.failure.left.path;
  }
  Failure& failure = finding.failure;
  failure.at = sites_.source(site, sites_.notation() == Notation::tdl
                                       ? Focus{failure.left.path, {}, failure.right.path}
                                       : Focus{failure.right.path});
  for (const auto& [shown, cell] :
       {std::pair(&failure.left, left), std::pair(&failure.right, right)}) {
    shown->sources =
        sites_.sources(sites_.of_cell(wording_.deciding_cell(cell)), {shown->path, shown->value});
  }
  // In TDL a rule has its daughters within it, and no line makes them equal.
  if (sites_.notation() == Notation::tdl && daughter(right) == kOfRule) {
    failure.at = failure.right.sources.front();
  }
  if (shapes_.differ_in_length(heap_.term(left), heap_.term(right))) {
    finding.cost = cost::kLength + extra_items(heap_.term(left)) + extra_items(heap_.term(right));
  } else if (!shapes_.are_atomic(heap_.term(left), heap_.term(right))) {
    finding.cost += cost::kType;
  }
  finding.cells = std::minmax({wording_.deciding_cell(left), wording_.deciding_cell(right)});
  finding.is_forced = may_be_forced(left) && may_be_forced(right);
  finding.cost += daughter(left) == daughter(right) ? kInternal : 0;
  return finding;
}

bool Diagnosis::may_be_forced(Address at) const {
  const Term value = heap_.term(at);
  return !value.is_atom() || std::ranges::any_of(forced_, [&](SymbolId atom) {
    return compiled_.name(atom) == sites_.program().name(value.symbol());
  });
}

Explanation::Side Diagnosis::side(Address own, Address other, SiteId site) {
  const SiteId written = sites_.of_cell(wording_.deciding_cell(own));
  const Speaker& speaker = sites_.speaker(written);
  Explanation::Side result{.value = wording_.value(own), .words = speaker.words};
  if (speaker.daughter < roots_.size()) {
    result.path = wording_.path(roots_[speaker.daughter], own, other);
  }
  for (std::size_t i = 0; result.path.empty() && i < roots_.size(); ++i) {
    result.path = wording_.path(roots_[i], own, other);
  }
  if (result.path.empty()) {
    result.path = sites_.first_path(site);
  }
  return result;
}

Diagnosis::Findings Diagnosis::refute(Choices open, std::uint32_t depth) {
  Findings findings;
  propagate(open, false, findings);
  Cost total = 0;
  for (const Finding& finding : findings) {
    total += finding.cost;
  }
  // What else is wrong with a case that has failed serves only to rank it.
  while (total < (depth == 0 ? cost::kBetweenSisters : cost::kWithRule) && !holds(open)) {
    Choices failing;
    for (const std::size_t i : least_failing(open)) {
      failing.push_back(open[i]);
    }
    const auto simplest =
        std::ranges::min_element(failing, {}, [](const Choice& c) { return c.clauses.size(); });
    const Choice chosen = *simplest;
    failing.erase(simplest);
    findings.push_back(split(chosen, failing, depth));
    total += findings.back().cost;
    std::erase_if(open, [&](const Choice& c) { return c.task.goal == chosen.task.goal; });
  }
  return findings;
}

bool Diagnosis::holds(const Choices& choices) {
  Addresses goals;
  for (const Choice& choice : choices) {
    goals.push_back(choice.task.goal);
  }
  return may_hold(std::move(goals));
}

bool Diagnosis::may_hold(Addresses goals) {
  fuel_ -= 4 * std::ssize(goals);
  const Trial trial(heap_);
  try {
    return goals.empty() || solver_.satisfiable(goals);
  } catch (const RecursionLimit&) {
    return true;
  }
}

std::vector<std::size_t> Diagnosis::least_failing(const Choices& open) {
  for (std::size_t i = 0; i < open.size(); ++i) {
    if (!holds({open[i]})) {
      return {i};
    }
  }
  std::vector<std::size_t> needed(open.size());
  std::iota(needed.begin(), needed.end(), 0);
  for (std::size_t left_out = 0; left_out < open.size() && fuel_ > 0; ++left_out) {
    Choices rest;
    for (const std::size_t i : needed) {
      if (i != left_out) {
        rest.push_back(open[i]);
      }
    }
    if (!holds(rest)) {
      std::erase(needed, left_out);
    }
  }
  return needed;
}

Diagnosis::Finding Diagnosis::split(const Choice& choice, const Choices& others,
                                    std::uint32_t depth) {
  const SiteId site = choice.task.site;
  const PredicateId predicate = heap_.goal(choice.task.goal).predicate();
  if (solver_.database()[predicate].waits) {
    return forbidden(choice.task);
  }
  // The value has one of several types, each with its own constraints.
  const bool is_by_type = solver_.database().is_derived(predicate);
  const std::vector<Block>& types = solver_.database()[predicate].clauses;
  if (choice.clauses.empty() && !is_by_type) {
    return other(site, constrained_type(sites_.program(), predicate)
                           ? sites_.owner(predicate) + " can never hold"
                           : "the macro has no definition that can hold");
  }
  if (depth > kMaxSplitDepth || fuel_ < 0) {
    return other(site, "no alternative can hold");
  }
  Findings cases;
  for (std::size_t way = 0; way < (is_by_type ? types.size() : choice.clauses.size()); ++way) {
    const Trial trial(heap_);
    Findings findings;
    Choices open;
    is_by_type ? unfold_type(choice.task, types[way], findings)
               : unfold(choice.task, choice.clauses[way], open, findings);
    open.insert(open.end(), others.begin(), others.end());
    if (findings.empty()) {
      findings = refute(std::move(open), depth + 1);
    }
    cases.push_back(findings.empty() ? other(site, "it cannot hold") : std::move(findings.front()));
    for (std::size_t i = 1; i < findings.size(); ++i) {
      cases.back().cost += findings[i].cost;
    }
  }
  std::ranges::stable_sort(cases, {}, [](const Finding& finding) {
    return finding.cost + (finding.is_forced ? 0 : kNotForced);
  });
  if (cases.front().cost < kInternal) {
    std::erase_if(cases, [](const Finding& finding) { return finding.cost >= kInternal; });
  }
  if (cases.size() == 1) {
    return std::move(cases.front());
  }
  Finding finding{{.kind = Failure::Kind::disjunction,
                   .at = sites_.source(site),
                   .macro = is_by_type ? "" : sites_.macro(predicate)},
                  cases.front().cost,
                  cases.front().is_forced};
  for (Finding& each : std::span(cases).first(std::min(cases.size(), kMaxAlternatives))) {
    finding.failure.alternatives.push_back(std::move(each.failure));
  }
  finding.failure.more_alternatives = cases.size() - finding.failure.alternatives.size();
  return finding;
}

Diagnosis::Finding Diagnosis::other(SiteId site, std::string reason) const {
  return {{.kind = Failure::Kind::other, .at = sites_.source(site), .reason = std::move(reason)},
          cost::kFar};
}

}  // namespace ffddm::explain
