// The daughter that DELPH-IN's parsers find first, which some features of their models name.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/program/type_system.hpp"

namespace ffddm {

/// For each rule, the place of the last daughter whose KEY-ARG is +, or else 0. A rule with fewer
/// than two daughters has UINT32_MAX.
std::vector<std::uint32_t> find_key_daughters(const TypeSystem& types);

}  // namespace ffddm
