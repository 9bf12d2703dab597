#include "runtime/output/features/lifting.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "runtime/output/features/uses.hpp"
#include "runtime/output/features/waiting.hpp"

namespace ffddm {
namespace {

class Lifter {
 public:
  Lifter(Block block, Solver& solver, const TypeSystem& types)
      : block_(block),
        solver_(solver),
        heap_(solver.heap()),
        trial_(heap_),
        types_(types),
        uses_(block) {
    const Heap::Instance copy = heap_.load(block);
    offset_ = copy.first_root - Block::kFirstRoot;
    copy.append_roots(roots_);
    copy.append_goals(goals_);
  }

  /// Lifts the first structure that needs it, if there is one.
  std::optional<BlockCells> lift_one() {
    std::vector<bool> is_inside_list(block_.cells().size());
    for (std::uint32_t at = Block::kFirstRoot; at < block_.cells().size(); ++at) {
      if (!is_header(block_.cells()[at]) || !uses_.is_shown(at)) {
        continue;
      }
      const Term structure(&block_.cells()[at]);
      if (types_.is_list_cell(structure) && types_.is_list_cell(structure.argument(1))) {
        is_inside_list[uses_.place(structure.argument(1))] =
            uses_.count(structure.argument(1)) == 1;
      }
      std::optional<Address> goal =
          types_.is_sorted(structure) ? goal_on_type(structure) : std::nullopt;
      if (!goal && !uses_.is_root(structure) && !is_inside_list[at]) {
        goal = types_.is_list_cell(structure) ? goal_along(structure) : goal_within(structure);
      }
      if (goal) {
        return lift(offset_ + at, *goal);
      }
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::optional<std::uint32_t> finite_goal_on(Term variable) const {
    const auto goal = uses_.goal_of(variable);
    if (!goal) {
      return goal;
    }
    const Definition& definition = solver_.database()[block_.goal(*goal).predicate()];
    return definition.recursive || definition.waits ? std::nullopt : goal;
  }

  /// The disjunction that decides a structure's type. A set of types is made one if that matters.
  std::optional<Address> goal_on_type(Term structure) {
    const Term sort = structure.argument(0);
    if (const auto goal = finite_goal_on(sort)) {
      return goals_[*goal];
    }
    if (!is_domain(sort.cell()) || uses_.goal_of(sort)) {
      return std::nullopt;
    }
    const std::vector<Cell> general = types_.most_general(sort.cell(), heap_.domains());
    if (general.size() < 2 || (uses_.count(sort) == 1 && names_agree(structure, general))) {
      return std::nullopt;
    }
    const PredicateId predicate = solver_.database().add();
    for (const Cell type : general) {
      const BlockCells fact{1, 0, types_.below(type, sort.cell(), heap_.domains())};
      solver_.database().derived(predicate).clauses.push_back(solver_.database().keep(Block(fact)));
    }
    const Address variable = offset_ + uses_.place(sort);
    return goals_.emplace_back(heap_.add_goal(predicate, {&variable, 1}));
  }

  /// Whether all these types have the same feature in each slot that holds something.
  [[nodiscard]] bool names_agree(Term structure, const std::vector<Cell>& types) const {
    const auto named = [&](Cell type) {
      std::vector<std::pair<std::uint32_t, SymbolId>> features;
      for (const Slot& slot : types_.slots_of(type)) {
        if (slot.argument < structure.arity() &&
            !uses_.is_idle(structure.argument(slot.argument))) {
          features.emplace_back(slot.argument, slot.feature);
        }
      }
      std::ranges::sort(features);
      return features;
    };
    return std::ranges::all_of(types, [&](Cell type) { return named(type) == named(types[0]); });
  }

  /// A disjunction over several of a flat structure's arguments, if nothing else reaches into it.
  [[nodiscard]] std::optional<Address> goal_within(Term structure) const {
    std::optional<std::uint32_t> only;
    std::uint32_t tied = 0;
    for (std::uint32_t i = 0; i < structure.arity(); ++i) {
      const Term argument = structure.argument(i);
      if (argument.is_atom()) {
        continue;
      }
      const auto goal = finite_goal_on(argument);
      if (argument.is_structure() || uses_.count(argument) > (goal ? 2 : 1) ||
          (goal && only && goal != only)) {
        return std::nullopt;
      }
      tied += goal ? 1 : 0;
      only = goal ? goal : only;
    }
    if (tied < 2 || tied < block_.goal(*only).arity()) {
      return std::nullopt;
    }
    return goals_[*only];
  }

  /// A disjunction over several items of a list, or over an item and its tail.
  [[nodiscard]] std::optional<Address> goal_along(Term list) const {
    std::vector<std::uint32_t> goals;
    const auto note = [&](Term part) {
      if (const auto goal = finite_goal_on(part); goal && uses_.count(part) == 2) {
        goals.push_back(*goal);
      }
    };
    do {
      note(list.argument(0));
      list = list.argument(1);
    } while (types_.is_list_cell(list) && uses_.count(list) == 1);
    note(list);
    std::ranges::sort(goals);
    const auto twice = std::ranges::adjacent_find(goals);
    return twice == goals.end() ? std::nullopt : std::optional(goals_[*twice]);
  }

  /// The variables that the roots have outside a structure.
  Addresses variables_outside(Address structure) {
    const Trial trial(heap_);
    heap_.overwrite(structure, atom_cell(kEmptyList));
    return scan_.of(heap_, roots_);
  }

  BlockCells lift(Address structure, Address goal) {
    // The goal goes into the alternatives, and so do the others on variables that only it shows.
    goals_.erase(std::ranges::find(goals_, goal));
    Addresses outside = variables_outside(structure);
    std::ranges::sort(outside);
    const auto is_outside = [&](Address at) { return std::ranges::binary_search(outside, at); };
    Addresses moved;
    remove_if(goals_, [&](Address other) {
      return !std::ranges::all_of(scan_.of(heap_, other), is_outside) &&
             (moved.push_back(other), true);
    });
    Addresses inside = moved;
    inside.insert(inside.begin(), {structure, goal});
    Addresses head = scan_.of(heap_, inside);
    remove_if(head, [&](Address variable) { return !is_outside(variable); });
    head.insert(head.begin(), structure);

    Database& database = solver_.database();
    const PredicateId predicate = database.add();
    for (const Block clause : database[heap_.goal(goal).predicate()].clauses) {
      const Trial trial(heap_);
      Addresses body = moved;
      if (!solver_.reducer().unfold(goal, clause, body)) {
        continue;
      }
      if (const Block row = solver_.project(head, body, Effort::finite)) {
        database.derived(predicate).clauses.push_back(database.keep(row));
      }
    }
    heap_.overwrite(structure, kUnbound);
    goals_.push_back(heap_.add_goal(predicate, head));
    return solver_.packer().pack(heap_, roots_, goals_).copy();
  }

  Block block_;
  Solver& solver_;
  Heap& heap_;
  Trial trial_;
  const TypeSystem& types_;
  Uses uses_;
  VariableScan scan_;
  /// From a place in the block to its copy in the heap.
  Address offset_ = 0;
  Addresses roots_;
  Addresses goals_;
};

}  // namespace

BlockCells lift_structures(Block block, Solver& solver, const TypeSystem& types) {
  BlockCells cells = without_watches(block, solver);
  while (auto lifted = Lifter(Block(cells), solver, types).lift_one()) {
    cells = std::move(*lifted);
  }
  return cells;
}

}  // namespace ffddm
