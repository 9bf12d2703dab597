// Perl's regular expressions, by PCRE2, matched against a text or sought in it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

class BadRegex : public std::runtime_error {
 public:
  BadRegex(const std::string& message, std::size_t offset)
      : std::runtime_error(message), offset_(offset) {}

  /// The byte of the pattern at which it goes wrong.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

/// For one thread. Patterns and texts are UTF-8.
class Regex {
 public:
  enum class Extent { whole, part };

  /// Throws BadRegex.
  explicit Regex(std::string_view pattern, Extent extent = Extent::whole);
  Regex(Regex&& other) noexcept;
  Regex& operator=(Regex&& other) noexcept;
  ~Regex();

  [[nodiscard]] std::uint32_t group_count() const;

  /// The first match from a byte on, and then each group, which is empty if it took no part.
  /// `from` begins a character of a text that has been searched from its start.
  /// Throws LimitError if the match takes too many steps or too much memory.
  std::optional<std::vector<std::string_view>> match(std::string_view text, std::size_t from = 0);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// What takes the place of a match. `\1` stands for a group, `\t` for a tab and `\\` for `\`.
struct Replacement {
  struct Part {
    std::string text;
    std::optional<std::uint32_t> group;
  };

  explicit Replacement(std::string_view written);

  std::vector<Part> parts;
};

}  // namespace ffddm
