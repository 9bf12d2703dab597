// The quick check for graphs, which learns from the unifications that fail.
//
// Each bit of a screen is one way to fail: at some path one side has a certain type, and the other
// has a type that excludes it. A daughter and a category that have a bit in common cannot unify. A
// way becomes a bit once it has been seen a few times in failures that no bit had foreseen, so the
// bits go to the commonest faults of the grammar and the text at hand, and none repeats another.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/graphs/sort_table.hpp"
#include "runtime/graphs/values.hpp"

namespace ffddm::graphs {

struct alignas(16) Screen {
  static constexpr std::uint32_t kBits = 512;

  std::array<std::uint64_t, kBits / 64> words{};

  /// The first bits are for the commonest faults, so they refuse most pairs by themselves.
  struct Front {
    std::uint64_t low;
    std::uint64_t high;

    [[nodiscard]] bool clashes(Front other) const {
      return ((low & other.low) | (high & other.high)) != 0;
    }
  };

  [[nodiscard]] Front front() const { return {words[0], words[1]}; }
  /// Every category has the first bit, so this fits none.
  static constexpr Screen closed() { return {{1}}; }

  [[nodiscard]] bool clashes(const Screen& other) const {
    std::uint64_t common = 0;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < words.size(); ++i) {
      common |= words[i] & other.words[i];
    }
    return common != 0;
  }
  void operator|=(const Screen& other) {
#pragma GCC unroll 16
    for (std::size_t i = 0; i < words.size(); ++i) {
      words[i] |= other.words[i];
    }
  }
};

class Screener {
 public:
  enum class Side : std::uint32_t { daughter, category };

  explicit Screener(SortTable& sorts);

  Screen screen(const Cell* node, Side side, const Values& values);
  /// Counts a failure, and says whether to learn from it. The longer that has been in vain, the
  /// fewer are looked at.
  bool wants_failure();
  /// For two that passed their latest screens, and failed to unify.
  void learn(const Cell* daughter, const Cell* category, const Values& values);
  /// A screen from when there were fewer is still right, but lets more through.
  [[nodiscard]] std::uint32_t bits() const { return bits_; }
  /// Once the values' numbers have lost their meaning.
  void forget_values();

 private:
  struct Test {
    SortId sort;
    /// The side that has the sort.
    Side side;
    std::uint32_t bit;
  };
  struct Path {
    std::uint32_t parent = 0;
    std::uint32_t argument = 0;
    /// How many bits there were after the last change here or below.
    std::uint32_t changed = 0;
    std::vector<Test> tests;
    /// Those that lead to tests.
    std::vector<std::uint32_t> children;
  };
  /// The bits that a value, or a sort alone, has at a path.
  struct Known {
    Screen screen;
    std::uint64_t key = 0;
    std::uint32_t bits = 0;
  };
  struct Candidate {
    std::uint32_t count = 0;
    std::uint32_t path = 0;
    Test test{};
  };

  void add_node(std::uint32_t path, const Cell* node, Screen& screen);
  /// For a value, or for the cell of a node.
  void add_known(std::uint32_t path, Cell cell, Screen& screen);
  void find_clashes(std::uint32_t path, const Cell* daughter, const Cell* category,
                    std::uint32_t depth);
  void add_test(std::uint32_t path, Test test);

  SortTable& sorts_;
  std::vector<Path> paths_{1};
  /// By path and argument; and how often a path and a sort have clashed.
  PairMap<std::uint32_t> children_;
  PairMap<std::uint32_t> clashes_;
  std::uint32_t bits_ = 1;
  /// Failures that are still to be skipped, and those looked at since the last new bit.
  std::uint32_t to_skip_ = 0;
  std::uint32_t in_vain_ = 0;
  std::vector<Known> known_;

  // For the call at hand.
  const Values* values_ = nullptr;
  Side side_ = Side::daughter;
  Candidate best_;
  std::uint32_t visits_ = 0;
};

}  // namespace ffddm::graphs
