#include "tools/cli/ffddmc/sources.hpp"

#include <system_error>

#include "runtime/base/diagnostic.hpp"

namespace ffddm {

bool is_grammar_source(const std::filesystem::path& file) {
  const std::string extension = extension_of(file);
  return extension == ".ffddm" || extension == ".cfg" || extension == ".fcfg" ||
         extension == ".grm" || extension == ".lex";
}

void refuse_to_overwrite(const std::string& output, std::span<const std::string> inputs,
                         std::string_view replaceable) {
  if (output == "-") {
    return;
  }
  std::error_code missing;
  for (const std::string& input : inputs) {
    if (std::filesystem::equivalent(input, output, missing)) {
      throw file_error(output, "the output would overwrite an input; name another file");
    }
  }
  const std::filesystem::path file = std::filesystem::canonical(output, missing);
  if (extension_of(file) == ".suite" ||
      (is_grammar_source(file) && extension_of(file) != replaceable)) {
    throw file_error(output,
                     "the output would overwrite a grammar's source or a suite; name another file");
  }
}

}  // namespace ffddm
