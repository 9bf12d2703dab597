// A constraint as it was written, with its names looked up in the grammar.
//
//   for all X: X.form = on implies X.governor.cat = n
//
//   every(X, any_of(not(equal(form of X, {on})), must_be(<cat> of the governor of X, {n})))
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ffddm/choices.hpp"
#include "runtime/base/internals.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

/// One side of a test.
struct Operand {
  enum class Kind {
    constant,
    // Numbers
    position,
    last,
    entry,
    // Symbols
    form,
    label,
    relation,
    /// The value at `path` in the word's entry.
    feature,
  };

  Kind kind = Kind::constant;
  /// A constant is any one of these numbers or symbols, which are sorted. A type brings its
  /// subtypes, and the root's relation is kNo.
  std::vector<std::int64_t> values;

  /// The word is a variable's, counted from the outermost, or else the one at `position`.
  std::optional<std::uint32_t> variable;
  std::uint32_t position = 0;
  /// How many times to go on from there to the governor.
  std::uint32_t governors = 0;
  std::vector<std::string> path;
  /// Added to a number.
  std::int64_t offset = 0;
};

struct Formula {
  enum class Kind {
    all_of,
    any_of,
    negation,
    /// Its one part holds with the next variable bound to each word.
    every,
    // Tests
    equal,
    less,
    /// Of features: every reading of the entry has the value, and some reading has.
    must_be,
    may_be,
    /// Its operands are the first token, the last, and perhaps the labels.
    span,
    /// The same with the names of rules.
    rule,
    /// Its operands hold, for each node in preorder, its rule's name or kNo for a word, and its
    /// number of daughters. They make one whole tree.
    derivation,
  };

  Kind kind = Kind::all_of;
  std::vector<Formula> parts;
  std::vector<Operand> operands;
  /// Where a test of features stands, if it does not say which readings it means.
  std::optional<Diagnostic> warning_at;
};

/// Sentences with the same such text have the same parses.
inline std::string exact_text(std::string_view sentence) {
  return compose(normalize_spaces(sentence));
}

struct Statement {
  /// All but the count.
  Inconsistency source;
  /// The tokens of the only sentence that it is about.
  std::optional<std::vector<std::string>> sentence;
  /// Its text, as `exact_text` gives it. That text is the sentence however it is split.
  std::string text;
  /// Another text with the same tokens is not.
  bool is_exact = false;
  Formula formula;
  /// It puts the parses that satisfy it first, and removes none.
  bool is_preference = false;

  /// `exact` is the sentence as `exact_text` gives it.
  [[nodiscard]] bool is_about(std::string_view exact,
                              const std::vector<std::string>& tokens) const {
    return !sentence || text == exact || (!is_exact && *sentence == tokens);
  }
  [[nodiscard]] Diagnostic warning(std::string message) const {
    return {Diagnostic::Severity::warning, source.file, source.line, 1, std::move(message)};
  }
};

struct Constraints::Data {
  Grammar grammar;
  std::vector<Statement> statements;
  /// About the files, whatever the sentence.
  std::vector<Diagnostic> warnings;
};

}  // namespace ffddm
