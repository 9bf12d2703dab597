// A sentence's forest and its choices as JSON, from which the HTML page counts again by itself.
//
//   heading   the line that confines a file's constraints to this sentence
//   choices   as --choices lists them
//   rules     more choices, numbered on from those: which rule makes a phrase
//   sources   the rules, entries and words of rules that the forest uses
//   nodes     each a list of links, parts before wholes, the top last
//   scores    if there are weights: the logarithm of each link's, in the order of the nodes
//   tiers     if preferences order the parses: one for each link of the top, the lowest first
//   limit     why `sources` and `nodes` are null and `rules` is empty, if they are
//
// A link is [left, right, choice...]. A part that is not negative is a node. Otherwise -1 - left is
// a source, and -1 - right a number of tokens. No parse makes a choice twice.
#pragma once

#include <cstddef>
#include <string>

#include "ffddm/parser.hpp"

namespace ffddm {

/// For a parse whose status is `parsed`. A limit is reported in the result. The page's own
/// memory counts towards it.
std::string forest_json(const Parse& parse, const Limits& limits, std::size_t page_bytes = 0);

}  // namespace ffddm
