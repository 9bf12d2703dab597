// Weights and probabilities for people.
#pragma once

#include <string>

namespace ffddm {

/// `12.5%`. What is nearly none or nearly all is `<0.1%` or `>99.9%`.
std::string as_percentage(double share);

/// In four digits, however far it lies outside the range of a double: `0.064`, `1.25e-700`.
std::string as_weight(double log);

}  // namespace ffddm
