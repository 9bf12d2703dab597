// The public ways into the compiler. They tell source from LCGR, and run the passes on source.
#include "ffddm/compiler.hpp"

#include <utility>

#include "runtime/base/files.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "src/analysis/lint/lint.hpp"
#include "src/compile/reduce/expand.hpp"
#include "src/compile/reduce/restart.hpp"
#include "src/passes.hpp"
#include "src/readers/examples.hpp"
#include "src/syntax/layout.hpp"

namespace ffddm {
namespace {

Compilation loaded(Grammar grammar, const std::string& name, const CompileOptions& options) {
  std::vector<Diagnostic> warnings;
  if (options.lint) {
    warnings = lint::lint_compiled(grammar, name);
  }
  if (!options.start.empty()) {
    grammar = make_grammar(with_start(program_of(grammar), options.start, name));
  }
  if (options.expand_disjunctions) {
    grammar = make_grammar(expand_disjunctions(program_of(grammar)), {.is_expanded = true});
  }
  return {std::move(grammar), std::move(warnings)};
}

template <typename File>
void require_some(const std::vector<File>& files) {
  if (files.empty()) {
    throw file_error("<grammar>", "no grammar file was named");
  }
}

/// Without folders, so that the text is the same wherever it is made.
std::string origin(const syntax::Report& report) {
  std::vector<std::string> names;
  for (const syntax::Source& source : report.sources()) {
    names.push_back(std::filesystem::path(source.file.name()).filename().string());
  }
  return "Imported from " + join(names, "and") + ".";
}

Compilation compile_in_memory(const std::vector<SourceText>& texts, const CompileOptions& options) {
  const std::string name(texts.front().name);
  const std::string_view bytes = texts.front().bytes;
  if (texts.size() == 1 && (looks_like_binary(bytes) || looks_like_lcgr(bytes))) {
    return loaded(Grammar::from_lcgr(bytes, name), name, options);
  }
  return compile_source(name, options, [&](syntax::GrammarReader& reader) {
    for (const SourceText& text : texts) {
      reader.read(text.name, text.bytes);
    }
  });
}

Compilation compile_files(const std::vector<std::filesystem::path>& files,
                          const CompileOptions& options) {
  const std::string name = files.front().string();
  if (files.size() > 1 || syntax::names_example(files.front())) {
    return compile_source(name, options, [&](auto& reader) { reader.read_files(files); });
  }
  if (const std::optional<Grammar> mapped = map_binary(files.front())) {
    return loaded(*mapped, name, options);
  }
  // The file may be a pipe, which can be read only once.
  std::string bytes = read_bytes(files.front());
  if (looks_like_binary(bytes) || looks_like_lcgr(bytes)) {
    return loaded(Grammar::from_lcgr(bytes, name), name, options);
  }
  return compile_source(name, options, [&](syntax::GrammarReader& reader) {
    reader.read(files.front(), std::string(std::move(bytes)));
  });
}

}  // namespace

Compilation compile(const std::vector<std::filesystem::path>& files,
                    const CompileOptions& options) {
  require_some(files);
  return within(options.limits, "compiling", [&] { return compile_files(files, options); });
}

Compilation compile_texts(const std::vector<SourceText>& texts, const CompileOptions& options) {
  require_some(texts);
  return within(options.limits, "compiling", [&] { return compile_in_memory(texts, options); });
}

Compilation compile_text(std::string_view text, const CompileOptions& options,
                         const std::string& name) {
  return compile_texts({{name, text}}, options);
}

Import import_grammar(const std::vector<std::filesystem::path>& files,
                      const std::string& encoding) {
  require_some(files);
  const CompileOptions options{.encoding = encoding};
  Unit unit{files.front().string(), options, [&](auto& reader) { reader.read_files(files); }};
  run_passes(unit, "reduce");
  return {syntax::lay_out(unit.source->tree, origin(unit.source->report)), unit.warnings};
}

}  // namespace ffddm
