// Where the tokens or the words lie that mapping rules work on.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/program/placement.hpp"

namespace ffddm {

/// Items and points are numbered from 0 as they are added. Each list is in that order, and has only
/// the items that have not been removed.
class ItemLattice {
 public:
  using Stretch = Placement::Stretch;

  /// With the points from 0 to `last`.
  explicit ItemLattice(std::uint32_t last) : sentence_{0, last}, points_(last + 1) {}

  std::uint32_t add_point();
  std::uint32_t add(Stretch stretch);
  void remove(std::uint32_t item);

  [[nodiscard]] Stretch sentence() const { return sentence_; }
  [[nodiscard]] Stretch operator[](std::uint32_t item) const { return stretches_[item]; }
  /// With those that have been removed.
  [[nodiscard]] std::size_t size() const { return stretches_.size(); }
  [[nodiscard]] std::span<const std::uint32_t> items() const { return items_; }
  [[nodiscard]] std::span<const std::uint32_t> starting(std::uint32_t point) const {
    return points_[point].starting;
  }
  [[nodiscard]] std::span<const std::uint32_t> ending(std::uint32_t point) const {
    return points_[point].ending;
  }
  /// Whether one point is the other, or some items have ever led from it to the other.
  [[nodiscard]] bool leads_to(std::uint32_t from, std::uint32_t to) const;

  /// By point: a number that is greater at the end of each item than at its start. They run from 0
  /// without gaps over the points that items have. Nothing if items lie in a circle.
  [[nodiscard]] std::optional<std::vector<std::uint32_t>> number_points() const;

 private:
  struct Point {
    std::vector<std::uint32_t> starting;
    std::vector<std::uint32_t> ending;
    /// The ends of all the items that have ever started here.
    std::vector<std::uint32_t> next;
  };

  /// Each before those that it has ever led to. It lacks those in or after a circle.
  [[nodiscard]] std::vector<std::uint32_t> sort_points() const;

  Stretch sentence_;
  std::vector<Point> points_;
  std::vector<Stretch> stretches_;
  std::vector<std::uint32_t> items_;
};

}  // namespace ffddm
