// The weights of rules and entries, and the logarithms by which trees are ordered.
#pragma once

#include <optional>
#include <string_view>

namespace ffddm {

/// The logarithm of a weight, twice over. Sums of `log` depend in their last digits on the order of
/// adding, which would decide between trees of equal weight. So trees are ordered by `key`, a
/// multiple of 2^-40, whose sums are exact.
struct Score {
  double log = 0;
  double key = 0;

  Score& operator+=(Score other) {
    log += other.log;
    key += other.key;
    return *this;
  }
};

Score score_of(double log);

struct Weight {
  double value = 1;
  /// The key is the sum of those of the decimal's prime factors, so 0.2 × 0.3 ties with 0.06.
  Score score;
};

/// For a finite number above 0.
Weight weight_of(double value);

/// A finite number such as `2`, `-0.25` or `1e-6`, whatever the locale.
std::optional<double> read_real(std::string_view text);
/// The same if it is above 0.
std::optional<Weight> read_weight(std::string_view text);

inline constexpr std::string_view kExpectedWeight =
    "expected a weight: a number above 0, such as 2, 0.25 or 1e-6";

}  // namespace ffddm
