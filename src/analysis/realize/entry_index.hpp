// Finds the entries that a meaning's atoms call for, without solving them all.
//
// Entries are in classes whose members differ only in a few atoms, as `cat` and `dog` do. A member
// is *named* if the meaning has one of those atoms. All the others of its class are alike to that
// meaning, so one of them can stand for the rest.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/solver/solver.hpp"

namespace ffddm::realize {

class EntryIndex {
 public:
  /// Atoms with the same key count as one.
  using Key = std::string (*)(std::string_view);

  /// The members of a class agree on the atoms in what `category_of` gives, on this solver.
  EntryIndex(Solver& solver, const std::function<Block(EntryId)>& category_of, Key key);

  [[nodiscard]] const std::vector<std::vector<EntryId>>& classes() const { return classes_; }
  /// Sorted.
  [[nodiscard]] std::vector<EntryId> named_by(std::span<const std::string> names) const;
  /// Whether some entry has the atom, other than by a macro that many share.
  [[nodiscard]] bool is_listed(std::string_view name) const {
    return entries_.contains(key_(name));
  }

 private:
  Key key_;
  std::vector<std::vector<EntryId>> classes_;
  /// By key: the entries that it names.
  std::unordered_map<std::string, std::vector<EntryId>> entries_;
};

/// The first member that is not named, or kNo.
EntryId stand_in(std::span<const EntryId> members, std::span<const EntryId> named);

}  // namespace ffddm::realize
