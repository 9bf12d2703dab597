// How the readers of this folder give up. They work on bare text; whoever owns the file turns the
// offset into a line and a column.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace ffddm {

/// A place in decoded text, in bytes.
using Offset = std::size_t;

/// The readers recurse, and refuse to go deeper than this. The writers stay far below it.
inline constexpr std::size_t kMaxReadDepth = 1000;

class Misread : public std::runtime_error {
 public:
  Misread(Offset offset, const std::string& message)
      : std::runtime_error(message), offset_(offset) {}

  static Misread too_deep(Offset offset) {
    return {offset, "nested more than " + std::to_string(kMaxReadDepth) +
                        " deep; name an inner part with an equation"};
  }

  [[nodiscard]] Offset offset() const { return offset_; }

 private:
  Offset offset_;
};

}  // namespace ffddm
