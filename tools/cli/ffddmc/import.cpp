// `ffddmc import`: a grammar in any notation as FF-DDM, on standard output or in a file.
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/sources.hpp"

namespace ffddm {

Exit run(const ImportCommand& command, Console& console) {
  refuse_to_overwrite(command.output, Output::ffddm, command.files);
  const Import imported =
      import_grammar({command.files.begin(), command.files.end()}, command.encoding);
  console.tell(imported.warnings);
  write_output(command.output, imported.text, console);
  return Exit::done;
}

}  // namespace ffddm
