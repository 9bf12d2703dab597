#include "tools/cli/dialogue/dialogue.hpp"

#include <fmt/format.h>

#include <map>
#include <new>

#include "ffddm/compiler.hpp"
#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/choices/constraint.hpp"
#include "runtime/output/render/completion_json.hpp"
#include "runtime/output/render/json.hpp"
#include "tools/cli/dialogue/request.hpp"

namespace ffddm {
namespace {

constexpr std::uint64_t kTreesInAReply = 10;
constexpr std::size_t kMaxReplyBytes = std::size_t{64} << 20;

JsonWriter& write_failure(JsonWriter& json, std::string_view error, std::string_view message) {
  return json.member("ok", false).member("error", error).member("message", message);
}

void write_diagnostics(JsonWriter& json, const std::vector<Diagnostic>& diagnostics) {
  if (!diagnostics.empty()) {
    json.key("diagnostics").array(diagnostics, [](JsonWriter& out, const Diagnostic& each) {
      out.open().member("line", each.line).member("column", each.column);
      out.member("file", each.file).member("message", each.message).close();
    });
  }
}

void write_failure(JsonWriter& json, std::string_view error, const InputError& cause) {
  write_diagnostics(write_failure(json, error, cause.diagnostics().front().message),
                    cause.diagnostics());
}

/// Each command writes the members of its reply, and changes the state only once nothing can fail.
class Dialogue {
 public:
  Dialogue(const ParserOptions& options, const Grammar& grammar, const Constraints& constraints)
      : limits_(options.limits),
        grammar_(grammar),
        constraints_(constraints),
        parser_(grammar, options) {}

  /// The next line's reply, which is empty if the line is passed over; nothing at the end.
  std::optional<std::string> reply(LineReader& input, bool every_line) {
    JsonWriter json(out_);
    std::string id;
    const auto begin = [&]() -> JsonWriter& {
      out_.clear();
      json.restart().open();
      return id.empty() ? json : json.key("id").raw(id);
    };
    try {
      std::string line;
      if (!input.next(line)) {
        return std::nullopt;
      }
      if (!every_line && trim(line).empty()) {
        return "";
      }
      const Request request(line);
      id = request.id();
      answer(request, begin());
    } catch (const BadRequest& error) {
      write_failure(begin(), "bad-request", error.what());
    } catch (const InputError& error) {
      write_failure(begin(), "bad-request", error);
    } catch (const LimitError& error) {
      write_failure(begin(), "limit", error.what());
    } catch (const std::bad_alloc&) {
      write_failure(begin(), "limit", kOutOfMemory);
    }
    return std::move(out_) + "}\n";
  }

 private:
  JsonWriter& done(JsonWriter& json) const {
    return json.member("ok", true).member("count", current().count());
  }

  void answer(const Request& request, JsonWriter& json) {
    const std::string& command = request.text("command");
    if (command == "parse") {
      parse(request, json);
    } else if (command == "choices") {
      request.allow();
      done(json).key("choices").raw(to_json(choices(current(), limits_)));
    } else if (command == "add") {
      add(request, json);
    } else if (command == "save") {
      save(request, json);
    } else if (command == "restore") {
      restore(request, json);
    } else if (command == "trees") {
      within(limits_, "listing the trees", [&] { trees(request, json); });
    } else if (command == "complete") {
      request.allow("prefix");
      const std::string& prefix = request.text("prefix");
      const Completion completion = parser_.complete(prefix);
      write_completion_members(json.member("ok", true), prefix, completion);
    } else {
      throw BadRequest(fmt::format(
          R"(there is no command "{}"; there are parse, choices, add, save, restore, trees and )"
          "complete",
          command));
    }
  }

  [[nodiscard]] const Parse& current() const {
    if (!state_) {
      throw BadRequest("there is no sentence yet; send parse first");
    }
    return *state_;
  }

  Parse parse_given(const Request& request) {
    const std::optional<std::vector<Token>>& tokens = request.tokens();
    request.allow(tokens ? "tokens" : "sentence");
    try {
      return tokens ? parser_.parse_analysed(*tokens)
                    : parser_.parse(compose(trim(request.text("sentence"))));
    } catch (const std::invalid_argument& fault) {
      throw BadRequest(fault.what());
    }
  }

  void parse(const Request& request, JsonWriter& json) {
    const Parse whole = parse_given(request);
    if (whole.status() == Status::limit) {
      throw LimitError(whole.limit());
    }
    const Narrowed narrowed = narrow_within_limits(whole, constraints_);
    write_parse_members(json.member("ok", true), narrowed.parse);
    if (narrowed.inconsistency) {
      json.key("removed_by").raw(to_json(*narrowed.inconsistency));
    }
    write_diagnostics(json, narrowed.warnings);
    state_ = narrowed.parse;
    saved_.clear();
    last_saved_.reset();
  }

  [[nodiscard]] Narrowed narrow_within_limits(const Parse& parse,
                                              const Constraints& constraints) const {
    Narrowed narrowed = narrow(parse, constraints, limits_);
    if (narrowed.parse.status() == Status::limit) {
      throw LimitError(narrowed.parse.limit());
    }
    return narrowed;
  }

  void add(const Request& request, JsonWriter& json) {
    request.allow("constraints");
    if (current().status() != Status::parsed) {
      throw BadRequest("the sentence has no parse to constrain");
    }
    Constraints constraints;
    try {
      constraints = constraints_from_text(request.text("constraints"), grammar_);
    } catch (const InputError& error) {
      write_failure(json, "bad-constraints", error);
      return;
    }
    Narrowed narrowed = narrow_within_limits(current(), constraints);
    const std::string exact = exact_text(current().sentence());
    for (const Statement& statement : data_of(constraints).statements) {
      if (!statement.is_about(exact, current().tokens())) {
        narrowed.warnings.push_back(statement.warning("this is about another sentence"));
      }
    }
    if (narrowed.inconsistency) {
      write_failure(json, "inconsistent", "no parse would be left, so nothing was added");
      json.member("count", current().count())
          .key("removed_by")
          .raw(to_json(*narrowed.inconsistency));
    } else {
      state_ = narrowed.parse;
      done(json);
    }
    write_diagnostics(json, narrowed.warnings);
  }

  void save(const Request& request, JsonWriter& json) {
    request.allow("name");
    std::optional<std::string> name = request.optional_text("name");
    for (std::size_t number = saved_.size() + 1; !name; ++number) {
      if (!saved_.contains(std::to_string(number))) {
        name = std::to_string(number);
      }
    }
    saved_.insert_or_assign(*name, current());
    last_saved_ = current();
    done(json).member("name", *name);
  }

  void restore(const Request& request, JsonWriter& json) {
    request.allow("name");
    const std::optional<std::string> name = request.optional_text("name");
    if (name ? !saved_.contains(*name) : !last_saved_) {
      throw BadRequest("no state of this sentence was saved" +
                       (name ? " as \"" + *name + '"' : ""));
    }
    state_ = name ? saved_.at(*name) : last_saved_;
    done(json);
  }

  void trees(const Request& request, JsonWriter& json) const {
    request.allow("max");
    const std::uint64_t most = request.number("max", kTreesInAReply);
    done(json).key("trees").open('[');
    Trees trees = current().trees({}, limits_);
    std::uint64_t given = 0;
    for (std::optional<Tree> tree; given < most && (tree = trees.next()); ++given) {
      json.raw(to_json(*tree));
      if (out_.size() > kMaxReplyBytes) {
        throw LimitError(fmt::format("the trees take more than {} MB", kMaxReplyBytes >> 20));
      }
      Watch::check();
    }
    json.close(']').member("more_trees", current().count() != std::to_string(given));
  }

  const Limits& limits_;
  const Grammar& grammar_;
  const Constraints& constraints_;
  Parser parser_;
  std::string out_;
  std::optional<Parse> state_;
  std::map<std::string, Parse> saved_;
  std::optional<Parse> last_saved_;
};

}  // namespace

void hold_dialogue(const Grammar& grammar, const ParserOptions& options,
                   const Constraints& constraints, LineReader& input, bool every_line,
                   const std::function<bool(std::string_view)>& send) {
  Dialogue dialogue(options, grammar, constraints);
  std::optional<std::string> reply;
  do {
    reply = dialogue.reply(input, every_line);
  } while (reply && send(*reply));
}

}  // namespace ffddm
