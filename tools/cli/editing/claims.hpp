// What a form says of its values, in one shape for FF-DDM and TDL.
//
//   before   (<s> = [sign agr: ?a]) (plural ?a)
//   after    "<s " is a sign;  "<s agr " is "?a ";  "?a " is the first argument of plural
//
// A *site* is a root and then the features of a path, each followed by a space.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/editing/catalog.hpp"

namespace ffddm::editing {

struct Claim {
  enum class Kind : std::uint8_t { exists, type, atom, same, argument };

  Kind kind;
  std::string site;
  /// A type, an atom, another site or a macro.
  std::string other;
  std::size_t position = 0;
};

/// Claims that hold together, and with those of the branches around them.
struct Branch {
  const Branch* outer = nullptr;
  std::vector<Claim> claims;
  /// One branch of each holds.
  std::vector<std::vector<const Branch*>> choices;
};

struct Spot {
  const Branch* branch = nullptr;
  std::string site;
};

struct Claims {
  /// `cursor` is a node that is being typed, and so says nothing yet.
  Claims(const Form& form, bool is_tdl, const Node* cursor = nullptr);
  Claims(const Claims&) = delete;
  Claims& operator=(const Claims&) = delete;

  /// The first is the whole form.
  std::deque<Branch> branches;
  /// The sites of its variables, or of the whole of a definition in TDL.
  std::vector<std::string> roots;
  /// The value that the cursor's node is, or that it is a feature of. No branch if it is neither.
  Spot at_cursor;
};

}  // namespace ffddm::editing
