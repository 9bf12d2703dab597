#include "runtime/presolve/entry_classes.hpp"

#include <tsl/robin_set.h>

#include <algorithm>

namespace ffddm {
namespace {

/// Calls `on_predicate` for each goal's predicate, and `on_cell` for every other cell.
template <typename OnCell, typename OnPredicate>
void read_cells(Block block, OnCell on_cell, OnPredicate on_predicate) {
  bool is_predicate = false;
  for (const Cell cell : block.cells().subspan(Block::kFirstRoot)) {
    is_predicate ? on_predicate(PredicateId{raw(symbol_of(cell))}) : on_cell(cell);
    is_predicate = opens_goal(cell);
  }
}

class Shapes {
 public:
  explicit Shapes(const Program& program);

  /// Reads an entry, with the predicates that are its own.
  void read(const Entry& entry);
  /// Of the last entry: its cells, with a domain cell for each private atom's place in `atoms`.
  [[nodiscard]] const BlockCells& shape() const { return shape_; }
  [[nodiscard]] const std::vector<Cell>& atoms() const { return atoms_; }

  [[nodiscard]] bool is_own(PredicateId predicate) const { return is_own_[raw(predicate)]; }

 private:
  template <typename Visit>
  void for_each_clause(PredicateId predicate, Visit visit) const {
    const Range clauses = program_.predicates[predicate].clauses;
    for (std::uint32_t i = 0; i < clauses.count; ++i) {
      visit(program_.clause(ClauseId{clauses.first + i}));
    }
  }
  void find_own_predicates();
  void add_cell(Cell cell);
  void add_predicate(PredicateId predicate);

  const Program& program_;
  /// By predicate: it is an entry's or has few calls, and all that call it are such too.
  std::vector<bool> is_own_;
  /// By symbol.
  std::vector<bool> is_private_;

  BlockCells shape_;
  std::vector<Cell> atoms_;
  CellNotes places_;
  std::vector<PredicateId> queue_;
  CellNotes queued_;
};

Shapes::Shapes(const Program& program)
    : program_(program),
      is_own_(program.predicates.size()),
      is_private_(program.symbols.size(), true) {
  find_own_predicates();
  is_private_[raw(kEmptyList)] = false;
  for (const Type& type : program.types) {
    is_private_[raw(type.name)] = false;
  }
  const auto share = [&](Cell cell) {
    if (is_atom(cell)) {
      is_private_[raw(symbol_of(cell))] = false;
    }
  };
  for (std::uint32_t predicate = 0; predicate < is_own_.size(); ++predicate) {
    if (!is_own_[predicate]) {
      for_each_clause(PredicateId{predicate},
                      [&](Block clause) { read_cells(clause, share, [](PredicateId) {}); });
    }
  }
}

void Shapes::find_own_predicates() {
  // The forms of one word share its disjunctions. A predicate with more calls is a general one.
  constexpr std::uint8_t kManyCalls = 32;
  std::vector<std::uint8_t> calls(is_own_.size());
  for (std::uint32_t id = 0; id < program_.clauses.size(); ++id) {
    const Block clause = program_.clause(ClauseId{id});
    for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
      std::uint8_t& count = calls[raw(clause.goal(i).predicate())];
      count += count < kManyCalls ? 1 : 0;
    }
  }
  for (const TypeConstraint constraint : program_.constraints) {
    calls[raw(constraint.predicate)] = kManyCalls;
  }
  const auto claim = [&](PredicateId predicate) {
    if (calls[raw(predicate)] == 0 && !is_own(predicate) && !is_difference(program_, predicate)) {
      is_own_[raw(predicate)] = true;
      queue_.push_back(predicate);
    }
  };
  const auto claim_callees = [&](Block clause) {
    for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
      std::uint8_t& count = calls[raw(clause.goal(i).predicate())];
      count -= count < kManyCalls ? 1 : 0;
      claim(clause.goal(i).predicate());
    }
  };
  for (const Entry& entry : program_.entries[Range{0, program_.first_pattern()}]) {
    for (claim(entry.predicate); !queue_.empty();) {
      const PredicateId caller = queue_.back();
      queue_.pop_back();
      for_each_clause(caller, claim_callees);
    }
  }
}

void Shapes::add_cell(Cell cell) {
  const std::uint32_t symbol = raw(symbol_of(cell));
  if (!is_atom(cell) || !is_private_[symbol]) {
    shape_.push_back(cell);
    return;
  }
  if (!places_.has(symbol)) {
    places_.set(symbol, static_cast<std::uint32_t>(atoms_.size()));
    atoms_.push_back(cell);
  }
  shape_.push_back(domain_cell(DomainId{places_.get(symbol)}));
}

// Its own predicates are numbered in the order in which an entry calls them, after all others.
void Shapes::add_predicate(PredicateId predicate) {
  if (!is_own(predicate)) {
    shape_.push_back(raw(predicate));
    return;
  }
  if (!queued_.has(raw(predicate))) {
    queued_.set(raw(predicate), static_cast<std::uint32_t>(queue_.size()));
    queue_.push_back(predicate);
  }
  shape_.push_back(program_.predicates.size() + queued_.get(raw(predicate)));
}

void Shapes::read(const Entry& entry) {
  shape_.assign(1, raw(entry.label));
  atoms_.clear();
  places_.reset(is_private_.size());
  queue_.clear();
  queued_.reset(is_own_.size());
  add_predicate(entry.predicate);
  for (std::size_t done = 0; done < queue_.size();) {
    const PredicateId predicate = queue_[done++];
    shape_.push_back(program_.predicates[predicate].clauses.count);
    for_each_clause(predicate, [&](Block clause) {
      shape_.insert(shape_.end(), {clause.root_count(), clause.goal_count(),
                                   static_cast<Cell>(clause.cells().size())});
      read_cells(
          clause, [&](Cell cell) { add_cell(cell); }, [&](PredicateId id) { add_predicate(id); });
    });
  }
}

/// The places of the last entry's private atoms that its category still has, at any depth.
std::vector<std::uint32_t> atoms_left(Block category, const Shapes& shapes, Solver& solver) {
  tsl::robin_set<Cell, PairHash> cells;
  tsl::robin_set<PredicateId> predicates;
  std::vector<Block> pending(category ? 1 : 0, category);
  const auto on_cell = [&](Cell cell) {
    if (is_atom(cell)) {
      cells.insert(cell);
    } else if (is_domain(cell) && cells.insert(cell).second) {
      const std::span<const Cell> atoms = solver.heap().domains().atoms(cell);
      cells.insert(atoms.begin(), atoms.end());
    }
  };
  const auto on_predicate = [&](PredicateId id) {
    Database& database = solver.database();
    if ((database.is_derived(id) || shapes.is_own(id)) && predicates.insert(id).second) {
      pending.insert(pending.end(), database[id].clauses.begin(), database[id].clauses.end());
    }
  };
  while (!pending.empty()) {
    const Block block = pending.back();
    pending.pop_back();
    read_cells(block, on_cell, on_predicate);
  }
  std::vector<std::uint32_t> places;
  for (std::uint32_t place = 0; place < shapes.atoms().size(); ++place) {
    if (!category || cells.contains(shapes.atoms()[place])) {
      places.push_back(place);
    }
  }
  return places;
}

}  // namespace

EntryClasses find_entry_classes(Solver& solver, std::uint32_t max_classes,
                                const std::function<Block(EntryId)>& category_of) {
  const Program& program = solver.database().program();
  Shapes shapes(program);
  BlockTable shape_numbers;
  std::vector<std::vector<std::uint32_t>> places_by_shape;
  BlockTable class_numbers;
  EntryClasses found{.class_of = std::vector(program.entries.size(), UINT32_MAX)};
  std::vector<Cell> atoms;
  // Many entries may lead to one large predicate, which is read for each.
  constexpr std::size_t kMaxReadings = 32;
  std::size_t cells_read = 0;
  for (std::uint32_t id = 0;
       id < program.first_pattern() && cells_read <= kMaxReadings * program.cells.size(); ++id) {
    const bool has_room = found.classes.size() < max_classes;
    shapes.read(program.entries[EntryId{id}]);
    cells_read += shapes.shape().size();
    const auto shape =
        has_room ? shape_numbers.intern(shapes.shape()).index : shape_numbers.find(shapes.shape());
    if (!shape) {
      continue;
    }
    if (*shape == places_by_shape.size()) {
      places_by_shape.push_back(atoms_left(category_of(EntryId{id}), shapes, solver));
    }
    atoms.assign(1, *shape);
    for (const std::uint32_t place : places_by_shape[*shape]) {
      atoms.push_back(shapes.atoms()[place]);
    }
    const auto number = has_room ? class_numbers.intern(atoms).index : class_numbers.find(atoms);
    if (!number) {
      continue;
    }
    if (*number == found.classes.size()) {
      found.classes.push_back({EntryId{id}, 0});
    }
    ++found.classes[found.class_of[id] = *number].size;
  }
  return found;
}

}  // namespace ffddm
