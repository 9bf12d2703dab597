// The grammar that a command line names.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "ffddm/compiler.hpp"
#include "ffddm/model.hpp"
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

/// Nobody asked for it, so the grammar is of use without it.
inline Model own_model(const Grammar& grammar, const Console& console) {
  try {
    Model model = Model::named_by(grammar).value_or(Model());
    console.tell(model.warnings());
    return model;
  } catch (const InputError& error) {
    Diagnostic warning = error.diagnostics().front();
    warning.severity = Diagnostic::Severity::warning;
    warning.message += "; the trees are not ranked by the grammar's model";
    console.tell(std::vector{warning});
    return {};
  }
}

/// The model in a file, or without one the grammar's own.
inline Model load_model(const std::string& file, const Grammar& grammar, const Console& console) {
  if (file.empty()) {
    return own_model(grammar, console);
  }
  Model model = Model::load(file, grammar);
  console.tell(model.warnings());
  return model;
}

}  // namespace ffddm
