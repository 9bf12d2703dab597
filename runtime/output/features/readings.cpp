#include "runtime/output/features/readings.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "runtime/output/features/waiting.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {
namespace {

/// The partly resolved terms that are looked at.
constexpr std::size_t kMaxBytes = std::size_t{1} << 30;
/// Each case of a type's constraint may bring another disjunction, one after the other.
constexpr std::size_t kMaxNewSplits = 300;

class Resolver {
 public:
  using Cases = std::vector<BlockCells>;

  Resolver(Solver& solver, const TypeSystem& types)
      : solver_(solver), heap_(solver.heap()), types_(types) {}

  /// The cases of the block's first disjunction, if it has one.
  std::optional<Cases> split(Block block) {
    const Trial trial(heap_);
    load(block);
    for (const Address goal : goals_) {
      if (const Definition& callee = solver_.database()[heap_.goal(goal).predicate()];
          !callee.recursive && !callee.waits) {
        return split_goal(goal, callee);
      }
    }
    for (const Address variable : scan_.of(heap_, roots_)) {
      if (is_domain(heap_[variable])) {
        const std::vector<Cell> atoms = types_.most_general(heap_[variable], heap_.domains());
        if (atoms.size() > 1) {
          return split_domain(variable, atoms);
        }
      }
    }
    return std::nullopt;
  }

  /// Fills the slots that a structure's types do not have, and says of a difference only what it
  /// forbids, so that equal values have equal cells.
  Block key_of(Block reading) {
    const BlockCells cells = with_differences_as_pairs(reading, solver_);
    const Block block(cells);
    const Trial trial(heap_);
    const Address offset = load(block).first_root - Block::kFirstRoot;
    for (std::uint32_t at = Block::kFirstRoot; at < block.cells().size(); ++at) {
      if (is_header(block.cells()[at]) && types_.is_sorted(heap_.term(offset + at))) {
        fill_spare_slots(offset + at);
      }
    }
    for (const Address goal : goals_) {
      if (solver_.database()[heap_.goal(goal).predicate()].waits) {
        heap_.overwrite(heap_.resolve(goal) + 1, atom_cell(kEmptyList));
      }
    }
    solver_.packer().pack(heap_, roots_, goals_);
    std::set<Address> met;
    remove_if(goals_, [&](Address goal) { return !met.insert(heap_.resolve(goal)).second; });
    return solver_.packer().pack(heap_, roots_, goals_);
  }

 private:
  Heap::Instance load(Block block) {
    const Heap::Instance copy = heap_.load(block);
    roots_.clear();
    goals_.clear();
    copy.append_roots(roots_);
    copy.append_goals(goals_);
    return copy;
  }

  Cases split_goal(Address goal, const Definition& callee) {
    Cases cases;
    goals_.erase(std::ranges::find(goals_, goal));
    for (const Block clause : callee.clauses) {
      const Trial trial(heap_);
      Addresses goals = goals_;
      if (solver_.reducer().unfold(goal, clause, goals)) {
        add_case(goals, cases);
      }
    }
    return cases;
  }

  Cases split_domain(Address variable, const std::vector<Cell>& atoms) {
    Cases cases;
    for (const Cell atom : atoms) {
      const Trial trial(heap_);
      Addresses goals = goals_;
      heap_.unify(variable, heap_.add(types_.below(atom, heap_[variable], heap_.domains())));
      add_case(goals, cases);
    }
    return cases;
  }

  void add_case(Addresses& goals, Cases& cases) {
    if (const Block block = solver_.project(roots_, goals, Effort::finite)) {
      cases.push_back(block.copy());
    }
  }

  void fill_spare_slots(Address structure) {
    const Cell cell = types_.types_of(heap_.term(structure));
    if (cell == kUnbound) {
      return;
    }
    std::vector<Cell> atoms;
    heap_.domains().append_atoms(cell, atoms);
    std::vector<bool> is_used(arity_of(heap_[structure]));
    for (const Cell atom : atoms) {
      for (const Slot& slot : types_.slots_of(atom)) {
        is_used[std::min<std::size_t>(slot.argument, is_used.size() - 1)] = true;
      }
    }
    for (std::uint32_t i = 1; i < is_used.size(); ++i) {
      if (!is_used[i]) {
        heap_.overwrite(structure + 1 + i, atom_cell(kEmptyList));
      }
    }
  }

  Solver& solver_;
  Heap& heap_;
  const TypeSystem& types_;
  VariableScan scan_;
  Addresses roots_;
  Addresses goals_;
};

}  // namespace

std::vector<BlockCells> find_readings(Block block, std::size_t most, Solver& solver,
                                      const TypeSystem& types, bool& more) {
  Resolver resolver(solver, types);
  std::vector<BlockCells> readings;
  BlockTable met;
  BlockTable values;
  more = false;
  const std::size_t max_splits = kMaxNewSplits + block.cells().size();
  using Split = std::pair<BlockCells, std::size_t>;
  for (std::vector<Split> stack{{block.copy(), 0}}; !stack.empty() && !more;) {
    auto [next, splits] = std::move(stack.back());
    stack.pop_back();
    if (splits > max_splits && solver.reducer().constraints() != nullptr) {
      throw LimitError("the cases of a recursive type constraint have no end");
    }
    if (!met.intern(next).is_new) {
      continue;
    }
    if (met.bytes() > kMaxBytes) {
      throw LimitError("resolving the disjunctions took more than 1 GB");
    }
    if (auto cases = resolver.split(Block(next))) {
      for (auto each = cases->rbegin(); each != cases->rend(); ++each) {
        stack.emplace_back(std::move(*each), splits + 1);
      }
    } else if (values.intern(resolver.key_of(Block(next)).cells()).is_new) {
      more = readings.size() == most;
      if (!more) {
        readings.push_back(std::move(next));
      }
    }
  }
  return readings;
}

std::optional<std::string_view> atom_name(Term value, Solver& solver, const TypeSystem& types) {
  const Cell cell = !value.is_structure()    ? value.cell()
                    : types.is_sorted(value) ? types.types_of(value)
                                             : kUnbound;
  if (cell == kUnbound || cell == atom_cell(kEmptyList)) {
    return std::nullopt;
  }
  return types.program().name(symbol_of(types.most_general(cell, solver.heap().domains()).front()));
}

}  // namespace ffddm
