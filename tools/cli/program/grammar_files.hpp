// The grammar that a command line names.
#pragma once

#include <string>
#include <vector>

#include "ffddm/compiler.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

/// Compiles or loads the files, in whatever form they are, and shows the warnings.
inline Grammar load_grammar(const std::vector<std::string>& files, const CompileOptions& options,
                            const Console& console) {
  const Compilation compilation = compile({files.begin(), files.end()}, options);
  console.tell(compilation.warnings);
  return compilation.grammar;
}

}  // namespace ffddm
