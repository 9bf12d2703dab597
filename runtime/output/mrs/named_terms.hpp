// Reads a term by the names of its types and features.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string_view>

#include "runtime/program/type_system.hpp"

namespace ffddm {

class NamedTerms {
 public:
  /// Both outlive this.
  NamedTerms(const TypeSystem& types, const Domains& domains) : types_(types), domains_(domains) {}

  /// Its type or its atom; the first by name if it may be one of several. Empty if it is open.
  [[nodiscard]] std::string_view name_of(Term term) const;
  /// The text of a string of TDL, or of an atom that is no type.
  [[nodiscard]] std::optional<std::string_view> text_of(Term term) const;
  [[nodiscard]] bool is_below(Term term, std::string_view type) const;

  /// Those of its type.
  [[nodiscard]] std::span<const Slot> slots_of(Term term) const;
  [[nodiscard]] std::string_view name_of(Slot slot) const {
    return types_.program().name(slot.feature);
  }
  /// Nothing if it has no such feature. Letter case makes no difference.
  [[nodiscard]] std::optional<Term> at(Term term, std::string_view feature) const;
  [[nodiscard]] std::optional<Term> at(Term term, std::span<const std::string_view> path) const;
  /// The items of the list at a path. If its holder has a LAST, it is a difference list.
  [[nodiscard]] std::vector<Term> items_at(Term term, std::span<const std::string_view> path) const;

 private:
  /// An atom cell, or kUnbound.
  [[nodiscard]] Cell type_of(Term term) const;

  const TypeSystem& types_;
  const Domains& domains_;
  mutable tsl::robin_map<Cell, Cell> most_general_;
  mutable std::map<std::string_view, TypeSystem::Set> subtypes_;
};

}  // namespace ffddm
