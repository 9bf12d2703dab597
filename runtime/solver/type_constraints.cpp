#include "runtime/solver/type_constraints.hpp"

#include <algorithm>
#include <iterator>
#include <tuple>

namespace ffddm {
namespace {

enum Watched : std::uint32_t { kNotWatched, kWatched };

}  // namespace

TypeConstraints::TypeConstraints(Heap& heap, Database& database)
    : heap_(heap),
      database_(database),
      types_(database.program()),
      own_(database.program().types.size(), kNo<PredicateId>),
      inherited_(own_.size()),
      prototypes_(own_.size()) {
  for (const auto [type, predicate] : database.program().constraints) {
    own_[raw(type)] = predicate;
  }
  if (const SolvedTypes* const solved = database.program().solved_types.get()) {
    heap.domains().start_from(solved->domains);
  }
}

std::string_view TypeConstraints::last_type() const {
  return last_ == kNo<PredicateId> ? "" : constrained_type(database_.program(), last_).value_or("");
}

// Parents first, with a stack of its own, as a hierarchy can be of any depth.
const TypeConstraints::Predicates& TypeConstraints::of_type(TypeId type) {
  const Program& program = database_.program();
  for (std::vector<TypeId> stack{type}; !inherited_[raw(type)];) {
    const TypeId next = stack.back();
    const auto parents = program.parents[program.types[next].parents];
    const auto waiting =
        std::ranges::find_if(parents, [&](TypeId parent) { return !inherited_[raw(parent)]; });
    if (waiting != parents.end()) {
      stack.push_back(*waiting);
      continue;
    }
    stack.pop_back();
    Predicates all(own_[raw(next)] == kNo<PredicateId> ? 0 : 1, own_[raw(next)]);
    for (const TypeId parent : parents) {
      all.insert(all.end(), inherited_[raw(parent)]->begin(), inherited_[raw(parent)]->end());
    }
    std::ranges::sort(all);
    inherited_[raw(next)].emplace(all.begin(), std::unique(all.begin(), all.end()));
  }
  return *inherited_[raw(type)];
}

TypeConstraints::Needs& TypeConstraints::needs_of(Cell sort) {
  if (const auto known = by_sort_.find(sort); known != by_sort_.end()) {
    return *known->second;
  }
  Needs& needs = needs_.emplace_back();
  by_sort_.emplace(sort, &needs);
  const auto atoms = is_domain(sort) ? heap_.domains().atoms(sort) : std::span(&sort, 1);
  if (std::ranges::any_of(atoms, [&](Cell atom) { return types_.type_of(atom) == kNo<TypeId>; })) {
    needs.may_grow = false;
    return needs;
  }
  std::vector<Cell> general = types_.most_general(sort, heap_.domains());
  std::size_t most = 0;
  for (const Cell atom : general) {
    const Predicates& own = of_type(types_.type_of(atom));
    most = std::max(most, own.size());
    if (atom == general.front()) {
      needs.shared = own;
    } else {
      std::erase_if(needs.shared,
                    [&](auto each) { return !std::ranges::binary_search(own, each); });
    }
  }
  needs.top = general.size() == 1 ? types_.type_of(general.front()) : kNo<TypeId>;
  if (most > needs.shared.size()) {
    needs.cases = std::move(general);
  }
  return needs;
}

bool TypeConstraints::may_grow(Cell sort) {
  Needs& needs = needs_of(sort);
  if (!needs.may_grow) {
    needs.may_grow = std::ranges::any_of(heap_.domains().atoms(sort), [&](Cell atom) {
      return of_type(types_.type_of(atom)).size() > needs.shared.size();
    });
  }
  return *needs.may_grow;
}

// Such a mother is the only structure that has its mark in a clause.
std::vector<Cell> TypeConstraints::find_dropping_sorts() const {
  const Program& program = database_.program();
  std::vector<Cell> sorts;
  for (const Rule& rule : program.rules) {
    const auto [first, count] = program.predicates[rule.predicate].clauses;
    for (std::uint32_t id = first; id < first + count; ++id) {
      const Block clause = program.clause(ClauseId{id});
      const Term mother = clause.root(0);
      if (!mother.is_structure() || !heap_.sorts().has_mark(mother.cell()) ||
          !mother.argument(kMarkArgument).is_atom()) {
        continue;
      }
      const Term sort = mother.argument(kSortArgument);
      sorts.push_back(sort.cell());
      for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
        if (const Goal goal = clause.goal(i);
            goal.arity() == 1 && goal.argument(0).identity() == sort.identity()) {
          sorts.back() = database_[goal.predicate()].domain.value_or(sorts.back());
        }
      }
    }
  }
  return sorts;
}

bool TypeConstraints::may_have_dropped(Cell sort) {
  if (!dropping_sorts_) {
    dropping_sorts_ = find_dropping_sorts();
  }
  Needs& needs = needs_of(sort);
  if (!needs.may_have_dropped) {
    needs.may_have_dropped = std::ranges::any_of(
        *dropping_sorts_, [&](Cell mother) { return heap_.domains().meet(sort, mother) == sort; });
  }
  return *needs.may_have_dropped;
}

PredicateId TypeConstraints::by_cases(Cell header, Cell sort) {
  Needs& needs = needs_of(sort);
  if (needs.by_cases != kNo<PredicateId>) {
    return needs.by_cases;
  }
  const Cell full =
      header_cell(functor_of(header), database_.program().functors[functor_of(header)].arity);
  needs.by_cases = database_.add();
  for (const Cell type : needs.cases) {
    const Cell below = types_.below(type, sort, heap_.domains());
    const Cell fitted = heap_.sorts().fit(full, below, heap_.domains());
    // One root, which links to the structure after it.
    BlockCells fact{1, 0, link_cell(0, 1), fitted, below};
    fact.resize(fact.size() + arity_of(fitted) - 1, kUnbound);
    database_.derived(needs.by_cases).clauses.push_back(database_.keep(Block(fact)));
  }
  return needs.by_cases;
}

PredicateId TypeConstraints::watch_for(Cell sort) {
  Needs& needs = needs_of(sort);
  if (needs.watch == kNo<PredicateId>) {
    needs.watch = database_.add();
    database_.make_waiting(database_.derived(needs.watch), 1);
    database_.derived(needs.watch).watched_sort = sort;
  }
  return needs.watch;
}

bool TypeConstraints::wake(Addresses& goals, Goals kind) {
  collect_claims(goals);
  std::ranges::sort(claims_, {}, [](const Claim& claim) {
    return std::tuple(claim.structure, !claim.is_of_watch, claim.sort);
  });
  const std::size_t before = goals.size();
  // Solving a prototype comes here again.
  std::vector<Claim> claims = std::move(claims_);
  for (auto first = claims.begin(); first != claims.end();) {
    const auto last = std::find_if(first, claims.end(), [&](const Claim& claim) {
      return claim.structure != first->structure;
    });
    add_goals({first, last}, goals, kind);
    first = last;
  }
  claims_ = std::move(claims);
  if (goals.size() > before) {
    return true;
  }
  drop_idle_watches(goals);
  return false;
}

void TypeConstraints::collect_claims(Addresses& goals) {
  claims_.clear();
  const Heap::News news = heap_.take_news();
  for (Address at = news.first_cell; at < heap_.size(); ++at) {
    if (is_header(heap_[at]) && heap_.sorts().has_mark(heap_[at]) &&
        heap_.term(at + 1 + kMarkArgument).is_variable()) {
      claims_.push_back({at, false, kUnbound});
    }
  }
  // After its first meeting a sort may be narrower than what it has had the constraints for.
  seen_.reset(heap_.size());
  for (const Heap::Meeting& meeting : news.meetings) {
    const bool is_first = !seen_.has(meeting.sort);
    seen_.set(meeting.sort, 0);
    claims_.push_back(
        {heap_.resolve(meeting.structure), false, is_first ? meeting.marked_sort : kUnbound});
  }
  remove_if(goals, [&](Address goal) {
    const Cell watched = watched_sort(goal);
    if (watched == kUnbound) {
      return false;
    }
    const Address structure = heap_.resolve(heap_.arguments_of(goal));
    // An explanation may have put something else in its place.
    if (!is_header(heap_[structure]) || !heap_.sorts().has_mark(heap_[structure])) {
      return true;
    }
    if (heap_[sort_of(structure)] == watched) {
      return false;
    }
    claims_.push_back({structure, true, watched});
    return true;
  });
}

void TypeConstraints::add_goals(std::span<const Claim> claims, Addresses& goals, Goals kind) {
  const Address structure = claims.front().structure;
  const Cell sort = heap_[sort_of(structure)];
  if (!is_atom(sort) && !is_domain(sort)) {
    return;
  }
  if (const Address mark = heap_.resolve(structure + 1 + kMarkArgument); heap_[mark] == kUnbound) {
    heap_.overwrite(mark, atom_cell(kEmptyList));
  }
  // A sort that is watched may have been narrowed before it met another.
  const bool is_watched = claims.front().is_of_watch;
  if (is_watched) {
    claims = claims.first(1);
  } else if (std::ranges::find(claims, sort, &Claim::sort) != claims.end()) {
    return;
  }
  const Needs& needs = needs_of(sort);
  const auto has_had_some = [&](const Claim& claim) {
    return claim.sort != kUnbound && !of(claim.sort).empty();
  };
  if (std::ranges::any_of(claims, has_had_some) && may_have_dropped(sort)) {
    claims = {};
  }
  if (kind == Goals::solved && needs.top != kNo<TypeId> && !needs.shared.empty() && !is_watched &&
      std::ranges::none_of(claims, has_had_some)) {
    if (const PredicateId solved = prototype(needs.top); solved != kNo<PredicateId>) {
      goals.push_back(heap_.add_goal(solved, {&structure, 1}));
      return;
    }
  }
  due_ = needs.shared;
  for (const Claim& claim : claims) {
    if (claim.sort != kUnbound) {
      const Predicates& had = of(claim.sort);
      std::erase_if(due_, [&](PredicateId each) { return std::ranges::binary_search(had, each); });
    }
  }
  last_ = due_.empty() ? last_ : due_.back();
  if (!needs.cases.empty()) {
    due_.push_back(by_cases(heap_[structure], sort));
  }
  if (is_watched && is_domain(sort) && may_grow(sort)) {
    due_.push_back(watch_for(sort));
  }
  for (const PredicateId predicate : due_) {
    goals.push_back(heap_.add_goal(predicate, {&structure, 1}));
  }
}

void TypeConstraints::note_arguments(const Addresses& goals) {
  seen_.reset(heap_.size());
  for (const Address goal : goals) {
    const Definition& definition = database_[heap_.goal(goal).predicate()];
    for (std::uint32_t i = 0; !definition.waits && i < heap_.goal(goal).arity(); ++i) {
      const Address argument = heap_.resolve(heap_.arguments_of(goal) + i);
      const auto leaves_it_open = [&](Block clause) {
        const Cell sort = clause.root(i).cell();
        return sort == kUnbound || (is_domain(sort) && may_grow(sort));
      };
      // The clauses of a predicate that is still being folded are not known yet.
      if (is_domain(heap_[argument]) && (definition.recursive || !definition.normal_arguments ||
                                         std::ranges::any_of(definition.clauses, leaves_it_open))) {
        seen_.set(argument, kNotWatched);
      }
    }
  }
}

void TypeConstraints::drop_idle_watches(Addresses& goals) {
  note_arguments(goals);
  remove_if(goals, [&](Address goal) {
    if (watched_sort(goal) == kUnbound) {
      return false;
    }
    const Address sort = sort_of(heap_.arguments_of(goal));
    if (!seen_.has(sort) || seen_.get(sort) == kWatched) {
      return true;
    }
    seen_.set(sort, kWatched);
    return false;
  });
}

void TypeConstraints::watch(std::span<const Address> terms, Addresses& goals) {
  if (goals.empty()) {
    return;
  }
  scan_.of(heap_, terms);
  note_arguments(goals);
  for (const Address goal : goals) {
    if (watched_sort(goal) != kUnbound && heap_.goal(goal).argument(0).is_structure()) {
      seen_.set(sort_of(heap_.arguments_of(goal)), kWatched);
    }
  }
  for (const Address structure : scan_.structures()) {
    if (!heap_.sorts().has_mark(heap_[structure])) {
      continue;
    }
    const Address sort = sort_of(structure);
    if (is_domain(heap_[sort]) && seen_.has(sort) && seen_.get(sort) == kNotWatched &&
        may_grow(heap_[sort])) {
      seen_.set(sort, kWatched);
      goals.push_back(heap_.add_goal(watch_for(heap_[sort]), {&structure, 1}));
    }
  }
}

}  // namespace ffddm
