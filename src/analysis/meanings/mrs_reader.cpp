// Reads SimpleMRS, on one line or on many.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "src/analysis/meanings/mrs.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::meanings {
namespace {

class MrsReader {
 public:
  explicit MrsReader(const SourceFile& source) : source_(source), text_(source.text()) {}

  std::vector<Mrs> read_all() {
    std::vector<Mrs> all;
    while (skip_spaces() < text_.size()) {
      mrs_ = {.offset = at_};
      places_.clear();
      read_one();
      all.push_back(std::move(mrs_));
    }
    return all;
  }

 private:
  void read_one() {
    expect('[', "'[', which begins an MRS");
    skip_link();
    while (!take(']')) {
      const std::size_t start = skip_spaces();
      const std::string part = read_name("TOP:, INDEX:, RELS:, HCONS:, ICONS: or ']'");
      if (part == "TOP" || part == "LTOP" || part == "INDEX") {
        mrs_.hook.roles[part == "INDEX" ? part : "TOP"] = read_variable();
      } else if (part == "RELS" || part == "HCONS" || part == "ICONS") {
        read_list(part);
      } else {
        fail(start, "TOP:, INDEX:, RELS:, HCONS:, ICONS: or ']'");
      }
    }
  }

  void read_list(std::string_view part) {
    mrs_.has_icons = mrs_.has_icons || part == "ICONS";
    expect('<', "'<'");
    while (!take('>')) {
      if (part == "RELS") {
        read_relation();
        continue;
      }
      Mrs::Relation constraint;
      constraint.roles["LEFT"] = read_variable();
      constraint.predicate = fold_case(read_word("a constraint, such as qeq"));
      constraint.roles["RIGHT"] = read_variable();
      (part == "HCONS" ? mrs_.handle_constraints : mrs_.individual_constraints)
          .push_back(std::move(constraint));
    }
  }

  void read_relation() {
    expect('[', "a relation or '>'");
    Mrs::Relation relation;
    relation.written = sees('"') ? read_string() : read_word("a predicate");
    relation.predicate = predicate_key(relation.written);
    skip_link();
    while (!take(']')) {
      const std::size_t start = skip_spaces();
      const std::string role = read_name("a role, such as ARG0:, or ']'");
      if (relation.roles.contains(role) || relation.constants.contains(role)) {
        fail(start, "each role only once");
      }
      if (sees('"') || role == "CARG") {
        relation.constants[role] = sees('"') ? read_string() : read_word("a constant");
      } else {
        relation.roles[role] = read_variable();
      }
    }
    mrs_.relations.push_back(std::move(relation));
  }

  std::size_t read_variable() {
    const std::size_t start = skip_spaces();
    const std::string name = fold_case(read_word("a variable, such as x1"));
    const std::size_t letters = name.find_last_not_of("0123456789") + 1;
    if (letters == 0 || letters == name.size()) {
      fail(start, "a variable, such as x1");
    }
    const auto [known, is_new] = places_.try_emplace(name, places_.size());
    if (is_new) {
      mrs_.variables.push_back({name, name.substr(0, letters)});
    }
    if (take('[')) {
      read_properties(mrs_.variables[known->second]);
    }
    return known->second;
  }

  void read_properties(Mrs::Variable& variable) {
    if (const std::size_t start = at_; !sees(']') && (read_word("a sort"), sees(':'))) {
      at_ = start;
    }
    while (!take(']')) {
      const std::string name = read_name("a property, such as NUM:, or ']'");
      variable.properties[name] = fold_case(sees('"') ? read_string() : read_word("a value"));
    }
  }

  /// Character positions such as <0:5>, and the words that they cover.
  void skip_link() {
    if (take('<')) {
      at_ = std::min(text_.find_first_not_of("0123456789-:#@ ", at_), text_.size());
      expect('>', "'>'");
    }
    if (sees('"')) {
      read_string();
    }
  }

  std::string read_name(std::string_view what) {
    const std::size_t start = skip_spaces();
    const std::string name = read_word(what);
    if (!take(':')) {
      fail(start, what);
    }
    return upper_case(name);
  }

  std::string read_word(std::string_view what) {
    const std::size_t start = skip_spaces();
    for (std::size_t next = at_; next < text_.size(); at_ = next) {
      const char32_t code = next_code_point(text_, next);
      if (is_space(code) || std::u32string_view(U"\":<>[]").find(code) != std::string_view::npos) {
        break;
      }
    }
    if (at_ == start) {
      fail(start, what);
    }
    return std::string(text_.substr(start, at_ - start));
  }

  std::string read_string() {
    const std::size_t start = at_++;
    std::string text;
    for (; at_ < text_.size() && text_[at_] != '"'; ++at_) {
      at_ += text_[at_] == '\\' && at_ + 1 < text_.size() ? 1 : 0;
      text += text_[at_];
    }
    if (at_++ == text_.size()) {
      throw InputError({source_.at(start, "this string has no end")});
    }
    return text;
  }

  std::size_t skip_spaces() {
    for (std::size_t next = at_; next < text_.size() && is_space(next_code_point(text_, next));) {
      at_ = next;
    }
    return at_;
  }
  bool sees(char sign) { return skip_spaces() < text_.size() && text_[at_] == sign; }
  bool take(char sign) {
    const bool is_there = sees(sign);
    at_ += is_there ? 1 : 0;
    return is_there;
  }
  void expect(char sign, std::string_view what) {
    if (!take(sign)) {
      fail(at_, what);
    }
  }
  [[noreturn]] void fail(std::size_t at, std::string_view what) const {
    throw InputError({source_.at(
        at, fmt::format("expected {}{}", what, at < text_.size() ? "" : ", but the text ends"))});
  }

  const SourceFile& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  Mrs mrs_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace

std::string predicate_key(std::string_view predicate) {
  constexpr std::string_view kEnding = "_rel";
  std::string key = fold_case(reserved::without_quotes(predicate));
  key.resize(key.size() - (key.ends_with(kEnding) ? kEnding.size() : 0));
  return key;
}

std::vector<Mrs> read_mrs(const SourceFile& source) { return MrsReader(source).read_all(); }

}  // namespace ffddm::meanings
