// Writes JSON straight into a string. Building a document first would cost more than the parse,
// and its writer would recurse as deep as the tree.
//
//   json.open().member("label", "np").key("span").array(ends).close(); {"label":"np","span":[0,2]}
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <utility>

namespace ffddm {

class JsonWriter {
 public:
  /// Strings come out as valid UTF-8 that is safe for a terminal: a bad byte becomes U+FFFD, and
  /// controls are escaped.
  explicit JsonWriter(std::string& out) : out_(out) {}

  /// The next item gets no comma before it.
  JsonWriter& restart() {
    needs_comma_ = false;
    return *this;
  }

  JsonWriter& open(char bracket = '{') { return raw({&bracket, 1}).restart(); }
  JsonWriter& close(char bracket = '}') {
    out_ += bracket;
    needs_comma_ = true;
    return *this;
  }
  JsonWriter& key(std::string_view name) {
    value(name).out_ += ':';
    return restart();
  }

  /// A value that is JSON already.
  JsonWriter& raw(std::string_view json) {
    if (std::exchange(needs_comma_, true)) {
      out_ += ',';
    }
    out_ += json;
    return *this;
  }
  JsonWriter& null() { return raw("null"); }
  JsonWriter& value(std::string_view text);
  /// A finite number, in the fewest digits that give it back.
  JsonWriter& value(double number);
  JsonWriter& value(std::integral auto number) {
    if constexpr (std::same_as<decltype(number), bool>) {
      return raw(number ? "true" : "false");
    } else {
      return raw(std::to_string(number));
    }
  }

  JsonWriter& member(std::string_view name, const auto& item) { return key(name).value(item); }
  JsonWriter& member_or_null(std::string_view name, std::string_view text) {
    return text.empty() ? key(name).null() : member(name, text);
  }

  /// Calls `write(*this, item)` for each item.
  JsonWriter& array(const auto& items, const auto& write) {
    open('[');
    for (const auto& item : items) {
      write(*this, item);
    }
    return close(']');
  }
  JsonWriter& array(const auto& values) {
    return array(values, [](JsonWriter& json, const auto& item) { json.value(item); });
  }

 private:
  std::string& out_;
  bool needs_comma_ = false;
};

/// JSON's escape for a code point, or its two escapes.
std::string json_escape(char32_t code, bool in_capitals = false);

}  // namespace ffddm
