// Takes an affix off one end of a text, or puts it on.
//
// Texts are composed, so an affix that begins with an accent or a final jamo does not stand at the
// end of its word as it is written. It is then sought inside the letter that has taken it in.
#pragma once

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm {

/// Makes texts alike that differ in some way, such as letter case. Null leaves them as they are.
using Fold = std::string (*)(std::string_view);

/// The letter that each class has stood for so far, by its row in Program::letter_classes.
using ClassLetters = absl::InlinedVector<std::pair<std::uint32_t, std::string>, 3>;

class Affix {
 public:
  enum class End { front, back };

  Affix(const Program& program, SymbolId written, End end, Fold fold);

  [[nodiscard]] std::size_t letters() const { return letter_count_; }

  /// Whether it may join a letter of the text.
  [[nodiscard]] bool has_mark() const { return mark_ != 0; }
  /// Some bytes that every text with the affix has at that end.
  [[nodiscard]] std::string_view outer_bytes() const {
    return parts_.empty() || mark_ != 0 || parts_.front().letter_class != kNoClass
               ? std::string_view()
               : parts_.front().letters;
  }
  /// A quick test: false only if the text does not have it.
  [[nodiscard]] bool may_be_on(std::string_view text) const {
    const std::string_view outer = outer_bytes();
    return end_ == End::front ? text.starts_with(outer)
                              : text.size() >= outer.size() &&
                                    std::equal(outer.rbegin(), outer.rend(), text.rbegin());
  }

  /// What is left of the text, if it has the affix.
  [[nodiscard]] std::optional<std::string> strip(std::string_view text, ClassLetters& known) const;
  /// Appends the text with the affix, once for each letter of a class that is not known. Throws
  /// LimitError if those are too many.
  void attach(std::string_view text, const ClassLetters& known,
              std::vector<std::string>& out) const;

 private:
  static constexpr std::uint32_t kNoClass = UINT32_MAX;

  struct Part {
    /// The letters in their order, or those of the class.
    std::string letters;
    std::uint32_t letter_class;
  };

  [[nodiscard]] std::optional<std::string_view> strip_as_written(std::string_view text,
                                                                 ClassLetters& known) const;
  [[nodiscard]] std::optional<std::string> strip_within_letter(std::string_view text,
                                                               ClassLetters& known) const;

  /// From the end of the word inwards.
  std::vector<Part> parts_;
  End end_;
  std::size_t letter_count_ = 0;
  /// An accent or a jamo that begins a part, and may join the letter before it; else 0.
  char32_t mark_ = 0;
};

}  // namespace ffddm
