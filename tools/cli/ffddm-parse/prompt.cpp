#include "tools/cli/ffddm-parse/prompt.hpp"

#include "ffddm/compiler.hpp"
#include "tools/cli/ffddm-parse/completions.hpp"
#include "tools/cli/ffddm-parse/jobs.hpp"
#include "tools/cli/program/line_editor.hpp"
#include "tools/cli/program/live_files.hpp"

namespace ffddm {

bool wants_prompt(const ParseCommand& command) {
  return !command.dialogue && !command.input_format && command.sentences.empty() &&
         command.input == "-" && is_at_terminal();
}

Tally run_prompt(const ParseCommand& command, const std::vector<std::string>& files,
                 const std::function<Grammar()>& built_in, Console& console) {
  ParseCommand each = command;
  each.jobs = 1;
  each.parser.limits.interrupted = LineEditor::is_interrupted;
  std::optional<Grammar> grammar;
  std::optional<Parser> completer;
  Constraints constraints;
  const auto with_constraints = [&](std::vector<std::string> names) {
    names.insert(names.end(), command.constraints.begin(), command.constraints.end());
    names.insert(names.end(), command.model.empty() ? 0 : 1, command.model);
    return names;
  };
  const auto load = [&] {
    grammar.reset();
    completer.reset();
    const Compilation compilation =
        files.empty() ? Compilation{built_in()}
                      : compile({files.begin(), files.end()}, compile_options(command));
    console.tell(compilation.warnings);
    constraints = prepare(each, compilation.grammar, console);
    grammar = compilation.grammar;
    completer.emplace(*grammar, each.parser);
    return with_constraints(compilation.sources.empty() ? files : compilation.sources);
  };
  const bool is_alone = command.constraints.empty();
  LiveFiles live(
      {load, is_alone ? "reloaded the grammar" : "reloaded the grammar and its constraints",
       is_alone ? "nothing can be parsed until the grammar is fixed; Enter reads it again"
                : "nothing can be parsed until that is fixed; Enter reads the files again"},
      with_constraints(files), console);
  console.remark("type a sentence; Tab completes, Ctrl-C interrupts, Ctrl-D ends");

  LineEditor editor("ffddm-parse", "history");
  editor.complete_by([&](std::string_view text) {
    return completer ? offer_at_prompt(*completer, text) : LineEditor::Offer();
  });
  Tally tally;
  while (!console.closed()) {
    const std::optional<std::string> line = editor.read("ffddm> ");
    if (!line) {
      break;
    }
    if (LineEditor::is_interrupted() && line->empty()) {
      continue;
    }
    live.refresh();
    if (LineEditor::is_interrupted()) {
      console.remark("interrupted");
    } else if (grammar && !line->empty()) {
      Sentences typed(Sentence{*line, tally.sentences + 1});
      tally.add(parse_all(each, *grammar, constraints, typed, console));
    }
  }
  return tally;
}

}  // namespace ffddm
