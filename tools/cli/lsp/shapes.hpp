// Places, edits and problems, as the protocol writes them in JSON.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <vector>

#include "tools/cli/lsp/workspace.hpp"

namespace ffddm::lsp {

using Json = nlohmann::json;

/// Throws one of the JSON library's errors if it is no position.
editing::Position position_from(const Json& position);

Json range_of(const editing::Document& document, editing::Span span);
Json location_of(const Workspace& workspace, const editing::Place& place);
Json text_edit_of(const editing::Edit& edit);
Json workspace_edit_of(const Workspace& workspace, const std::vector<editing::Edit>& edits);
Json diagnostic_of(const Workspace& workspace, const editing::Problem& problem);

}  // namespace ffddm::lsp
