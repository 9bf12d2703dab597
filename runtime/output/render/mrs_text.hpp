// SimpleMRS for people: a line for each relation, as PyDelphin indents it.
#pragma once

#include <cstddef>
#include <string_view>

#include "runtime/output/render/line.hpp"

namespace ffddm {

/// A line that is wider than `width` goes on, indented, on the next.
Lines mrs_lines(std::string_view mrs, std::size_t width);

}  // namespace ffddm
