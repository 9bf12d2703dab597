#include "runtime/network/counting.hpp"

#include <fmt/format.h>
#include <gmpxx.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "runtime/network/groups.hpp"
#include "runtime/network/limits.hpp"

namespace ffddm::network {
namespace {

constexpr std::size_t kCacheBytes = std::size_t{128} << 20;
constexpr std::size_t kBytesPerEntry = 128;

class Counter {
 public:
  explicit Counter(std::shared_ptr<const Network::State> state)
      : search_(std::move(state)), degrees_(search_.values().size()) {}

  mpz_class count() { return search_.state().consistent() ? product(split(search_), 0) : 0; }

 private:
  mpz_class product(const std::vector<Group>& groups, std::size_t depth) {
    mpz_class total = 1;
    for (std::size_t i = 0; i < groups.size() && total != 0; ++i) {
      const Group& group = groups[i];
      total *= group.tables.empty() ? search_.left(group.points[0]) : remembered(group, depth);
    }
    return total;
  }

  mpz_class remembered(const Group& group, std::size_t depth) {
    std::string key = key_of(group);
    if (const auto found = cache_.find(key); found != cache_.end()) {
      return found->second;
    }
    mpz_class total = sum(group, depth);
    if (cache_bytes_ < kCacheBytes) {
      cache_bytes_ += key.capacity() + kBytesPerEntry;
      cache_.emplace(std::move(key), total);
    }
    return total;
  }

  mpz_class sum(const Group& group, std::size_t depth) {
    if (depth == kMaxDepth) {
      throw LimitError(fmt::format("more than {} choices depend on one another", kMaxDepth));
    }
    const std::size_t point = hub_of(group);
    mpz_class total = 0;
    for (std::size_t value = 0; value < search_.domain(point).size(); ++value) {
      search_.check_steps();
      if (search_.domain(point)[value]) {
        if (search_.assign(point, value)) {
          total += product(split(group, search_), depth + 1);
        }
        search_.retract();
      }
    }
    return total;
  }

  /// The point whose value is likeliest to break the group up: the one in the most tables, and of
  /// those the one with the most values.
  std::size_t hub_of(const Group& group) {
    std::ranges::for_each(group.points, [&](std::size_t point) { degrees_[point] = 0; });
    for (const std::size_t index : group.tables) {
      for (const Table::Axis& axis : search_.state().table(index).axes()) {
        ++degrees_[axis.point];
      }
    }
    return std::ranges::max(group.points, {}, [&](std::size_t point) {
      return std::pair(degrees_[point], search_.left(point));
    });
  }

  /// All that a group's count depends on: its domains, its tables, and the values assigned in them.
  std::string key_of(const Group& group) {
    std::string key;
    append(key, group.points.size());
    for (const std::size_t point : group.points) {
      append(key, point);
      const std::vector<bool>& domain = search_.domain(point);
      for (std::size_t value = 0; value < domain.size(); ++value) {
        key.resize(key.size() + (value % 8 == 0 ? 1 : 0));
        key.back() = static_cast<char>(key.back() * 2 + (domain[value] ? 1 : 0));
      }
      search_.spend(domain.size());
    }
    for (const std::size_t index : group.tables) {
      append(key, index);
      for (const Table::Axis& axis : search_.state().table(index).axes()) {
        if (!search_.is_open(axis.point)) {
          append(key, search_.values()[axis.point]);
        }
      }
    }
    return key;
  }

  /// Seven bits to a byte, with the eighth set on all but the last.
  static void append(std::string& key, std::size_t number) {
    for (; number >= 128; number /= 128) {
      key += static_cast<char>(128 + number % 128);
    }
    key += static_cast<char>(number);
  }

  ForwardChecking search_;
  std::vector<std::size_t> degrees_;
  std::unordered_map<std::string, mpz_class> cache_;
  std::size_t cache_bytes_ = 0;
};

}  // namespace

std::string count_solutions(std::shared_ptr<const Network::State> state) {
  return Counter(std::move(state)).count().get_str();
}

}  // namespace ffddm::network
