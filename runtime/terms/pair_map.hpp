// A flat hash map whose key is two 32-bit numbers.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <cstdint>

#include "runtime/terms/footprint.hpp"

namespace ffddm {

constexpr std::uint64_t pair_key(std::uint32_t first, std::uint32_t second) {
  return std::uint64_t{first} << 32 | second;
}

struct PairHash {
  std::size_t operator()(std::uint64_t key) const {
    key *= 0x9E3779B97F4A7C15ULL;
    return key ^ (key >> 32);
  }
};

template <typename Mapped>
using PairMap = tsl::robin_map<std::uint64_t, Mapped, PairHash>;

/// A bucket is a key, a value and a word of bookkeeping.
template <typename Key, typename Mapped, typename Hash>
std::size_t footprint(const tsl::robin_map<Key, Mapped, Hash>& map) {
  return footprint(map.size(), map.bucket_count(),
                   sizeof(std::pair<std::uint64_t, Mapped>) + sizeof(std::uint64_t));
}

}  // namespace ffddm
