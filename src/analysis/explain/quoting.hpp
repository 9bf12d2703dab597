// Quotes a condition of the grammar in the notation that it was written in. Of a long one, the part
// that a clash is about is kept:
//
//   FF-DDM   <np> = [noun ... agr: [agr ... num: pl] ...]
//   NLTK     NP[... CASE=nom, NUM=pl, PER=3, ...
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ffddm/explanation.hpp"
#include "src/compile/source.hpp"

namespace ffddm::explain {

/// What a clash is about, as Explanation::Side has it. Either part may be empty.
struct Focus {
  std::string_view path;
  std::string_view value;
  /// If it is given, what is sought is the variable that makes the two paths equal.
  std::string_view other_path;
};

/// Sets the file and the line, and the text unless the node is a whole form.
void quote(const GrammarSource& source, const syntax::Node& node, Focus focus,
           Explanation::Source& result);

/// `s -> np "to" vp`.
std::string production_of(const Program& program, const Rule& rule);

/// The tree has a `defrule` of that name.
const syntax::Node& form_of_rule(const syntax::Tree& tree, std::string_view name);
/// A form's own, in written order.
std::vector<const syntax::Node*> conditions_of(const syntax::Node& form, syntax::Kind kind);

}  // namespace ffddm::explain
