// What became of a sentence, in the words of the JSON output.
#pragma once

#include <string>
#include <string_view>

#include "ffddm/parser.hpp"

namespace ffddm {

std::string_view status_name(Status status);

/// The members of a sentence's object from `sentence` to `unknown_words`.
void append_parse_members(std::string& out, const Parse& parse);

}  // namespace ffddm
