// What the parts of the generator share.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace ffddm::generate {

/// No sentence is longer.
inline constexpr std::uint32_t kMaxWords = 1000;

/// Takes a sentence, and says whether it wants more.
using Sink = std::function<bool(std::string_view)>;

}  // namespace ffddm::generate
