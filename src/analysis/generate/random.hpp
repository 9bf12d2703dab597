// Random choices that are the same on every platform, which the standard's distributions do not
// promise.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

namespace ffddm::generate {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  template <typename Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937_64 engine_;
};

/// Keeps a closure small: a level tries only so many daughters at each place in each rule, and a
/// category gets only so many words from lexical rules. All that it derives is still right, but
/// some phrases are missed.
struct Thinning {
  /// Null for no thinning.
  Random* random = nullptr;
  std::size_t quota = 0;
};

}  // namespace ffddm::generate
