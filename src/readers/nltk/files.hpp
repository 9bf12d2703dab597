// The files of an NLTK grammar (docs/nltk.md), and the steps that make one syntax tree of them:
//
//   read       the lines of all the files into a Grammar                     productions.hpp
//   match      what NLTK compares as written, in the same way                matching.hpp
//   separate   productions that may come out the same                        twins.hpp
//   identify   the free variables of expressions that are compared           identities.hpp
//   type       all structures that can meet, alike                           typing.hpp
//   write      the productions into the tree                                 writer.hpp
#pragma once

#include <vector>

#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::nltk {

struct Objects;

class Files {
 public:
  /// Whether its name ends in .cfg, .pcfg or .fcfg, in any letter case; or in nothing that another
  /// notation claims, and its text begins as no FF-DDM can: with `%start`, or a mother and `->`.
  static bool takes(const syntax::Source& source);

  void add(const syntax::Source& source);
  /// The objects last until they are read.
  void add(const Objects& objects, const syntax::Source& source);
  /// As if the files were one. Does nothing if there are none.
  void read(syntax::Tree& tree, syntax::Report& report) const;

 private:
  struct File {
    const syntax::Source* source;
    bool has_features;
    const Objects* objects = nullptr;
  };

  std::vector<File> files_;
};

}  // namespace ffddm::nltk
