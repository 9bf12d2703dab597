// Writes JSON straight into a string. Building a document first would cost more than the parse,
// and its writer would recurse as deep as the tree.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ffddm {

/// Always valid UTF-8, and safe for a terminal: a bad byte becomes U+FFFD, and controls are
/// escaped.
void append_json_string(std::string& out, std::string_view text);

void append_json_strings(std::string& out, const std::vector<std::string>& texts);

struct Features;

/// The members `value` and `constraints`.
void append_feature_members(std::string& out, const Features& features);

/// An array, with `append_item(out, item)` for each of `items`.
template <typename Items, typename AppendItem>
void append_json_array(std::string& out, const Items& items, AppendItem append_item) {
  out += '[';
  const char* separator = "";
  for (const auto& item : items) {
    out += separator;
    append_item(out, item);
    separator = ",";
  }
  out += ']';
}

}  // namespace ffddm
