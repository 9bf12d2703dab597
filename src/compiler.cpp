// The compiler's steps in order: read, check, translate, reduce.
#include "ffddm/compiler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/formats/forms.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "src/analysis/lint/lint.hpp"
#include "src/compile/check/check.hpp"
#include "src/compile/reduce/expand.hpp"
#include "src/compile/reduce/reduce.hpp"
#include "src/compile/source.hpp"
#include "src/compile/translate/impossible.hpp"
#include "src/compile/translate/translate.hpp"
#include "src/readers/grammar_reader.hpp"
#include "src/syntax/layout.hpp"

namespace ffddm {
namespace {

using syntax::Kind;

/// A grammar of macros alone is of use in queries, so having no words is only a warning.
void check_not_empty(const syntax::Tree& tree, const std::string& name, syntax::Report& report) {
  const auto is_word = [](const syntax::Node& node) {
    return node.kind == Kind::word || node.kind == Kind::terminal;
  };
  if (tree.nodes().empty()) {
    report.add({.file = name, .message = "the grammar is empty"});
  } else if (std::ranges::none_of(tree.nodes(), is_word)) {
    report.add({.severity = Diagnostic::Severity::warning,
                .file = name,
                .message = "the grammar has no words; add some with defword"});
  }
}

/// A limit is told with the place of the definition that reached it.
Reduction reduce_source(const GrammarSource& source, const CompileOptions& options) {
  const translate::Translation& translation = source.translation;
  const std::size_t max_bytes = options.limits.max_memory_bytes;
  try {
    return options.reduce ? reduce(translation.program, translation.scaffolding, max_bytes)
                          : drop_impossible(translation.program, max_bytes);
  } catch (const ClauseLimit& limit) {
    const syntax::Node* node = translation.origins[limit.clause()].node;
    if (node == nullptr) {
      throw;
    }
    const bool has_name =
        node->kind == Kind::rule || node->kind == Kind::word || node->kind == Kind::macro;
    throw LimitError(fmt::format("{}: {} is too large: {}", source.report.place_of(node->at),
                                 has_name ? syntax::quote(source.tree.text(node->name)) : "this",
                                 limit.what()));
  }
}

/// `name` is that of the first file.
Program to_program(GrammarSource& source, const std::string& name, const CompileOptions& options) {
  auto& [tree, report, translation, impossible] = source;
  check::Declarations declarations = check::check(tree, report);
  if (!report.has_errors()) {
    check_not_empty(tree, name, report);
  }
  report.throw_if_errors();

  translation = translate::translate(tree, declarations, report);
  report.throw_if_errors();

  Reduction reduction = reduce_source(source, options);
  translate::warn_of_impossible(tree, translation, reduction.impossible, report);
  if (options.lint) {
    lint::lint(tree, declarations, translation, reduction, report);
  }
  impossible = std::move(reduction.impossible);
  return std::move(reduction.program);
}

std::vector<std::string> dropped_words(const GrammarSource& source) {
  std::vector<std::string> words;
  for (const ClauseId clause : source.impossible) {
    const syntax::Node* form = source.translation.origins[clause].node;
    if (form != nullptr && form->kind == Kind::word) {
      words.push_back(fold_case(source.tree.text(form->name)));
    }
  }
  std::ranges::sort(words);
  return words;
}

template <typename Read>
Compilation compile_source(const std::string& name, const CompileOptions& options, Read read) {
  auto source = std::make_shared<GrammarSource>();
  {
    syntax::GrammarReader reader(source->tree, source->report, options.encoding);
    read(reader);
    reader.finish();
  }
  Program program = to_program(*source, name, options);
  std::vector<Diagnostic> warnings = source->report.diagnostics();
  std::vector<std::string> sources;
  for (const syntax::Source& read_file : source->report.sources()) {
    sources.push_back(read_file.file.name());
  }
  std::vector<std::string> dropped = dropped_words(*source);
  // The text and the tree are freed before the grammar is indexed.
  if (!options.keep_source || options.expand_disjunctions) {
    source.reset();
  }
  if (options.expand_disjunctions) {
    program = expand_disjunctions(program);
  }
  return {make_grammar(std::move(program), std::move(source), std::move(dropped)),
          std::move(warnings), std::move(sources)};
}

Compilation loaded(Grammar grammar, const std::string& name, const CompileOptions& options) {
  std::vector<Diagnostic> warnings;
  if (options.lint) {
    warnings = lint::lint_compiled(grammar, name);
  }
  if (options.expand_disjunctions) {
    grammar = make_grammar(expand_disjunctions(program_of(grammar)));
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
  return "Imported from " + syntax::join(names, "and") + ".";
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
  if (files.size() > 1) {
    return compile_source(name, options, [&](syntax::GrammarReader& reader) {
      for (const auto& file : files) {
        reader.read_file(file);
      }
    });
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
  GrammarSource source;
  syntax::GrammarReader reader(source.tree, source.report, encoding);
  for (const auto& file : files) {
    reader.read_file(file);
  }
  reader.finish();
  to_program(source, files.front().string(), {});
  return {syntax::lay_out(source.tree, origin(source.report)), source.report.diagnostics()};
}

}  // namespace ffddm
