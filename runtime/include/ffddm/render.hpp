// Results as text for people and for programs. docs/output.md, explain.md and choices.md have the
// formats. The text is safe for a terminal, and its layout may change between versions.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/choices.hpp"
#include "ffddm/explanation.hpp"
#include "ffddm/tree.hpp"

namespace ffddm {

struct TextStyle {
  /// The columns to fit in.
  std::size_t width = 100;
  /// The blank columns that each line starts with.
  std::size_t indent = 0;
  bool colour = false;
};

/// The tree drawn from the top down, or as an outline if that is too wide. Features are left out.
std::string to_text(const Tree& tree, const TextStyle& style = {});

/// A feature matrix, and the constraints left on it. Paths in these start from `label`.
std::string to_text(const Features& features, std::string_view label, const TextStyle& style = {});

std::string to_text(const Explanation& explanation, const TextStyle& style = {});

/// `choices` are those of `parse`.
std::string to_text(const std::vector<Choice>& choices, const Parse& parse,
                    const TextStyle& style = {});

/// `'one-locative' (my.constraints:2) removed the last 3 parses`, without a line end.
std::string to_text(const Inconsistency& inconsistency);

/// `(s (np he) (vp walks))`, without a line end.
std::string to_brackets(const Tree& tree);

/// Each is one JSON value, without a line end.
std::string to_json(const Tree& tree);
std::string to_json(const Explanation& explanation);
std::string to_json(const std::vector<Choice>& choices);
std::string to_json(const Inconsistency& inconsistency);

}  // namespace ffddm
