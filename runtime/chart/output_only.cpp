#include "runtime/chart/output_only.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

/// Disjunctions nested deeper than this keep their output, which costs only time.
constexpr std::uint32_t kMaxNesting = 200;
/// For one category. Going by cases multiplies out the goals that are split together.
constexpr std::uint32_t kMaxCases = 500;
constexpr std::size_t kMaxGoalsToSplit = 3;

}  // namespace

void Eraser::forget() {
  largest_ = 0;
  roles_by_type_.clear();
  roles_.clear();
  predicates_.clear();
  erased_.clear();
  split_.clear();
  split_erased_.clear();
}

Block Eraser::erase(Block category, Keep keep) {
  keep_ = keep;
  depth_ = 0;
  cases_left_ = kMaxCases;
  const std::size_t size = category.cells().size();
  if (reach_.is_off() ||
      (size <= std::exchange(largest_, std::max(largest_, size)) && reach_.keeps_all())) {
    return category;
  }
  Roles roles(category.root_count(), Role::none);
  roles.front() = make_role(Reach::kCategory, false);
  return erase(category, roles);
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
  return is_left_out(place.role) ? !is_variable(cell) : is_opaque(cell);
}

std::span<const Eraser::Role> Eraser::roles_in(Term structure, Role role) {
  const Cell header = structure.cell();
  const Cell sort = heap_.sorts().is_sorted(header) ? structure.argument(0).cell() : kUnbound;
  const auto key = pair_key(raw(role), is_atom(sort) || is_domain(sort) ? sort : header);
  const auto known = roles_by_type_.find(key);
  const Range range = known != roles_by_type_.end()
                          ? known->second
                          : roles_by_type_.emplace(key, add_roles(structure, role)).first->second;
  return std::span(roles_).subspan(range.first, range.count);
}

Range Eraser::add_roles(Term structure, Role role) {
  const auto first = static_cast<std::uint32_t>(roles_.size());
  if (role != Role::none) {
    reach_.check_growth(path_in(role));
    for (const SymbolId feature : features_.of(structure)) {
      const PathId path =
          feature == kNo<SymbolId> ? kNo<PathId> : reach_.child(path_in(role), feature);
      roles_.push_back(path == kNo<PathId> ? Role::none : make_role(path, !reach_.keeps(path)));
    }
  }
  return {first, static_cast<std::uint32_t>(roles_.size()) - first};
}

bool Eraser::survey(const Heap::Instance& copy, const Roles& roles) {
  shown_.reset(heap_.size());
  arguments_at_.reset(heap_.size());
  if (!revisited_.empty()) {
    revisited_.clear();
  }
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
    } else if (is_atom(heap_[at])) {
      continue;
    } else if (!shown_.has(at)) {
      shown_.set(at, static_cast<std::uint32_t>(done));
      if (is_header(heap_[at])) {
        arguments_at_.set(at, static_cast<std::uint32_t>(places_.size()));
        const std::span<const Role> inner = roles_in(heap_.term(at), place.role);
        for (std::uint32_t i = 0; i < arity_of(heap_[at]); ++i) {
          places_.push_back({at + 1 + i, i < inner.size() ? inner[i] : Role::none});
        }
      }
    } else if (is_header(heap_[at])) {
      revisit(at, place.role);
    }
  }
  return has_output;
}

// An argument is kept if any path to it is. It gets a second place, to be visited under that path.
void Eraser::revisit(Address structure, Role role) {
  if (role == Role::none || role == places_[shown_.get(structure) - 1].role ||
      !reach_.is_reached(path_in(role)) ||
      !revisited_.insert(pair_key(structure, raw(role))).second) {
    return;
  }
  const std::span<const Role> inner = roles_in(heap_.term(structure), role);
  for (std::uint32_t i = 0; i < std::min<std::size_t>(inner.size(), arity_of(heap_[structure]));
       ++i) {
    if (inner[i] != Role::none && !is_left_out(inner[i])) {
      Role& first = places_[arguments_at_.get(structure) + i].role;
      first = is_left_out(first) ? inner[i] : first;
      places_.push_back({structure + 1 + i, inner[i]});
    }
  }
}

Block Eraser::project(const Heap::Instance& copy, Addresses& goals) {
  Addresses roots;
  copy.append_roots(roots);
  if (TypeConstraints* const constraints = solver_.reducer().constraints()) {
    constraints->watch(roots, goals);
  }
  return solver_.project(roots, goals, Effort::full, keep_);
}

// Links lead only to variables and headers, so a place that holds output can be written over.
Block Eraser::erase_terms(const Heap::Instance& copy, const Roles& roles) {
  Addresses goals;
  copy.append_goals(goals);
  const bool may_split = !goals.empty() && cases_left_ > 0 && depth_ < kMaxNesting;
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
  Addresses opaque_terms;
  for (const Place& place : places_) {
    const Address value = heap_.resolve(place.at);
    if (!opaque_for_.has(value)) {
      opaque_for_.set(value, add_opaque(place, parts));
    }
    opaque_terms.push_back(opaque_for_.get(value));
  }
  for (std::size_t i = 0; i < places_.size(); ++i) {
    heap_.overwrite(places_[i].at, link_cell(places_[i].at, opaque_terms[i]));
  }
  by_cases.append_goals(goals);
  for (std::uint32_t i = cases.values; i < cases.terms.size(); ++i) {
    heap_.unify(cases.terms[i], by_cases.root(i));
  }
  return project(copy, goals);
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
      cases.roles.push_back(place.role);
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
        const Definition& definition = solver_.database()[heap_.goal(goal).predicate()];
        return definition.recursive || definition.waits;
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
      cases.roles.push_back(Role::none);
    }
  }
  cases.erased = erase_each_case(solver_.packer().pack(heap_, cases.terms, split), cases.roles);
  return cases;
}

Block Eraser::erase_each_case(Block block, const Roles& roles) {
  const std::uint32_t index = split_.intern(key_of(block.cells(), roles), raw(keep_)).index;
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
    const Block row = solver_.project(head, body, Effort::full, keep_);
    if (const Block erased = row ? erase(row, roles) : row) {
      rows.push_back(erased.copy());
    }
  }
  --depth_;
  return split_erased_[index] = keep_disjunction(std::move(rows));
}

// A constrained variable may turn out to contain any variable that it is tied to.
Address Eraser::add_opaque(const Place& place, const GoalParts& parts) {
  Addresses certain = scan_.outside_wrappers(heap_, place.at);
  const bool has_wrapper = std::ranges::any_of(
      scan_.structures(), [&](Address at) { return heap_.term(at).is_wrapper(); });
  Addresses possible = has_wrapper ? scan_.of(heap_, place.at) : Addresses();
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
  const Address path = heap_.add(is_left_out(place.role) ? path_cell(path_in(place.role))
                                                         : heap_.term(place.at).argument(0).cell());
  if (!possible.empty()) {
    possible.insert(possible.begin(), {path, heap_.add_atom(kEmptyList)});
    certain.push_back(heap_.add_structure(kOpaqueFunctor, possible));
  }
  const Cell end = is_closed_list(heap_.term(place.at)) ? atom_cell(kEmptyList) : kUnbound;
  certain.insert(certain.begin(), {path, heap_.add_variable(), heap_.add(end)});
  return heap_.add_structure(kOpaqueFunctor, certain);
}

Block Eraser::erase_in_goals(Block block, const Roles& roles) {
  const Heap::Instance copy = heap_.load(block);
  survey(copy, roles);
  Addresses old_goals;
  copy.append_goals(old_goals);
  absl::InlinedVector<Roles, 4> goal_roles;
  for (const Address goal : old_goals) {
    Roles& own = goal_roles.emplace_back();
    for (std::uint32_t i = 0; i < heap_.goal(goal).arity(); ++i) {
      own.push_back(role_of(heap_.resolve(heap_.arguments_of(goal) + i)));
    }
  }
  Addresses goals;
  bool has_changed = false;
  for (std::size_t i = 0; i < old_goals.size(); ++i) {
    const Block erased = erase_in_predicate(heap_.goal(old_goals[i]).predicate(), goal_roles[i]);
    if (!erased) {
      goals.push_back(old_goals[i]);
      continue;
    }
    has_changed = true;
    const Heap::Instance answer = heap_.load(erased);
    answer.append_goals(goals);
    if (!heap_.unify(answer.first_root, heap_.arguments_of(old_goals[i]), answer.root_count)) {
      return {};
    }
  }
  if (has_changed) {
    return project(copy, goals);
  }
  Addresses roots;
  copy.append_roots(roots);
  return solver_.packer().pack(heap_, roots, goals);
}

// Of the places that hold it, one that is known to be reached, else one that is left out.
Eraser::Role Eraser::role_of(Address variable) const {
  if (heap_[variable] != kUnbound) {
    return Role::none;
  }
  std::optional<Role> found;
  for (const Place& place : places_) {
    if (heap_.resolve(place.at) != variable) {
      continue;
    }
    if (place.role == Role::none) {
      return Role::none;
    }
    if (!is_left_out(place.role) && reach_.is_reached(path_in(place.role))) {
      return place.role;
    }
    if (!found || (is_left_out(place.role) && !is_left_out(*found))) {
      found = place.role;
    }
  }
  return found.value_or(make_role(Reach::kElsewhere, false));
}

BlockCells Eraser::key_of(std::span<const Cell> cells, const Roles& roles) {
  BlockCells key;
  key.reserve(cells.size() + roles.size());
  key.assign(cells.begin(), cells.end());
  std::ranges::transform(roles, std::back_inserter(key), raw<Role>);
  return key;
}

Block Eraser::erase_in_predicate(PredicateId predicate, const Roles& roles) {
  const Definition& definition = solver_.database()[predicate];
  if (definition.recursive || definition.waits || depth_ >= kMaxNesting) {
    return {};
  }
  const std::uint32_t index =
      predicates_.intern(key_of({}, roles), 2 * raw(predicate) + raw(keep_)).index;
  erased_.resize(predicates_.size());
  if (const std::optional<Block> known = erased_[index]) {
    return *known;
  }
  Factoring::Rows rows;
  bool has_changed = !definition.normal_arguments;
  ++depth_;
  for (const Block clause : definition.clauses) {
    const Block row = erase(clause, roles);
    has_changed = has_changed || !std::ranges::equal(row.cells(), clause.cells());
    if (row) {
      rows.push_back(row.copy());
    }
  }
  --depth_;
  const Block answer = has_changed ? keep_disjunction(std::move(rows)) : Block();
  erased_[index] = answer;
  return answer;
}

// What is erased has a solution, unless it comes from a forged file.
Block Eraser::keep_disjunction(Factoring::Rows rows) {
  if (rows.empty()) {
    throw_damaged(solver_.database().program().unchecked_file, "a solved term is false");
  }
  return solver_.database().keep(Block(solver_.factoring().disjoin(std::move(rows))));
}

}  // namespace ffddm
