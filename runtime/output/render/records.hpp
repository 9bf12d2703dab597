// Writes the words of AMPLE's back, with only the analyses that some parse uses.
#pragma once

#include <string>

#include "runtime/forest/parse_data.hpp"

namespace ffddm {

std::string used_records(const Parse::Data& parse);

}  // namespace ffddm
