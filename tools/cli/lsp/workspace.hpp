// What the editor has open, and the checks that follow from it.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>

#include "tools/cli/editing/checker.hpp"
#include "tools/cli/lsp/uris.hpp"

namespace ffddm::lsp {

/// What the editor has said that it can take.
struct Abilities {
  bool nested_symbols = false;
  bool related_information = false;
  bool versioned_edits = false;
  bool markdown = true;
};

class Workspace {
 public:
  explicit Workspace(std::function<void()> wake) : checker(files, std::move(wake)) {}

  void open(const Path& file, std::string text, std::int64_t version);
  void close(const Path& file);
  /// Files may have come or gone, so each open one's grammar is to be found again.
  void look_again();
  /// Brings the checks up to date with all that has happened. Returns when to call it again.
  editing::Clock::time_point update();

  editing::Subject subject_of(const Path& file);

  Abilities abilities;
  Uris uris;
  editing::Files files;
  editing::GrammarFinder finder{files};
  editing::Checker checker;
  /// Of the open files.
  std::map<Path, std::int64_t> versions;

 private:
  bool has_changed_ = false;
  bool has_new_subjects_ = false;
  editing::Clock::time_point next_look_at_disk_;
};

}  // namespace ffddm::lsp
