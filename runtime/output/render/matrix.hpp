// Values laid out over several lines:
//
//   ┌ sign
//   │ agr   #1 [agr num: sing]
//   │ subj  ┌ sign
//   └       └ agr  #1
//
// A value that would start too far to the right is replaced by a tag and continued below, so lines
// stay within the width however deep the values nest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>

#include "ffddm/tree.hpp"
#include "runtime/output/render/line.hpp"

namespace ffddm {

class MatrixWriter {
 public:
  /// Tags above `last_tag` are free for values that are continued.
  MatrixWriter(std::size_t width, std::uint32_t last_tag) : width_(width), last_tag_(last_tag) {}

  /// The value, for lines that start at `column`. It must outlive the writer.
  Lines write(const Value& value, std::size_t column);

  /// The same, with a structure always as a matrix.
  Lines write_root(const Value& value);

  /// The values that were put off, each after a blank line.
  Lines continuations();

  /// The columns from `column` to the right margin.
  [[nodiscard]] std::size_t room_from(std::size_t column) const {
    return column < width_ ? width_ - column : 0;
  }

 private:
  struct Continued {
    std::uint32_t tag;
    const Value* value;
  };

  Lines spread(const Value& value, std::uint32_t tag, std::size_t column);
  Lines structure(const Value& value, std::size_t column);
  Lines list(const Value& value, std::size_t column);
  Lines choice(const Value& value, std::size_t column);
  [[nodiscard]] Lines filled(const Value& value, const Line& open, std::size_t column) const;

  std::size_t width_;
  std::uint32_t last_tag_;
  std::deque<Continued> continued_;
};

/// What goes before each alternative: `either` or `or`, of the same width.
Line alternative_head(bool first);

}  // namespace ffddm
