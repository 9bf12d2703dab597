// A word in an analysis file of AMPLE's. A backslash at the beginning of a line opens a field, and
// the field \a opens the word. Where it has several analyses, each field lists them in turn:
//
//   \a %2%< V bear > 3SPRES%< N bear > PL%
//   \cat %2%V%N%
//   \fd %2%=3s%=plur%
//   \w bears
//   \n .
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ffddm/input.hpp"

namespace ffddm {

/// The views lie in the record.
struct AmpleAnalysis {
  std::string_view morphemes;
  std::string_view category;
  std::string_view decomposition;
  std::string_view underlying;
  std::string_view descriptors;
  std::string_view properties;

  /// The morphemes' names, without the brackets and the categories of the roots.
  [[nodiscard]] std::string gloss() const;
  /// The name of the first root.
  [[nodiscard]] std::string root_gloss() const;
  /// The category, and then each descriptor.
  [[nodiscard]] std::vector<std::string> tags() const;
  [[nodiscard]] Analysis plain() const { return {root_gloss(), tags()}; }
};

struct AmpleWord {
  std::string form;
  /// None if AMPLE failed on the word.
  std::vector<AmpleAnalysis> analyses;
};

bool opens_ample_word(std::string_view line);
/// Whether the punctuation after the word has one of . ? ! : and ; in it.
bool ends_sentence(std::string_view record);
/// A heading before its \a is passed over. Throws BadLine, with an offset in the record.
AmpleWord read_ample_word(std::string_view record);
/// The record with only some of its analyses, of which there is at least one.
std::string with_analyses(std::string_view record, const std::vector<bool>& is_kept);

}  // namespace ffddm
