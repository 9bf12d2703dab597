// Tells the chart what no parse of this sentence can use, from the backbone: a phrase that nothing
// awaits where it starts (left corner), one that cannot go on with the next word (lookahead), or
// one that covers less than the whole sentence that its rule asks for.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/chart/shortcuts.hpp"
#include "runtime/lcgr/index/backbone.hpp"

namespace ffddm {

class Filter {
 public:
  Filter(const Backbone& backbone, const Parser::Shortcuts& shortcuts);

  void begin_sentence(std::uint32_t tokens);
  /// A word that can begin these daughter classes starts here.
  void add_word(std::uint32_t position, Bits begins);
  /// A daughter of this class is awaited here.
  void await(std::uint32_t position, std::uint32_t daughter_class);
  /// From now on phrases end here.
  void move_to(std::uint32_t end);

  /// Whether the phrase of a rule with this dot can start there.
  [[nodiscard]] bool is_awaited(std::uint32_t start, const Dot& dot) const {
    return (dot.is_whole == 0 || start == 0) &&
           (!left_corner_ ||
            has(Bits(awaited_).subspan(std::size_t{start} * mother_words_), dot.mother_class));
  }

  /// Whether a daughter of this class can begin with the next word.
  [[nodiscard]] bool can_begin(std::uint32_t daughter_class) const {
    return !lookahead_ || has(next_word_, daughter_class);
  }

  /// Whether a rule can go on once the daughter after `dot` has been found.
  bool can_follow(const Dot& dot) {
    if (dot.is_whole != 0 && dot.next == kNo<DotId> && end_ != tokens_) {
      return false;
    }
    if (!lookahead_) {
      return true;
    }
    for (DotId next = dot.next; next != kNo<DotId>; next = dots_[raw(next)].next) {
      const std::uint32_t daughter_class = dots_[raw(next)].daughter_class;
      if (has(next_word_, daughter_class)) {
        return true;
      }
      if (!has(nullable_, daughter_class)) {
        return false;
      }
    }
    const Verdict known = can_end_[dot.mother_class];
    return known == Verdict::unknown ? find_can_end(dot.mother_class) : known == Verdict::yes;
  }

 private:
  enum class Verdict : std::uint8_t { unknown, yes, no };

  bool find_can_end(std::uint32_t mother_class);
  MutableBits begins_at(std::uint32_t position);

  const Backbone& backbone_;
  std::span<const Dot> dots_;
  Bits nullable_;
  bool left_corner_;
  bool lookahead_;
  std::uint32_t mother_words_;
  std::uint32_t daughter_words_;

  /// For each position, the mother classes awaited there, and the daughter classes that can begin.
  std::vector<std::uint64_t> awaited_;
  std::vector<std::uint64_t> begins_;
  std::uint32_t tokens_ = 0;
  std::uint32_t end_ = 0;
  Bits next_word_;
  std::vector<Verdict> can_end_;
};

}  // namespace ffddm
