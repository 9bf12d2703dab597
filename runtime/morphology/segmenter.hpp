// Undoes lexical rules, to find all that a word may have been spelt as on the way from its stem.
//
//   unties  <-third-  untie  <-un-  tie          and also  unty, ties, ty
//
// Each spelling is met once, however many chains of rules lead to it, so ten optional suffixes
// cost what the word's own letters allow. A rule that takes letters away can be undone without
// end. If the search does not end soon it is therefore made again, and follows only the chains
// whose features agree (see demands.hpp).
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/morphology/demands.hpp"
#include "runtime/morphology/speller.hpp"

namespace ffddm {

struct Segmentation {
  /// A rule that is not plain, and the spellings that it has before and after.
  struct Step {
    std::uint32_t from;
    RuleId rule;
    std::uint32_t to;

    auto operator<=>(const Step&) const = default;  // NOLINT(modernize-use-nullptr)
  };
  /// One of the spellings, and a text that stands in its place.
  using Place = std::pair<std::uint32_t, std::string>;

  /// The word's own is the first.
  std::vector<std::string> spellings;
  /// Sorted.
  std::vector<Step> steps;

  [[nodiscard]] std::span<const Step> steps_from(std::uint32_t spelling) const;
};

class Segmenter {
 public:
  explicit Segmenter(const Program& program, Fold fold = nullptr);

  [[nodiscard]] const Speller& speller() const { return speller_; }

  /// Throws LimitError if rules can be undone without end.
  Segmentation segment(std::string_view word, Fit fit);

  /// The beginning of a word, and all that it may have been before any prefixes. Nothing if there
  /// are very many.
  [[nodiscard]] std::optional<std::vector<std::string>> beginnings(std::string beginning) const;

 private:
  class Search;

  bool search_by_spelling(Search& search) const;
  void search_by_features(Search& search);

  const Program& program_;
  Speller speller_;
  /// No word has more rules that change its spelling.
  std::uint32_t most_affixes_;
  /// Made on first need.
  std::unique_ptr<Demands> demands_;
};

/// Follows the steps forwards from some texts, with the spellings that the rules really give, for
/// as long as `is_wanted` holds of them. Returns those that come to stand for the word.
std::vector<std::string> respell(const Segmentation& segmentation, const Speller& speller,
                                 std::vector<Segmentation::Place> stems,
                                 const std::function<bool(const Segmentation::Place&)>& is_wanted);

}  // namespace ffddm
