// A tree as bytes, for pickling. Only the same version of ffddm need read them again.
#pragma once

#include <string>
#include <string_view>

#include "ffddm/tree.hpp"

namespace ffddm::python {

std::string tree_to_bytes(const Tree& tree);
/// Throws std::invalid_argument.
Tree tree_from_bytes(std::string_view bytes);

}  // namespace ffddm::python
