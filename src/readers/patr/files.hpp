// The files of a PATR-II grammar (docs/patr.md), and the steps that make one syntax tree of them:
//
//   read      .grm and .lex into a Grammar                       readers.hpp
//   check     that each template is defined once, before use     definitions.hpp
//   lower     entries, rules and templates into Forms            entries.hpp, rules.hpp
//   type      all structures that can meet, alike                types.hpp
//   write     the Forms into the tree                            writer.hpp
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::patr {

class Files {
 public:
  /// Whether it ends in .grm or .lex, in any letter case.
  static bool takes(const std::filesystem::path& file);

  void add(const std::filesystem::path& file, const syntax::Source& source);
  /// If there are only grammars, the lexicons of the same names beside them; and the reverse.
  [[nodiscard]] std::vector<std::filesystem::path> find_companions() const;
  /// Does nothing if there are no files.
  void read(syntax::Tree& tree, syntax::Report& report) const;

 private:
  struct File {
    std::filesystem::path path;
    const syntax::Source* source;
  };

  std::vector<File> grammars_;
  std::vector<File> lexicons_;
};

/// Throws InputError for a file of PC-PATR's that is neither a grammar nor a lexicon.
void refuse_other_files(const std::filesystem::path& file);

/// As `decode_text`, but PC-PATR began on DOS, and a file that reads in no other way may be from
/// there.
std::string decode(std::string_view bytes, const std::string& name,
                   std::vector<Diagnostic>& warnings);

}  // namespace ffddm::patr
