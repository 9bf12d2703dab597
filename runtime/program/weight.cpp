#include "runtime/program/weight.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "runtime/base/logarithms.hpp"

namespace ffddm {
namespace {

/// A number as its digits times a power of ten.
struct Decimal {
  std::string digits;
  std::int64_t exponent = 0;
};

bool has_only_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Takes off a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool is_negative = text.starts_with('-');
  text.remove_prefix(is_negative || text.starts_with('+') ? 1 : 0);
  return is_negative;
}

/// For a number without a sign.
std::optional<Decimal> read_digits(std::string_view text) {
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  Decimal number{std::string(text.substr(0, mark))};
  if (const std::size_t point = number.digits.find('.'); point != std::string::npos) {
    number.digits.erase(point, 1);
    number.exponent = -static_cast<std::int64_t>(number.digits.size() - point);
  }
  if (mark < text.size()) {
    std::string_view power = text.substr(mark + 1);
    const bool is_negative = take_sign(power);
    std::int32_t size = 0;
    if (!has_only_digits(power) ||
        std::from_chars(power.data(), power.data() + power.size(), size).ec != std::errc()) {
      return std::nullopt;
    }
    number.exponent += is_negative ? -size : size;
  }
  return has_only_digits(number.digits) ? std::optional(number) : std::nullopt;
}

double key_of(std::uint64_t factor) { return score_of(log_of(static_cast<double>(factor))).key; }

}  // namespace

Score score_of(double log) {
  constexpr double kSteps = 0x1p40;
  const auto steps = static_cast<std::int64_t>(log * kSteps + (log < 0 ? -0.5 : 0.5));
  return {log, static_cast<double>(steps) / kSteps};
}

Weight weight_of(double value) {
  constexpr std::uint64_t kLargestFactor = 1000;
  const Decimal shortest = read_digits(fmt::format("{}", value)).value_or(Decimal{"1"});
  std::uint64_t rest = std::stoull(shortest.digits);
  double key = static_cast<double>(shortest.exponent) * (key_of(2) + key_of(5));
  for (std::uint64_t factor = 2; factor < kLargestFactor && factor * factor <= rest;
       factor += factor == 2 ? 1 : 2) {
    for (; rest % factor == 0; rest /= factor) {
      key += key_of(factor);
    }
  }
  return {value, {log_of(value), key + key_of(rest)}};
}

// Without its point, a number reads the same in every locale.
std::optional<double> read_real(std::string_view text) {
  const bool is_negative = take_sign(text);
  const std::optional<Decimal> number = read_digits(text);
  if (!number) {
    return std::nullopt;
  }
  const double size =
      std::strtod(fmt::format("{}e{}", number->digits, number->exponent).c_str(), nullptr);
  return size < kInfinity ? std::optional(is_negative ? -size : size) : std::nullopt;
}

std::optional<Weight> read_weight(std::string_view text) {
  const double value = read_real(text).value_or(0);
  return value > 0 ? std::optional(weight_of(value)) : std::nullopt;
}

}  // namespace ffddm
