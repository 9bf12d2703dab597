#include "tools/cli/dialogue/dialogue.hpp"

#include <fmt/format.h>

#include <map>
#include <new>

#include "ffddm/compiler.hpp"
#include "ffddm/render.hpp"
#include "runtime/base/decode.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/choices/constraint.hpp"
#include "runtime/output/render/json.hpp"
#include "runtime/output/render/parse_json.hpp"
#include "tools/cli/dialogue/request.hpp"

namespace ffddm {
namespace {

constexpr std::uint64_t kTreesInAReply = 10;
constexpr std::size_t kMaxReplyBytes = std::size_t{64} << 20;

/// A member of a reply, with the comma before it.
std::string member(std::string_view key, std::string_view text) {
  std::string out = fmt::format(R"(,"{}":)", key);
  append_json_string(out, text);
  return out;
}

std::string failure(std::string_view error, std::string_view message) {
  return R"("ok":false)" + member("error", error) + member("message", message);
}

std::string diagnostics_member(const std::vector<Diagnostic>& diagnostics) {
  std::string out = R"(,"diagnostics":)";
  append_json_array(out, diagnostics, [](std::string& text, const Diagnostic& each) {
    text += fmt::format(R"({{"line":{},"column":{}{}{}}})", each.line, each.column,
                        member("file", each.file), member("message", each.message));
  });
  return diagnostics.empty() ? "" : out;
}

std::string input_failure(std::string_view error, const InputError& cause) {
  return failure(error, cause.diagnostics().front().message) +
         diagnostics_member(cause.diagnostics());
}

/// Each command returns the members of its reply, and changes the state only once it has them.
class Dialogue {
 public:
  Dialogue(const ParserOptions& options, const Grammar& grammar, const Constraints& constraints)
      : limits_(options.limits),
        grammar_(grammar),
        constraints_(constraints),
        parser_(grammar, options) {}

  /// The next line's reply, which is empty if the line is; nothing at the end.
  std::optional<std::string> reply(LineReader& input) {
    std::string id;
    std::string members;
    try {
      std::string line;
      if (!input.next(line)) {
        return std::nullopt;
      }
      if (trim(line).empty()) {
        return "";
      }
      const Request request(line);
      id = request.id().empty() ? "" : R"("id":)" + request.id() + ',';
      members = answer(request);
    } catch (const BadRequest& error) {
      members = failure("bad-request", error.what());
    } catch (const InputError& error) {
      members = input_failure("bad-request", error);
    } catch (const LimitError& error) {
      members = failure("limit", error.what());
    } catch (const std::bad_alloc&) {
      members = failure("limit", kOutOfMemory);
    }
    return '{' + id + members + "}\n";
  }

 private:
  [[nodiscard]] std::string done() const {
    return R"("ok":true)" + member("count", current().count());
  }

  std::string answer(const Request& request) {
    const std::string& command = request.text("command");
    if (command == "parse") {
      return parse(request);
    }
    if (command == "choices") {
      request.allow();
      return done() + (R"(,"choices":)" + to_json(choices(current(), limits_)));
    }
    if (command == "add") {
      return add(request);
    }
    if (command == "save") {
      return save(request);
    }
    if (command == "restore") {
      return restore(request);
    }
    if (command == "trees") {
      return within(limits_, "listing the trees", [&] { return trees(request); });
    }
    throw BadRequest(fmt::format(
        R"(there is no command "{}"; there are parse, choices, add, save, restore and trees)",
        command));
  }

  [[nodiscard]] const Parse& current() const {
    if (!state_) {
      throw BadRequest("there is no sentence yet; send parse first");
    }
    return *state_;
  }

  std::string parse(const Request& request) {
    request.allow("sentence");
    const std::string sentence = compose(trim(request.text("sentence")));
    const Parse whole = parser_.parse(sentence);
    if (whole.status() == Status::limit) {
      throw LimitError(whole.limit());
    }
    const Narrowed narrowed = narrow_within_limits(whole, constraints_);
    std::string out = R"("ok":true,)";
    append_parse_members(out, narrowed.parse);
    if (narrowed.inconsistency) {
      out += R"(,"removed_by":)" + to_json(*narrowed.inconsistency);
    }
    out += diagnostics_member(narrowed.warnings);
    state_ = narrowed.parse;
    saved_.clear();
    last_saved_.reset();
    return out;
  }

  [[nodiscard]] Narrowed narrow_within_limits(const Parse& parse,
                                              const Constraints& constraints) const {
    Narrowed narrowed = narrow(parse, constraints, limits_);
    if (narrowed.parse.status() == Status::limit) {
      throw LimitError(narrowed.parse.limit());
    }
    return narrowed;
  }

  std::string add(const Request& request) {
    request.allow("constraints");
    if (current().status() != Status::parsed) {
      throw BadRequest("the sentence has no parse to constrain");
    }
    Constraints constraints;
    try {
      constraints = constraints_from_text(request.text("constraints"), grammar_);
    } catch (const InputError& error) {
      return input_failure("bad-constraints", error);
    }
    Narrowed narrowed = narrow_within_limits(current(), constraints);
    for (const Statement& statement : data_of(constraints).statements) {
      if (!statement.is_about(current().tokens())) {
        narrowed.warnings.push_back(statement.warning("this is about another sentence"));
      }
    }
    const std::string warnings = diagnostics_member(narrowed.warnings);
    if (narrowed.inconsistency) {
      return failure("inconsistent", "no parse would be left, so nothing was added") +
             member("count", current().count()) + R"(,"removed_by":)" +
             to_json(*narrowed.inconsistency) + warnings;
    }
    state_ = narrowed.parse;
    return done() + warnings;
  }

  std::string save(const Request& request) {
    request.allow("name");
    std::optional<std::string> name = request.optional_text("name");
    for (std::size_t number = saved_.size() + 1; !name; ++number) {
      if (!saved_.contains(std::to_string(number))) {
        name = std::to_string(number);
      }
    }
    saved_.insert_or_assign(*name, current());
    last_saved_ = current();
    return done() + member("name", *name);
  }

  std::string restore(const Request& request) {
    request.allow("name");
    const std::optional<std::string> name = request.optional_text("name");
    if (name ? !saved_.contains(*name) : !last_saved_) {
      throw BadRequest("no state of this sentence was saved" +
                       (name ? " as \"" + *name + '"' : ""));
    }
    state_ = name ? saved_.at(*name) : last_saved_;
    return done();
  }

  [[nodiscard]] std::string trees(const Request& request) const {
    request.allow("max");
    const std::uint64_t most = request.number("max", kTreesInAReply);
    std::string out = done() + R"(,"trees":[)";
    Trees trees = current().trees({}, limits_);
    std::uint64_t given = 0;
    for (std::optional<Tree> tree; given < most && (tree = trees.next()); ++given) {
      out.append(given == 0 ? "" : ",").append(to_json(*tree));
      if (out.size() > kMaxReplyBytes) {
        throw LimitError(fmt::format("the trees take more than {} MB", kMaxReplyBytes >> 20));
      }
      Watch::check();
    }
    return out + fmt::format(R"(],"more_trees":{})", current().count() != std::to_string(given));
  }

  const Limits& limits_;
  const Grammar& grammar_;
  const Constraints& constraints_;
  Parser parser_;
  std::optional<Parse> state_;
  std::map<std::string, Parse> saved_;
  std::optional<Parse> last_saved_;
};

}  // namespace

void hold_dialogue(const Grammar& grammar, const ParserOptions& options,
                   const Constraints& constraints, LineReader& input,
                   const std::function<bool(std::string_view)>& send) {
  Dialogue dialogue(options, grammar, constraints);
  std::optional<std::string> reply;
  do {
    reply = dialogue.reply(input);
  } while (reply && send(*reply));
}

}  // namespace ffddm
