// Parses all the sentences, on as many threads as were asked for.
//
// Every thread, the calling one included, takes a batch of sentences, parses it with its own parser
// and hands in the text. Batches are sized to take a few milliseconds, so that locks and writes
// cost nothing beside the fastest sentences, while slow ones are shared out one by one.
#pragma once

#include "ffddm/grammar.hpp"
#include "tools/cli/ffddm-parse/command.hpp"
#include "tools/cli/ffddm-parse/sentences.hpp"
#include "tools/cli/ffddm-parse/tally.hpp"

namespace ffddm {

Tally parse_all(const ParseCommand& command, const Grammar& grammar, const Constraints& constraints,
                Sentences& sentences, Console& console);

}  // namespace ffddm
