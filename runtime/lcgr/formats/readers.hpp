// The reader of each format. They take decoded text, and throw Misread.
#pragma once

#include <string_view>

#include "runtime/program/program.hpp"

namespace ffddm {

Program read_text_form(std::string_view text);
Program read_json_form(std::string_view text);

}  // namespace ffddm
