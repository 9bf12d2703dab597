// "Did you mean", for a word that the grammar lacks.
#pragma once

#include <tsl/robin_map.h>

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/suggest.hpp"
#include "runtime/words/word_finder.hpp"

namespace ffddm {

class Suggestions {
 public:
  explicit Suggestions(WordFinder& words) : words_(words) {}

  /// Up to three words, best first. Searches the whole lexicon, unless it has been asked about
  /// `word` lately.
  std::vector<std::string> close_to(const std::string& word);

 private:
  /// A spelling that lies in the program.
  struct Candidate {
    NameSketch sketch;
    std::string_view text;
  };
  /// Shortest first.
  using Candidates = std::vector<Candidate>;

  void gather_candidates();
  std::vector<std::string> search(std::string_view word);
  static void consider_all(const Candidates& candidates, std::string_view typed, CloseNames& close);
  /// The words that the stems have with the affixes that were typed, as the rules spell them.
  std::vector<std::string> inflect(const Segmentation& typed,
                                   std::vector<Segmentation::Place> stems);
  /// Where a word begins with another, the rest may be a suffix with a typo in it.
  void consider_suffixes(std::string_view typed, CloseNames& close);
  void survey_suffixes();
  bool is_word(std::string_view text);

  WordFinder& words_;
  /// The letters that suffixes are written with, and the length of the longest in bytes. Made on
  /// first need.
  std::optional<std::set<std::string>> suffix_letters_;
  std::size_t longest_suffix_ = 0;
  /// What each suffix has after its last letter class.
  std::set<std::string> suffix_ends_;
  /// Made on first need.
  Candidates listed_;
  Candidates irregular_;
  tsl::robin_map<std::string, std::vector<std::string>> known_;
  std::size_t bytes_ = 0;
};

}  // namespace ffddm
