// Draws a tree from the top down, with its words in a row at the bottom and its rules in the
// margin:
//
//      s       (psr1)
//   ┌──┴──┐
//   np    vp
//   │     │
//   he  walks
//
// Subtrees are laid out first, and each is then pushed against its left sisters as far as its
// outline allows (as in Reingold and Tilford's tidy trees).
#pragma once

#include <cstddef>
#include <optional>

#include "ffddm/tree.hpp"
#include "runtime/output/render/line.hpp"

namespace ffddm {

/// Nothing if the drawing would be wider than `width`, or too tall to take in.
std::optional<Lines> draw_top_down(const Tree& tree, std::size_t width);

/// What a drawing shows for a node: its category if it has one.
inline const std::string& shown_label(const Node& node) {
  return node.category.empty() ? node.label : node.category;
}

/// Whether the node is a phrase whose label does not say what its rule is.
bool names_its_rule(const Node& node);

/// ` (rule)`, for such a phrase.
Line rule_note(const Node& node);

/// `city → cities` for a stem that lexical rules have respelt; else just the word.
std::string word_and_form(const Node& leaf);

/// A leaf's word, or the sign of an empty category.
Line leaf_text(const Node& node);

}  // namespace ffddm
