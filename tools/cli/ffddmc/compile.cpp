// `ffddmc compile`: a grammar as LCGR, on standard output or in a file.
#include "runtime/base/files.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/sources.hpp"
#include "tools/cli/program/grammar_files.hpp"

namespace ffddm {
namespace {

Form form_of(const std::string& file) {
  if (extension_of(file) == ".lcgrb") {
    return Form::binary;
  }
  return extension_of(file) == ".json" ? Form::json : Form::text;
}

}  // namespace

Exit run(const CompileCommand& command, Console& console) {
  const bool to_file = command.output != "-";
  if (to_file) {
    refuse_to_overwrite(command.output, command.grammars);
  }
  const Grammar grammar = load_grammar(command.grammars, command.options, console);
  const std::string bytes = grammar.to_lcgr(command.form.value_or(form_of(command.output)));
  if (to_file) {
    replace_file(command.output, bytes);
  } else {
    console.write(bytes);
  }
  return Exit::done;
}

}  // namespace ffddm
