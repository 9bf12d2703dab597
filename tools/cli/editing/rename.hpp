// Renames a symbol wherever it stands, or refuses if the grammar might then mean something else.
#pragma once

#include <stdexcept>
#include <string_view>
#include <vector>

#include "tools/cli/editing/catalog.hpp"

namespace ffddm::editing {

/// `what()` gives the reason.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws Refusal if no new name would do.
void check_renamable(const Catalog& catalog, const Symbol& symbol);

/// Throws Refusal.
std::vector<Edit> rename(const Catalog& catalog, const Symbol& symbol, std::string_view typed);

}  // namespace ffddm::editing
