// What ffddm-parse makes of a completion: the answer of --complete, and what Tab does at the
// prompt.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ffddm/parser.hpp"
#include "tools/cli/ffddm-parse/ordered_output.hpp"
#include "tools/cli/ffddm-parse/sentences.hpp"
#include "tools/cli/program/line_editor.hpp"

namespace ffddm {

/// Adds the answer, its remarks and its tally to the transcript.
void report_completion(const ParseCommand& command, Parser& parser, const Sentence& sentence,
                       const Sentences& sentences, const Console& console, Transcript& transcript);

/// For the text before the cursor.
LineEditor::Offer offer_at_prompt(Parser& parser, std::string_view text);

}  // namespace ffddm
