// Adds to a hierarchy the types that it needs for any two to have at most one most general common
// subtype. A type is the set of its subtypes, so these are the intersections that no type has.
//
//   before   c := a & b.   d := a & b.
//   after    glbtype1 := a & b.   c := glbtype1.   d := glbtype1.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/terms/pair_map.hpp"

namespace ffddm::tdl {

/// Types are numbers. 0 is above all others.
class Meets {
 public:
  using Type = std::uint32_t;
  using Types = std::vector<Type>;

  /// Each type comes after its parents. The new ones are numbered on. Throws LimitError.
  explicit Meets(std::vector<Types> parents);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(sets_.size()); }
  /// None of them is above another.
  [[nodiscard]] const Types& parents(Type type) const { return parents_[type]; }
  /// Whether `lower` is `upper` or one of its subtypes.
  [[nodiscard]] bool is_below(Type lower, Type upper) const;
  /// The first of the given types that is this type or below it.
  [[nodiscard]] Type first_below(Type type) const;
  std::optional<Type> meet(Type left, Type right);

 private:
  /// The given types that are below a type, as bits. No word at either end is 0.
  struct Set {
    std::uint32_t first_word = 0;
    std::vector<std::uint64_t> words;

    [[nodiscard]] std::uint32_t end_word() const {
      return first_word + static_cast<std::uint32_t>(words.size());
    }
    [[nodiscard]] bool has(Type type) const;
    [[nodiscard]] Type first() const;
    [[nodiscard]] std::uint32_t count() const;
    bool operator==(const Set&) const = default;
  };

  /// Leaves the result in `common_`. False if that is empty.
  bool intersect(const Set& left, const Set& right);
  /// The type whose set is `common_`. One is added if there is none.
  Type find_or_add_common();
  void count_words(std::size_t more);
  void add_sets();
  Types find_generators();
  void find_parents();
  /// Leaves those that are above no other.
  void keep_lowest(Types& candidates) const;

  std::vector<Types> parents_;
  std::uint32_t given_;
  std::vector<Set> sets_;
  std::vector<std::uint32_t> counts_;
  /// The added types, by the hash of their words; a collision moves on to the next number.
  PairMap<Type> added_;
  PairMap<std::optional<Type>> known_;
  Set common_;
  std::size_t words_ = 0;
};

}  // namespace ffddm::tdl
