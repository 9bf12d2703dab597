// ffddm-parse at a terminal: it asks for one sentence after another, and compiles the grammar again
// whenever one of its files has changed. Neither an error in the grammar nor Ctrl-C ends it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tools/cli/ffddm-parse/command.hpp"
#include "tools/cli/ffddm-parse/tally.hpp"

namespace ffddm {

/// Whether a person is there to type the sentences and to see a prompt.
bool wants_prompt(const ParseCommand& command);

/// Returns at Ctrl-D. The grammar is `built_in()` if there are no `files`.
Tally run_prompt(const ParseCommand& command, const std::vector<std::string>& files,
                 const std::function<Grammar()>& built_in, Console& console);

}  // namespace ffddm
