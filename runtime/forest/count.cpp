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

/// Counts from the top down in one pass, which is all that nearly any forest needs.
class QuickCount {
 public:
  explicit QuickCount(const Forest& forest) : forest_(forest), counts_(forest.node_count()) {}

  /// None if the forest has a cycle, is very deep, or has too many parses for 64 bits.
  std::optional<std::uint64_t> run() {
    const std::uint64_t count = of_node(forest_.top(), 0);
    return count == kUnknown ? std::nullopt : std::optional(count);
  }

 private:
  static constexpr std::uint64_t kUnknown = UINT64_MAX;
  static constexpr std::uint32_t kMaxDepth = 400;

  std::uint64_t of(Piece piece, std::uint32_t depth) {
    if (!piece.is_node()) {
      return 1;
    }
    const std::uint64_t known = counts_[piece.number()];
    return known != 0 ? known : of_node(piece.number(), depth);
  }

  std::uint64_t of_node(std::uint32_t node, std::uint32_t depth) {
    counts_[node] = kUnknown;
    std::uint64_t sum = 0;
    for (std::uint32_t at = forest_.first_link(node); at != Forest::kEnd;) {
      const Forest::Link& link = forest_.link(at);
      const std::uint64_t left = depth < kMaxDepth ? of(link.left, depth + 1) : kUnknown;
      const std::uint64_t right = left != kUnknown ? of(link.right, depth + 1) : kUnknown;
      std::uint64_t product = 0;
      if (right == kUnknown || __builtin_mul_overflow(left, right, &product) ||
          __builtin_add_overflow(sum, product, &sum)) {
        return kUnknown;
      }
      at = link.next;
    }
    return counts_[node] = sum;
  }

  const Forest& forest_;
  /// 0 until a node is met, and kUnknown while its parts are counted.
  std::vector<std::uint64_t> counts_;
};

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
  if (const auto count = QuickCount(forest).run()) {
    return std::to_string(*count);
  }
  const UsedNodes used = find_used_nodes(forest);
  return used.has_cycle ? "inf" : count_large(forest, used, max_bytes);
}

}  // namespace ffddm
