// Reads a suite: sentences, one a line, with the number of parses that each should have.
//
//   # a comment
//   12: exactly twelve
//   inf: infinitely many
//   * none
//   at least one
//   ?: not known, as `ffddm-parse --count` writes after a limit
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"

namespace ffddm {

struct SuiteLine {
  std::uint64_t number = 0;
  std::string sentence;
  /// As Parse::count spells it. Empty for "at least one".
  std::string count;
};

struct Suite {
  std::string name;
  std::vector<SuiteLine> lines;
  std::vector<Diagnostic> warnings;
};

/// A folder is taken for a profile (see profile.hpp). Throws InputError if the file cannot be read
/// or has no sentences.
Suite read_suite(const std::string& file, std::string_view encoding);

}  // namespace ffddm
