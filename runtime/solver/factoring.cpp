#include "runtime/solver/factoring.hpp"

#include <algorithm>
#include <utility>

#include "runtime/solver/subsumption.hpp"

namespace ffddm {
namespace {

/// Past these sizes, tidying a disjunction costs more than it saves.
constexpr std::size_t kMaxRowsToCompare = 64;
constexpr std::uint32_t kMaxColumnsToMerge = 24;

bool is_atomic(Cell cell) { return is_atom(cell) || is_domain(cell); }

/// For each root of a row: it is an atom, or a variable that occurs nowhere else.
Factoring::Flags lone_roots(Block row) {
  const auto cells = row.cells();
  const std::uint32_t roots_end = Block::kFirstRoot + row.root_count();
  Factoring::Flags lone(row.root_count(), true);
  for (std::uint32_t at = Block::kFirstRoot; at < cells.size(); ++at) {
    if (!is_link(cells[at])) {
      continue;
    }
    if (at < roots_end) {
      lone[at - Block::kFirstRoot] = false;
    }
    if (const std::uint32_t to = at + distance_of(cells[at]); to < roots_end) {
      lone[to - Block::kFirstRoot] = false;
    }
  }
  return lone;
}

/// A row that binds nothing and hands all its arguments to one goal.
bool is_alias(Block row) {
  if (row.goal_count() != 1 || row.goal(0).arity() != row.root_count()) {
    return false;
  }
  const auto roots = row.cells().subspan(Block::kFirstRoot, row.root_count());
  return std::ranges::all_of(roots, [](Cell cell) { return !is_link(cell) && is_variable(cell); });
}

}  // namespace

BlockCells Factoring::disjoin(Rows rows) {
  drop_redundant(rows);
  if (rows.size() <= 1) {
    return rows.empty() ? BlockCells() : std::move(rows.front());
  }
  std::size_t cells = 0;
  for (const BlockCells& row : rows) {
    cells += row.size();
  }
  reserve(rows.size(), cells);
  const Trial trial(heap_);
  Addresses head(Block(rows.front()).root_count());
  std::ranges::generate(head, [&] { return heap_.add_variable(); });
  Differences differences = generalize(rows, head);
  drop_idle_columns(differences);
  Addresses goals;
  constrain(differences.columns, std::move(differences.rows), goals);
  return packer_.pack(heap_, head, goals).copy();
}

void Factoring::reserve(std::size_t rows, std::size_t cells) const {
  // The rows are held in several forms at once: as they came, on the heap, and as they differ.
  constexpr std::size_t kBytesPerRow = 256;
  constexpr std::size_t kBytesPerCell = 48;
  constexpr std::size_t kNotable = 1 << 20;
  if (const std::size_t bytes = rows * kBytesPerRow + cells * kBytesPerCell;
      bytes > kNotable && reserve_) {
    reserve_(bytes);
  }
}

void Factoring::constrain(const Addresses& columns, Rows rows, Addresses& goals) {
  const std::size_t before = rows.size();
  drop_redundant(rows);
  bool changed = rows.size() < before || flatten(rows);
  for (auto column = static_cast<std::uint32_t>(columns.size());
       column > 0 && columns.size() <= kMaxColumnsToMerge; --column) {
    changed = merge_atoms(rows, column - 1) || changed;
  }
  if (changed) {
    const BlockCells answer = disjoin(std::move(rows));
    const Heap::Instance copy = heap_.load(Block(answer));
    for (std::uint32_t i = 0; i < copy.root_count; ++i) {
      heap_.unify(columns[i], copy.root(i));
    }
    copy.append_goals(goals);
    return;
  }
  std::vector<Cell> cells;
  for (const Address column : columns) {
    cells.push_back(heap_[heap_.resolve(column)]);
  }
  goals.push_back(heap_.add_goal(database_.intern(rows, std::move(cells)), columns));
}

void Factoring::drop_redundant(Rows& rows) {
  if (rows.size() <= 1) {
    return;
  }
  seen_.clear();
  std::erase_if(rows, [&](const BlockCells& row) { return !seen_.intern(row).is_new; });
  if (preserve_ == Preserve::readings || rows.size() > kMaxRowsToCompare) {
    return;
  }
  for (BlockCells& row : rows) {
    const auto includes_row = [&](const BlockCells& other) {
      return &other != &row && !other.empty() &&
             subsumes(Block(other), Block(row), heap_.domains());
    };
    if (std::ranges::any_of(rows, includes_row)) {
      row.clear();
    }
  }
  std::erase(rows, BlockCells());
}

// Anti-unification: binds `head` to the most specific terms of which every row is an instance.
Factoring::Differences Factoring::generalize(const Rows& rows, const Addresses& head) {
  absl::InlinedVector<Heap::Instance, 8> copies;
  for (const BlockCells& row : rows) {
    copies.push_back(heap_.load(Block(row)));
  }
  places_.clear();
  for (std::uint32_t i = 0; i < head.size(); ++i) {
    places_.push_back(head[i]);
    for (const Heap::Instance& copy : copies) {
      places_.push_back(heap_.resolve(copy.root(i)));
    }
  }
  seen_.clear();
  first_places_.clear();
  Addresses columns;
  for (std::size_t at = 0; at < places_.size(); at += 1 + rows.size()) {
    if (!generalize_place(at, rows.size())) {
      columns.push_back(static_cast<Address>(at));
    }
  }

  Differences differences;
  for (const Address column : columns) {
    differences.columns.push_back(places_[column]);
  }
  differences.rows.reserve(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    Addresses values;
    for (const Address column : columns) {
      values.push_back(places_[column + 1 + row]);
    }
    Addresses body;
    copies[row].append_goals(body);
    differences.rows.push_back(packer_.pack(heap_, values, body).copy());
  }
  return differences;
}

/// False if the rows differ at this place, in a way that they do nowhere earlier.
bool Factoring::generalize_place(std::size_t at, std::size_t rows) {
  const Address place = places_[at];
  const std::span<const Address> values(&places_[at + 1], rows);
  // Of headers that are alike, the longest.
  Cell cell = heap_[values.front()];
  const bool all_alike = std::ranges::all_of(values, [&](Address each) {
    return is_alike(heap_[each], std::exchange(cell, std::max(cell, heap_[each])));
  });
  if (all_alike && is_atom(cell)) {
    heap_.overwrite(place, cell);
    return true;
  }
  cells_.clear();
  for (const Address value : values) {
    cells_.push_back(is_atom(heap_[value]) ? heap_[value] : link_cell(0, value));
  }
  if (const auto [index, is_new] = seen_.intern(cells_); !is_new) {
    heap_.overwrite(place, link_cell(place, first_places_[index]));
    return true;
  }
  first_places_.push_back(place);
  if (!all_alike || is_variable(cell)) {
    heap_.overwrite(place, all_alike ? cell : column_cell(values));
    return false;
  }
  // Variables for the arguments that a shorter structure lacks.
  const Address spare = heap_.size();
  if (std::ranges::any_of(values, [&](Address each) { return heap_[each] != cell; })) {
    for (std::size_t i = 0; i < rows * arity_of(cell); ++i) {
      heap_.add_variable();
    }
  }
  heap_.overwrite(place, link_cell(place, heap_.add(cell)));
  for (std::uint32_t i = 1; i <= arity_of(cell); ++i) {
    places_.push_back(heap_.add_variable());
    for (std::size_t row = 0; row < rows; ++row) {
      const Address structure = places_[at + 1 + row];
      places_.push_back(i <= arity_of(heap_[structure])
                            ? heap_.resolve(structure + i)
                            : spare + static_cast<Address>(row * arity_of(cell)) + i - 1);
    }
  }
  return true;
}

Cell Factoring::column_cell(std::span<const Address> values) {
  if (!std::ranges::all_of(values, [&](Address value) { return is_atomic(heap_[value]); })) {
    return kUnbound;
  }
  cells_.clear();
  for (const Address value : values) {
    heap_.domains().append_atoms(heap_[value], cells_);
  }
  return heap_.domains().one_of(cells_);
}

// A column is idle if every row has the same lone variable in it.
void Factoring::drop_idle_columns(Differences& differences) {
  auto& [columns, rows] = differences;
  Flags kept(columns.size(), false);
  for (const BlockCells& cells : rows) {
    const Block row(cells);
    const Flags lone = lone_roots(row);
    for (std::uint32_t i = 0; i < kept.size(); ++i) {
      kept[i] = kept[i] || !lone[i] || row.root(i).cell() != Block(rows.front()).root(i).cell();
    }
  }
  std::size_t next = 0;
  remove_if(columns, [&](Address) { return !kept[next++]; });
  if (columns.size() < kept.size()) {
    for (BlockCells& row : rows) {
      row = keep_columns(Block(row), kept);
    }
  }
}

BlockCells Factoring::keep_columns(Block row, const Flags& kept) {
  const Trial trial(heap_);
  const Heap::Instance copy = heap_.load(row);
  Addresses head;
  for (std::uint32_t i = 0; i < copy.root_count; ++i) {
    if (kept[i]) {
      head.push_back(copy.root(i));
    }
  }
  Addresses body;
  copy.append_goals(body);
  return packer_.pack(heap_, head, body).copy();
}

// Replaces each alias by the clauses that it stands for. Without this a cycle of rules could wrap
// one disjunction in ever new predicates, and the chart would never see that it has come round.
bool Factoring::flatten(Rows& rows) {
  const auto can_flatten = [&](const BlockCells& cells) {
    const Block row(cells);
    if (!is_alias(row)) {
      return false;
    }
    const Definition& callee = database_[row.goal(0).predicate()];
    return !callee.recursive && !callee.waits;
  };
  if (std::ranges::none_of(rows, can_flatten)) {
    return false;
  }
  constexpr std::size_t kRowsBetweenChecks = 1024;
  Rows flat;
  std::size_t cells = 0;
  for (BlockCells& row : rows) {
    if (!can_flatten(row)) {
      flat.push_back(std::move(row));
      continue;
    }
    for (const Block clause : database_[Block(row).goal(0).predicate()].clauses) {
      const Trial trial(heap_);
      const Heap::Instance alias = heap_.load(Block(row));
      const Heap::Instance copy = heap_.load(clause);
      const Address goal = alias.root(alias.root_count);
      heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count);
      Addresses head;
      Addresses body;
      alias.append_roots(head);
      copy.append_goals(body);
      cells += flat.emplace_back(packer_.pack(heap_, head, body).copy()).size();
      if (flat.size() % kRowsBetweenChecks == 0) {
        reserve(flat.size(), cells);
      }
    }
  }
  rows = std::move(flat);
  return true;
}

// Rows that differ only in the atoms of one column become one row with a domain there.
bool Factoring::merge_atoms(Rows& rows, std::uint32_t column) {
  const std::uint32_t at = Block::kFirstRoot + column;
  if (std::ranges::count_if(rows, [&](const BlockCells& row) { return is_atomic(row[at]); }) < 2) {
    return false;
  }
  seen_.clear();
  absl::InlinedVector<BlockCells*, 8> first_rows;
  absl::InlinedVector<std::pair<BlockCells*, Cell>, 8> additions;
  for (BlockCells& row : rows) {
    if (!is_atomic(row[at]) || (is_domain(row[at]) && !lone_roots(Block(row))[column])) {
      continue;
    }
    const Cell cell = std::exchange(row[at], kUnbound);
    const auto [index, is_new] = seen_.intern(row);
    row[at] = cell;
    if (is_new) {
      first_rows.push_back(&row);
    } else {
      additions.emplace_back(first_rows[index], cell);
      row.clear();
    }
  }
  std::ranges::sort(additions);
  for (auto next = additions.begin(); next != additions.end();) {
    BlockCells& row = *next->first;
    cells_.clear();
    heap_.domains().append_atoms(row[at], cells_);
    for (; next != additions.end() && next->first == &row; ++next) {
      heap_.domains().append_atoms(next->second, cells_);
    }
    row[at] = heap_.domains().one_of(cells_);
  }
  return std::erase(rows, BlockCells()) > 0;
}

}  // namespace ffddm
