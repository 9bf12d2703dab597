#include "runtime/completion/word_classes.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "runtime/lcgr/index/bits.hpp"

namespace ffddm {

WordClasses::WordClasses(std::vector<TermId> categories, Automaton& automaton, Wants& wants,
                         const std::function<void()>& checkpoint)
    : categories_(std::move(categories)),
      width_(words_for(static_cast<std::uint32_t>(categories_.size()))),
      wants_(wants),
      checkpoint_(checkpoint),
      index_(list_cases(), automaton.solver().heap().domains()) {}

std::vector<Term> WordClasses::list_cases() {
  std::vector<Term> cases;
  for (std::uint32_t i = 0; i < categories_.size(); ++i) {
    checkpoint_();
    for (const WantId each : wants_.like(categories_[i])) {
      cases.push_back(wants_.block(each).root(0));
      owners_.push_back(i);
    }
  }
  return cases;
}

MutableBits WordClasses::row_of(WantId want) {
  rows_.resize(std::max<std::size_t>(rows_.size(), raw(want) + 1));
  std::vector<std::uint64_t>& row = rows_[raw(want)];
  if (row.empty()) {
    row.resize(2 * width_);
    row_bytes_ += std::span(row).size_bytes();
    const MutableBits untried = std::span(row).last(width_);
    const std::vector<std::uint64_t> clashes = index_.clashes_with(wants_.block(want).root(0));
    for (std::size_t word = 0; word < clashes.size(); ++word) {
      for (std::uint64_t open = ~clashes[word]; open != 0; open &= open - 1) {
        if (const std::size_t each = 64 * word + std::countr_zero(open); each < owners_.size()) {
          insert(untried, owners_[each]);
        }
      }
    }
  }
  return row;
}

std::vector<TermId> WordClasses::fitting(std::span<const WantId> wants) {
  constexpr std::uint32_t kTriesBetweenChecks = 256;
  std::vector<std::uint64_t> found(width_);
  for (const WantId want : wants) {
    insert_all(found, row_of(want));
  }
  std::uint32_t tries = 0;
  for (const WantId want : wants) {
    const MutableBits taken = row_of(want);
    const MutableBits untried = taken.last(width_);
    for (std::size_t word = 0; word < width_; ++word) {
      for (std::uint64_t due = untried[word] & ~found[word]; due != 0; due &= due - 1) {
        if (++tries % kTriesBetweenChecks == 0) {
          checkpoint_();
        }
        const auto i = static_cast<std::uint32_t>(64 * word + std::countr_zero(due));
        if (wants_.fits(want, categories_[i])) {
          insert(taken, i);
        }
      }
      untried[word] &= found[word];
      found[word] |= taken[word];
    }
  }
  std::vector<TermId> categories;
  for (std::uint32_t i = 0; i < categories_.size(); ++i) {
    categories.insert(categories.end(), has(found, i) ? 1 : 0, categories_[i]);
  }
  return categories;
}

}  // namespace ffddm
