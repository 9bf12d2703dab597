#include "runtime/output/logic/reserved_terms.hpp"

#include <algorithm>

namespace ffddm::logic {

Form ReservedTerms::form_of(Term term) const {
  if (!term.is_structure() || raw(term.functor()) < kBuiltInFunctors) {
    return Form::none;
  }
  const Functor& functor = program_.functors[term.functor()];
  const auto* type =
      std::ranges::find(kReservedTypes, program_.name(functor.name), &ReservedType::name);
  return type != kReservedTypes.end() && functor.sorted == 0 && term.arity() == type->arity()
             ? static_cast<Form>(type - kReservedTypes.begin())
             : Form::none;
}

std::optional<std::vector<Term>> ReservedTerms::list_items(Term list) {
  std::vector<Term> items;
  for (; types_.is_list_cell(list) && take_step(); list = list.argument(1)) {
    items.push_back(list.argument(0));
  }
  if (list.cell() != atom_cell(kEmptyList)) {
    return std::nullopt;
  }
  return items;
}

std::optional<std::vector<Term>> ReservedTerms::sequence_items(Term sequence) {
  const bool of_sets = is_set(form_of(sequence));
  std::vector<Term> items;
  for (std::vector<Term> operands{sequence}; !operands.empty();) {
    const Term operand = operands.back();
    operands.pop_back();
    if (operand.cell() == kUnbound || !take_step()) {
      return std::nullopt;
    }
    const Form form = form_of(operand);
    if (!is_sequence(form) || is_set(form) != of_sets) {
      items.push_back(operand);
      continue;
    }
    const auto parts = list_items(operand.argument(0));
    if (!parts) {
      return std::nullopt;
    }
    if (is_sum(form)) {
      operands.insert(operands.end(), parts->rbegin(), parts->rend());
    } else {
      items.insert(items.end(), parts->begin(), parts->end());
    }
  }
  return items;
}

}  // namespace ffddm::logic
