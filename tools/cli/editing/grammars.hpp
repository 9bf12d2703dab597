// Which files make a grammar, and which grammar a file belongs to. docs/editors.md has the rules.
#pragma once

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "tools/cli/editing/files.hpp"
#include "tools/cli/editing/reading.hpp"

namespace ffddm::editing {

/// The files that one would name on the command line, by their real paths.
using Roots = std::vector<Path>;

struct Member {
  DocumentPtr document;
  Content content = Content::types;

  [[nodiscard]] const Reading& reading() const { return document->reading(content); }
};

/// Whether it is ACE's configuration, and names a grammar.
bool is_configuration(const Document& document);

/// The files in a comment such as `# grammar: a.ffddm, b.ffddm`.
Roots roots_named_by(const Document& suite);

/// The roots and all that they include, each file once.
std::vector<Member> members_of(const Roots& roots, Files& files);

class GrammarFinder {
 public:
  explicit GrammarFinder(Files& files) : files_(files) {}

  /// Where to look besides near a file.
  std::set<Path> folders;
  /// Grammars that the user has named, which come before any that is found.
  std::vector<Roots> named;
  /// These need not be on the disk.
  std::set<Path> open;

  /// The nearest first. A file that nothing includes is its own grammar, but a suite may have none.
  const std::vector<Roots>& grammars_of(const Path& file);
  /// To be called when any of the above has changed, or a file's includes may have.
  void forget();

 private:
  const std::vector<Path>& listing(const Path& folder, int depth);
  std::vector<Path> candidates_for(const Path& file);
  const std::set<Path>& reach_of(const Roots& roots);
  std::vector<Roots> includers_of(const Path& file);
  std::vector<Roots> grammars_of_suite(const Path& suite);

  Files& files_;
  std::map<Path, std::vector<Roots>> found_;
  std::map<std::pair<Path, int>, std::vector<Path>> listings_;
  std::map<Roots, std::set<Path>> reaches_;
};

}  // namespace ffddm::editing
