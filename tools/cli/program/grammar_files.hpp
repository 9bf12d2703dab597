// The grammar that a command line names.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "ffddm/compiler.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

/// The time for compiling, given that for each sentence. A very short limit is meant for those.
inline Limits compiling_limits(const Limits& each_sentence) {
  constexpr double kLeastSeconds = 0.1;
  const double seconds = each_sentence.timeout_seconds;
  return {.timeout_seconds = seconds > 0 ? std::max(seconds, kLeastSeconds) : 0};
}

/// Compiles or loads the files, in whatever form they are, and shows the warnings.
inline Grammar load_grammar(const std::vector<std::string>& files, const CompileOptions& options,
                            const Console& console) {
  const Compilation compilation = compile({files.begin(), files.end()}, options);
  console.tell(compilation.warnings);
  return compilation.grammar;
}

}  // namespace ffddm
