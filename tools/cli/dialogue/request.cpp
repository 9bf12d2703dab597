#include "tools/cli/dialogue/request.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace ffddm {

Request::Request(std::string_view line) {
  nlohmann::json object;
  try {
    object = nlohmann::json::parse(line);
  } catch (const nlohmann::json::parse_error& error) {
    throw BadRequest(fmt::format("this is not JSON: it goes wrong at byte {}", error.byte));
  } catch (const nlohmann::json::out_of_range&) {
    throw BadRequest("a number is too large");
  }
  if (!object.is_object()) {
    throw BadRequest(R"(expected an object, such as {"command": "parse", "sentence": "he walks"})");
  }
  for (const auto& [key, value] : object.items()) {
    if (key == "id" && !value.is_primitive()) {
      throw BadRequest(R"("id" must be a string or a number)");
    }
    if (key == "id") {
      id_ = value.dump();
    } else if (value.is_string()) {
      members_[key].text = value.get<std::string>();
    } else {
      members_[key].number =
          value.is_number_unsigned() ? std::optional(value.get<std::uint64_t>()) : std::nullopt;
    }
  }
}

void Request::allow(std::string_view only) const {
  for (const auto& [key, member] : members_) {
    if (key != "command" && (only.empty() || key != only)) {
      throw BadRequest(fmt::format(R"({} takes no "{}"{})", text("command"), key,
                                   only.empty() ? "" : fmt::format(R"(, only "{}")", only)));
    }
  }
}

const std::string& Request::text(std::string_view key) const {
  const auto member = members_.find(key);
  if (member == members_.end() || !member->second.text) {
    throw BadRequest(fmt::format(R"(expected a string under "{}")", key));
  }
  return *member->second.text;
}

std::optional<std::string> Request::optional_text(std::string_view key) const {
  return members_.contains(key) ? std::optional(text(key)) : std::nullopt;
}

std::uint64_t Request::number(std::string_view key, std::uint64_t otherwise) const {
  const auto member = members_.find(key);
  if (member != members_.end() && !member->second.number) {
    throw BadRequest(fmt::format(R"(expected a whole number, 0 or more, under "{}")", key));
  }
  return member == members_.end() ? otherwise : *member->second.number;
}

}  // namespace ffddm
