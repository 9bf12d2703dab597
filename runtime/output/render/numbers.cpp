#include "runtime/output/render/numbers.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdint>

#include "runtime/base/logarithms.hpp"

namespace ffddm {

std::string as_percentage(double share) {
  constexpr double kLeast = 0.001;
  if (share < kLeast || share > 1 - kLeast) {
    return share < kLeast ? "<0.1%" : ">99.9%";
  }
  return fmt::format("{:.1f}%", 100 * share);
}

std::string as_weight(double log) {
  constexpr double kLargestLog = 600;
  if (std::abs(log) < kLargestLog) {
    return fmt::format("{:.4g}", exp_of(log));
  }
  const std::int64_t exponent = static_cast<std::int64_t>(log / log_of(10)) - (log < 0 ? 1 : 0);
  return fmt::format("{:.4g}e{:+}", exp_of(log - static_cast<double>(exponent) * log_of(10)),
                     exponent);
}

}  // namespace ffddm
