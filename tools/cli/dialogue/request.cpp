#include "tools/cli/dialogue/request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

namespace ffddm {
namespace {

void require_token(bool holds) {
  if (!holds) {
    throw BadRequest(
        R"("tokens" is an array of strings, or of objects such as {"form": "dogs", "analyses": )"
        R"([{"lemma": "dog", "tags": ["n", "pl"]}]}, which may have a "start" and an "end")");
  }
}

std::string string_in(const nlohmann::json& value) {
  require_token(value.is_string());
  return value.get<std::string>();
}

const nlohmann::json& array_in(const nlohmann::json& value) {
  require_token(value.is_array());
  return value;
}

Analysis analysis_in(const nlohmann::json& object) {
  require_token(object.is_object() && object.contains("lemma"));
  Analysis analysis;
  for (const auto& [key, value] : object.items()) {
    require_token(key == "lemma" || key == "tags");
    if (key == "lemma") {
      analysis.lemma = string_in(value);
    } else {
      std::ranges::transform(array_in(value), std::back_inserter(analysis.tags), string_in);
    }
  }
  return analysis;
}

Token token_in(const nlohmann::json& object) {
  if (!object.is_object()) {
    return {string_in(object)};
  }
  Token token;
  for (const auto& [key, value] : object.items()) {
    if (key == "form") {
      token.form = string_in(value);
    } else if (key == "analyses") {
      std::ranges::transform(array_in(value), std::back_inserter(token.analyses), analysis_in);
    } else if (key == "probabilities") {
      for (const nlohmann::json& probability : array_in(value)) {
        require_token(probability.is_number());
        token.probabilities.push_back(probability.get<double>());
      }
    } else if (key == "from" || key == "to") {
      require_token(value.is_number_unsigned());
      (key == "from" ? token.from : token.to) = value.get<std::size_t>();
    } else {
      require_token((key == "start" || key == "end") && value.is_number_unsigned());
      (key == "start" ? token.start : token.end) = value.get<std::size_t>();
    }
  }
  return token;
}

}  // namespace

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
    } else if (key == "tokens") {
      members_[key] = {};
      std::ranges::transform(array_in(value), std::back_inserter(tokens_.emplace()), token_in);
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
