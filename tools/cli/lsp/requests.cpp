#include "tools/cli/lsp/requests.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <deque>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "tools/cli/editing/completion.hpp"
#include "tools/cli/editing/rename.hpp"

namespace ffddm::lsp {
namespace {

using namespace editing;

constexpr std::size_t kMostItems = 1000;

/// The protocol's SymbolKind and CompletionItemKind for each Role.
constexpr auto kKinds = std::to_array<std::pair<int, int>>({{5, 7},
                                                            {8, 5},
                                                            {12, 3},
                                                            {6, 2},
                                                            {10, 13},
                                                            {13, 6},
                                                            {13, 6},
                                                            {22, 20},
                                                            {15, 1},
                                                            {14, 21},
                                                            {20, 14}});

Path file_in(const Workspace& workspace, const Json& params) {
  return workspace.uris.path_of(params.at("textDocument").at("uri").get_ref<const std::string&>());
}

/// The files of the grammar that has this one. None for a file that is in no language of ours.
std::vector<Member> members_with(Workspace& workspace, const Path& file) {
  const Language language = language_of(file);
  if (file.empty() || (language != Language::ffddm && language != Language::tdl)) {
    return {};
  }
  return members_of(workspace.finder.grammars_of(file).front(), workspace.files);
}

/// A place in a file, and the name that is there.
struct Cursor {
  Cursor(Workspace& workspace, const Json& params)
      : file(file_in(workspace, params)),
        catalog(members_with(workspace, file)),
        member(catalog.member(file)) {
    const Position position = position_from(params.at("position"));
    if (member != nullptr) {
      offset = member->document->offset_of(position);
      name = catalog.occurrence_at(file, offset);
    }
  }

  [[nodiscard]] Symbol symbol() const { return catalog.symbol_of(*name); }

  Path file;
  Catalog catalog;
  const Member* member;
  std::size_t offset = 0;
  std::optional<Occurrence> name;
};

/// The other grammars that share the cursor's symbol, as they share a file that defines it.
std::deque<Catalog> sharing_catalogs(Workspace& workspace, const Cursor& cursor) {
  std::set<Roots> grammars;
  const Symbol symbol = cursor.symbol();
  for (const Occurrence& each :
       symbol.form == nullptr ? cursor.catalog.definitions(symbol) : std::vector<Occurrence>()) {
    if (const Document& document = *each.form.member->document; !document.is_built_in()) {
      const std::vector<Roots>& found = workspace.finder.grammars_of(document.path());
      grammars.insert(found.begin(), found.end());
    }
  }
  grammars.erase(workspace.finder.grammars_of(cursor.file).front());
  std::deque<Catalog> catalogs;
  for (const Roots& roots : grammars) {
    catalogs.emplace_back(members_of(roots, workspace.files));
  }
  return catalogs;
}

/// Tells whether a place is new.
class Places {
 public:
  bool add(const Place& place) {
    return !place.document->is_built_in() &&
           seen_.emplace(place.document->path(), place.span.begin).second;
  }

 private:
  std::set<std::pair<Path, std::size_t>> seen_;
};

Json answer_definition(Workspace& workspace, const Json& params) {
  const Cursor cursor(workspace, params);
  Json locations = Json::array();
  if (cursor.name) {
    for (const Occurrence& each : cursor.catalog.definitions(cursor.symbol())) {
      if (!each.form.member->document->is_built_in()) {
        locations.push_back(location_of(workspace, each.place()));
      }
    }
  } else if (cursor.member != nullptr) {
    for (const Inclusion& inclusion : cursor.member->reading().inclusions) {
      const DocumentPtr included =
          inclusion.span.has(cursor.offset) ? workspace.files.find(inclusion.file) : nullptr;
      if (included && !included->is_built_in()) {
        locations.push_back(location_of(workspace, {included, {}}));
      }
    }
  }
  return locations;
}

Json answer_references(Workspace& workspace, const Json& params) {
  const Cursor cursor(workspace, params);
  Json locations = Json::array();
  if (!cursor.name) {
    return locations;
  }
  const bool wants_definitions =
      !params.contains("context") || params.at("context").value("includeDeclaration", true);
  Places places;
  const auto add_from = [&](const Catalog& catalog) {
    for (const Occurrence& each :
         wants_definitions ? std::vector<Occurrence>() : catalog.definitions(cursor.symbol())) {
      places.add(each.place());
    }
    for (const Occurrence& each : catalog.occurrences(cursor.symbol())) {
      if (places.add(each.place())) {
        locations.push_back(location_of(workspace, each.place()));
      }
    }
  };
  add_from(cursor.catalog);
  std::ranges::for_each(sharing_catalogs(workspace, cursor), add_from);
  return locations;
}

Json answer_highlights(Workspace& workspace, const Json& params) {
  const Cursor cursor(workspace, params);
  Json highlights = Json::array();
  for (const Occurrence& each :
       cursor.name ? cursor.catalog.occurrences(cursor.symbol()) : std::vector<Occurrence>()) {
    if (each.form.member == cursor.member) {
      highlights.emplace_back()["range"] = range_of(*cursor.member->document, each.mention->span);
    }
  }
  return highlights;
}

Json answer_prepare_rename(Workspace& workspace, const Json& params) {
  const Cursor cursor(workspace, params);
  Json json;
  if (cursor.name) {
    check_renamable(cursor.catalog, cursor.symbol());
    json["range"] = range_of(*cursor.member->document, cursor.name->mention->span);
    json["placeholder"] = std::string(cursor.member->document->text(cursor.name->mention->span));
  }
  return json;
}

Json answer_rename(Workspace& workspace, const Json& params) {
  const auto& typed = params.at("newName").get_ref<const std::string&>();
  const Cursor cursor(workspace, params);
  if (!cursor.name) {
    throw Refusal("there is no name here");
  }
  Places places;
  std::vector<Edit> edits;
  const auto add_from = [&](const Catalog& catalog) {
    for (Edit& edit : rename(catalog, cursor.symbol(), typed)) {
      if (places.add(edit.place)) {
        edits.push_back(std::move(edit));
      }
    }
  };
  add_from(cursor.catalog);
  std::ranges::for_each(sharing_catalogs(workspace, cursor), add_from);
  return workspace_edit_of(workspace, edits);
}

std::string without_markup(std::string_view markdown) {
  std::string text;
  bool is_code = false;
  for (const std::string_view line : split_at('\n', markdown)) {
    std::string plain(line);
    is_code = is_code != line.starts_with("```");
    std::erase_if(plain, [&](char byte) {
      return !is_code && (byte == '`' || (byte == '*' && line.starts_with("**")));
    });
    text += line.starts_with("```") ? "" : plain + '\n';
  }
  return text;
}

Json answer_hover(Workspace& workspace, const Json& params) {
  Cursor cursor(workspace, params);
  const std::string text =
      cursor.name ? describe(cursor.catalog, *cursor.name,
                             workspace.checker.compiled(workspace.subject_of(cursor.file).roots))
                  : "";
  Json json;
  if (!text.empty()) {
    json["contents"]["kind"] = workspace.abilities.markdown ? "markdown" : "plaintext";
    json["contents"]["value"] = workspace.abilities.markdown ? text : without_markup(text);
    json["range"] = range_of(*cursor.member->document, cursor.name->mention->span);
  }
  return json;
}

bool hover_waits(Workspace& workspace, const Json& params) {
  const Path file = file_in(workspace, params);
  if (!workspace.versions.contains(file) ||
      workspace.checker.is_settled(workspace.subject_of(file).roots)) {
    return false;
  }
  const Cursor cursor(workspace, params);
  return cursor.name && is_entry(*cursor.name);
}

// The editor picks those that fit what has been typed, unless there are too many to send.
Json answer_completion(Workspace& workspace, const Json& params) {
  Cursor cursor(workspace, params);
  Offers offers =
      cursor.member != nullptr ? complete(cursor.catalog, *cursor.member, cursor.offset) : Offers();
  // After a space or a full stop, one who has not asked wants nothing but the next step of a path.
  const std::string trigger =
      params.contains("context") ? params.at("context").value("triggerCharacter", "") : "";
  if (trigger == " " || trigger == ".") {
    std::erase_if(offers.all, [](const Offer& offer) { return offer.role != Role::feature; });
  }
  Json list;
  list["isIncomplete"] = offers.all.size() > kMostItems;
  if (offers.all.size() > kMostItems) {
    const std::string typed = fold_case(cursor.member->document->text(offers.typed));
    std::erase_if(offers.all,
                  [&](const Offer& offer) { return !fold_case(offer.text).starts_with(typed); });
    offers.all.resize(std::min(offers.all.size(), kMostItems));
  }
  Json& items = list["items"] = Json::array();
  for (const Offer& offer : offers.all) {
    Json& item = items.emplace_back();
    item["label"] = offer.text;
    item["kind"] = kKinds.at(raw(offer.role)).second;
    item["sortText"] = fmt::format("{:04}", items.size());
    item["textEdit"] = text_edit_of({{cursor.member->document, offers.typed}, offer.text});
    if (!offer.detail.empty()) {
      item["detail"] = offer.detail;
    }
  }
  return list;
}

bool is_outlined(const Mention& mention) {
  return mention.defines && mention.role != Role::variable;
}

/// A `defstart` has no name but its variable.
bool is_start(const Mention& mention) {
  return mention.node->kind == Kind::variable && mention.form->kind == Kind::start;
}

Json symbol_at(const Workspace& workspace, const Member& member, const Mention& mention,
               bool is_nested) {
  const Reading& reading = member.reading();
  const std::string_view name = reading.tree.text(mention.name);
  const bool is_as_written = member.document->language() == Language::tdl || trim(name).empty();
  Json symbol;
  symbol["name"] = is_start(mention)
                       ? "defstart"
                       : std::string(is_as_written ? member.document->text(mention.span) : name);
  symbol["kind"] = kKinds.at(raw(mention.role)).first;
  if (is_nested) {
    symbol["detail"] =
        mention.node->kind == Kind::constraint ? "constraint" : std::string(word_for(mention.role));
    symbol["range"] = range_of(*member.document,
                               reading.span_of(is_start(mention) ? *mention.form : *mention.node));
    symbol["selectionRange"] = range_of(*member.document, mention.span);
  } else {
    symbol["location"] = location_of(workspace, {member.document, mention.span});
  }
  return symbol;
}

Json answer_outline(Workspace& workspace, const Json& params) {
  const Path file = file_in(workspace, params);
  const bool is_nested = workspace.abilities.nested_symbols;
  Json symbols = Json::array();
  for (const Member& member : members_with(workspace, file)) {
    if (member.document->path() != file) {
      continue;
    }
    const Node* last = nullptr;
    for (const Mention& mention : member.reading().mentions) {
      if (is_outlined(mention) || mention.node->kind == Kind::constraint || is_start(mention)) {
        const bool is_child = is_nested && std::exchange(last, mention.form) == mention.form;
        (is_child ? symbols.back()["children"] : symbols)
            .push_back(symbol_at(workspace, member, mention, is_nested));
      }
    }
  }
  return symbols;
}

Json answer_symbols(Workspace& workspace, const Json& params) {
  const std::string query = fold_case(params.at("query").get_ref<const std::string&>());
  Json symbols = Json::array();
  std::set<Roots> grammars;
  Places places;
  for (const Path& file : workspace.finder.open) {
    const Roots roots = workspace.subject_of(file).roots;
    for (const Member& member :
         members_of(grammars.insert(roots).second ? roots : Roots(), workspace.files)) {
      const Reading& reading = member.reading();
      for (const Mention& mention : reading.mentions) {
        if (is_outlined(mention) && symbols.size() < kMostItems &&
            fold_case(reading.tree.text(mention.name)).find(query) != std::string::npos &&
            places.add({member.document, mention.span})) {
          symbols.push_back(symbol_at(workspace, member, mention, false));
        }
      }
    }
  }
  return symbols;
}

Json answer_fixes(Workspace& workspace, const Json& params) {
  const Path file = file_in(workspace, params);
  const Position start = position_from(params.at("range").at("start"));
  const Position end = position_from(params.at("range").at("end"));
  Json actions = Json::array();
  if (params.contains("context") && params.at("context").contains("only")) {
    const Json& kinds = params.at("context").at("only");
    if (kinds.is_array() && std::count(kinds.begin(), kinds.end(), "quickfix") == 0) {
      return actions;
    }
  }
  auto problems = workspace.checker.problems();
  for (const Problem* problem : problems[file]) {
    const auto& [document, span] = problem->place;
    if (document != workspace.files.find(file) || span.end < document->offset_of(start) ||
        span.begin > document->offset_of(end)) {
      continue;
    }
    for (const Edit& fix : problem->fixes) {
      Json& action = actions.emplace_back();
      action["title"] =
          fmt::format("Change {} to {}", syntax::quote(document->text(fix.place.span)),
                      syntax::quote(fix.text));
      action["kind"] = "quickfix";
      action["diagnostics"].push_back(diagnostic_of(workspace, *problem));
      action["isPreferred"] = &fix == problem->fixes.data();
      action["edit"] = workspace_edit_of(workspace, {fix});
    }
  }
  return actions;
}

bool fixes_wait(Workspace& workspace, const Json& params) {
  const Path file = file_in(workspace, params);
  return workspace.versions.contains(file) &&
         !workspace.checker.is_current(workspace.subject_of(file));
}

constexpr auto kRequests = std::to_array<Request>({
    {"textDocument/definition", answer_definition},
    {"textDocument/references", answer_references},
    {"textDocument/documentHighlight", answer_highlights},
    {"textDocument/prepareRename", answer_prepare_rename},
    {"textDocument/rename", answer_rename},
    {"textDocument/hover", answer_hover, hover_waits},
    {"textDocument/completion", answer_completion},
    {"textDocument/documentSymbol", answer_outline},
    {"textDocument/codeAction", answer_fixes, fixes_wait},
    {"workspace/symbol", answer_symbols},
});

}  // namespace

const Request* find_request(std::string_view method) {
  const auto* const found = std::ranges::find(kRequests, method, &Request::method);
  return found == kRequests.end() ? nullptr : found;
}

Json capabilities() {
  return Json::parse(std::string(R"({
    "positionEncoding": "utf-16",
    "textDocumentSync": {"openClose": true, "change": 2, "save": {"includeText": false}},
    "definitionProvider": true,
    "referencesProvider": true,
    "documentHighlightProvider": true,
    "renameProvider": {"prepareProvider": true},
    "hoverProvider": true,
    "completionProvider": {"triggerCharacters": ["<", "[", "(", ".", "?", "#", " "]},
    "documentSymbolProvider": true,
    "codeActionProvider": {"codeActionKinds": ["quickfix"]},
    "workspaceSymbolProvider": true,
    "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}}
  })"));
}

}  // namespace ffddm::lsp
