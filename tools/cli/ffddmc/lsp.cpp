// `ffddmc lsp`: the language server.
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/lsp/server.hpp"

namespace ffddm {

// The protocol asks for the status 1 if the editor has not shut the server down.
Exit run(const LspCommand& /*command*/, Console& console) {
  return lsp::serve(console, FFDDM_VERSION) ? Exit::done : Exit::mismatch;
}

}  // namespace ffddm
