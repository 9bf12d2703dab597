// The compiler is a list of passes, which passes.cpp names and runs in order.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/compile/reduce/reduce.hpp"
#include "src/compile/source.hpp"
#include "src/readers/grammar_reader.hpp"

namespace ffddm {

/// A grammar on its way through the passes. Each pass fills in the members after the last one's.
struct Unit {
  /// That of the first file.
  std::string name;
  const CompileOptions& options;
  /// Gives the reader the grammar's files.
  std::function<void(syntax::GrammarReader&)> feed;

  std::shared_ptr<GrammarSource> source = std::make_shared<GrammarSource>();
  std::optional<check::Declarations> declarations;
  std::optional<Reduction> reduction;

  std::vector<Diagnostic> warnings;
  std::vector<std::string> files;
  std::vector<std::string> dropped_words;
  Notation notation = Notation::ffddm;
  std::optional<Grammar> grammar;
  std::size_t passes_done = 0;
};

std::vector<std::string> pass_names();

/// Runs the passes that the options ask for, up to the one of this name or else to the end. Another
/// call goes on from there. Throws InputError and LimitError.
void run_passes(Unit& unit, std::string_view last = {});

/// Runs them all on what `feed` gives the reader.
Compilation compile_source(const std::string& name, const CompileOptions& options,
                           std::function<void(syntax::GrammarReader&)> feed);

struct Dump {
  std::string text;
  std::vector<Diagnostic> warnings;
};

/// The grammar in these files as it stands after a pass: FF-DDM before the translation, and LCGR
/// text from then on.
Dump dump_after(std::string_view pass, const std::vector<std::filesystem::path>& files,
                const CompileOptions& options);

}  // namespace ffddm
