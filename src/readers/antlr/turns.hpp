// All the lexers and parsers of one ANTLR grammar share caches, which its runtime guards only in
// part. So threads that read grammars take turns.
#pragma once

#include <mutex>

namespace ffddm::syntax {

inline std::mutex antlr_mutex;

/// What `function` gives, in one turn.
template <typename Function>
auto in_turn(const Function& function) {
  const std::lock_guard lock(antlr_mutex);
  return function();
}

}  // namespace ffddm::syntax
