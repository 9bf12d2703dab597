// Splits a sentence as a grammar's `tokens.` settings say: it is rewritten by each step in turn,
// and then cut wherever a pattern matches. These are the steps of DELPH-IN's REPP.
//
//   tokens.replace "([^ ])([,.])" "\1 \2"      Yes, sir.  ->  Yes , sir .
//   tokens.split " +"                          Yes | , | sir | .
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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
  std::vector<std::string> split(std::string_view sentence);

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

  void run(std::size_t first, std::size_t end);
  void repeat(std::size_t first, std::size_t end);
  void mask(Regex& pattern);
  void replace(Regex& pattern, const Replacement& replacement);
  [[nodiscard]] bool keeps_masks(std::span<const std::string_view> groups,
                                 const Replacement& replacement) const;
  [[nodiscard]] std::size_t offset_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

  std::vector<Step> steps_;
  std::optional<Regex> separator_;
  std::string text_;
  /// By byte of the text.
  std::vector<Mask> masks_;
  std::size_t rounds_ = 0;
};

}  // namespace ffddm
