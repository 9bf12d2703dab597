// What two terms have in common: the most specific term of which both are instances.
//
//   vp(fin, [np, np], X, X)   and   vp(inf, [np], a, b)   give   vp({fin inf}, [np | _], _, _)
#pragma once

#include "runtime/terms/block.hpp"
#include "runtime/terms/domains.hpp"

namespace ffddm {

/// For the first roots of two blocks. The result has no goals, and is not in canonical form.
BlockCells common_part(Block one, Block other, Domains& domains);

}  // namespace ffddm
