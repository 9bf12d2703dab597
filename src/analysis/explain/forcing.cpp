#include "src/analysis/explain/forcing.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace ffddm::explain {
namespace {

/// Shared values can make a small term a huge tree, so walks over terms are cut short.
constexpr std::uint32_t kMaxDepth = 8;
constexpr std::uint32_t kStructuresToVisit = 200;
constexpr std::uint32_t kClausesToForce = 200;
constexpr std::uint64_t kWorkOfSolving = 300;

}  // namespace

void Forcing::Bill::add(Term left, Term right, std::optional<Cost> with_rule,
                        const Shapes& shapes) {
  const bool is_atomic = shapes.are_atomic(left, right);
  if (shapes.differ_in_length(left, right)) {
    total += with_rule && !is_built_in_list(left) ? cost::kLengthWithRuleInTdl : cost::kLength;
    return;
  }
  if (with_rule) {
    total +=
        *with_rule - (is_against_rule && is_atomic ? cost::kWithRule - cost::kWithRuleAgain : 0);
    is_against_rule = true;
  } else {
    total += has_disagreement && is_atomic ? cost::kBetweenSistersAgain : cost::kBetweenSisters;
    has_disagreement = true;
  }
  total += is_atomic ? 0 : cost::kType;
}

Forcing::Forcing(MeteredAutomaton& automaton)
    : automaton_(automaton),
      heap_(automaton->solver().heap()),
      program_(automaton->grammar().program),
      unifier_(heap_, program_),
      shapes_(program_, heap_.domains()) {
  for (std::uint32_t rule = 0; rule < program_.rules.size(); ++rule) {
    const TermId term = automaton_.rule(RuleId{rule});
    for (std::uint32_t i = 0; term != kNo<TermId> && i < automaton_->block(term).root_count();
         ++i) {
      fuel_ = kStructuresToVisit;
      count_fixed_features(automaton_->block(term).root(i), 0,
                           i == 0 ? in_mothers_ : in_daughters_);
    }
  }
}

void Forcing::count_fixed_features(Term value, std::uint32_t depth, Census& census) {
  if (!value.is_structure() || depth > kMaxDepth || fuel_ == 0) {
    return;
  }
  --fuel_;
  ++census[pair_key(without_arity(value.cell()), 0)];
  for (std::uint32_t i = 0; i < value.arity(); ++i) {
    if (value.argument(i).is_atom() || is_domain(value.argument(i).cell())) {
      ++census[pair_key(without_arity(value.cell()), i + 1)];
    }
    count_fixed_features(value.argument(i), depth + 1, census);
  }
}

// What rules fix in their mothers tells what kind of phrase that is; what they pass on comes from
// the form of a word. Of a structure that only words make, the daughters have to tell.
Cost Forcing::cost_with_rule(Cell header, std::uint32_t argument) const {
  header = without_arity(header);
  const Census& census = in_mothers_.contains(pair_key(header, 0)) ? in_mothers_ : in_daughters_;
  const auto fixed = census.find(pair_key(header, argument + 1));
  if (fixed == census.end()) {
    return cost::kWithRule;
  }
  const double share = static_cast<double>(fixed->second) / census.at(pair_key(header, 0));
  return cost::kWithRule + static_cast<Cost>(cost::kCategoryFeature * share * share);
}

// The next daughter as the rule has it before any daughter is known.
Term Forcing::as_written(TermId remainder) {
  const TermId whole = automaton_.rule(automaton_.rule_of(remainder));
  return automaton_->block(whole).root(1 + automaton_.position_of(remainder));
}

Cost Forcing::estimate(TermId remainder, TermId category) {
  const Term wanted = automaton_->block(remainder).root(1);
  const Term found = automaton_->block(category).root(0);
  if (automaton_.is_literal(remainder) || automaton_.is_literal(category) ||
      terms_clash(wanted, found, program_, heap_.domains())) {
    return cost::kFar;
  }
  Bill bill;
  fuel_ = kStructuresToVisit;
  estimate_arguments(wanted, found, as_written(remainder), bill);
  return std::max(bill.total, cost::kBetweenSisters);
}

void Forcing::estimate_arguments(Term wanted, Term found, std::optional<Term> written, Bill& bill) {
  if (!wanted.is_structure() || !is_alike(wanted.cell(), found.cell()) ||
      is_opaque(wanted.cell()) || fuel_ == 0) {
    return;
  }
  --fuel_;
  automaton_.spend(2 + wanted.arity() / 4);
  const bool is_written = written && is_alike(written->cell(), wanted.cell());
  for (std::uint32_t i = 0; i < std::min(wanted.arity(), found.arity()) && bill.total < cost::kFar;
       ++i) {
    const Term left = wanted.argument(i);
    const Term right = found.argument(i);
    if (left.cell() == kUnbound || (left.cell() == right.cell() && !left.is_structure())) {
      continue;
    }
    const auto part =
        is_written && i < written->arity() ? std::optional(written->argument(i)) : std::nullopt;
    if (!terms_clash(left, right, program_, heap_.domains())) {
      estimate_arguments(left, right, part, bill);
    } else if (part && terms_clash(*part, right, program_, heap_.domains())) {
      bill.add(left, right, cost_with_rule(wanted.cell(), i), shapes_);
    } else {
      bill.add(left, right, std::nullopt, shapes_);
    }
  }
}

Forced Forcing::force(TermId remainder, TermId category, std::uint32_t choice) {
  const Term written = as_written(remainder);
  heap_.clear();
  const Heap::Instance wanted = heap_.load(automaton_->block(remainder));
  const Heap::Instance found = heap_.load(automaton_->block(category));
  automaton_.spend(heap_.size());
  is_first_daughter_ = automaton_.position_of(remainder) == 0;
  written_.clear();
  fuel_ = kStructuresToVisit;
  note_written(wanted.root(1), written, cost::kWithRule, 0);

  Bill bill;
  unify(wanted.root(1), found.root(0), 1, bill);
  Addresses goals;
  found.append_goals(goals);
  wanted.append_goals(goals);
  wake(goals);
  Addresses kept;
  fuel_ = kClausesToForce;
  choice_ = choice;
  has_more_ = false;
  force_goals(goals, kept, bill);
  if (bill.total >= cost::kFar) {
    return {};
  }
  return {bill.total, automaton_->conclude(remainder, wanted, kept), std::move(bill.values),
          has_more_};
}

void Forcing::note_written(Address wanted, Term written, Cost price, std::uint32_t depth) {
  if (written.cell() == kUnbound || depth > kMaxDepth || fuel_ == 0) {
    return;
  }
  wanted = heap_.resolve(wanted);
  written_.insert({wanted, {written, price}});
  if (written.is_structure() && is_alike(written.cell(), heap_[wanted])) {
    --fuel_;
    for (std::uint32_t i = 0; i < std::min(written.arity(), arity_of(heap_[wanted])); ++i) {
      if (written.argument(i).cell() != kUnbound) {
        note_written(wanted + 1 + i, written.argument(i), cost_with_rule(written.cell(), i),
                     depth + 1);
      }
    }
  }
}

void Forcing::unify(Address left, Address right, std::uint32_t count, Bill& bill) {
  if (!unifier_.unify(left, right, count, [&](Address a, Address b) { charge(a, b, bill); })) {
    bill.total += cost::kCycle;
  }
}

// The rule has its way. Between sisters nobody knows which is right, so the value is left open.
void Forcing::charge(Address left, Address right, Bill& bill) {
  std::optional<Cost> with_rule;
  for (const auto& sides : {std::pair(left, right), std::pair(right, left)}) {
    const auto place = find_along_links(heap_, sides.first, [&](Address at) {
      const auto found = written_.find(at);
      return found != written_.end() &&
             terms_clash(found->second.term, heap_.term(sides.second), program_, heap_.domains());
    });
    if (place) {
      with_rule = written_.at(*place).price;
    }
  }
  if (!with_rule && is_first_daughter_) {
    with_rule = cost::kWithRule;
  }
  bill.add(heap_.term(left), heap_.term(right), with_rule, shapes_);
  for (const Term side : {heap_.term(left), heap_.term(right)}) {
    if (side.is_atom()) {
      bill.values.push_back(side.symbol());
    }
  }
  if (!with_rule && !heap_.term(left).is_structure() && !heap_.term(right).is_structure()) {
    const Address open = heap_.resolve(left);
    const Address other = heap_.resolve(right);
    heap_.overwrite(open, kUnbound);
    heap_.overwrite(other, link_cell(other, open));
  }
}

bool Forcing::holds(Addresses goals) {
  automaton_.spend(kWorkOfSolving * goals.size());
  const Trial trial(heap_);
  return automaton_->solver().satisfiable(goals);
}

void Forcing::wake(Addresses& goals) {
  if (TypeConstraints* const constraints = automaton_->solver().reducer().constraints()) {
    constraints->wake(goals);
  }
}

void Forcing::settle_sorts(Addresses& body) {
  remove_if(body, [&](Address goal) {
    const auto domain = automaton_->solver().database()[heap_.goal(goal).predicate()].domain;
    return domain && heap_.unify(heap_.arguments_of(goal), heap_.add(*domain));
  });
}

// A goal that can still hold is kept whole. Any other is replaced by one of its clauses.
void Forcing::force_goals(const Addresses& goals, Addresses& kept, Bill& bill) {
  for (const Address goal : goals) {
    if (bill.total >= cost::kFar) {
      return;
    }
    kept.push_back(goal);
    if (holds(kept)) {
      continue;
    }
    kept.pop_back();
    const std::optional<std::uint32_t> choice = std::exchange(choice_, std::nullopt);
    const std::vector<Block> clauses = rank_clauses(goal, kept, bill);
    if (choice) {
      has_more_ = *choice + 1 < clauses.size();
    }
    const std::uint32_t chosen = choice.value_or(0);
    force_clause(goal, chosen < clauses.size() ? clauses[chosen] : Block(), kept, bill);
  }
}

// Those that are near, cheapest first.
std::vector<Block> Forcing::rank_clauses(Address goal, const Addresses& kept, const Bill& bill) {
  std::multimap<Cost, Block> by_cost;
  for (const Block clause : automaton_->solver().database()[heap_.goal(goal).predicate()].clauses) {
    const Trial trial(heap_);
    Addresses kept_on_trial = kept;
    Bill bill_on_trial = bill;
    force_clause(goal, clause, kept_on_trial, bill_on_trial);
    if (bill_on_trial.total < cost::kFar) {
      by_cost.emplace(bill_on_trial.total, clause);
    }
  }
  std::vector<Block> clauses;
  clauses.reserve(by_cost.size());
  for (const auto& [cost, clause] : by_cost) {
    clauses.push_back(clause);
  }
  return clauses;
}

void Forcing::force_clause(Address goal, Block clause, Addresses& kept, Bill& bill) {
  if (!clause || fuel_ == 0) {
    bill.total = cost::kFar;
    return;
  }
  --fuel_;
  automaton_.spend(clause.cells().size());
  const Heap::Instance copy = heap_.load(clause);
  Addresses body;
  copy.append_goals(body);
  if (automaton_->solver().reducer().constraints() != nullptr) {
    settle_sorts(body);
  }
  unify(heap_.arguments_of(goal), copy.first_root, copy.root_count, bill);
  if (automaton_->solver().database()[heap_.goal(goal).predicate()].waits) {
    bill.total += cost::kBetweenSisters;
  }
  // What the clause has bound may be too much for the goals that were kept.
  Addresses goals = kept;
  kept.clear();
  goals.insert(goals.end(), body.begin(), body.end());
  wake(goals);
  force_goals(goals, kept, bill);
}

}  // namespace ffddm::explain
