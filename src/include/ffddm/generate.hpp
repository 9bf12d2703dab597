// The sentences of a grammar: all of them, a random sample, or those with some meaning. And the
// forms of one word.
//
// A sentence is one or more tokens with a space between them, in any script. Each is given once,
// and the order depends on nothing but the grammar, the options and the version of ffddm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/grammar.hpp"
#include "ffddm/limits.hpp"
#include "ffddm/model.hpp"

namespace ffddm {

struct GenerateOptions {
  std::optional<std::uint32_t> max_words;
  /// With a seed the sentences come in a random order, and without one shortest first.
  std::optional<std::uint64_t> seed;
  /// For all the sentences together.
  Limits limits;
};

/// Gives sentences to `take` until that returns false or none is left. Throws LimitError.
void generate_sentences(const Grammar& grammar, const std::function<bool(std::string_view)>& take,
                        const GenerateOptions& options = {});

struct GeneratorOptions {
  std::optional<std::uint32_t> max_words;
  /// The time is for each call, of a Generator or of its Realizations.
  Limits limits;
  /// Its weights multiply the grammar's.
  Model model;
};

/// The sentences that have a meaning: the heaviest first, and then the shortest.
class Realizations {
 public:
  /// Throws LimitError, after which there are no more. What it gave until then is right.
  std::optional<std::string> next();
  /// What has narrowed the search. Once `next` has ended without a sentence, the last of these
  /// names the part of the meaning that nothing expresses.
  [[nodiscard]] const std::vector<std::string>& remarks() const;

  Realizations(Realizations&& other) noexcept;
  Realizations& operator=(Realizations&& other) noexcept;
  ~Realizations();

 private:
  friend class Generator;
  struct State;
  explicit Realizations(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

/// Generates from meanings, as docs/generation.md describes. It owns a cache that makes later
/// meanings faster, so it and its Realizations are for one thread at a time. A meaning or a path
/// that cannot be read is an InputError.
class Generator {
 public:
  /// Throws std::invalid_argument if the model was loaded for another grammar.
  explicit Generator(Grammar grammar, const GeneratorOptions& options = {});

  /// The value is written as in a grammar, or as in the parser's JSON. The path has features with
  /// spaces between; by default it is `sem`.
  Realizations from_value(std::string_view value, std::string_view path = {});
  /// From one SimpleMRS.
  Realizations from_mrs(std::string_view mrs);
  /// From each meaning of the sentence. Without a path, that is its MRS if the grammar has one.
  Realizations paraphrase(std::string_view sentence, std::string_view path = {});

  /// Opaque.
  struct State;

 private:
  std::shared_ptr<State> state_;
};

struct Paradigm {
  struct Form {
    std::string word;
    std::string stem;
    /// The innermost first.
    std::vector<std::string> rules;
    std::string label;
    /// The paths and values that tell it from the other forms, short paths first.
    std::vector<std::pair<std::string, std::string>> features;
  };

  /// Those with the fewest rules first.
  std::vector<Form> forms;
  /// There are more than were asked for.
  bool has_more = false;
};

/// What the lexical rules make of a stem, or of the stems of an inflected word: the forms that a
/// phrase or the start can have, or all if there is no such form. None if the word is unknown.
/// Throws LimitError.
Paradigm paradigm_of(const Grammar& grammar, std::string_view word, std::size_t max_forms = 1000,
                     const Limits& limits = {});

}  // namespace ffddm
