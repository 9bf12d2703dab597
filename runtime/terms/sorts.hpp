// What the kernel knows of type hierarchies.
//
// The types of a hierarchy share a *sorted* functor. Its first argument, the *sort*, is the set of
// types that the value may still have, so a meet is the intersection of two domains: one look-up.
// A structure ends after the last argument that one of those types uses. Two structures of
// different lengths unify over the shorter, since no type of their meet uses more.
//
//   in full   top(+, _, _, _)   top(cons, a, R, _)   top(sign, S, A, K)
//   stored    top(+)            top(cons, a, R)      top(sign, S, A, K)
//
// In a hierarchy with type constraints the second argument is a *mark*. It is unbound as a grammar
// writes it, and [] once the constraints have been added (see solver/type_constraints.hpp).
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/terms/domains.hpp"

namespace ffddm {

inline constexpr std::uint32_t kSortArgument = 0;
inline constexpr std::uint32_t kMarkArgument = 1;

class Sorts {
 public:
  /// A value of this type uses that many arguments.
  void add_type(Cell atom, FunctorId functor, std::uint32_t arity);
  void add_marks(FunctorId functor) { kinds_[raw(functor)] = Kind::marked; }
  /// From now on no structure is cut short.
  void keep_full_arity() { arities_.clear(); }

  [[nodiscard]] bool is_sorted(Cell header) const { return kind_of(header) != Kind::plain; }
  [[nodiscard]] bool has_mark(Cell header) const {
    return kind_of(header) == Kind::marked && arity_of(header) > kMarkArgument;
  }
  /// A sorted header, with no more arguments than this sort needs.
  Cell fit(Cell header, Cell sort, const Domains& domains);

 private:
  enum class Kind : std::uint8_t { plain, sorted, marked };

  [[nodiscard]] Kind kind_of(Cell header) const {
    return raw(functor_of(header)) < kinds_.size() ? kinds_[raw(functor_of(header))] : Kind::plain;
  }
  [[nodiscard]] std::uint16_t arity_for_atom(Cell atom) const;
  std::uint16_t arity_for_domain(Cell domain, const Domains& domains);

  /// By functor.
  std::vector<Kind> kinds_;
  /// By symbol, and by domain, where 0 is not worked out yet.
  std::vector<std::uint16_t> arities_;
  std::vector<std::uint16_t> domain_arities_;
};

}  // namespace ffddm
