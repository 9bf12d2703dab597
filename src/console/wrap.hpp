// Breaks a long line of Prolog text after its commas, outermost first.
//
//   X = {pos/verb,
//        agr/{num/sing, per/'3rd'}}
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace ffddm::query {

/// Lines may still be wider where there is nowhere to break.
std::string wrap(std::string_view line, std::size_t width);

}  // namespace ffddm::query
