// `ffddmc compile` writes a grammar as LCGR. `ffddmc check` compiles it with the lint instead.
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
  refuse_to_overwrite(command.output, Output::lcgr, command.grammars);
  write_output(command.output, compiled(command, console), console);
  return Exit::done;
}

// Warnings alone do not make it fail.
Exit run(const CheckCommand& command, Console& console) {
  CompileOptions options = command.options;
  options.lint = true;
  load_grammar(command.grammars, options, console);
  return Exit::done;
}

}  // namespace ffddm
