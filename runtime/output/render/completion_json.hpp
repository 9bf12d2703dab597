// A completion as members of a JSON object, for the command line and for the dialogue.
#pragma once

#include <string_view>

#include "ffddm/completion.hpp"
#include "runtime/base/json_writer.hpp"

namespace ffddm {

/// Whether nothing is known to follow the prefix, or to finish it, and it is no sentence either.
bool is_dead_end(const Completion& completion);

/// The members from `prefix` to `unknown_words`. A limit that was reached stands in for the result.
void write_completion_members(JsonWriter& json, std::string_view prefix,
                              const Completion& completion, std::string_view limit = {});

}  // namespace ffddm
