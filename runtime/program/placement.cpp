#include "runtime/program/placement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

class Placer {
 public:
  Placer(std::span<const std::string_view> names, std::string_view text)
      : names_(names), text_(text), partners_(names.size()) {
    placement_.sentence = {0, 1};
    for (placement_.anchors = 2; placement_.items.size() < names.size(); placement_.anchors += 2) {
      placement_.items.push_back({placement_.anchors, placement_.anchors + 1});
    }
  }

  Placement place() && {
    while (skip_blanks(), at_ < text_.size()) {
      if (!accept(",")) {
        read_chain();
      }
    }
    turn_splits_round();
    for (std::size_t item = 0; item < names_.size(); ++item) {
      cover_partners(item);
    }
    for (std::size_t item = 0; item < names_.size(); ++item) {
      check(item);
    }
    return std::move(placement_);
  }

 private:
  using Stretch = Placement::Stretch;
  /// An item, or one of these.
  static constexpr std::size_t kBeginning = SIZE_MAX;
  static constexpr std::size_t kEnding = SIZE_MAX - 1;

  void skip_blanks() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool accept(std::string_view sign) {
    skip_blanks();
    const bool is_next = text_.substr(at_).starts_with(sign);
    at_ += is_next ? sign.size() : 0;
    return is_next;
  }

  std::size_t read_item() {
    if (accept("^") || accept("$")) {
      return text_[at_ - 1] == '^' ? kBeginning : kEnding;
    }
    const std::string_view name = text_.substr(at_, text_.find_first_of(" \t\r\n,<>@", at_) - at_);
    const auto item = std::ranges::find(names_, name);
    if (item == names_.end()) {
      throw BadPlacement(name.empty() ? "expected an item such as I1, or ^ or $"
                                      : fmt::format("the rule has no item '{}'", name),
                         at_);
    }
    at_ += name.size();
    return static_cast<std::size_t>(item - names_.begin());
  }

  [[nodiscard]] Stretch stretch_of(std::size_t item) const {
    const auto [start, end] = placement_.sentence;
    return item == kBeginning ? Stretch{start, start}
           : item == kEnding  ? Stretch{end, end}
                              : placement_.items[item];
  }

  void read_chain() {
    for (std::size_t left = read_item(); !accept(",") && at_ < text_.size();) {
      const std::size_t sign_at = at_;
      const char sign = text_[at_];
      const bool is_loose = accept("<<") || accept(">>");
      if (!is_loose && !accept("<") && !accept(">") && !accept("@")) {
        throw BadPlacement("expected <, <<, >, >>, @ or a comma", at_);
      }
      const std::size_t right = read_item();
      const Stretch between = sign == '<' ? Stretch{stretch_of(left).end, stretch_of(right).start}
                                          : Stretch{stretch_of(right).end, stretch_of(left).start};
      if (sign == '@' && std::max(left, right) >= kEnding) {
        throw BadPlacement("only items can lie at one another, and ^ and $ are none", sign_at);
      }
      if (sign == '@') {
        partners_[left].push_back(right);
      } else if (is_loose) {
        placement_.gaps.push_back(between);
      } else {
        merge(between.start, between.end);
      }
      left = right;
    }
  }

  void merge(std::uint32_t kept, std::uint32_t gone) {
    const auto rename = [&](Stretch& stretch) {
      stretch = {stretch.start == gone ? kept : stretch.start,
                 stretch.end == gone ? kept : stretch.end};
    };
    rename(placement_.sentence);
    std::ranges::for_each(placement_.items, rename);
    std::ranges::for_each(placement_.gaps, rename);
  }

  /// Whether the rule says that one anchor is the other or lies before it.
  [[nodiscard]] bool leads_to(std::uint32_t from, std::uint32_t to) const {
    std::vector<bool> is_reached(placement_.anchors);
    is_reached[from] = true;
    is_reached[placement_.sentence.end] = true;
    for (bool again = true; std::exchange(again, false);) {
      for (const std::vector<Stretch>* const kind : {&placement_.items, &placement_.gaps}) {
        for (const auto [start, end] : *kind) {
          again = again || (is_reached[start] && !is_reached[end]);
          is_reached[end] = is_reached[end] || is_reached[start];
        }
      }
    }
    return is_reached[to] || is_reached[placement_.sentence.start];
  }

  /// `O1<O2, O1@I1, O2@I1` can only mean `O1<O2, I1@O1, I1@O2`.
  void turn_splits_round() {
    const std::vector<std::vector<std::size_t>> written = partners_;
    const auto is_beside = [&](std::size_t output, std::size_t whole) {
      for (std::size_t other = 0; other < names_.size(); ++other) {
        if (is_output(other) &&
            (stretch_of(other).start == stretch_of(output).end ||
             stretch_of(other).end == stretch_of(output).start) &&
            std::ranges::count(written[other], whole) + std::ranges::count(written[whole], other) >
                0) {
          return true;
        }
      }
      return false;
    };
    for (std::size_t item = 0; item < names_.size(); ++item) {
      if (is_output(item) && written[item].size() == 1 && is_beside(item, written[item].front())) {
        std::erase(partners_[item], written[item].front());
        partners_[written[item].front()].push_back(item);
      }
    }
  }

  [[nodiscard]] bool is_output(std::size_t item) const { return names_[item].starts_with('O'); }

  /// An item begins with the first of those that it lies at, and ends with the last.
  void cover_partners(std::size_t item) {
    if (partners_[item].empty()) {
      return;
    }
    std::size_t first = partners_[item].front();
    std::size_t last = first;
    for (const std::size_t other : std::span(partners_[item]).subspan(1)) {
      first = leads_to(stretch_of(other).start, stretch_of(first).start) ? other : first;
      last = leads_to(stretch_of(other).end, stretch_of(last).end) ? last : other;
    }
    merge(stretch_of(first).start, stretch_of(item).start);
    merge(stretch_of(last).end, stretch_of(item).end);
  }

  /// Whether a match binds the anchor, or else some output has it at this side.
  [[nodiscard]] bool is_joined(std::uint32_t anchor, std::uint32_t Stretch::*side) const {
    const auto has_it = [&](Stretch each) { return each.start == anchor || each.end == anchor; };
    for (std::size_t item = 0; item < names_.size(); ++item) {
      if (is_output(item) ? stretch_of(item).*side == anchor : has_it(stretch_of(item))) {
        return true;
      }
    }
    return has_it(placement_.sentence);
  }

  void check(std::size_t item) const {
    const auto [start, end] = stretch_of(item);
    if (leads_to(end, start)) {
      throw ImpossiblePlacement(fmt::format(
          "these positions contradict each other, as {} would end before it begins", names_[item]));
    }
    if (!is_joined(start, &Stretch::end) || !is_joined(end, &Stretch::start)) {
      throw ImpossiblePlacement(fmt::format(
          "the rule's positions must say where {0} lies, as \"{0}@I1\" would", names_[item]));
    }
  }

  std::span<const std::string_view> names_;
  std::string_view text_;
  std::size_t at_ = 0;
  Placement placement_;
  /// By item: those on the right of its `@`s.
  std::vector<std::vector<std::size_t>> partners_;
};

}  // namespace

Placement place_items(std::span<const std::string_view> items, std::string_view text) {
  return Placer(items, text).place();
}

}  // namespace ffddm
