#include "runtime/forest/count.hpp"

#include <fmt/format.h>
#include <gmpxx.h>

#include <optional>

#include "ffddm/error.hpp"
#include "runtime/base/watch.hpp"

namespace ffddm {
namespace {

/// About a million decimal digits. Empty rules can square a count at each level.
constexpr std::size_t kMaxBits = 3'400'000;
constexpr std::size_t kNodesBetweenChecks = 1024;
/// What the allocator adds.
constexpr std::size_t kBytesPerNumber = 24;

std::optional<std::uint64_t> count_small(const Forest& forest, const UsedNodes& used) {
  std::vector<std::uint64_t> counts(forest.node_count());
  const auto count = [&](Piece piece) { return piece.is_node() ? counts[piece.number()] : 1; };
  for (const std::uint32_t node : used.bottom_up) {
    bool overflowed = false;
    forest.for_each_link(node, [&](const Forest::Link& link) {
      std::uint64_t product = 0;
      overflowed |= __builtin_mul_overflow(count(link.left), count(link.right), &product);
      overflowed |= __builtin_add_overflow(counts[node], product, &counts[node]);
    });
    if (overflowed) {
      return std::nullopt;
    }
  }
  return counts[forest.top()];
}

std::string count_large(const Forest& forest, const UsedNodes& used, std::size_t max_bytes) {
  std::size_t bytes = forest.bytes() + forest.node_count() * sizeof(mpz_class);
  std::size_t done = 0;
  std::vector<mpz_class> counts(forest.node_count());
  const mpz_class one = 1;
  const auto count = [&](Piece piece) {
    return (piece.is_node() ? counts[piece.number()] : one).get_mpz_t();
  };
  for (const std::uint32_t node : used.bottom_up) {
    forest.for_each_link(node, [&](const Forest::Link& link) {
      mpz_addmul(counts[node].get_mpz_t(), count(link.left), count(link.right));
    });
    if (++done % kNodesBetweenChecks == 0) {
      Watch::check();
    }
    if ((bytes += mpz_size(counts[node].get_mpz_t()) * sizeof(mp_limb_t) + kBytesPerNumber) >
        max_bytes) {
      throw LimitError(fmt::format("counting the parses needs more than {} MB", max_bytes >> 20));
    }
    if (mpz_sizeinbase(counts[node].get_mpz_t(), 2) > kMaxBits) {
      throw LimitError("the number of parses has more than a million digits");
    }
  }
  return counts[forest.top()].get_str();
}

}  // namespace

std::string count_parses(const Forest& forest, std::size_t max_bytes) {
  const UsedNodes used = find_used_nodes(forest);
  if (used.has_cycle) {
    return "inf";
  }
  const auto small = count_small(forest, used);
  return small ? std::to_string(*small) : count_large(forest, used, max_bytes);
}

}  // namespace ffddm
