// `ffddmc import`: a grammar in any notation as FF-DDM, on standard output or in a file.
#include "runtime/base/files.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/sources.hpp"

namespace ffddm {

Exit run(const ImportCommand& command, Console& console) {
  const bool to_file = command.output != "-";
  if (to_file) {
    refuse_to_overwrite(command.output, command.files, ".ffddm");
  }
  const Import imported =
      import_grammar({command.files.begin(), command.files.end()}, command.encoding);
  console.tell(imported.warnings);
  if (to_file) {
    replace_file(command.output, imported.text);
  } else {
    console.write(imported.text);
  }
  return Exit::done;
}

}  // namespace ffddm
