// Spells the words of a `deftoken` from the atoms that its groups are to hold.
//
//   "([0-9]+)(st|nd|rd|th)" with ?1, and the atom 21   gives   21st 21nd 21rd 21th
//
// The pattern is read only roughly, and each word is then matched against it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/regex.hpp"

namespace ffddm::realize {

class PatternWords {
 public:
  struct Word {
    std::string text;
    /// A part of it is just one of very many that the pattern allows there.
    bool is_sample = false;
  };
  /// Opaque.
  struct Part;

  /// `groups` are those that the entry takes; 0 is the whole word.
  PatternWords(std::string_view pattern, std::span<const std::uint32_t> groups);

  std::vector<Word> spell(std::span<const std::string> atoms);
  /// The word and then its groups.
  std::optional<std::vector<std::string_view>> match(std::string_view word) {
    return regex_.match(word);
  }

 private:
  Regex regex_;
  std::shared_ptr<Part> root_;
};

}  // namespace ffddm::realize
