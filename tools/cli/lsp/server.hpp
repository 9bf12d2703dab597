// The Language Server Protocol, on standard input and output. docs/editors.md says what it offers.
//
// One thread reads the messages, answers them from the files as they stand, and does all the
// writing. Compiling, the lint and the suites run on others (tools/cli/editing/checker.hpp).
#pragma once

#include <string_view>

#include "tools/cli/program/console.hpp"

namespace ffddm::lsp {

/// Until the editor says to exit, or has gone. True if it had asked for a shutdown.
bool serve(Console& console, std::string_view version);

}  // namespace ffddm::lsp
