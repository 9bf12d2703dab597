// What can be typed at a place. The form around it is read again with a name there, and the part
// that this name plays decides what is offered.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "tools/cli/editing/catalog.hpp"

namespace ffddm::editing {

struct Offer {
  std::string text;
  /// `unknown` for a keyword.
  Role role;
  std::string detail;
};

struct Offers {
  /// What has been typed of the name.
  Span typed;
  /// The likeliest first.
  std::vector<Offer> all;
};

Offers complete(Catalog& catalog, const Member& member, std::size_t offset);

}  // namespace ffddm::editing
