#include "src/compile/reduce/inhabitants.hpp"

#include <algorithm>

#include "runtime/base/watch.hpp"
#include "runtime/output/features/readings.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxCasesOfType = 16;

class Inhabitants {
 public:
  explicit Inhabitants(Solver& solver)
      : solver_(solver),
        heap_(solver.heap()),
        program_(solver.database().program()),
        types_(program_),
        constraints_(*solver.reducer().constraints()),
        records_(program_.types.size()) {}

  EmptyTypes run() {
    solver_.reducer().ignore_constraints(true);
    for (std::uint32_t type = 0; type < records_.size(); ++type) {
      solve(TypeId{type});
    }
    find_finite();
    EmptyTypes empty;
    for (std::uint32_t type = 0; type < records_.size(); ++type) {
      const auto parents = program_.parents[program_.types[TypeId{type}].parents];
      if (records_[type].clashes &&
          std::ranges::none_of(parents, [&](TypeId each) { return records_[raw(each)].clashes; })) {
        empty.clashing.push_back(TypeId{type});
      }
      add_loop(TypeId{type}, empty.loops);
    }
    return empty;
  }

 private:
  struct Record {
    /// For each case, the types of the values in it. None if there is nothing to know.
    std::vector<std::vector<TypeId>> cases;
    bool clashes = false;
    bool is_finite = false;
    bool is_visited = false;
  };

  /// A value of the type or a subtype, with the type's constraints. Empty if they clash.
  BlockCells one_level(const Type& type) {
    heap_.clear();
    solver_.begin_task();
    Addresses arguments(program_.functors[type.functor].arity);
    std::ranges::generate(arguments, [&] { return heap_.add_variable(); });
    arguments[kSortArgument] =
        heap_.add(types_.sort_of(types_.type_of(atom_cell(type.name)), heap_.domains()));
    const Address value = heap_.add_structure(type.functor, arguments);
    Addresses goals;
    for (const PredicateId constraint : constraints_.of(atom_cell(type.name))) {
      goals.push_back(heap_.add_goal(constraint, {&value, 1}));
    }
    return solver_.project({&value, 1}, goals, Effort::no_recursion).copy();
  }

  void solve(TypeId id) {
    const Type& type = program_.types[id];
    if (type.functor == kNo<FunctorId> || constraints_.of(atom_cell(type.name)).empty()) {
      return;
    }
    Watch::check();
    Record& record = records_[raw(id)];
    try {
      heap_.clear();
      if (const PredicateId prototype = constraints_.prototype(id); prototype != kNo<PredicateId>) {
        record.clashes = solver_.database()[prototype].clauses.empty();
        return;
      }
      const BlockCells whole = one_level(type);
      record.clashes = whole.empty();
      if (whole.empty()) {
        return;
      }
      // Splitting every set of atoms is slow, and mostly not needed.
      bool more = false;
      if (Block(whole).goal_count() == 0 && add_case(Block(whole), id)) {
        return;
      }
      for (const BlockCells& cells :
           find_readings(Block(whole), kMaxCasesOfType, solver_, types_, more)) {
        add_case(Block(cells), id);
      }
      if (more) {
        record.cases.assign(1, certain_types(Block(whole), id));
      }
    } catch (const LimitError&) {
      record.cases.clear();
    }
  }

  const std::vector<Cell>& most_general(Cell sort) {
    const auto [known, is_new] = general_.try_emplace(sort);
    if (is_new && sort != kUnbound) {
      known.value() = types_.most_general(sort, heap_.domains());
    }
    return known->second;
  }

  /// Of the structures with marks that have one most general type. Sets `is_open_` if some has not.
  std::vector<TypeId> certain_types(Block block, TypeId own) {
    std::vector<TypeId> inner;
    is_open_ = false;
    for (const Cell& cell : block.cells().subspan(Block::kFirstRoot)) {
      if (!is_header(cell) || !heap_.sorts().has_mark(cell)) {
        continue;
      }
      const std::vector<Cell>& general = most_general(types_.types_of(Term(&cell)));
      if (general.size() != 1) {
        is_open_ = true;
      } else if (const TypeId type = types_.type_of(general.front());
                 type != own || &cell != block.root(0).identity()) {
        inner.push_back(type);
      }
    }
    return inner;
  }

  /// False, with nothing added, if some value's type is still one of several.
  bool add_case(Block block, TypeId type) {
    std::vector<TypeId> inner = certain_types(block, type);
    if (!is_open_) {
      records_[raw(type)].cases.push_back(std::move(inner));
    }
    return !is_open_;
  }

  [[nodiscard]] bool is_finite(TypeId type) const { return records_[raw(type)].is_finite; }

  void find_finite() {
    std::vector<std::vector<TypeId>> holders(records_.size());
    std::vector<TypeId> agenda;
    for (std::uint32_t type = 0; type < records_.size(); ++type) {
      agenda.push_back(TypeId{type});
      for (const std::vector<TypeId>& inner : records_[type].cases) {
        for (const TypeId each : inner) {
          holders[raw(each)].push_back(TypeId{type});
        }
      }
    }
    const auto all_finite = [&](const std::vector<TypeId>& inner) {
      return std::ranges::all_of(inner, [&](TypeId each) { return is_finite(each); });
    };
    while (!agenda.empty()) {
      const TypeId type = agenda.back();
      agenda.pop_back();
      Record& record = records_[raw(type)];
      if (!record.is_finite &&
          (record.cases.empty() || std::ranges::any_of(record.cases, all_finite))) {
        record.is_finite = true;
        agenda.insert(agenda.end(), holders[raw(type)].begin(), holders[raw(type)].end());
      }
    }
  }

  /// A type without a finite value holds another, so following them comes round.
  void add_loop(TypeId type, std::vector<std::vector<TypeId>>& loops) {
    std::vector<TypeId> path;
    while (!is_finite(type) && !std::exchange(records_[raw(type)].is_visited, true)) {
      path.push_back(type);
      type = *std::ranges::find_if_not(records_[raw(type)].cases.front(),
                                       [&](TypeId each) { return is_finite(each); });
    }
    if (const auto first = std::ranges::find(path, type); first != path.end()) {
      loops.emplace_back(first, path.end());
    }
  }

  Solver& solver_;
  Heap& heap_;
  const Program& program_;
  TypeSystem types_;
  TypeConstraints& constraints_;
  std::vector<Record> records_;
  tsl::robin_map<Cell, std::vector<Cell>> general_;
  bool is_open_ = false;
};

}  // namespace

EmptyTypes find_empty_types(Solver& solver) {
  solver.reducer().ignore_constraints(false);
  return Inhabitants(solver).run();
}

}  // namespace ffddm
