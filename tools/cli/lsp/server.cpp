#include "tools/cli/lsp/server.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "runtime/base/unicode.hpp"
#include "tools/cli/editing/rename.hpp"
#include "tools/cli/lsp/channel.hpp"
#include "tools/cli/lsp/requests.hpp"
#include "tools/cli/lsp/shapes.hpp"

namespace ffddm::lsp {
namespace {

using editing::Clock;

/// How long a request may wait for a check, before it is answered without.
constexpr std::chrono::seconds kLongestWait{2};

enum class Code {
  parse_error = -32700,
  invalid_request = -32600,
  method_not_found = -32601,
  invalid_params = -32602,
  internal_error = -32603,
  not_initialized = -32002,
  cancelled = -32800,
  failed = -32803,
};

/// An editor's text may have half of a surrogate pair. The replacement character is as long.
std::string without_lone_surrogates(std::string json) {
  const auto is_half = [&](std::size_t at, std::string_view digits) {
    return at + 6 <= json.size() && lower_case(json.substr(at, 3)) == "\\ud" &&
           digits.find(json[at + 3]) != std::string_view::npos;
  };
  for (std::size_t at = json.find('\\'); at < json.size(); at = json.find('\\', at + 2)) {
    if (is_half(at, "89abAB") && is_half(at + 6, "cdefCDEF")) {
      at += 6;
    } else if (is_half(at, "89abcdefABCDEF")) {
      json.replace(at, 6, "\\uFFFD");
    }
  }
  return json;
}

/// Null if there is no such path.
const Json& part_of(const Json& json, std::initializer_list<const char*> path) {
  static const Json nothing;
  const Json* part = &json;
  for (const char* name : path) {
    part = part->is_object() && part->contains(name) ? &part->at(name) : &nothing;
  }
  return *part;
}

const std::string& string_in(const Json& json, const char* name) {
  return json.at(name).get_ref<const std::string&>();
}

class Server {
 public:
  Server(Console& console, std::string_view version)
      : console_(console),
        version_(version),
        channel_(console),
        workspace_([this] { channel_.wake(); }) {}

  bool serve() {
    for (Clock::time_point next = Clock::now(); !has_exited_ && !channel_.is_closed();) {
      channel_.wait(next);
      // All that has arrived is read first, so that a cancellation can overtake its request.
      while (const std::optional<std::string> text = channel_.next()) {
        inbox_.push_back(
            Json::parse(without_lone_surrogates(replace_invalid_utf8(*text)), nullptr, false));
      }
      while (!inbox_.empty() && !has_exited_) {
        Json message = std::move(inbox_.front());
        inbox_.pop_front();
        receive(std::move(message));
      }
      next = Clock::now() + kLongestWait;
      guarded(Json(), [&] { next = std::min(next, catch_up()); });
    }
    return is_shut_down_;
  }

 private:
  struct Waiting {
    Json message;
    const Request* request;
    Clock::time_point until;
  };

  struct Published {
    std::string diagnostics;
    /// Nothing unless the file was open.
    std::optional<std::int64_t> version;

    bool operator==(const Published&) const = default;
  };

  void send(Json message) {
    message["jsonrpc"] = "2.0";
    channel_.send(message.dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  void reply(const Json& id, Json result) {
    Json message;
    message["id"] = id;
    message["result"] = std::move(result);
    send(std::move(message));
  }
  void fail(const Json& id, Code code, const std::string& reason) {
    Json message;
    message["id"] = id;
    message["error"]["code"] = static_cast<int>(code);
    message["error"]["message"] = reason;
    send(std::move(message));
  }

  /// What goes wrong is the answer to the request, or else is told on standard error.
  void guarded(const Json& id, const std::function<void()>& work) {
    const auto report = [&](Code code, const std::exception& error) {
      id.is_null() ? console_.remark(error.what()) : fail(id, code, error.what());
    };
    try {
      work();
    } catch (const Json::exception& error) {
      report(Code::invalid_params, error);
    } catch (const editing::Refusal& error) {
      report(Code::failed, error);
    } catch (const std::exception& error) {
      report(Code::internal_error, error);
    }
  }

  void receive(Json message) {
    const Json& id = part_of(message, {"id"});
    const Json& method = part_of(message, {"method"});
    const bool has_id = id.is_number() || id.is_string();
    if (message.is_discarded()) {
      fail(Json(), Code::parse_error, "the message is not JSON");
    } else if (method.is_string() && has_id) {
      guarded(Json(id), [&] { request(std::move(message)); });
    } else if (method.is_string() && id.is_null()) {
      guarded(id, [&] {
        notification(method.get_ref<const std::string&>(), part_of(message, {"params"}));
      });
    } else if (!message.contains("result") && !message.contains("error")) {
      fail(has_id ? id : Json(), Code::invalid_request,
           "the message is no request or notification");
    }
  }

  void request(Json message) {
    const Json& id = message.at("id");
    const std::string& method = string_in(message, "method");
    const Json& params = part_of(message, {"params"});
    const Request* const known = find_request(method);
    const auto cancels = [&](const Json& later) {
      return part_of(later, {"method"}) == "$/cancelRequest" &&
             part_of(later, {"params", "id"}) == id;
    };
    if (is_shut_down_ || (is_initialized_ && method == "initialize")) {
      fail(id, Code::invalid_request,
           is_shut_down_ ? "the server is shut down" : "the server is initialized already");
    } else if (method == "initialize") {
      reply(id, initialize(params));
    } else if (!is_initialized_) {
      fail(id, Code::not_initialized, "the server has not been initialized");
    } else if (method == "shutdown") {
      answer_waiting(Clock::time_point::max());
      is_shut_down_ = true;
      workspace_.checker.want({});
      reply(id, Json());
    } else if (known == nullptr) {
      fail(id, Code::method_not_found, "there is no method " + syntax::quote(method));
    } else if (std::ranges::any_of(inbox_, cancels)) {
      fail(id, Code::cancelled, "the request was cancelled");
    } else {
      workspace_.update();
      if (known->should_wait != nullptr && known->should_wait(workspace_, params)) {
        waiting_.push_back({std::move(message), known, Clock::now() + kLongestWait});
      } else {
        reply(id, known->answer(workspace_, params));
      }
    }
  }

  void add_folders(const Json& folders) {
    for (const Json& folder : folders) {
      workspace_.finder.folders.insert(workspace_.uris.introduce(string_in(folder, "uri")));
    }
  }

  /// Where the grammars are.
  void take_places(const Json& params) {
    add_folders(part_of(params, {"workspaceFolders"}));
    Path root = workspace_.finder.folders.empty() ? Path() : *workspace_.finder.folders.begin();
    if (part_of(params, {"rootUri"}).is_string()) {
      root =
          *workspace_.finder.folders.insert(workspace_.uris.introduce(string_in(params, "rootUri")))
               .first;
    }
    for (const Json& files : part_of(params, {"initializationOptions", "grammars"})) {
      editing::Roots roots;
      for (const Json& file : files) {
        roots.push_back(editing::real_path(
            std::filesystem::absolute(root / file.get_ref<const std::string&>())));
      }
      if (!roots.empty()) {
        workspace_.finder.named.push_back(std::move(roots));
      }
    }
  }

  Json initialize(const Json& params) {
    const Json& client = part_of(params, {"capabilities", "textDocument"});
    const Json& formats = part_of(client, {"hover", "contentFormat"});
    workspace_.abilities = {
        .nested_symbols =
            part_of(client, {"documentSymbol", "hierarchicalDocumentSymbolSupport"}) == true,
        .related_information =
            part_of(client, {"publishDiagnostics", "relatedInformation"}) == true,
        .versioned_edits = part_of(params, {"capabilities", "workspace", "workspaceEdit",
                                            "documentChanges"}) == true,
        .markdown = formats.empty() || std::count(formats.begin(), formats.end(), "markdown") > 0};
    guarded(Json(), [&] { take_places(params); });
    is_initialized_ = true;
    Json result;
    result["capabilities"] = capabilities();
    result["serverInfo"]["name"] = "ffddmc";
    result["serverInfo"]["version"] = std::string(version_);
    return result;
  }

  void notification(const std::string& method, const Json& params) {
    has_exited_ = method == "exit";
    if (!is_initialized_ || is_shut_down_) {
      return;
    }
    const Json& document = part_of(params, {"textDocument"});
    if (method == "textDocument/didOpen") {
      const Json& language = part_of(document, {"languageId"});
      const Path file =
          workspace_.uris.introduce(string_in(document, "uri"),
                                    language.is_string() ? string_in(document, "languageId") : "");
      workspace_.open(file, string_in(document, "text"), version_in(document, 0));
      published_[file].version.reset();
    } else if (method == "textDocument/didChange") {
      change(workspace_.uris.path_of(string_in(document, "uri")), params);
    } else if (method == "textDocument/didClose") {
      workspace_.close(workspace_.uris.path_of(string_in(document, "uri")));
    } else if (method == "textDocument/didSave" || method == "workspace/didChangeWatchedFiles") {
      workspace_.look_again();
    } else if (method == "workspace/didChangeWorkspaceFolders") {
      for (const Json& folder : part_of(params, {"event", "removed"})) {
        workspace_.finder.folders.erase(workspace_.uris.path_of(string_in(folder, "uri")));
      }
      add_folders(part_of(params, {"event", "added"}));
      workspace_.look_again();
    } else if (method == "$/cancelRequest") {
      cancel(params.at("id"));
    }
  }

  static std::int64_t version_in(const Json& document, std::int64_t otherwise) {
    const Json& version = part_of(document, {"version"});
    return version.is_number_integer() ? version.get<std::int64_t>() : otherwise;
  }

  /// Nothing is changed if any part of the message is malformed.
  void change(const Path& file, const Json& params) {
    if (!workspace_.versions.contains(file)) {
      return;
    }
    // Their positions are those of the text as it was.
    answer_waiting(Clock::time_point::max());
    std::string text = workspace_.files.find(file)->bytes();
    for (const Json& each : params.at("contentChanges")) {
      const Json& range = part_of(each, {"range"});
      const std::size_t start =
          range.is_null() ? 0 : editing::offset_in(text, position_from(range.at("start")));
      const std::size_t end =
          range.is_null() ? text.size() : editing::offset_in(text, position_from(range.at("end")));
      text.replace(std::min(start, end), std::max(start, end) - std::min(start, end),
                   string_in(each, "text"));
    }
    workspace_.open(file, std::move(text),
                    version_in(params.at("textDocument"), workspace_.versions[file]));
  }

  void cancel(const Json& id) {
    if (std::erase_if(waiting_, [&](const Waiting& each) { return each.message.at("id") == id; }) >
        0) {
      fail(id, Code::cancelled, "the request was cancelled");
    }
  }

  void answer_waiting(Clock::time_point now) {
    for (Waiting& each : std::exchange(waiting_, {})) {
      guarded(Json(each.message.at("id")), [&] {
        const Json& params = each.message.at("params");
        if (now < each.until && each.request->should_wait(workspace_, params)) {
          waiting_.push_back(std::move(each));
        } else {
          reply(each.message.at("id"), each.request->answer(workspace_, params));
        }
      });
    }
  }

  /// Returns when it is to be called again.
  Clock::time_point catch_up() {
    if (is_shut_down_ || has_exited_) {
      return Clock::time_point::max();
    }
    const Clock::time_point next = workspace_.update();
    auto problems = workspace_.checker.problems();
    for (const auto& each : published_) {
      problems.try_emplace(each.first);
    }
    for (const auto& [file, found] : problems) {
      publish(file, found);
    }
    answer_waiting(Clock::now());
    return waiting_.empty() ? next : std::min(next, waiting_.front().until);
  }

  /// Only what is new, and never what was found in text that has changed since.
  void publish(const Path& file, const std::vector<const editing::Problem*>& problems) {
    const bool is_open = workspace_.versions.contains(file);
    const editing::DocumentPtr document = workspace_.files.find(file);
    const auto is_stale = [&](const editing::Problem* each) {
      return each->place.document != document;
    };
    if ((is_open && !workspace_.checker.is_current(workspace_.subject_of(file))) ||
        std::ranges::any_of(problems, is_stale)) {
      return;
    }
    Json message;
    Json& diagnostics = message["params"]["diagnostics"] = Json::array();
    for (const editing::Problem* problem : problems) {
      diagnostics.push_back(diagnostic_of(workspace_, *problem));
    }
    Published now{diagnostics.dump(-1, ' ', false, Json::error_handler_t::replace)};
    if (is_open) {
      now.version = workspace_.versions[file];
      message["params"]["version"] = *now.version;
    }
    if (std::exchange(published_[file], now) != now) {
      message["method"] = "textDocument/publishDiagnostics";
      message["params"]["uri"] = workspace_.uris.uri_of(file);
      send(std::move(message));
    }
    if (!is_open && problems.empty()) {
      published_.erase(file);
    }
  }

  Console& console_;
  std::string_view version_;
  /// It outlives the workspace, whose jobs wake it.
  Channel channel_;
  Workspace workspace_;
  std::deque<Json> inbox_;
  std::vector<Waiting> waiting_;
  std::map<Path, Published> published_;
  bool is_initialized_ = false;
  bool is_shut_down_ = false;
  bool has_exited_ = false;
};

}  // namespace

bool serve(Console& console, std::string_view version) { return Server(console, version).serve(); }

}  // namespace ffddm::lsp
