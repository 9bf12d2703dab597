// The prototypes of TypeConstraints. Each is made of its parents' and the type's own constraint.
#include <algorithm>

#include "runtime/base/watch.hpp"
#include "runtime/solver/type_constraints.hpp"

namespace ffddm {
namespace {

// Past any of these, a type gets its constraints one by one.
constexpr std::uint32_t kMaxPrototypeDepth = 200;
constexpr std::size_t kMaxCellsForPrototype = 200'000;
constexpr std::size_t kMaxCellsOfPrototypes = std::size_t{8} << 20;

}  // namespace

PredicateId TypeConstraints::prototype(TypeId type) {
  std::optional<PredicateId>& known = prototypes_[raw(type)];
  if (const SolvedTypes* const solved = database_.program().solved_types.get();
      !known && solved != nullptr && solved->prototypes[raw(type)] != SolvedTypes::kUnsolved) {
    known = database_.add();
    database_.derived(*known).clauses.emplace_back(solved->blocks[solved->prototypes[raw(type)]]);
  }
  if (!known && prototype_depth_ < kMaxPrototypeDepth && prototype_cells_ < kMaxCellsOfPrototypes) {
    // That is the answer if a value of the type turns out to hold another.
    known = kNo<PredicateId>;
    const std::uint32_t depth = prototype_depth_++;
    try {
      known = solve_prototype(type);
    } catch (...) {
      prototype_depth_ = depth;
      throw;
    }
    prototype_depth_ = depth;
  }
  return known.value_or(kNo<PredicateId>);
}

SolvedTypes TypeConstraints::take_prototypes() {
  SolvedTypes solved{std::move(heap_.domains())};
  for (const std::optional<PredicateId>& known : prototypes_) {
    const bool holds =
        known.value_or(kNo<PredicateId>) != kNo<PredicateId> && !database_[*known].clauses.empty();
    solved.prototypes.push_back(
        holds ? solved.blocks.intern(database_[*known].clauses.front().cells()).index
              : SolvedTypes::kUnsolved);
  }
  return solved;
}

PredicateId TypeConstraints::solve_prototype(TypeId type) {
  const Program& program = database_.program();
  const Type& record = program.types[type];
  Predicates parts;
  for (const TypeId parent : program.parents[record.parents]) {
    if (of_type(parent).size() == of_type(type).size()) {
      return prototype(parent);
    }
    if (!of_type(parent).empty()) {
      parts.push_back(prototype(parent));
    }
  }
  if (std::ranges::count(parts, kNo<PredicateId>) > 0) {
    return kNo<PredicateId>;
  }
  if (own_[raw(type)] != kNo<PredicateId>) {
    parts.push_back(own_[raw(type)]);
  }

  Watch::check();
  const Trial trial(heap_);
  const Heap::Mark start = heap_.mark();
  heap_.take_news();
  const Cell sort = types_.sort_of(type, heap_.domains());
  const Cell header = heap_.sorts().fit(
      header_cell(record.functor, program.functors[record.functor].arity), sort, heap_.domains());
  const Address value = heap_.add(header);
  heap_.add(sort);
  heap_.add_atom(kEmptyList);
  for (std::uint32_t slot = kMarkArgument + 1; slot < arity_of(header); ++slot) {
    heap_.add_variable();
  }
  Addresses goals;
  for (const PredicateId part : parts) {
    goals.push_back(heap_.add_goal(part, {&value, 1}));
  }
  const Outcome outcome = reduce_plainly(std::move(goals));
  prototype_cells_ += outcome == Outcome::undecided ? heap_.size() - start.top : 0;
  if (outcome == Outcome::undecided) {
    return kNo<PredicateId>;
  }
  const PredicateId solved = database_.add();
  if (outcome == Outcome::holds && heap_.is_finite_since(start)) {
    const Block fact = database_.keep(packer_.pack(heap_, {&value, 1}));
    database_.derived(solved).clauses.push_back(fact);
    prototype_cells_ += fact.cells().size();
  }
  return solved;
}

TypeConstraints::Outcome TypeConstraints::reduce_plainly(Addresses goals) {
  const Address first_cell = heap_.size();
  do {
    while (!goals.empty()) {
      const Address goal = goals.back();
      goals.pop_back();
      const Definition& definition = database_[heap_.goal(goal).predicate()];
      if (definition.domain) {
        if (!heap_.unify(heap_.arguments_of(goal), heap_.add(*definition.domain))) {
          return Outcome::fails;
        }
        continue;
      }
      if (definition.clauses.size() > 1 || definition.waits || definition.recursive ||
          heap_.size() - first_cell > kMaxCellsForPrototype) {
        return Outcome::undecided;
      }
      if (definition.clauses.empty()) {
        return Outcome::fails;
      }
      const Heap::Instance copy = heap_.load(definition.clauses.front());
      copy.append_goals(goals);
      if (!heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count)) {
        return Outcome::fails;
      }
    }
  } while (wake(goals));
  return Outcome::holds;
}

}  // namespace ffddm
