// Reads the statements of TDL files into a Grammar, following their includes and environments.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "src/readers/tdl/grammar.hpp"

namespace ffddm::tdl {

/// An environment whose instances the parser has no use for.
struct UnusedStatus {
  Location at;
  std::string name;
};

class Statements {
 public:
  Statements(Grammar& grammar, const Lists& lists, Names& names, Open open, Report& report)
      : grammar_(grammar), lists_(lists), names_(names), open_(std::move(open)), report_(report) {}

  /// Reads a file that is named at some place, as definitions of this status. `.tdl` is added to a
  /// name that lacks it. A file is read only once.
  void include(std::filesystem::path file, Location at, Status status);
  [[nodiscard]] const std::vector<UnusedStatus>& unused() const { return unused_; }

 private:
  class FileReader;

  Grammar& grammar_;
  const Lists& lists_;
  Names& names_;
  Open open_;
  Report& report_;
  std::set<std::filesystem::path> read_;
  /// Each is included by the one before.
  std::vector<std::filesystem::path> including_;
  std::vector<UnusedStatus> unused_;
  bool has_pattern_ = false;
};

/// The file that an `:include` of this name means.
std::filesystem::path included_file(std::filesystem::path name);

}  // namespace ffddm::tdl
