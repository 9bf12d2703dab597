// How many words each term of a closure can cover. With that known, a sentence of a given length
// can be built top-down without ever meeting a dead end.
#pragma once

#include <cstdint>
#include <vector>

#include "src/analysis/generate/closure.hpp"

namespace ffddm::generate {

/// A term over a number of words.
struct Phrase {
  TermId term;
  std::uint32_t length;
};

class Lengths {
 public:
  /// The closure is not grown past `last_level`. Longer phrases are then only those that the links
  /// of the shorter ones give.
  explicit Lengths(Closure& closure, std::uint32_t last_level = UINT32_MAX)
      : closure_(closure), last_level_(last_level) {}

  /// Works out all lengths up to this one, and adds the levels that they need to the closure.
  void extend_to(std::uint32_t length);

  [[nodiscard]] const Closure& closure() const { return closure_; }
  [[nodiscard]] std::vector<TermId> roots(std::uint32_t length) const;
  /// The words that are such a phrase by themselves.
  [[nodiscard]] std::vector<std::string_view> words(Phrase phrase) const;
  /// Whether some sentence may be longer than all lengths so far.
  [[nodiscard]] bool may_go_on() const;

  /// Visits each remainder and category that together make the phrase.
  template <typename Visit>
  void for_each_split(Phrase phrase, Visit visit) const {
    for (const auto [remainder, category] : closure_[phrase.term].links) {
      for (std::uint32_t left = closure_[remainder].shortest; left <= phrase.length; ++left) {
        if (covers(remainder, left) && covers(category, phrase.length - left)) {
          visit(Phrase{remainder, left}, Phrase{category, phrase.length - left});
        }
      }
    }
  }

 private:
  [[nodiscard]] bool covers(TermId term, std::uint32_t length) const {
    return raw(term) < covers_[length].size() && covers_[length][raw(term)];
  }
  [[nodiscard]] bool can_build(Phrase phrase) const;
  void add_length();

  Closure& closure_;
  std::uint32_t last_level_;
  /// By length, and then by term.
  std::vector<std::vector<bool>> covers_;
};

/// By term: whether it is part of some sentence of the closure.
std::vector<bool> find_useful_terms(const Closure& closure);

}  // namespace ffddm::generate
