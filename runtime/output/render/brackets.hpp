// Reading back what `to_brackets` writes.
#pragma once

#include <string>
#include <string_view>

namespace ffddm {

/// The word or label that is written so, as valid UTF-8.
std::string from_bracket_name(std::string_view written);
/// The other way round.
std::string to_bracket_name(std::string_view name);

}  // namespace ffddm
