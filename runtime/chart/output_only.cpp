#include "runtime/chart/output_only.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

/// Disjunctions nested deeper than this keep their output, which costs only time.
constexpr std::uint32_t kMaxDepth = 200;
/// For one category. Going by cases multiplies out the goals that are split together.
constexpr std::uint32_t kMaxCases = 500;
constexpr std::size_t kMaxGoalsToSplit = 3;

}  // namespace

OutputFeatures::OutputFeatures(const Grammar::Data& grammar) : types_(grammar.program) {
  for (const Slot& slot : grammar.program.slots) {
    first_guess_.insert(slot.feature);
  }
  for (const SymbolId feature : grammar.index.tested_features) {
    first_guess_.erase(feature);
  }
  start_again();
}

void OutputFeatures::remove(const OutputNeeded& needed) {
  // Factoring can make the feature of an opaque term a variable, and then any may be to blame.
  if (!is_atom(needed.feature) || features_.erase(symbol_of(needed.feature)) == 0) {
    features_.clear();
  }
}

Block Eraser::erase(Block category, Keep keep) {
  keep_ = keep;
  depth_ = 0;
  cases_left_ = kMaxCases;
  return features_.empty() ? category : erase(category, Roles{kUnbound});
}

Block Eraser::erase(Block block, const Roles& roles) {
  const Trial trial(heap_);
  const Heap::Instance copy = heap_.load(block);
  if (survey(copy, roles)) {
    block = erase_terms(copy, roles);
  }
  return block && block.goal_count() > 0 ? erase_in_goals(block, roles) : block;
}

// A variable stays: something outside may yet give it a value. An opaque term is made afresh
// wherever it has got to, so that it does not go on listing variables that nothing else has.
inline bool Eraser::is_output(const Place& place) const {
  const Cell cell = heap_[heap_.resolve(place.at)];
  return place.feature != kUnbound ? !is_variable(cell) : is_opaque(cell);
}

std::span<const Cell> Eraser::roles_in(Term structure) {
  const TypeSystem& types = features_.types();
  const Cell cell = types.types_of(structure);
  const bool by_header = cell == kUnbound || !types.is_sorted(structure);
  const Range fresh{static_cast<std::uint32_t>(roles_.size()), structure.arity()};
  const auto [known, is_new] =
      roles_by_type_.try_emplace(by_header ? structure.cell() : cell, fresh);
  if (is_new) {
    roles_.resize(fresh.first + fresh.count, kUnbound);
    for (const Slot& slot :
         types.slots_of(is_domain(cell) ? heap_.domains().atoms(cell)[0] : cell)) {
      if (features_.contains(slot.feature) && slot.argument < fresh.count) {
        roles_[fresh.first + slot.argument] = atom_cell(slot.feature);
      }
    }
  }
  return std::span(roles_).subspan(known->second.first, known->second.count);
}

bool Eraser::survey(const Heap::Instance& copy, const Roles& roles) {
  shown_.reset(heap_.size());
  places_.clear();
  for (std::uint32_t i = 0; i < copy.root_count; ++i) {
    places_.push_back({copy.root(i), roles[i]});
  }
  bool has_output = false;
  for (std::size_t done = 0; done < places_.size();) {
    const Place place = places_[done++];
    const Address at = heap_.resolve(place.at);
    if (is_output(place)) {
      has_output = true;
      continue;
    }
    if (is_atom(heap_[at]) || shown_.has(at)) {
      continue;
    }
    shown_.set(at, static_cast<std::uint32_t>(done));
    if (is_header(heap_[at])) {
      const std::span<const Cell> inner = roles_in(heap_.term(at));
      for (std::uint32_t i = 0; i < arity_of(heap_[at]); ++i) {
        places_.push_back({at + 1 + i, i < inner.size() ? inner[i] : kUnbound});
      }
    }
  }
  return has_output;
}

// Links lead only to variables and headers, so a place that holds output can be written over.
Block Eraser::erase_terms(const Heap::Instance& copy, const Roles& roles) {
  Addresses goals;
  copy.append_goals(goals);
  const bool may_split = !goals.empty() && cases_left_ > 0 && depth_ < kMaxDepth;
  const Cases cases = may_split ? find_cases(goals) : Cases();
  if (cases.values > 0) {
    survey(copy, roles);
  }
  const GoalParts parts = divider_.divide(heap_, goals);
  opaque_for_.reset(heap_.size());
  const Heap::Instance by_cases = cases.values > 0 ? heap_.load(cases.erased) : Heap::Instance{};
  for (std::uint32_t i = 0; i < cases.values; ++i) {
    opaque_for_.set(heap_.resolve(cases.terms[i]), by_cases.root(i));
  }
  std::erase_if(places_, [&](const Place& place) { return !is_output(place); });
  for (const Place& place : places_) {
    if (const Address value = heap_.resolve(place.at); !opaque_for_.has(value)) {
      opaque_for_.set(value, add_opaque(place, parts));
    }
  }
  for (const Place& place : places_) {
    heap_.overwrite(place.at, link_cell(place.at, opaque_for_.get(heap_.resolve(place.at))));
  }
  by_cases.append_goals(goals);
  for (std::uint32_t i = cases.values; i < cases.terms.size(); ++i) {
    heap_.unify(cases.terms[i], by_cases.root(i));
  }
  Addresses roots;
  copy.append_roots(roots);
  return solver_.project(roots, goals, Effort::full, keep_);
}

Eraser::Cases Eraser::find_cases(Addresses& goals) {
  const auto is_shown = [&](Address each) { return heap_[each] == kUnbound && shown_.has(each); };
  const auto is_inside = [&](Address each) { return heap_[each] == kUnbound && scan_.found(each); };
  const GoalParts parts = divider_.divide(heap_, goals);
  std::vector<bool> is_split(parts.size());
  Cases cases;
  for (const Place& place : places_) {
    const Address value = heap_.resolve(place.at);
    if (!is_output(place) || std::ranges::count(cases.terms, value) > 0) {
      continue;
    }
    scan_.of(heap_, value);
    bool depends = false;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (std::ranges::any_of(parts[i].variables, is_inside) &&
          std::ranges::any_of(parts[i].variables, is_shown)) {
        is_split[i] = depends = true;
      }
    }
    if (depends) {
      cases.terms.push_back(value);
      cases.roles.push_back(place.feature);
    }
  }
  Addresses split;
  Addresses rest;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Addresses& to = is_split[i] ? split : rest;
    to.insert(to.end(), parts[i].goals.begin(), parts[i].goals.end());
  }
  if (split.empty() || split.size() > kMaxGoalsToSplit ||
      std::ranges::any_of(split, [&](Address goal) {
        return solver_.database()[heap_.goal(goal).predicate()].recursive;
      })) {
    return {};
  }
  goals = std::move(rest);
  cases.values = static_cast<std::uint32_t>(cases.terms.size());
  Addresses all = cases.terms;
  all.insert(all.end(), split.begin(), split.end());
  for (const Address variable : scan_.of(heap_, all)) {
    if (shown_.has(variable)) {
      cases.terms.push_back(variable);
      cases.roles.push_back(kUnbound);
    }
  }
  cases.erased = erase_each_case(solver_.packer().pack(heap_, cases.terms, split), cases.roles);
  return cases;
}

Block Eraser::erase_each_case(Block block, const Roles& roles) {
  BlockCells key = block.copy();
  key.insert(key.end(), roles.begin(), roles.end());
  const std::uint32_t index = split_.intern(key, raw(keep_)).index;
  split_erased_.resize(split_.size());
  if (split_erased_[index]) {
    return split_erased_[index];
  }
  const Trial whole(heap_);
  const Heap::Instance copy = heap_.load(block);
  Addresses head;
  Addresses goals;
  copy.append_roots(head);
  copy.append_goals(goals);
  Factoring::Rows rows;
  ++depth_;
  for (const Block clause : solver_.database()[heap_.goal(goals[0]).predicate()].clauses) {
    const Trial trial(heap_);
    Addresses body(goals.begin() + 1, goals.end());
    cases_left_ -= cases_left_ > 0 ? 1 : 0;
    if (!solver_.reducer().unfold(goals[0], clause, body)) {
      continue;
    }
    if (const Block row = solver_.project(head, body, Effort::full, keep_)) {
      rows.push_back(erase(row, roles).copy());
    }
  }
  --depth_;
  const BlockCells answer = solver_.factoring().disjoin(std::move(rows));
  return split_erased_[index] = solver_.database().keep(Block(answer));
}

// A constrained variable may turn out to contain any variable that it is tied to.
Address Eraser::add_opaque(const Place& place, const GoalParts& parts) {
  Addresses certain = scan_.outside_wrappers(heap_, place.at);
  Addresses possible = scan_.of(heap_, place.at);
  for (const GoalPart& part : parts) {
    const auto is_inside = [&](Address variable) {
      return heap_[variable] == kUnbound && scan_.found(variable);
    };
    if (std::ranges::any_of(part.variables, is_inside)) {
      possible.insert(possible.end(), part.variables.begin(), part.variables.end());
    }
  }
  const auto position = [&](Address variable) { return shown_.get(variable); };
  for (Addresses* list : {&certain, &possible}) {
    remove_if(*list, [&](Address each) { return heap_[each] != kUnbound || !shown_.has(each); });
    std::ranges::sort(*list, {}, position);
    list->erase(std::unique(list->begin(), list->end()), list->end());
  }
  remove_if(possible, [&](Address each) {
    return std::ranges::binary_search(certain, position(each), {}, position);
  });
  const Address feature = heap_.add(
      place.feature != kUnbound ? place.feature : heap_.term(place.at).argument(0).cell());
  if (!possible.empty()) {
    possible.insert(possible.begin(), {feature, heap_.add_atom(kEmptyList)});
    certain.push_back(heap_.add_structure(kOpaqueFunctor, possible));
  }
  const Cell end = is_closed_list(heap_.term(place.at)) ? atom_cell(kEmptyList) : kUnbound;
  certain.insert(certain.begin(), {feature, heap_.add_variable(), heap_.add(end)});
  return heap_.add_structure(kOpaqueFunctor, certain);
}

Block Eraser::erase_in_goals(Block block, const Roles& roles) {
  const Heap::Instance copy = heap_.load(block);
  survey(copy, roles);
  Addresses old_goals;
  copy.append_goals(old_goals);
  absl::InlinedVector<Roles, 4> goal_roles;
  for (const Address goal : old_goals) {
    goal_roles.push_back(roles_in_goal(goal));
  }
  Addresses goals;
  for (std::size_t i = 0; i < old_goals.size(); ++i) {
    const PredicateId predicate = heap_.goal(old_goals[i]).predicate();
    if (solver_.database()[predicate].recursive || depth_ >= kMaxDepth) {
      goals.push_back(old_goals[i]);
      continue;
    }
    const Heap::Instance answer = heap_.load(erase_in_predicate(predicate, goal_roles[i]));
    answer.append_goals(goals);
    if (!heap_.unify(answer.first_root, heap_.arguments_of(old_goals[i]), answer.root_count)) {
      return {};
    }
  }
  Addresses roots;
  copy.append_roots(roots);
  return solver_.project(roots, goals, Effort::full, keep_);
}

Eraser::Roles Eraser::roles_in_goal(Address goal) const {
  Roles roles;
  for (std::uint32_t i = 0; i < heap_.goal(goal).arity(); ++i) {
    const Address argument = heap_.resolve(heap_.arguments_of(goal) + i);
    const auto holds_it = [&](const Place& place) {
      return place.feature != kUnbound && heap_.resolve(place.at) == argument;
    };
    const auto place =
        heap_[argument] == kUnbound ? std::ranges::find_if(places_, holds_it) : places_.end();
    roles.push_back(place == places_.end() ? kUnbound : place->feature);
  }
  return roles;
}

Block Eraser::erase_in_predicate(PredicateId predicate, const Roles& roles) {
  const std::uint32_t index = predicates_.intern(roles, 2 * raw(predicate) + raw(keep_)).index;
  erased_.resize(predicates_.size());
  if (!erased_[index]) {
    Factoring::Rows rows;
    ++depth_;
    for (const Block clause : solver_.database()[predicate].clauses) {
      rows.push_back(erase(clause, roles).copy());
    }
    --depth_;
    const BlockCells answer = solver_.factoring().disjoin(std::move(rows));
    erased_[index] = solver_.database().keep(Block(answer));
  }
  return erased_[index];
}

}  // namespace ffddm
