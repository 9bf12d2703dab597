// Lets another process do the choosing: it sends JSON requests, one a line, and gets one line back
// for each (docs/dialogue.md). A request that fails leaves the state as it was.
#pragma once

#include <functional>
#include <string_view>

#include "ffddm/choices.hpp"
#include "runtime/base/decode.hpp"

namespace ffddm {

/// Returns at the end of the input, or when `send` returns false. Each sentence starts under
/// `constraints`. A blank line is passed over, but with `every_line` it is a bad request.
void hold_dialogue(const Grammar& grammar, const ParserOptions& options,
                   const Constraints& constraints, LineReader& input, bool every_line,
                   const std::function<bool(std::string_view)>& send);

}  // namespace ffddm
