#include "runtime/terms/sorts.hpp"

#include <algorithm>

namespace ffddm {

void Sorts::add_type(Cell atom, FunctorId functor, std::uint32_t arity) {
  if (raw(functor) >= kinds_.size()) {
    kinds_.resize(raw(functor) + 1, Kind::plain);
  }
  kinds_[raw(functor)] = Kind::sorted;
  const std::uint32_t symbol = raw(symbol_of(atom));
  if (symbol >= arities_.size()) {
    arities_.resize(symbol + 1, kMaxArity);
  }
  arities_[symbol] = static_cast<std::uint16_t>(arity);
}

Cell Sorts::fit(Cell header, Cell sort, const Domains& domains) {
  std::uint32_t arity = kMaxArity;
  if (is_atom(sort)) {
    arity = arity_for_atom(sort);
  } else if (is_domain(sort)) {
    arity = arity_for_domain(sort, domains);
  }
  if (has_mark(header)) {
    arity = std::max(arity, kMarkArgument + 1);
  }
  return arity < arity_of(header) ? header_cell(functor_of(header), arity) : header;
}

std::uint16_t Sorts::arity_for_atom(Cell atom) const {
  const std::uint32_t symbol = raw(symbol_of(atom));
  return symbol < arities_.size() ? arities_[symbol] : kMaxArity;
}

std::uint16_t Sorts::arity_for_domain(Cell domain, const Domains& domains) {
  const std::uint32_t id = raw(domain_of(domain));
  if (id >= domain_arities_.size()) {
    domain_arities_.resize(id + 1);
  }
  if (domain_arities_[id] == 0) {
    for (const Cell atom : domains.atoms(domain)) {
      domain_arities_[id] = std::max(domain_arities_[id], arity_for_atom(atom));
    }
  }
  return domain_arities_[id];
}

}  // namespace ffddm
