#include "tools/cli/ffddm-parse/shared_json.hpp"

#include <utility>
#include <vector>

namespace ffddm {
namespace {

/// Past this much output, new parts are not kept for use again.
constexpr std::size_t kMaxRememberedBytes = std::size_t{32} << 20;

}  // namespace

std::string SharedJson::write(std::string_view json) {
  std::string out = "[";
  // What has been read, with a number in place of each part that has closed.
  std::string text;
  std::vector<std::size_t> starts;
  bool is_in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char byte = json[i];
    text += byte;
    if (byte == '\\') {
      text += json[++i];
    } else if (byte == '"') {
      is_in_string = !is_in_string;
    } else if (!is_in_string && (byte == '[' || byte == '{')) {
      starts.push_back(text.size() - 1);
    } else if (!is_in_string && (byte == ']' || byte == '}')) {
      const std::int64_t number = number_of(text.substr(starts.back()), out);
      text.resize(starts.back());
      text += std::to_string(number);
      starts.pop_back();
    }
  }
  out.append(text).append("]");
  bytes_ += out.size();
  return out;
}

std::int64_t SharedJson::number_of(std::string part, std::string& out) {
  if (const auto known = numbers_.find(part); known != numbers_.end()) {
    return known->second;
  }
  out.append(part).append(",");
  --last_number_;
  if (bytes_ < kMaxRememberedBytes) {
    numbers_.emplace(std::move(part), last_number_);
  }
  return last_number_;
}

}  // namespace ffddm
