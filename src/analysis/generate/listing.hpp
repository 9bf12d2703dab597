// Lists the sentences of one length, each once, without remembering any.
//
// Tokens that no category tells apart form a class. The rows of classes that are sentences are
// walked as a trie, with an Earley column for each prefix, so all the derivations of a prefix
// advance together and ambiguity gives no repeats. Each row is then spelt out in every way.
#pragma once

#include <cstdint>
#include <functional>

#include "src/analysis/generate/generate.hpp"
#include "src/analysis/generate/lengths.hpp"

namespace ffddm::generate {

/// `lengths` must reach `length`, which is not 0. False if the sink wanted no more. `checkpoint` is
/// told now and then how many bytes are in use, and may throw.
bool list_sentences(const Lengths& lengths, std::uint32_t length, const Sink& sink,
                    const std::function<void(std::size_t)>& checkpoint);

}  // namespace ffddm::generate
