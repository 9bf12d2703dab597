#include "tools/cli/ffddmc/sources.hpp"

#include <algorithm>
#include <system_error>

#include "runtime/base/diagnostic.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "src/readers/examples.hpp"

namespace ffddm {

namespace {

bool has_extension_of(Output kind, const std::string& extension) {
  if (kind == Output::lcgr) {
    return extension == ".lcgr" || extension == ".lcgrb" || extension == ".json";
  }
  return extension == (kind == Output::ffddm   ? ".ffddm"
                       : kind == Output::model ? ".model"
                                               : ".xml");
}

bool has_content_of(Output kind, const std::filesystem::path& file) {
  std::string bytes;
  InputFile(file).read_some(bytes);
  const std::string_view opening = std::string_view(bytes).substr(0, 200);
  const bool is_model = opening.find(R"("ffddm_model")") != std::string_view::npos;
  if (kind == Output::model || is_model) {
    return kind == Output::model && is_model;
  }
  if (kind == Output::junit) {
    return opening.starts_with("<?xml") && opening.find("<testsuite") != std::string_view::npos;
  }
  const bool is_dump = opening.starts_with(";") && opening.find("After the pass") < 6;
  return kind == Output::ffddm ? opening.starts_with(";") && opening.find("Imported from") < 6
                               : is_dump || looks_like_binary(bytes) || looks_like_lcgr(bytes);
}

/// Whether the name is that of FF-DDM, NLTK, PATR-II or TDL text.
bool is_grammar_source(const std::filesystem::path& file) {
  const std::string extension = extension_of(file);
  return extension == ".ffddm" || extension == ".cfg" || extension == ".fcfg" ||
         extension == ".pcfg" || extension == ".grm" || extension == ".lex" || extension == ".tdl";
}

}  // namespace

std::pair<std::vector<std::string>, std::vector<std::string>> split_arguments(
    const std::string& first, const std::vector<std::string>& others) {
  const auto rest = std::find_if_not(others.begin(), others.end() - 1, [](const std::string& name) {
    return is_grammar_source(name) || syntax::names_example(name);
  });
  std::vector<std::string> files{first};
  files.insert(files.end(), others.begin(), rest);
  return {files, {rest, others.end()}};
}

void refuse_to_overwrite(const std::string& output, Output kind,
                         std::span<const std::string> inputs) {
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
  if (std::filesystem::is_regular_file(file, missing) &&
      !std::filesystem::is_empty(file, missing) && !is_open_descriptor(output) &&
      !has_extension_of(kind, extension_of(file)) &&
      (is_grammar_source(file) || !has_content_of(kind, file))) {
    throw file_error(
        output,
        "the output would overwrite a file of another kind; name another file, or remove that one");
  }
}

}  // namespace ffddm
