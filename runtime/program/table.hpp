// The flat arrays of which a grammar is made. They hold no pointers.
#pragma once

#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace ffddm {

/// Some adjacent rows of a table.
struct Range {
  std::uint32_t first = 0;
  std::uint32_t count = 0;
};

/// Rows that are either owned, and can then be changed, or borrowed from memory that outlives them.
template <typename Row, typename Id = std::uint32_t>
class Table {
  static_assert(std::is_trivially_copyable_v<Row>);

 public:
  Table() = default;
  explicit Table(std::vector<Row> rows) : owned_(std::move(rows)) {}

  static Table borrow(std::span<const Row> rows) {
    Table table;
    table.borrowed_ = rows;
    return table;
  }

  [[nodiscard]] std::span<const Row> rows() const {
    return borrowed_.empty() ? std::span<const Row>(owned_) : borrowed_;
  }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(rows().size()); }
  [[nodiscard]] bool empty() const { return rows().empty(); }
  [[nodiscard]] auto begin() const { return rows().begin(); }
  [[nodiscard]] auto end() const { return rows().end(); }

  const Row& operator[](Id id) const { return rows()[static_cast<std::uint32_t>(id)]; }
  std::span<const Row> operator[](Range range) const {
    return rows().subspan(range.first, range.count);
  }

  Id add(const Row& row) {
    owned_.push_back(row);
    return static_cast<Id>(owned_.size() - 1);
  }
  Range add_all(std::span<const Row> rows) {
    const Range range{size(), static_cast<std::uint32_t>(rows.size())};
    owned_.insert(owned_.end(), rows.begin(), rows.end());
    return range;
  }
  Row& edit(Id id) { return owned_[static_cast<std::uint32_t>(id)]; }

 private:
  std::vector<Row> owned_;
  std::span<const Row> borrowed_;
};

}  // namespace ffddm
