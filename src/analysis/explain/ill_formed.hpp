// In TDL a type or an instance that can never hold is an error. This says which two values clash,
// at what path, and where each was written.
#pragma once

#include <memory>

#include "src/compile/check/types.hpp"
#include "src/compile/source.hpp"

namespace ffddm::explain {

/// For the `clashing` types, or if there are none, for the source's impossible clauses.
void report_ill_formed(const std::shared_ptr<GrammarSource>& source, const check::Types& types,
                       std::span<const TypeId> clashing);

}  // namespace ffddm::explain
