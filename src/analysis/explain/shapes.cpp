#include "src/analysis/explain/shapes.hpp"

#include <algorithm>

namespace ffddm::explain {

std::span<const Slot> Shapes::slots_of(Term term) const {
  const Cell sort = term.is_structure() ? types_.types_of(term) : kUnbound;
  if (sort == kUnbound) {
    return {};
  }
  auto [known, is_new] = slots_.try_emplace(sort);
  return is_new ? known.value() = types_.slots_of(types_.most_general(sort, domains_).front())
                : known->second;
}

bool is_built_in_list(Term term) {
  return term.is_structure() ? term.functor() == kListFunctor
                             : term.cell() == atom_cell(kEmptyList);
}

bool Shapes::differ_in_length(Term left, Term right) const {
  const auto is_cell = [&](Term term) {
    return std::ranges::any_of(
        slots_of(term), [&](Slot slot) { return types_.program().name(slot.feature) == "FIRST"; });
  };
  return (is_built_in_list(left) && is_built_in_list(right)) || is_cell(left) != is_cell(right);
}

bool Shapes::are_atomic(Term left, Term right) const {
  const auto is_atomic = [&](Term term) {
    return !term.is_structure() || (types_.is_sorted(term) && slots_of(term).empty());
  };
  return is_atomic(left) && is_atomic(right);
}

}  // namespace ffddm::explain
