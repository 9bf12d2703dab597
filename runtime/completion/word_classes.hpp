// Which categories of words fit some wants. Each want has sets of bits for those that it is known
// to take and those that it has yet to try, and tries only what no other want of the place has
// taken.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "runtime/completion/clash_index.hpp"
#include "runtime/completion/wants.hpp"

namespace ffddm {

class WordClasses {
 public:
  /// The references outlive this.
  WordClasses(std::vector<TermId> categories, Automaton& automaton, Wants& wants,
              const std::function<void()>& checkpoint);

  /// Those that fit at least one, in their first order.
  std::vector<TermId> fitting(std::span<const WantId> wants);

  [[nodiscard]] std::size_t bytes() const { return index_.bytes() + footprint(rows_) + row_bytes_; }

 private:
  /// Fills `owners_`.
  std::vector<Term> list_cases();
  /// The want's two sets, those that it takes first.
  std::span<std::uint64_t> row_of(WantId want);

  std::vector<TermId> categories_;
  std::size_t width_;
  Wants& wants_;
  const std::function<void()>& checkpoint_;
  /// The index has each case of a category's disjunctions. By case, the category's place.
  std::vector<std::uint32_t> owners_;
  ClashIndex index_;
  /// By want.
  std::vector<std::vector<std::uint64_t>> rows_;
  std::size_t row_bytes_ = 0;
};

}  // namespace ffddm
