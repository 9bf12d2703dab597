// A table that may become most of a process's memory. A vector holds its old place and its new one
// while it grows. This one moves a large block without copying it, and it touches no more than its
// rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

#include "runtime/base/platform.hpp"

namespace ffddm {

template <typename Row>
class GrowingArray {
  static_assert(std::is_trivially_copyable_v<Row>);

 public:
  GrowingArray() = default;
  GrowingArray(const GrowingArray& other) { *this = other; }
  GrowingArray(GrowingArray&& other) noexcept { *this = std::move(other); }
  ~GrowingArray() { platform::free_block(rows_, room_ * sizeof(Row)); }

  /// Keeps the room that it has.
  GrowingArray& operator=(const GrowingArray& other) {
    if (this != &other) {
      make_room(other.size_);
      std::uninitialized_copy_n(other.rows_, size_ = other.size_, rows_);
    }
    return *this;
  }
  GrowingArray& operator=(GrowingArray&& other) noexcept {
    std::swap(rows_, other.rows_);
    std::swap(size_, other.size_);
    std::swap(room_, other.room_);
    return *this;
  }

  void push_back(Row row) {
    make_room(size_ + 1);
    std::construct_at(rows_ + size_++, row);
  }
  void resize(std::size_t size, Row row = {}) {
    make_room(size);
    std::uninitialized_fill(rows_ + std::min(size, size_), rows_ + size, row);
    size_ = size;
  }

  [[nodiscard]] Row& operator[](std::size_t index) { return rows_[index]; }
  [[nodiscard]] const Row& operator[](std::size_t index) const { return rows_[index]; }
  [[nodiscard]] std::span<const Row> rows() const { return {rows_, size_}; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const { return size_ * sizeof(Row); }

 private:
  void make_room(std::size_t size) {
    if (size > room_) [[unlikely]] {
      grow(std::max(size, 2 * room_));
    }
  }

  [[gnu::noinline]] void grow(std::size_t room) {
    void* const moved = platform::resize_block(rows_, room_ * sizeof(Row), room * sizeof(Row));
    if (moved == nullptr) {
      throw std::bad_alloc();
    }
    rows_ = static_cast<Row*>(moved);
    room_ = room;
  }

  Row* rows_ = nullptr;
  std::size_t size_ = 0;
  std::size_t room_ = 0;
};

}  // namespace ffddm
