// Natural logarithms and their inverse, good to a few units in the last place.
//
// The standard ones live in the maths library. Loading that would slow the start of every run by a
// tenth, and its last digits, and with them the order of trees, would depend on the system.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>

namespace ffddm {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

namespace logarithms {

/// The logarithm of 2, in two parts. A multiple of the first is exact.
inline constexpr double kTwoHigh = 0x1.62e42feep-1;
inline constexpr double kTwoLow = 0x1.a39ef35793c76p-33;
inline constexpr int kFractionBits = 52;
inline constexpr int kBias = 1023;

constexpr double power_of_two(int exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + kBias) << kFractionBits);
}

}  // namespace logarithms

/// For a finite number above 0.
constexpr double log_of(double number) {
  using namespace logarithms;
  const int lift = number < std::numeric_limits<double>::min() ? kFractionBits : 0;
  const auto bits = std::bit_cast<std::uint64_t>(number * power_of_two(lift));
  int exponent = static_cast<int>(bits >> kFractionBits) - kBias - lift;
  double rest = std::bit_cast<double>(bits << 12U >> 12U | std::bit_cast<std::uint64_t>(1.0));
  if (rest * rest > 2) {
    rest /= 2;
    ++exponent;
  }
  // log(rest) = 2 (s + s^3/3 + s^5/5 + ...)
  const double s = (rest - 1) / (rest + 1);
  double series = 0;
#pragma GCC unroll 11
  for (int odd = 21; odd > 0; odd -= 2) {
    series = series * (s * s) + 1.0 / odd;
  }
  return exponent * kTwoHigh + (exponent * kTwoLow + 2 * s * series);
}

constexpr double exp_of(double log) {
  using namespace logarithms;
  if (!(log > -746) || log > 710) {
    return log > 0 ? kInfinity : 0;
  }
  const int exponent = static_cast<int>(log * (1 / kTwoHigh) + (log < 0 ? -0.5 : 0.5));
  const double rest = (log - exponent * kTwoHigh) - exponent * kTwoLow;
  double series = 1;
#pragma GCC unroll 13
  for (int term = 13; term > 0; --term) {
    series = 1 + series * (rest * (1.0 / term));
  }
  return series * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2);
}

}  // namespace ffddm
