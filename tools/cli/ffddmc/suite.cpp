#include "tools/cli/ffddmc/suite.hpp"

#include <optional>
#include <utility>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "tools/cli/ffddmc/profile.hpp"

namespace ffddm {
namespace {

Suite read_lines(const std::string& file, std::string_view encoding) {
  Suite suite;
  LineReader reader(file, encoding, &suite.warnings);
  suite.name = reader.name();
  for (std::string line; reader.next(line);) {
    if (std::optional<SuiteLine> read = read_suite_line(line, reader.line_number())) {
      suite.lines.push_back(std::move(*read));
    }
  }
  return suite;
}

}  // namespace

Suite read_suite(const std::string& file, std::string_view encoding) {
  std::error_code ignored;
  Suite suite = std::filesystem::is_directory(file, ignored) ? read_profile(file, encoding)
                                                             : read_lines(file, encoding);
  if (suite.lines.empty()) {
    throw file_error(suite.name, "the suite has no sentences");
  }
  return suite;
}

}  // namespace ffddm
