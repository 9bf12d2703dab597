// The answers to the editor's questions, in the protocol's terms.
#pragma once

#include <string_view>

#include "tools/cli/lsp/shapes.hpp"
#include "tools/cli/lsp/workspace.hpp"

namespace ffddm::lsp {

struct Request {
  std::string_view method;
  /// Throws editing::Refusal, LimitError, or one of the JSON library's errors for bad parameters.
  Json (*answer)(Workspace& workspace, const Json& params);
  /// Whether a better answer is coming from a check. Null if there never is.
  bool (*should_wait)(Workspace& workspace, const Json& params) = nullptr;
};

/// Null if there is no such method.
const Request* find_request(std::string_view method);
Json capabilities();

}  // namespace ffddm::lsp
