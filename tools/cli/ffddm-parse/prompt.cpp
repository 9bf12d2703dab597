#include "tools/cli/ffddm-parse/prompt.hpp"

#include "ffddm/compiler.hpp"
#include "tools/cli/ffddm-parse/jobs.hpp"
#include "tools/cli/program/line_editor.hpp"
#include "tools/cli/program/watched_files.hpp"

namespace ffddm {
namespace {

/// The grammar and the constraints as their files are now. While they have errors there is no
/// grammar, since answers from an older one would mislead.
class LiveGrammar {
 public:
  LiveGrammar(const ParseCommand& command, const std::vector<std::string>& files,
              const std::function<Grammar()>& built_in, const Console& console)
      : command_(command), files_(files), built_in_(built_in), console_(console) {}

  [[nodiscard]] const std::optional<Grammar>& current() const { return grammar_; }
  [[nodiscard]] const Constraints& constraints() const { return constraints_; }

  void open() {
    if (all_exist(files_) && all_exist(command_.constraints)) {
      try_to_load();
    } else {
      load();  // Throws: a wrong name is mended on the command line, not in an editor.
    }
  }

  /// After an error it always tries again: the cure may be a file that was not there to watch.
  void refresh() {
    if (!grammar_ || watched_.changed()) {
      try_to_load();
      if (grammar_) {
        console_.remark("reloaded " + what());
      }
    }
  }

 private:
  [[nodiscard]] std::string what() const {
    return command_.constraints.empty() ? "the grammar" : "the grammar and its constraints";
  }

  void load() {
    grammar_.reset();
    const auto start = WatchedFiles::Clock::now();
    const Compilation compilation =
        files_.empty() ? Compilation{built_in_()}
                       : compile({files_.begin(), files_.end()}, compile_options(command_));
    console_.tell(compilation.warnings);
    constraints_ = prepare(command_, compilation.grammar, console_);
    std::vector<std::string> read = compilation.sources.empty() ? files_ : compilation.sources;
    read.insert(read.end(), command_.constraints.begin(), command_.constraints.end());
    watched_ = WatchedFiles(read, start);
    grammar_ = compilation.grammar;
  }

  void try_to_load() {
    try {
      load();
      return;
    } catch (const InputError& error) {
      console_.tell(error.diagnostics());
    } catch (const LimitError& error) {
      console_.remark(std::string("limit reached: ") + error.what());
    }
    console_.remark(command_.constraints.empty()
                        ? "nothing can be parsed until the grammar is fixed; Enter reads it again"
                        : "nothing can be parsed until that is fixed; Enter reads the files again");
  }

  const ParseCommand& command_;
  const std::vector<std::string>& files_;
  const std::function<Grammar()>& built_in_;
  const Console& console_;
  std::optional<Grammar> grammar_;
  Constraints constraints_;
  WatchedFiles watched_;
};

}  // namespace

bool wants_prompt(const ParseCommand& command) {
  return !command.dialogue && command.sentences.empty() && command.input == "-" && is_at_terminal();
}

Tally run_prompt(const ParseCommand& command, const std::vector<std::string>& files,
                 const std::function<Grammar()>& built_in, Console& console) {
  LiveGrammar grammar(command, files, built_in, console);
  grammar.open();
  ParseCommand each = command;
  each.jobs = 1;
  each.parser.limits.interrupted = LineEditor::is_interrupted;
  console.remark("type a sentence; Ctrl-C interrupts, Ctrl-D ends");

  LineEditor editor("ffddm-parse", "history");
  Tally tally;
  while (!console.closed()) {
    const std::optional<std::string> line = editor.read("ffddm> ");
    if (!line) {
      break;
    }
    if (LineEditor::is_interrupted() && line->empty()) {
      continue;
    }
    grammar.refresh();
    const std::optional<Grammar>& current = grammar.current();
    if (LineEditor::is_interrupted()) {
      console.remark("interrupted");
    } else if (current && !line->empty()) {
      Sentences typed(Sentence{*line, tally.sentences + 1});
      tally.add(parse_all(each, *current, grammar.constraints(), typed, console));
    }
  }
  return tally;
}

}  // namespace ffddm
