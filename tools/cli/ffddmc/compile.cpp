// `ffddmc compile`: a grammar as LCGR, on standard output or in a file.
#include "runtime/base/files.hpp"
#include "src/passes.hpp"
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

std::string compiled(const CompileCommand& command, const Console& console) {
  if (command.dump_after.empty()) {
    return load_grammar(command.grammars, command.options, console)
        .to_lcgr(command.form.value_or(form_of(command.output)));
  }
  const Dump dump = dump_after(command.dump_after,
                               {command.grammars.begin(), command.grammars.end()}, command.options);
  console.tell(dump.warnings);
  return dump.text;
}

}  // namespace

Exit run(const CompileCommand& command, Console& console) {
  const bool to_file = command.output != "-";
  if (to_file) {
    refuse_to_overwrite(command.output, command.grammars);
  }
  const std::string bytes = compiled(command, console);
  if (to_file) {
    replace_file(command.output, bytes);
  } else {
    console.write(bytes);
  }
  return Exit::done;
}

}  // namespace ffddm
