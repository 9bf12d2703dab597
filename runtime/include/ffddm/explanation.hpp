// Why a sentence has no parse, as plain data. Everything is in the names of the grammar's source.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace ffddm {

struct Explanation {
  /// A word or phrase of the chart.
  struct Phrase {
    /// It covers `tokens` from `start` up to `end`.
    std::size_t start = 0;
    std::size_t end = 0;
    /// Empty for a word that is written among a rule's daughters, or that the grammar lacks.
    std::string label;
    /// Empty for a word.
    std::string rule;
    std::string words;
  };

  /// An equation or a macro call of the grammar.
  struct Source {
    /// Empty, with line 0 and no text, if the grammar is compiled.
    std::string file;
    std::size_t line = 0;
    std::string text;
    /// What it is part of: `rule clause`, `word "he"`, `macro not3s`, `constraint on finite`,
    /// `defstart`.
    std::string owner;
  };

  /// One of two values that do not unify.
  struct Side {
    /// As FF-DDM writes it: `<np agr num>`.
    std::string path;
    /// `sing`, `{1st 2nd}`, `[agr]`.
    std::string value;
    /// The words that it comes from; empty if it comes from the rule.
    std::string words;
    /// The equation that gave the value, then the macro calls that led to it, from the inside out.
    std::vector<Source> sources;
  };

  /// Why some conditions cannot hold.
  struct Failure {
    enum class Kind {
      clash,        ///< `left` does not unify with `right`.
      disjunction,  ///< Each of the `alternatives` fails, of `macro` or else of an `or`.
      other,        ///< `reason` says why.
    };

    Kind kind = Kind::clash;
    /// The condition that fails.
    Source at;
    Side left;
    Side right;
    std::string macro;
    std::vector<Failure> alternatives;
    /// How many more alternatives fail than are listed.
    std::size_t more_alternatives = 0;
    std::string reason;
  };

  struct Daughter {
    /// The rule's name for it; empty for a word written in the rule.
    std::string variable;
    Phrase phrase;
  };

  /// A rule that nearly applies to adjacent phrases, or a phrase that is nearly a sentence.
  struct Miss {
    /// Empty when it is `defstart` that fails, on the only daughter.
    std::string rule;
    /// The mother's variable.
    std::string label;
    /// Where the rule is. Its text is `s -> np vp`.
    Source at;
    std::size_t start = 0;
    std::size_t end = 0;
    std::vector<Daughter> daughters;
    /// At least one.
    std::vector<Failure> failures;
    /// The sentence would parse if the rule applied here.
    bool completes = false;
    /// What the grammar's notation calls a macro.
    std::string macro_word = "macro";
  };

  std::vector<std::string> tokens;
  /// The chart, by start and then end, without repeats or empty phrases.
  std::vector<Phrase> phrases;
  /// The fewest phrases that cover the sentence, from left to right.
  std::vector<Phrase> cover;
  /// Best first.
  std::vector<Miss> misses;
  /// Remarks for the reader, a sentence each, such as that the search was cut short.
  std::vector<std::string> notes;
  /// Why the lexical rules do not make a word that is unknown or guessed, a sentence each.
  std::vector<std::string> words;
};

}  // namespace ffddm
