#include "runtime/completion/common_part.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "runtime/terms/pair_map.hpp"

namespace ffddm {
namespace {

/// For two cells that are not both structures of one kind.
Cell either_of(Cell left, Cell right, Domains& domains) {
  const auto lists_atoms = [](Cell cell) { return is_atom(cell) || is_domain(cell); };
  if (!lists_atoms(left) || !lists_atoms(right)) {
    return kUnbound;
  }
  if (left == right) {
    return left;
  }
  std::vector<Cell> atoms;
  domains.append_atoms(left, atoms);
  domains.append_atoms(right, atoms);
  std::ranges::sort(atoms);
  atoms.erase(std::unique(atoms.begin(), atoms.end()), atoms.end());
  return domains.one_of(atoms);
}

}  // namespace

BlockCells common_part(Block one, Block other, Domains& domains) {
  struct Pair {
    Term left;
    Term right;
    std::uint32_t place;
  };
  const auto offset = [](Term term, Block block) {
    return static_cast<std::uint32_t>(term.identity() - block.cells().data());
  };
  BlockCells cells{1, 0, kUnbound};
  // Two places share a value if they do so on both sides.
  PairMap<std::uint32_t> made;
  for (std::vector<Pair> pending{{one.root(0), other.root(0), Block::kFirstRoot}};
       !pending.empty();) {
    const auto [left, right, place] = pending.back();
    pending.pop_back();
    const bool are_structures =
        left.is_structure() && is_alike(left.cell(), right.cell()) && !is_opaque(left.cell());
    const auto home = are_structures ? static_cast<std::uint32_t>(cells.size()) : place;
    const auto [known, is_new] =
        made.try_emplace(pair_key(offset(left, one), offset(right, other)), home);
    cells[place] = link_cell(place, known->second);
    if (is_new && !are_structures) {
      cells[place] = either_of(left.cell(), right.cell(), domains);
    } else if (is_new) {
      const std::uint32_t arity = std::max(left.arity(), right.arity());
      cells.push_back(header_cell(left.functor(), arity));
      cells.resize(cells.size() + arity, kUnbound);
      for (std::uint32_t i = 0; i < std::min(left.arity(), right.arity()); ++i) {
        pending.push_back({left.argument(i), right.argument(i), home + 1 + i});
      }
    }
  }
  return cells;
}

}  // namespace ffddm
