#include "tools/cli/lsp/shapes.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>
#include <string>
#include <utility>

namespace ffddm::lsp {
namespace {

using namespace editing;

Json json_of(Position position) {
  Json json;
  json["line"] = position.line;
  json["character"] = position.character;
  return json;
}

}  // namespace

Position position_from(const Json& position) {
  const auto number = [&](const char* name) {
    constexpr double kLargest = 1e12;
    return static_cast<std::size_t>(std::clamp(position.at(name).get<double>(), 0.0, kLargest));
  };
  return {number("line"), number("character")};
}

Json range_of(const Document& document, Span span) {
  Json range;
  range["start"] = json_of(document.position_of(span.begin));
  range["end"] = json_of(document.position_of(span.end));
  return range;
}

Json location_of(const Workspace& workspace, const Place& place) {
  Json location;
  location["uri"] = workspace.uris.uri_of(place.document->path());
  location["range"] = range_of(*place.document, place.span);
  return location;
}

Json text_edit_of(const Edit& edit) {
  Json json;
  json["range"] = range_of(*edit.place.document, edit.place.span);
  json["newText"] = edit.text;
  return json;
}

Json workspace_edit_of(const Workspace& workspace, const std::vector<Edit>& edits) {
  std::map<Path, Json> by_file;
  for (const Edit& edit : edits) {
    by_file[edit.place.document->path()].push_back(text_edit_of(edit));
  }
  Json json = Json::object();
  for (auto& [file, changes] : by_file) {
    if (workspace.abilities.versioned_edits) {
      Json change;
      change["textDocument"]["uri"] = workspace.uris.uri_of(file);
      change["textDocument"]["version"] =
          workspace.versions.contains(file) ? Json(workspace.versions.at(file)) : Json();
      change["edits"] = std::move(changes);
      json["documentChanges"].push_back(std::move(change));
    } else {
      json["changes"][workspace.uris.uri_of(file)] = std::move(changes);
    }
  }
  return json;
}

Json diagnostic_of(const Workspace& workspace, const Problem& problem) {
  Json json;
  std::string message = problem.message;
  for (const Problem::Note& note : problem.notes) {
    const Document& document = *note.place.document;
    if (workspace.abilities.related_information) {
      Json& related = json["relatedInformation"].emplace_back();
      related["location"] = location_of(workspace, note.place);
      related["message"] = note.message;
    } else {
      message += fmt::format("\n{}:{}: {}", document.path().filename().string(),
                             document.position_of(note.place.span.begin).line + 1, note.message);
    }
  }
  json["range"] = range_of(*problem.place.document, problem.place.span);
  json["severity"] = static_cast<int>(problem.severity) + 1;
  json["source"] = "ffddm";
  json["message"] = std::move(message);
  return json;
}

}  // namespace ffddm::lsp
