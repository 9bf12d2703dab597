// One line of a suite, and whether a parse is as it expects.
//
//   # a comment
//   12: exactly twelve
//   inf: infinitely many
//   * none
//   at least one
//   ?: not known, as `ffddm-parse --count` writes after a limit
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ffddm/parser.hpp"
#include "runtime/output/render/line.hpp"

namespace ffddm {

struct SuiteLine {
  std::uint64_t number = 0;
  std::string sentence;
  /// As Parse::count spells it. Empty for "at least one".
  std::string count;
};

/// Nothing for a comment or a blank line.
std::optional<SuiteLine> read_suite_line(std::string_view text, std::uint64_t number);

bool matches(const SuiteLine& line, const Parse& parse);

/// `expected 1, found 0: he walk` after `lead`, and a line for each remark on the sentence.
Lines describe_mismatch(Line lead, const SuiteLine& line, const Parse& parse);

}  // namespace ffddm
