// Compiling grammars to LCGR, and reading constraints.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/choices.hpp"
#include "ffddm/error.hpp"
#include "ffddm/grammar.hpp"
#include "ffddm/limits.hpp"

namespace ffddm {

struct CompileOptions {
  /// Without reduction the clauses are those of the translation, one goal for each step of a path.
  bool reduce = true;
  /// Multiplies every disjunction out into separate rules and entries: a baseline.
  bool expand_disjunctions = false;
  /// The encoding of the files; detected when empty.
  std::string encoding;
  /// The grammar holds on to its source, so that explanations can give files and lines.
  bool keep_source = false;
  /// Also warns of dead rules, unused names and likely typos, which may take seconds.
  bool lint = false;
  /// The memory is that of the clauses once they are reduced.
  Limits limits;
  /// If not empty, a parse is a tree with this label at its root, whatever the grammar's own start.
  std::string start;
};

struct Compilation {
  Grammar grammar;
  std::vector<Diagnostic> warnings;
  /// The source files that were read, included ones too. None when LCGR was loaded.
  std::vector<std::string> sources;
};

/// Compiles files that together make one grammar, or loads one file of LCGR. Throws InputError
/// with every error and warning found, or LimitError. `@english` in a file's place is that example.
Compilation compile(const std::vector<std::filesystem::path>& files,
                    const CompileOptions& options = {});

/// A file that is in memory. Its name appears in messages, its extension tells the notation as a
/// file's would, and what it includes is sought beside it.
struct SourceText {
  std::string_view name;
  std::string_view bytes;
};

/// The same from memory. A text that another includes is found if it comes before that one.
Compilation compile_texts(const std::vector<SourceText>& texts, const CompileOptions& options = {});

/// The same for one text.
Compilation compile_text(std::string_view text, const CompileOptions& options = {},
                         const std::string& name = "<grammar>");

struct Import {
  std::string text;
  std::vector<Diagnostic> warnings;
};

/// The grammar in these files, whatever their notation, as one FF-DDM text to go on editing. It is
/// compiled first, so this throws and warns as `compile` does. The encoding is detected when empty.
Import import_grammar(const std::vector<std::filesystem::path>& files,
                      const std::string& encoding = {});

/// Reads constraints on a grammar's parses. Throws InputError with every error found, or
/// LimitError. The encoding is detected when empty.
Constraints read_constraints(const std::vector<std::filesystem::path>& files,
                             const Grammar& grammar, const std::string& encoding = {});

/// The same from UTF-8 in memory. `name` stands for the file in messages.
Constraints constraints_from_text(std::string_view text, const Grammar& grammar,
                                  const std::string& name = "<constraints>");

}  // namespace ffddm
