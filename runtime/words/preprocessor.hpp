// Splits a sentence as a grammar's `tokens.` settings say: it is rewritten by each step in turn,
// and then cut wherever a pattern matches. These are the steps of DELPH-IN's REPP.
//
//   tokens.replace "([^ ])([,.])" "\1 \2"      Yes, sir.  ->  Yes , sir .
//   tokens.split " +"                          Yes | , | sir | .
//
// Each byte knows the characters of the sentence that it stands for. What a group copies keeps its
// own, and new text gets those of all that it replaces between two groups.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/input.hpp"
#include "runtime/base/regex.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {

/// For one thread.
class Preprocessor {
 public:
  explicit Preprocessor(const Settings& settings);

  /// Whether the grammar has a way of its own to split a sentence.
  [[nodiscard]] bool is_wanted() const { return separator_ || !steps_.empty(); }
  /// Throws LimitError if the steps have no end, or make the sentence too long.
  std::vector<Token> split(std::string_view sentence);

 private:
  /// A replacement, a mask if it has none, or else the start of a repeat.
  struct Step {
    std::optional<Regex> pattern;
    std::optional<Replacement> replacement;
    /// The step after it, or after all that it repeats.
    std::size_t next = 0;
  };
  /// No replacement may take away a masked byte, or come between two that one mask covers.
  enum class Mask : char { none, first, later };
  struct Byte {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Mask mask = Mask::none;
  };

  void run(std::size_t first, std::size_t end);
  void repeat(std::size_t first, std::size_t end);
  void mask(Regex& pattern);
  void replace(Regex& pattern, const Replacement& replacement);
  /// For the new text that is one part of a replacement.
  [[nodiscard]] Byte stand_in(std::span<const std::string_view> groups,
                              const Replacement& replacement, std::size_t part) const;
  /// With all the characters of these bytes.
  [[nodiscard]] Byte covering(std::size_t start, std::size_t end) const;
  [[nodiscard]] bool keeps_masks(std::span<const std::string_view> groups,
                                 const Replacement& replacement) const;
  [[nodiscard]] std::size_t offset_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

  std::vector<Step> steps_;
  std::optional<Regex> separator_;
  std::string text_;
  std::vector<Byte> bytes_;
  std::size_t rounds_ = 0;
};

}  // namespace ffddm
