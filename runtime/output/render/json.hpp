// The parts of the JSON output that other objects have among their own members.
#pragma once

#include <string_view>

#include "ffddm/parser.hpp"
#include "runtime/base/json_writer.hpp"

namespace ffddm {

std::string_view status_name(Status status);

void write_unknown_word(JsonWriter& json, const UnknownWord& unknown);

/// The members of a sentence's object from `sentence` to `unknown_words`.
void write_parse_members(JsonWriter& json, const Parse& parse);

/// The members `value` and `constraints`.
void write_feature_members(JsonWriter& json, const Features& features);

}  // namespace ffddm
