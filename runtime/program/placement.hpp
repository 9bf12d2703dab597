// Where the items of a mapping rule lie, as its `mapping.position` says.
//
//   I1<I2, O1@I1, O1@I2        ^ ... a --I1-- b --I2-- c ... $
//                                    a ------O1------- c
//
// Each item lies between two *anchors*, which a match binds to points of the sentence. An anchor
// that only outputs have becomes a new point.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

struct Placement {
  struct Stretch {
    std::uint32_t start;
    std::uint32_t end;
  };

  /// The anchors are numbered below this.
  std::uint32_t anchors = 0;
  Stretch sentence{};
  /// By item.
  std::vector<Stretch> items;
  /// What `<<` asks for: the end is the start, or some way after it.
  std::vector<Stretch> gaps;
};

class BadPlacement : public std::runtime_error {
 public:
  BadPlacement(const std::string& message, std::size_t offset)
      : std::runtime_error(message), offset_(offset) {}

  /// The byte of the text at which it goes wrong.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

/// The text is well-formed, but leaves some item without a place.
class ImpossiblePlacement : public BadPlacement {
 public:
  explicit ImpossiblePlacement(const std::string& message) : BadPlacement(message, 0) {}
};

/// The name of an output begins with O. Throws BadPlacement.
Placement place_items(std::span<const std::string_view> items, std::string_view text);

}  // namespace ffddm
