// Reads the files of a grammar, and those that they include, into one syntax tree. Each file is
// read once. This is the one place that decides which notation a file is in.
#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/compiler.hpp"
#include "runtime/base/files.hpp"
#include "src/readers/nltk/files.hpp"
#include "src/readers/patr/files.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::syntax {

/// Whatever is wrong with a file goes into the report.
class GrammarReader {
 public:
  /// The encoding is detected when it is empty.
  GrammarReader(Tree& tree, Report& report, std::string encoding);

  /// Gives a file's bytes, or throws InputError.
  using Load = std::function<std::string(const std::filesystem::path&)>;
  /// For files that are not to be taken from the disk, such as those of an editor.
  void load_with(Load load) { load_ = std::move(load); }

  void read_files(const std::vector<std::filesystem::path>& files);
  /// For a file whose bytes are at hand.
  void read(const std::filesystem::path& file, std::string_view bytes);
  /// For one of the library's own files (see examples.hpp).
  void read_example(SourceText file);
  /// For an NLTK grammar that is no text. It lasts until `finish`, and has a line for each
  /// production.
  void read(std::string name, const nltk::Objects& objects);
  /// After the last file. NLTK and PATR-II grammars enter the tree only now, as each is typed
  /// whole.
  void finish();

 private:
  struct OpenFile {
    std::filesystem::path name;
    std::filesystem::path identity;
  };

  void include(const std::filesystem::path& folder, const std::string& name, Location at);
  void report_cycle(const std::filesystem::path& identity, Location at);
  const Source* decode(const std::filesystem::path& file, std::string_view bytes);
  void parse(const std::filesystem::path& file, const Source& source);
  void give_up(const InputError& error);

  Tree& tree_;
  Report& report_;
  std::string encoding_;
  Load load_ = read_bytes;
  std::set<std::filesystem::path> seen_;
  /// Each is included by the one before.
  std::vector<OpenFile> open_;
  /// The file at hand is one of the library's own, and so are those that it includes.
  bool is_in_example_ = false;
  nltk::Files nltk_;
  patr::Files patr_;
};

}  // namespace ffddm::syntax
