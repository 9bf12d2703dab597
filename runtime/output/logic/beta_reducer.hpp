// Brings a logic expression to its normal form, as NLTK's `simplify` does.
//
//   before   (\P.exists x.P(x))(\y.all x.see(x,y))
//   after    exists x.all z1.see(z1,x)
//
// Nothing is substituted. An argument is kept with the bindings under which it was written, and is
// read when its variable is met (Krivine's machine). Each binder that stays in the result gets a
// new variable as it is passed, so nothing can be captured.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "ffddm/tree.hpp"
#include "runtime/output/logic/reserved_terms.hpp"

namespace ffddm::logic {

/// The names of a block's free variables: the same in all its expressions, and all different.
class FreeVariables {
 public:
  std::string_view name_of(std::string_view written, Term identity);

 private:
  std::map<std::pair<std::string_view, const Cell*>, std::string> names_;
  std::map<Cell, const Cell*> atoms_;
  std::set<std::string> taken_;
  std::map<std::string_view, std::size_t> last_numbers_;
};

/// The normal form, or the expression unreduced if none is reached within the
/// bounds. None if it is too large even so, or if some part of it is not an expression.
std::optional<Value> reduced_value(Term expression, ReservedTerms& terms,
                                   FreeVariables& free_variables);

}  // namespace ffddm::logic
