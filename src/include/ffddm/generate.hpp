// The sentences of a grammar: all of them, or a random sample.
//
// A sentence is one or more tokens with a space between them, in any script. Each is given once,
// and the order depends on nothing but the grammar, the options and the version of ffddm.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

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

}  // namespace ffddm
