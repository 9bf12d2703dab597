// Reads the console's files: any grammar, and programs, whose names end in `.cup`.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ffddm/grammar.hpp"
#include "src/console/theory.hpp"

namespace ffddm::query {

/// A goal or a command.
struct Statement {
  std::shared_ptr<const Source> source;
  PrologTerm term;
};

struct Loaded {
  std::optional<Grammar> grammar;
  std::vector<Clause> clauses;
  /// By `:- dynamic`.
  std::vector<Key> declared;
  /// To be run once all the files are loaded.
  std::vector<Statement> directives;
  /// Included files too.
  std::vector<std::string> files;
  std::vector<Diagnostic> warnings;
};

/// Throws InputError and LimitError.
Loaded load_files(const std::vector<std::string>& files, const std::string& encoding);

/// Whether the text ends in the middle of a term or a comment.
bool is_unfinished(std::string_view text);

}  // namespace ffddm::query
