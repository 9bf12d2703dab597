#include "runtime/mapping/item_lattice.hpp"

#include <algorithm>

namespace ffddm {

std::uint32_t ItemLattice::add_point() {
  points_.emplace_back();
  return static_cast<std::uint32_t>(points_.size() - 1);
}

std::uint32_t ItemLattice::add(Stretch stretch) {
  const auto item = static_cast<std::uint32_t>(stretches_.size());
  stretches_.push_back(stretch);
  items_.push_back(item);
  points_[stretch.start].starting.push_back(item);
  points_[stretch.end].ending.push_back(item);
  if (std::vector<std::uint32_t>& next = points_[stretch.start].next;
      std::ranges::count(next, stretch.end) == 0) {
    next.push_back(stretch.end);
  }
  return item;
}

void ItemLattice::remove(std::uint32_t item) {
  const auto [start, end] = stretches_[item];
  for (std::vector<std::uint32_t>* list :
       {&items_, &points_[start].starting, &points_[end].ending}) {
    list->erase(std::ranges::lower_bound(*list, item));
  }
}

bool ItemLattice::leads_to(std::uint32_t from, std::uint32_t to) const {
  std::vector<bool> is_reached(points_.size());
  is_reached[from] = true;
  for (std::vector agenda{from}; !agenda.empty() && !is_reached[to];) {
    const Point& point = points_[agenda.back()];
    agenda.pop_back();
    for (const std::uint32_t next : point.next) {
      if (!is_reached[next]) {
        is_reached[next] = true;
        agenda.push_back(next);
      }
    }
  }
  return is_reached[to];
}

// Last in, first out keeps the points of one branch together.
std::vector<std::uint32_t> ItemLattice::sort_points() const {
  std::vector<std::uint32_t> waiting(points_.size());
  for (const Point& point : points_) {
    std::ranges::for_each(point.next, [&](std::uint32_t next) { ++waiting[next]; });
  }
  std::vector<std::uint32_t> ready;
  for (auto point = static_cast<std::uint32_t>(points_.size()); point-- > 0;) {
    if (waiting[point] == 0) {
      ready.push_back(point);
    }
  }
  std::vector<std::uint32_t> order;
  while (!ready.empty()) {
    order.push_back(ready.back());
    ready.pop_back();
    std::ranges::copy_if(points_[order.back()].next, std::back_inserter(ready),
                         [&](std::uint32_t next) { return --waiting[next] == 0; });
  }
  return order;
}

std::optional<std::vector<std::uint32_t>> ItemLattice::number_points() const {
  const std::vector<std::uint32_t> order = sort_points();
  if (order.size() < points_.size()) {
    return std::nullopt;
  }
  std::vector<std::uint32_t> numbers(points_.size());
  std::uint32_t count = 0;
  for (const std::uint32_t point : order) {
    numbers[point] = count;
    count += points_[point].starting.empty() && points_[point].ending.empty() ? 0 : 1;
  }
  return numbers;
}

}  // namespace ffddm
