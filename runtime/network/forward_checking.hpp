// A partial assignment with forward checking (Haralick and Elliott 1980): once a table has one open
// choice point, the values of that point that the table forbids are put aside. So a value that is
// still there agrees with all that has been assigned, and a table with one open point is done with.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "runtime/network/propagation.hpp"

namespace ffddm::network {

class ForwardChecking {
 public:
  static constexpr std::size_t kOpen = SIZE_MAX;

  explicit ForwardChecking(std::shared_ptr<const Network::State> state);

  [[nodiscard]] const Network::State& state() const { return *state_; }
  /// The value of each choice point, or kOpen.
  [[nodiscard]] const std::vector<std::size_t>& values() const { return values_; }
  [[nodiscard]] bool is_open(std::size_t point) const { return values_[point] == kOpen; }
  [[nodiscard]] const std::vector<bool>& domain(std::size_t point) const { return domains_[point]; }
  [[nodiscard]] std::size_t left(std::size_t point) const { return left_[point]; }

  /// The open point among `points` with the fewest values; kOpen if there is none.
  std::size_t tightest(std::span<const std::size_t> points);
  /// False if that empties a domain. Either way, `retract` undoes it.
  bool assign(std::size_t point, std::size_t value);
  /// Undoes the latest assignment.
  void retract();

  void spend(std::size_t steps) { steps_ += steps; }
  /// Throws LimitError, and starts the steps afresh, if there have been too many.
  void check_steps();
  void reset_steps() { steps_ = 0; }

 private:
  bool check(const Table& table);

  std::shared_ptr<const Network::State> state_;
  std::vector<std::size_t> values_;
  std::vector<std::vector<bool>> domains_;
  std::vector<std::size_t> left_;
  /// Points and their values.
  std::vector<std::pair<std::size_t, std::size_t>> put_aside_;
  /// Points, and the size of `put_aside_` before each.
  std::vector<std::pair<std::size_t, std::size_t>> assigned_;
  std::size_t steps_ = 0;
};

}  // namespace ffddm::network
