// `ffddmc check`: a grammar's errors, warnings and lint. Warnings alone do not make it fail.
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/program/grammar_files.hpp"

namespace ffddm {

Exit run(const CheckCommand& command, Console& console) {
  CompileOptions options = command.options;
  options.lint = true;
  load_grammar(command.grammars, options, console);
  return Exit::done;
}

}  // namespace ffddm
