// Reads one JSON object a piece at a time, so that a large file is never in memory as a tree. Each
// value knows its place in the text.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/lcgr/formats/misread.hpp"

namespace ffddm {

struct JsonValue {
  enum class Kind { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  Offset offset = 0;
  /// A string's characters; a number or a boolean as it is written.
  std::string text;
  /// Its name, if it is a member of an object.
  std::string key;
  /// The items or members.
  std::vector<JsonValue> parts;
};

struct JsonReceiver {
  /// An item of an array that is a member of the outer object, with that member's key.
  std::function<void(const std::string& key, const JsonValue& item)> item;
  /// A member of the outer object; an array comes after its items, and without them. Returns
  /// whether to read on.
  std::function<bool(const JsonValue& member)> member;
};

/// The text is decoded, and so has no NUL. Throws Misread.
void stream_json_object(std::string_view text, const JsonReceiver& receiver);

/// A pass of its own that ends at the member, and so mostly on the first line. It is for a version:
/// nothing else in a newer file can be judged, wherever that stands.
std::optional<JsonValue> find_outer_member(std::string_view text, std::string_view key);

}  // namespace ffddm
