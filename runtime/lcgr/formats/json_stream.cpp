#include "runtime/lcgr/formats/json_stream.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>

namespace ffddm {
namespace {

using Json = nlohmann::json;

/// The library tells its handler no positions, so its input does: this notes how far it has got.
struct WatchedIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  Offset* consumed;

  reference operator*() const { return *at; }
  WatchedIterator& operator++() {
    ++at;
    ++*consumed;
    return *this;
  }
  bool operator==(const WatchedIterator& other) const { return at == other.at; }
};

/// The library's words, without its prefix, its position and its echo of the input.
std::string reason_of(const Json::exception& error) {
  std::string_view reason = error.what();
  const std::size_t dash = reason.find(" - ");
  reason.remove_prefix(dash != std::string_view::npos ? dash + 3 : reason.find("] ") + 2);
  return std::string(reason.substr(0, reason.find("; last read")));
}

class Handler final : public Json::json_sax_t {
 public:
  Handler(std::string_view text, const JsonReceiver& receiver) : text_(text), receiver_(receiver) {}

  void run() {
    Json::sax_parse(WatchedIterator{text_.data(), &consumed_},
                    WatchedIterator{text_.data() + text_.size(), &consumed_}, this);
  }

  bool null() override { return add(begin(JsonValue::Kind::null)); }
  bool boolean(bool value) override {
    return add(begin(JsonValue::Kind::boolean, value ? "true" : "false"));
  }
  bool number_integer(number_integer_t value) override { return number(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return number(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return number(text);
  }
  bool string(string_t& text) override { return add(begin(JsonValue::Kind::string, text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(JsonValue::Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(JsonValue::Kind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(string_t& name) override {
    key_ = name;
    last_end_ = consumed_;
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    if (position > text_.size()) {
      throw Misread(text_.size(), "the file is cut short");
    }
    throw Misread(std::max<Offset>(position, 1) - 1, "invalid JSON: " + reason_of(error));
  }

 private:
  /// The value that the library has just met.
  JsonValue begin(JsonValue::Kind kind, std::string text = {}) {
    const Offset start = text_.find_first_not_of(" \t\r\n,:", last_end_);
    last_end_ = consumed_;
    if (open_.empty() && kind != JsonValue::Kind::object) {
      throw Misread(start, "expected an object");
    }
    return {kind, start, std::move(text), std::exchange(key_, {})};
  }

  bool number(std::string text) { return add(begin(JsonValue::Kind::number, std::move(text))); }

  bool open(JsonValue::Kind kind) {
    open_.push_back(begin(kind));
    if (open_.size() > kMaxReadDepth) {
      throw Misread::too_deep(open_.back().offset);
    }
    return true;
  }

  bool close() {
    last_end_ = consumed_;
    JsonValue value = std::move(open_.back());
    open_.pop_back();
    return open_.empty() || add(std::move(value));
  }

  bool add(JsonValue value) {
    if (open_.size() == 1) {
      return receiver_.member(value);
    }
    if (open_.size() == 2 && open_.back().kind == JsonValue::Kind::array) {
      receiver_.item(open_.back().key, value);
    } else {
      open_.back().parts.push_back(std::move(value));
    }
    return true;
  }

  std::string_view text_;
  const JsonReceiver& receiver_;
  Offset consumed_ = 0;
  Offset last_end_ = 0;
  std::string key_;
  /// The objects and arrays that have not ended, outermost first.
  std::vector<JsonValue> open_;
};

}  // namespace

void stream_json_object(std::string_view text, const JsonReceiver& receiver) {
  Handler(text, receiver).run();
}

std::optional<JsonValue> find_outer_member(std::string_view text, std::string_view key) {
  std::optional<JsonValue> found;
  stream_json_object(text, {[](const std::string&, const JsonValue&) {},
                            [&](const JsonValue& member) {
                              found = member.key == key ? std::optional(member) : std::nullopt;
                              return !found;
                            }});
  return found;
}

}  // namespace ffddm
