#include "runtime/network/forward_checking.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/network/limits.hpp"

namespace ffddm::network {

ForwardChecking::ForwardChecking(std::shared_ptr<const Network::State> state)
    : state_(std::move(state)), values_(state_->points().size(), kOpen) {
  for (const Network::State::Point& point : state_->points()) {
    domains_.push_back(point.has);
    left_.push_back(point.left);
  }
}

std::size_t ForwardChecking::tightest(std::span<const std::size_t> points) {
  spend(points.size());
  std::size_t best = kOpen;
  for (const std::size_t point : points) {
    if (is_open(point) && (best == kOpen || left_[point] < left_[best])) {
      best = point;
    }
  }
  return best;
}

bool ForwardChecking::assign(std::size_t point, std::size_t value) {
  values_[point] = value;
  assigned_.emplace_back(point, put_aside_.size());
  return std::ranges::all_of(state_->points()[point].tables,
                             [&](std::size_t index) { return check(state_->table(index)); });
}

bool ForwardChecking::check(const Table& table) {
  spend(table.axes().size());
  const Table::Axis* open = nullptr;
  std::size_t cell = 0;
  for (const Table::Axis& axis : table.axes()) {
    if (!is_open(axis.point)) {
      cell += values_[axis.point] * axis.stride;
    } else if (std::exchange(open, &axis) != nullptr) {
      return true;
    }
  }
  if (open == nullptr) {
    return true;
  }
  spend(open->size);
  std::vector<bool>& domain = domains_[open->point];
  for (std::size_t value = 0; value < open->size; ++value) {
    if (domain[value] && !table.allows(cell + value * open->stride)) {
      domain[value] = false;
      --left_[open->point];
      put_aside_.emplace_back(open->point, value);
    }
  }
  return left_[open->point] > 0;
}

void ForwardChecking::retract() {
  for (; put_aside_.size() > assigned_.back().second; put_aside_.pop_back()) {
    const auto [point, value] = put_aside_.back();
    domains_[point][value] = true;
    ++left_[point];
  }
  values_[assigned_.back().first] = kOpen;
  assigned_.pop_back();
}

void ForwardChecking::check_steps() {
  if (steps_ > kMaxSearchSteps) {
    reset_steps();
    throw LimitError(fmt::format("the search takes more than {} steps", kMaxSearchSteps));
  }
}

}  // namespace ffddm::network
