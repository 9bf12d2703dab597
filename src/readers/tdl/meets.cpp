#include "src/readers/tdl/meets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <ffddm/error.hpp>

#include "runtime/base/watch.hpp"

namespace ffddm::tdl {
namespace {

constexpr std::uint32_t kWordBits = 64;
// docs/limits.md states the first.
constexpr std::uint32_t kMaxMeets = 50'000;
constexpr std::size_t kMaxWords = std::size_t{1} << 26;

}  // namespace

bool Meets::Set::has(Type type) const {
  const std::uint32_t word = type / kWordBits;
  return word >= first_word && word < end_word() &&
         (words[word - first_word] >> type % kWordBits & 1) != 0;
}

Meets::Type Meets::Set::first() const {
  return first_word * kWordBits + static_cast<Type>(std::countr_zero(words.front()));
}

std::uint32_t Meets::Set::count() const {
  std::uint32_t count = 0;
  for (const std::uint64_t word : words) {
    count += static_cast<std::uint32_t>(std::popcount(word));
  }
  return count;
}

Meets::Meets(std::vector<Types> parents)
    : parents_(std::move(parents)), given_(static_cast<std::uint32_t>(parents_.size())) {
  add_sets();
  const Types generators = find_generators();
  const auto is_leaf = [&](Type type) { return type < given_ && counts_[type] == 1; };
  for (Type type = 1; type < size(); ++type) {
    Watch::check();
    for (const Type generator : is_leaf(type) ? std::span<const Type>() : generators) {
      if (!(type < given_ && sets_[generator].has(type)) &&
          intersect(sets_[type], sets_[generator])) {
        find_or_add_common();
      }
    }
  }
  find_parents();
}

void Meets::count_words(std::size_t more) {
  if ((words_ += more) > kMaxWords) {
    throw LimitError("the hierarchy of types is too large");
  }
}

void Meets::add_sets() {
  std::vector<std::uint32_t> last(given_);
  sets_.resize(given_);
  counts_.resize(given_);
  for (Type type = given_; type-- > 0;) {
    last[type] = std::max(last[type], type);
    for (const Type parent : parents_[type]) {
      last[parent] = std::max(last[parent], last[type]);
    }
    count_words(last[type] / kWordBits + 1 - type / kWordBits);
    sets_[type] = {type / kWordBits,
                   std::vector<std::uint64_t>(last[type] / kWordBits + 1 - type / kWordBits)};
  }
  for (Type type = given_; type-- > 0;) {
    Set& own = sets_[type];
    own.words.front() |= std::uint64_t{1} << type % kWordBits;
    counts_[type] = own.count();
    for (const Type parent : parents_[type]) {
      const auto words =
          std::span(sets_[parent].words).subspan(own.first_word - sets_[parent].first_word);
      std::ranges::transform(own.words, words, words.begin(), std::bit_or());
    }
  }
}

// Every intersection that matters is one of these types' sets with some other. A type that is just
// the intersection of its parents adds none, and nor does one below which no two lines join.
Meets::Types Meets::find_generators() {
  std::vector<bool> is_above_join(given_);
  Types generators;
  for (Type type = given_; type-- > 1;) {
    const Types& above = parents_[type];
    for (const Type parent : above) {
      is_above_join[parent] = is_above_join[parent] || is_above_join[type] || above.size() > 1;
    }
    if (!is_above_join[type]) {
      continue;
    }
    Set all = sets_[above.front()];
    for (const Type parent : std::span(above).subspan(1)) {
      intersect(all, sets_[parent]);
      all = common_;
    }
    if (all != sets_[type]) {
      generators.push_back(type);
    }
  }
  return generators;
}

bool Meets::intersect(const Set& left, const Set& right) {
  std::uint32_t first = std::max(left.first_word, right.first_word);
  std::uint32_t end = std::min(left.end_word(), right.end_word());
  const auto both = [&](std::uint32_t word) {
    return left.words[word - left.first_word] & right.words[word - right.first_word];
  };
  while (first < end && both(first) == 0) {
    ++first;
  }
  if (first >= end) {
    return false;
  }
  while (both(end - 1) == 0) {
    --end;
  }
  common_.first_word = first;
  common_.words.resize(end - first);
  for (std::uint32_t word = first; word < end; ++word) {
    common_.words[word - first] = both(word);
  }
  return true;
}

Meets::Type Meets::find_or_add_common() {
  if (sets_[common_.first()] == common_) {
    return common_.first();
  }
  std::uint64_t hash = common_.first_word;
  for (const std::uint64_t word : common_.words) {
    hash = PairHash()(hash) ^ word;
  }
  for (;; ++hash) {
    const auto [known, is_new] = added_.try_emplace(hash, size());
    if (is_new) {
      break;
    }
    if (sets_[known->second] == common_) {
      return known->second;
    }
  }
  if (size() - given_ == kMaxMeets) {
    throw LimitError(fmt::format("the hierarchy of types lacks more than {} meets", kMaxMeets));
  }
  count_words(common_.words.size());
  counts_.push_back(common_.count());
  sets_.push_back(common_);
  return size() - 1;
}

bool Meets::is_below(Type lower, Type upper) const {
  const Set& inner = sets_[lower];
  const Set& outer = sets_[upper];
  if (lower < given_) {
    return outer.has(lower);
  }
  return inner.first_word >= outer.first_word && inner.end_word() <= outer.end_word() &&
         std::equal(inner.words.begin(), inner.words.end(),
                    outer.words.begin() + (inner.first_word - outer.first_word),
                    [](std::uint64_t some, std::uint64_t all) { return (some & ~all) == 0; });
}

Meets::Type Meets::first_below(Type type) const { return sets_[type].first(); }

void Meets::keep_lowest(Types& candidates) const {
  std::ranges::stable_sort(candidates, {}, [&](Type type) { return counts_[type]; });
  Types lowest;
  for (const Type candidate : candidates) {
    if (std::ranges::none_of(lowest, [&](Type kept) { return is_below(kept, candidate); })) {
      lowest.push_back(candidate);
    }
  }
  std::ranges::sort(lowest);
  candidates = std::move(lowest);
}

// An added type is a parent only of a type that joins two lines, or of another added one. Whatever
// is above it is above its first member too.
void Meets::find_parents() {
  parents_.resize(size());
  std::vector<Types> added_by_first(given_);
  for (Type type = given_; type < size(); ++type) {
    added_by_first[first_below(type)].push_back(type);
  }
  Types above;
  for (Type type = 1; type < given_; ++type) {
    if (parents_[type].size() < 2) {
      continue;
    }
    Watch::check();
    above.clear();
    for (Type upper = added_by_first[type].empty() ? given_ : 0; upper < size(); ++upper) {
      if (sets_[upper].has(type)) {
        above.push_back(upper);
      }
    }
    std::ranges::copy_if(above, std::back_inserter(parents_[type]),
                         [&](Type upper) { return upper >= given_; });
    keep_lowest(parents_[type]);
    for (const Type added : added_by_first[type]) {
      std::ranges::copy_if(above, std::back_inserter(parents_[added]),
                           [&](Type upper) { return upper != added && is_below(added, upper); });
      keep_lowest(parents_[added]);
    }
  }
}

std::optional<Meets::Type> Meets::meet(Type left, Type right) {
  if (left == right || is_below(left, right)) {
    return left;
  }
  if (is_below(right, left)) {
    return right;
  }
  auto [known, is_new] = known_.try_emplace(pair_key(left, right));
  if (is_new && intersect(sets_[left], sets_[right])) {
    known.value() = find_or_add_common();
  }
  return known->second;
}

}  // namespace ffddm::tdl
