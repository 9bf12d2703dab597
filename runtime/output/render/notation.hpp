// Values on one line, written as a grammar writes them, with tags for what is shared:
//
//   #1 [agr num: sing per: {1st 2nd}]     (list a "b c" | #2)     _
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "ffddm/tree.hpp"
#include "runtime/output/render/line.hpp"

namespace ffddm {

/// `name`, in quotes unless it is a plain FF-DDM name that cannot be taken for `_` or a tag.
std::string spell(std::string_view name);

Line tag_text(std::uint32_t tag);

/// `sign`, or `{noun verb}` while several types are possible.
Line type_text(const Value& structure);

/// Whether a value holds no other values.
bool is_simple(const Value& value);

/// Nothing if the value is wider than `width` or has a structure inside a structure, which is
/// easier to read as a matrix. A simple value is always written.
std::optional<Line> on_one_line(const Value& value, std::size_t width);

}  // namespace ffddm
