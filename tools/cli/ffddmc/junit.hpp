// The results of `ffddmc test` as JUnit XML: a test suite for each file, a test case for each line.
// It keeps to Jenkins's schema, junit-10.xsd. It holds no times, so the same input gives the same
// bytes.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/suite.hpp"

namespace ffddm {

enum class Verdict { passed, failed, limit, skipped };

class JunitReport {
 public:
  /// Throws InputError if the report would overwrite a grammar or a suite.
  explicit JunitReport(const TestCommand& command);

  /// A suite's lines come together. `details` is for a failure or a limit.
  void add(const Suite& suite, const SuiteLine& line, Verdict verdict,
           std::string_view details = {});

  /// Replaces the file whole or leaves it alone. Throws InputError.
  void write() const;

 private:
  /// By verdict.
  using Counts = std::array<std::size_t, 4>;

  struct Section {
    const Suite* suite;
    Counts counts{};
    std::string cases;
  };

  std::string file_;
  Counts counts_{};
  std::vector<Section> sections_;
};

}  // namespace ffddm
