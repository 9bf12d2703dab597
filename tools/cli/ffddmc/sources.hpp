// Knows a grammar's source files by their names, so that no output replaces one.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "runtime/base/files.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

/// Whether the name is that of FF-DDM, NLTK or PATR-II text.
bool is_grammar_source(const std::filesystem::path& file);

/// Throws InputError if `output` is one of the inputs, or a source or a suite that exists: a
/// grammar may include it, or find it as its lexicon. `replaceable` is an extension to let through.
void refuse_to_overwrite(const std::string& output, std::span<const std::string> inputs,
                         std::string_view replaceable = {});

/// `-` is standard output.
inline void write_output(const std::string& output, std::string_view bytes, Console& console) {
  output == "-" ? console.write(bytes) : replace_file(output, bytes);
}

}  // namespace ffddm
