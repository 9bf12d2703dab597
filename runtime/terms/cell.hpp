// A term is a run of 32-bit cells. The two low bits of a cell say what it is:
//
//   link    the signed distance to another cell; distance 0 is an unbound variable
//   atom    a symbol
//   domain  an unbound variable that can only become one of a set of atoms
//   header  a functor and an arity; the arguments are the cells that follow
//
// An argument that is a structure is a link to its header. Links are relative, so a term means the
// same wherever it lies, and renaming a clause apart is one memcpy.
#pragma once

#include <cstdint>
#include <type_traits>

namespace ffddm {

enum class SymbolId : std::uint32_t {};
enum class FunctorId : std::uint32_t {};
enum class DomainId : std::uint32_t {};
enum class PredicateId : std::uint32_t {};

/// The number behind an id.
template <typename Id>
requires std::is_enum_v<Id>
constexpr std::uint32_t raw(Id id) { return static_cast<std::uint32_t>(id); }

/// The id that stands for "there is none".
template <typename Id>
inline constexpr Id kNo = static_cast<Id>(UINT32_MAX);

/// The empty list. No atom of a grammar is this symbol, however it is spelt.
inline constexpr SymbolId kEmptyList{0};

/// A goal: the predicate's id, held as an atom, and then the arguments.
inline constexpr FunctorId kGoalFunctor{0};
/// The category of a word that is written among a rule's daughters.
inline constexpr FunctorId kLiteralFunctor{1};
/// An output-only value left out of the chart. See runtime/chart/output_only.hpp.
inline constexpr FunctorId kOpaqueFunctor{2};
/// A cell of the built-in list, with the features first and rest.
inline constexpr FunctorId kListFunctor{3};
inline constexpr std::uint32_t kBuiltInFunctors = 4;

inline constexpr std::uint32_t kMaxFunctors = 1U << 16;
inline constexpr std::uint32_t kMaxArity = (1U << 14) - 1;

using Cell = std::uint32_t;

enum class Tag : std::uint32_t { link, atom, domain, header };

inline constexpr Cell kUnbound = 0;

constexpr Tag tag_of(Cell cell) { return static_cast<Tag>(cell & 3U); }
constexpr bool is_link(Cell cell) { return tag_of(cell) == Tag::link && cell != kUnbound; }
constexpr bool is_atom(Cell cell) { return tag_of(cell) == Tag::atom; }
constexpr bool is_domain(Cell cell) { return tag_of(cell) == Tag::domain; }
constexpr bool is_header(Cell cell) { return tag_of(cell) == Tag::header; }
/// For a cell that is not a link: unbound, with or without a domain.
constexpr bool is_variable(Cell cell) { return (cell & 1U) == 0; }

constexpr Cell link_cell(std::uint32_t from, std::uint32_t to) { return (to - from) << 2; }
constexpr Cell atom_cell(SymbolId symbol) { return raw(symbol) << 2 | raw(Tag::atom); }
constexpr Cell domain_cell(DomainId domain) { return raw(domain) << 2 | raw(Tag::domain); }
constexpr Cell header_cell(FunctorId functor, std::uint32_t arity) {
  return raw(functor) << 16 | arity << 2 | raw(Tag::header);
}

constexpr std::int32_t distance_of(Cell link) { return static_cast<std::int32_t>(link) >> 2; }
constexpr SymbolId symbol_of(Cell atom) { return SymbolId{atom >> 2}; }
constexpr DomainId domain_of(Cell domain) { return DomainId{domain >> 2}; }
constexpr FunctorId functor_of(Cell header) { return FunctorId{header >> 16}; }
constexpr std::uint32_t arity_of(Cell header) { return (header >> 2) & kMaxArity; }
/// A cell without a header's arity, which varies within a hierarchy (see sorts.hpp).
constexpr Cell without_arity(Cell cell) {
  return is_header(cell) ? header_cell(functor_of(cell), 0) : cell;
}
/// The same cell, or two headers of one hierarchy.
constexpr bool is_alike(Cell left, Cell right) {
  return left == right || (is_header(left & right) && functor_of(left) == functor_of(right) &&
                           raw(functor_of(left)) >= kBuiltInFunctors);
}
/// The cell after this one is then the goal's predicate.
constexpr bool opens_goal(Cell cell) { return is_header(cell) && functor_of(cell) == kGoalFunctor; }
constexpr bool is_opaque(Cell cell) {
  return is_header(cell) && functor_of(cell) == kOpaqueFunctor;
}

}  // namespace ffddm
