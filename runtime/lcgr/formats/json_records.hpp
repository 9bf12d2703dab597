// Takes JSON values apart, and throws Misread at any that is not as expected. An unknown or
// repeated key is an error, as it would otherwise be lost without a word.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <span>

#include "runtime/lcgr/formats/assembler.hpp"
#include "runtime/lcgr/formats/json_stream.hpp"

namespace ffddm {

inline const JsonValue& expect(JsonValue::Kind kind, const JsonValue& value,
                               std::string_view expected) {
  if (value.kind != kind) {
    throw Misread(value.offset, fmt::format("expected {}", expected));
  }
  return value;
}

inline const std::string& string_of(const JsonValue& value) {
  return expect(JsonValue::Kind::string, value, "a string").text;
}

inline std::uint32_t number_of(const JsonValue& value) {
  return read_number(expect(JsonValue::Kind::number, value, "a number").text, value.offset);
}

inline bool truth_of(const JsonValue& value) {
  return expect(JsonValue::Kind::boolean, value, "true or false").text == "true";
}

inline std::span<const JsonValue> items_of(const JsonValue& value) {
  return expect(JsonValue::Kind::array, value, "an array").parts;
}

inline const JsonValue* find_member(const JsonValue& object, std::string_view key) {
  const auto member = std::ranges::find(object.parts, key, &JsonValue::key);
  return member == object.parts.end() ? nullptr : &*member;
}

inline Misread unknown_key(std::string_view key, Offset at) {
  return {at, fmt::format("unknown key \"{}\"", key)};
}

inline Misread repeated_key(const JsonValue& member) {
  return {member.offset, fmt::format("the key \"{}\" is repeated", member.key)};
}

inline Misread missing_key(std::string_view key, Offset at) {
  return {at, fmt::format("this object needs the key \"{}\"", key)};
}

/// An object with no other keys than the given ones.
class Record {
 public:
  Record(const JsonValue& value, std::initializer_list<std::string_view> keys)
      : object_(expect(JsonValue::Kind::object, value, "an object")) {
    for (const JsonValue& member : object_.parts) {
      if (std::ranges::find(keys, member.key) == keys.end()) {
        throw unknown_key(member.key, member.offset);
      }
      if (find(member.key) != &member) {
        throw repeated_key(member);
      }
    }
  }

  [[nodiscard]] const JsonValue* find(std::string_view key) const {
    return find_member(object_, key);
  }
  const JsonValue& operator[](std::string_view key) const {
    const JsonValue* member = find(key);
    if (member == nullptr) {
      throw missing_key(key, object_.offset);
    }
    return *member;
  }
  /// An array that may be left out when it is empty.
  [[nodiscard]] std::span<const JsonValue> optional_items(std::string_view key) const {
    const JsonValue* member = find(key);
    return member == nullptr ? std::span<const JsonValue>() : items_of(*member);
  }

 private:
  const JsonValue& object_;
};

}  // namespace ffddm
