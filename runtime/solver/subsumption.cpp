#include "runtime/solver/subsumption.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

/// Whether a variable with the cell `general` can take every value that `specific` can.
bool allows(Cell general, Cell specific, Domains& domains) {
  if (general == kUnbound) {
    return true;
  }
  if (is_atom(specific)) {
    return domains.contains(general, specific);
  }
  return is_domain(specific) && domains.meet(general, specific) == specific;
}

/// Within one block, equal structures are one structure.
bool same(Term left, Term right) {
  return left.is_atom() ? left.cell() == right.cell() : left.identity() == right.identity();
}

}  // namespace

bool subsumes(Block general, Block specific, Domains& domains) {
  if (general.goal_count() > 0) {
    return false;
  }
  for (std::uint32_t i = 0; i < general.root_count(); ++i) {
    if (!general.root(i).is_variable() &&
        !is_alike(general.root(i).cell(), specific.root(i).cell())) {
      return false;
    }
  }
  absl::InlinedVector<const Cell*, 64> matched(general.cells().size());
  absl::InlinedVector<std::pair<Term, Term>, 32> pending;
  for (std::uint32_t i = 0; i < general.root_count(); ++i) {
    pending.emplace_back(general.root(i), specific.root(i));
  }
  while (!pending.empty()) {
    const auto [pattern, value] = pending.back();
    pending.pop_back();
    const Cell*& earlier = matched[pattern.identity() - general.cells().data()];
    if (earlier != nullptr) {
      if (!same(Term(earlier), value)) {
        return false;
      }
      continue;
    }
    earlier = value.identity();
    if (pattern.is_variable() ? !allows(pattern.cell(), value.cell(), domains)
                              : !is_alike(pattern.cell(), value.cell())) {
      return false;
    }
    const std::uint32_t arity =
        pattern.is_structure() ? std::min(pattern.arity(), value.arity()) : 0;
    for (std::uint32_t i = 0; i < arity; ++i) {
      pending.emplace_back(pattern.argument(i), value.argument(i));
    }
  }
  return true;
}

}  // namespace ffddm
