// The sentences of a grammar: all of them, or a random sample. And the forms of one word.
//
// A sentence is one or more tokens with a space between them, in any script. Each is given once,
// and the order depends on nothing but the grammar, the options and the version of ffddm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/grammar.hpp"
#include "ffddm/limits.hpp"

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
