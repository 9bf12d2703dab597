// Turns a value by name back into terms, which is the other way round from describe.hpp. Two values
// are equal up to the names of their variables just if their blocks are.
#pragma once

#include <tsl/robin_map.h>

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm::meanings {

/// The atoms of one meaning that the grammar lacks, numbered as in additions.hpp.
using NewAtoms = std::map<std::string, SymbolId, std::less<>>;

/// Calls `visit` on a value, and then on all that is inside it.
template <typename Visit>
void for_each_part(const Value& value, const Visit& visit) {
  visit(value);
  for (const Value& item : value.items) {
    for_each_part(item, visit);
  }
  for (const Feature& feature : value.features) {
    for_each_part(feature.value, visit);
  }
}

/// The grammar has no such value. `name` is what is at fault, as it was written.
class BadValue : public std::runtime_error {
 public:
  BadValue(std::string given, const std::string& message)
      : std::runtime_error(message), name(std::move(given)) {}

  std::string name;
};

class ValueTerms {
 public:
  /// Whether the places that a shared structure leaves open are shared too.
  enum class Sharing { kept, copied };

  /// Both outlive this.
  ValueTerms(const TypeSystem& types, Solver& solver);

  SymbolId symbol(std::string_view name, NewAtoms& atoms) const;
  [[nodiscard]] std::string_view name(SymbolId symbol, const NewAtoms& atoms) const;

  /// One block for each way to settle the value's choices, sorted. An expression becomes an atom.
  /// Empties the heap. Throws BadValue, and LimitError if the ways are too many.
  std::vector<BlockCells> cases_of(const Value& value, NewAtoms& atoms,
                                   Sharing sharing = Sharing::kept);

  /// Any value of one of these types, which is the first one's if they have different functors.
  Address add_any_of(const TypeSystem::Set& types);
  /// A structure that has this value at a path. Nothing if no one hierarchy has each feature.
  std::optional<Address> add_path(std::span<const std::string_view> path, Address value);

 private:
  class Builder;
  struct Holder {
    FunctorId functor = kNo<FunctorId>;
    Cell sort = kUnbound;
    std::uint32_t argument = 0;
  };

  Holder holder_of(const TypeSystem::Set& types);

  const TypeSystem& types_;
  Solver& solver_;
  tsl::robin_map<std::string_view, SymbolId> symbols_;
  /// By feature.
  std::map<std::string, Holder, std::less<>> holders_;
};

}  // namespace ffddm::meanings
