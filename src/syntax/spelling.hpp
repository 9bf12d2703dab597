// How the names of a tree are written in FF-DDM. An atom or a word can always be quoted. Any other
// name that another notation allows and FF-DDM does not is respelt: `a:b` becomes `a_b`, or `a_b-2`
// if the grammar has an `a_b` already.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/strings.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::syntax {

/// The text with `_` for each character that a name cannot have.
std::string nearest_name(std::string_view text);

class Spelling {
 public:
  /// Names stay as they are, which is right for messages.
  explicit Spelling(const Tree& tree) : tree_(tree) {}
  /// Names are respelt where they must be.
  static Spelling readable_back(const Tree& tree);

  /// The node's name; nothing if it has none.
  [[nodiscard]] std::string of(const Node& node) const;
  /// `'a:b' is written a_b`, for each respelt name.
  [[nodiscard]] const std::vector<std::string>& changes() const { return changes_; }

 private:
  const Tree& tree_;
  tsl::robin_map<NameId, std::string> respelt_;
  /// Types without features, which are also atoms.
  tsl::robin_set<NameId> atomic_types_;
  std::vector<std::string> changes_;
};

}  // namespace ffddm::syntax
