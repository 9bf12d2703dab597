// What stands behind a Parse.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ffddm/parser.hpp"
#include "runtime/base/internals.hpp"
#include "runtime/forest/forest.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/words/tokenizer.hpp"

namespace ffddm {

struct Annotation;
class SpareWorkbench;

struct Parse::Data {
  Grammar grammar;
  std::string sentence;
  Status status = Status::no_parse;
  std::string count = "0";
  std::vector<std::string> tokens;
  std::vector<UnknownWord> unknown_words;
  std::vector<UnknownWord> guessed_words;
  std::vector<std::string> warnings;
  std::string limit;
  Statistics statistics;
  /// Complete only when the status is `parsed`, or it has some trees.
  Forest forest;
  /// The caller gave the tokens.
  bool is_split = false;
  /// How the sentence was split otherwise.
  Tokens splitting = Tokens::forgiving;
  Guessing guessing = Guessing::on;
  /// Null unless an analyser gave the tokens.
  std::shared_ptr<const std::vector<Token>> analysed;
  /// Null unless a pattern has matched.
  std::shared_ptr<const Additions> additions;
  Model model;
  /// The sentence has parses, but constraints removed the last of them.
  bool is_inconsistent = false;
  /// The forest has infinitely many parses, but not all of them.
  bool is_partial = false;
  /// The status is `limit`, and yet there is a forest. It has only some of the parses, or too many
  /// trees to check them all for idioms. Each tree is checked for those as it is listed.
  bool has_some_trees = false;
  /// If it is idioms that left no parse, the sentence's idiomatic predicates.
  std::vector<std::string> stray_predicates;
  /// Set once constraints have narrowed the forest.
  std::shared_ptr<const Annotation> annotation;
  /// Null unless the chart was over graphs. What other trees show might depend on earlier ones.
  std::shared_ptr<SpareWorkbench> workbench;

  void stop_at_limit(std::string_view which) {
    status = Status::limit;
    count = "?";
    limit = which;
  }

  [[nodiscard]] bool is_weighted() const {
    return Internals::data(model) != nullptr || !program_of(grammar).weights.empty();
  }

  /// The sentence's words, by whichever way it came. Throws LimitError.
  [[nodiscard]] Lattice read_with(Tokenizer& tokenizer) const {
    if (analysed) {
      return tokenizer.take(*analysed, splitting);
    }
    return is_split ? tokenizer.look_up(tokens) : tokenizer.split(sentence, splitting);
  }
};

/// Whether `explain_failure` takes it.
inline bool can_be_explained(const Parse& parse) {
  return parse.status() == Status::unknown_word
             ? !program_of(parse.grammar()).lexical_rules.empty()
             : parse.status() == Status::no_parse && !data_of(parse).is_inconsistent;
}

}  // namespace ffddm
