// All the lexers and parsers of one ANTLR grammar share caches, which its runtime guards only in
// part. So threads that read grammars take turns.
#pragma once

#include <mutex>

namespace ffddm::syntax {

/// The reader of NLTK reads some macros as FF-DDM, within its own turn.
inline std::recursive_mutex antlr_mutex;

/// What `function` gives, in one turn.
template <typename Function>
auto in_turn(const Function& function) {
  const std::lock_guard lock(antlr_mutex);
  return function();
}

}  // namespace ffddm::syntax
