// One request of the dialogue: a JSON object whose members are strings, whole numbers and tokens.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/input.hpp"

namespace ffddm {

class BadRequest : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Each function throws BadRequest.
class Request {
 public:
  explicit Request(std::string_view line);

  /// The member `id` as JSON; empty if there is none.
  [[nodiscard]] const std::string& id() const { return id_; }

  /// Besides `command` and `id`, there may be `only` this member. Any other is most likely
  /// misspelt.
  void allow(std::string_view only = {}) const;

  [[nodiscard]] const std::string& text(std::string_view key) const;
  [[nodiscard]] std::optional<std::string> optional_text(std::string_view key) const;
  [[nodiscard]] std::uint64_t number(std::string_view key, std::uint64_t otherwise) const;
  /// The member `tokens`, if there is one.
  [[nodiscard]] const std::optional<std::vector<Token>>& tokens() const { return tokens_; }

 private:
  /// With neither, it is of some other type.
  struct Member {
    std::optional<std::string> text;
    std::optional<std::uint64_t> number;
  };

  std::string id_;
  std::optional<std::vector<Token>> tokens_;
  std::map<std::string, Member, std::less<>> members_;
};

}  // namespace ffddm
