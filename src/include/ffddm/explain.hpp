// Why a sentence has no parse. docs/explain.md tells how to read the answer.
#pragma once

#include "ffddm/explanation.hpp"
#include "ffddm/limits.hpp"
#include "ffddm/parser.hpp"

namespace ffddm {

/// It gives files and lines if the grammar was compiled with `keep_source`. The work is bounded,
/// and the result depends on nothing but the grammar and the sentence. Throws LimitError, or
/// std::invalid_argument unless it is the grammar that gave the status `no_parse`, or one with
/// lexical rules that gave `unknown_word`.
Explanation explain_failure(const Parse& parse, const Limits& limits = {});

}  // namespace ffddm
