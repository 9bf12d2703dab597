#include "runtime/graphs/screen.hpp"

#include <algorithm>
#include <utility>

namespace ffddm::graphs {
namespace {

constexpr std::uint32_t kMaxTestDepth = 14;
constexpr std::uint32_t kMaxClashVisits = 400;
constexpr std::uint32_t kLessonsPerSkip = 16;
/// The table of known bits has this many rows for each bit, up to the most.
constexpr std::size_t kKnownPerBit = 32;
constexpr std::size_t kMostKnown = 8192;

/// The first bits are given away readily, and the last must be earned.
std::uint32_t clashes_for_bit(std::uint32_t bits) { return 3 + bits * bits / 16384; }

}  // namespace

Screener::Screener(SortTable& sorts) : sorts_(sorts), known_(kKnownPerBit) {}

void Screener::forget_values() { known_.assign(known_.size(), {}); }

Screen Screener::screen(const Cell* node, Side side, const Values& values) {
  values_ = &values;
  side_ = side;
  Screen screen = side == Side::category ? Screen::closed() : Screen();
  add_node(0, node, screen);
  return screen;
}

void Screener::add_node(std::uint32_t path, const Cell* node, Screen& screen) {
  const Path& here = paths_[path];
  if (!here.tests.empty()) {
    add_known(path, with_width(*node, 0), screen);
  }
  const std::uint32_t width = hides(*node) ? 0 : width_of(*node);
  for (const std::uint32_t child : here.children) {
    if (const std::uint32_t argument = paths_[child].argument; argument < width) {
      const Cell* const cell = follow(node + 1 + argument);
      if (is_node(*cell)) {
        add_node(child, cell, screen);
      } else if (*cell != kAnyValue) {
        add_known(child, *cell, screen);
      }
    }
  }
}

void Screener::add_known(std::uint32_t path, Cell cell, Screen& screen) {
  const std::uint64_t key = pair_key(2 * path + raw(side_), cell);
  Known& known = known_[PairHash()(key) & (known_.size() - 1)];
  if (known.key != key || known.bits < paths_[path].changed) {
    Screen own;
    if (is_value(cell)) {
      add_node(path, (*values_)[cell].data(), own);
    } else {
      const SortId sort = sorts_.known(sort_in(cell));
      for (const Test& test : paths_[path].tests) {
        const bool is_set =
            sorts_.meet(sort, test.sort) == (test.side == side_ ? sort : kNo<SortId>);
        own.words[test.bit / 64] |= std::uint64_t{is_set} << test.bit % 64;
      }
    }
    known = {own, key, bits_};
  }
  screen |= known.screen;
}

bool Screener::wants_failure() {
  if (bits_ == Screen::kBits || to_skip_ > 0) {
    to_skip_ -= to_skip_ > 0 ? 1 : 0;
    return false;
  }
  to_skip_ = in_vain_ / kLessonsPerSkip;
  return true;
}

void Screener::learn(const Cell* daughter, const Cell* category, const Values& values) {
  ++in_vain_;
  values_ = &values;
  best_ = {};
  visits_ = 0;
  find_clashes(0, daughter, category, 0);
  if (best_.count >= clashes_for_bit(bits_)) {
    add_test(best_.path, best_.test);
  }
}

void Screener::find_clashes(std::uint32_t path, const Cell* daughter, const Cell* category,
                            std::uint32_t depth) {
  const SortId asked = sorts_.known(sort_in(*daughter));
  const SortId given = sorts_.known(sort_in(*category));
  if (sorts_.meet(asked, given) == kNo<SortId>) {
    for (const Test test : {Test{asked, Side::daughter}, Test{given, Side::category}}) {
      const std::uint32_t count = ++clashes_[pair_key(2 * path + raw(test.side), raw(test.sort))];
      best_ = count > best_.count ? Candidate{count, path, test} : best_;
    }
    return;
  }
  const bool goes_on = depth < kMaxTestDepth && !hides(*daughter | *category);
  for (std::uint32_t i = 0; goes_on && i < std::min(width_of(*daughter), width_of(*category));
       ++i) {
    const Cell* const left = values_->argument(daughter, i);
    const Cell* const right = values_->argument(category, i);
    if (left == right || sort_in(*left) == kAnySort || sort_in(*right) == kAnySort ||
        ++visits_ > kMaxClashVisits) {
      continue;
    }
    const auto [child, is_new] =
        children_.try_emplace(pair_key(path, i), static_cast<std::uint32_t>(paths_.size()));
    if (is_new) {
      paths_.push_back({path, i});
    }
    find_clashes(child->second, left, right, depth + 1);
  }
}

void Screener::add_test(std::uint32_t path, Test test) {
  test.bit = bits_++;
  in_vain_ /= 2;
  paths_[path].tests.push_back(test);
  for (; path != 0; path = paths_[path].parent) {
    if (std::exchange(paths_[path].changed, bits_) == 0) {
      paths_[paths_[path].parent].children.push_back(path);
    }
  }
  paths_.front().changed = bits_;
  if (known_.size() < std::min(kMostKnown, kKnownPerBit * bits_)) {
    known_.assign(2 * known_.size(), {});
  }
}

}  // namespace ffddm::graphs
