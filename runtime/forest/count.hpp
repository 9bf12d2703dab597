// Counts the parses of a forest exactly.
#pragma once

#include <string>

#include "runtime/forest/forest.hpp"

namespace ffddm {

/// In decimal, or `inf` if some parse has a cycle in it. Throws LimitError past a million digits,
/// or if the forest and the counts need more than `max_bytes`.
std::string count_parses(const Forest& forest, std::size_t max_bytes = SIZE_MAX);

}  // namespace ffddm
