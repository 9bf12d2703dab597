// Takes from a forest the trees that have an idiomatic relation outside any idiom.
//
// That is a condition on a whole MRS, which the chart never builds. So the forest is first split by
// its trees' prospects. Those without an idiomatic word stay packed as they are, those with a stray
// go, and only the rest are listed and checked. docs/idioms.md says what a grammar writes.
#pragma once

#include <cstddef>
#include <memory>

#include "runtime/forest/derivations.hpp"
#include "runtime/forest/parse_data.hpp"

namespace ffddm {

/// The most trees of a sentence that are checked for its count, or in search of its next tree.
/// docs/limits.md states it.
inline constexpr std::size_t kMaxCheckedTrees = 10'000;

/// For one thread.
class IdiomFilter {
 public:
  /// Null unless the grammar has idioms. It outlives the result.
  static std::unique_ptr<IdiomFilter> of(const Program& program);

  explicit IdiomFilter(const Program& program);
  ~IdiomFilter();

  /// For a sentence that has parsed: mends its forest, count and status. Throws LimitError.
  void apply(Parse::Data& parse, const Limits& limits);

  /// For a sentence that has unchecked trees: the next of them that passes. Throws LimitError.
  std::optional<Steps> next_checked(const Parse::Data& parse, Derivations& derivations,
                                    const Limits& limits);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
