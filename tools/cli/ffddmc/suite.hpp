// Reads a suite: sentences, one a line, with the number of parses that each should have.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"
#include "tools/cli/program/suite_line.hpp"

namespace ffddm {

struct Suite {
  std::string name;
  std::vector<SuiteLine> lines;
  std::vector<Diagnostic> warnings;
};

/// A folder is taken for a profile (see profile.hpp). Throws InputError if the file cannot be read
/// or has no sentences.
Suite read_suite(const std::string& file, std::string_view encoding);

}  // namespace ffddm
