// `ffddmc query`: the constraint console, on goals from -e, from a pipe or from a prompt.
#include <algorithm>
#include <memory>

#include "runtime/base/decode.hpp"
#include "src/console/interpreter.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/query_host.hpp"
#include "tools/cli/program/live_files.hpp"

namespace ffddm {
namespace {

using query::Ending;
using query::Interpreter;
using query::Source;

Ending run_goals(const std::vector<std::string>& goals, Interpreter& interpreter, QueryHost& host) {
  Ending worst = Ending::solved;
  for (const std::string& goal : goals) {
    try {
      const auto source = std::make_shared<const Source>("<goal>", decode_text(goal, "<goal>"));
      if (skip_prolog_layout(source->text(), 0) == source->text().size()) {
        throw InputError({source->at(0, "expected a goal")});
      }
      worst = std::max(worst, interpreter.run(source));
    } catch (const InputError& error) {
      host.report(error.diagnostics());
      worst = Ending::error;
    }
  }
  return worst;
}

/// Each goal is answered as soon as its full stop has come.
Ending run_input(const std::string& encoding, Interpreter& interpreter, QueryHost& host) {
  std::vector<Diagnostic> warnings;
  LineReader reader("-", encoding, &warnings);
  Ending worst = Ending::solved;
  std::string text;
  std::uint32_t first_line = 1;
  for (bool more = true; more && !interpreter.has_halted() && !host.is_interrupted();) {
    host.flush();
    std::string line;
    more = reader.next(line);
    host.report(std::exchange(warnings, {}));
    text += more ? line + "\n" : "";
    if (!more || (line.find('.') != std::string::npos && !query::is_unfinished(text))) {
      worst = std::max(worst, interpreter.run(std::make_shared<const Source>(
                                  reader.name(), std::exchange(text, {}), first_line)));
      first_line = static_cast<std::uint32_t>(reader.line_number()) + 1;
    }
  }
  return worst;
}

std::string on_one_line(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  return text;
}

/// Lines up to a full stop. Empty after Ctrl-C, and nothing at the end of the input.
std::optional<std::string> read_goal(LineEditor& editor) {
  std::optional<std::string> text = editor.ask("?- ");
  while (text && query::is_unfinished(*text)) {
    const std::optional<std::string> line = editor.ask("|  ");
    if (LineEditor::is_interrupted()) {
      return "";
    }
    if (!line || line->empty()) {
      break;
    }
    *text += "\n" + *line;
  }
  if (text && !text->empty()) {
    editor.remember(text->find('%') == std::string::npos ? on_one_line(*text) : *text);
  }
  return text;
}

void run_prompt(const std::vector<std::string>& files, Interpreter& interpreter, QueryHost& host,
                const Console& console) {
  const auto load = [&] {
    interpreter.load(files);
    host.end_line();
    host.flush();
    return interpreter.files();
  };
  LiveFiles live({load, "reloaded the files",
                  "nothing can be asked until the files are fixed; Enter reads them again"},
                 files, console);
  host.remark("type a goal and a full stop, or 'help.'; Ctrl-C interrupts, Ctrl-D ends");
  LineEditor editor("ffddmc", "query-history");
  host.ask_through(editor);
  while (!interpreter.has_halted()) {
    host.flush();
    const std::optional<std::string> goal = read_goal(editor);
    if (!goal) {
      break;
    }
    if (!LineEditor::is_interrupted() && live.refresh()) {
      interpreter.run(std::make_shared<const Source>("<goal>", decode_text(*goal, "<goal>")));
      host.end_line();
      if (LineEditor::is_interrupted()) {
        host.remark("interrupted");
      }
    }
  }
}

}  // namespace

Exit run(const QueryCommand& command, Console& console) {
  QueryHost host(console, command.max_solutions);
  Interpreter interpreter({command.encoding, command.max_steps, command.trace}, host);
  Ending worst = Ending::solved;
  if (command.goals.empty() && is_at_terminal()) {
    run_prompt(command.files, interpreter, host, console);
  } else {
    worst = interpreter.load(command.files);
    worst = std::max(worst, command.goals.empty() ? run_input(command.encoding, interpreter, host)
                                                  : run_goals(command.goals, interpreter, host));
  }
  host.end_line();
  host.finish();
  constexpr std::array kExits{Exit::done, Exit::mismatch, Exit::limit, Exit::bad_input};
  return kExits[static_cast<std::size_t>(worst)];
}

}  // namespace ffddm
