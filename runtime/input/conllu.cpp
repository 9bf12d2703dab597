// CoNLL-U (universaldependencies.org/format.html): ten fields with tabs between them.
//
//   2  dogs  dog  NOUN  NNS  Number=Plur  3  nsubj  _  _        dog, (NOUN Number=Plur)
#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/input/formats.hpp"

namespace ffddm {
namespace {

enum ConlluField : std::size_t { kId, kForm, kLemma, kUpos, kFeats = 5, kConlluFields = 10 };

bool is_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// `3-4` or `3.1`.
bool is_range_or_empty_node(std::string_view id) {
  const std::size_t sign = id.find_first_of("-.");
  return sign != std::string_view::npos && is_number(id.substr(0, sign)) &&
         is_number(id.substr(sign + 1));
}

}  // namespace

void read_conllu_line(std::string_view line, std::vector<Token>& sentence) {
  if (line.starts_with('#')) {
    return;
  }
  const std::vector<std::string_view> fields = split_at('\t', line);
  const auto offset = [&](std::string_view part) {
    return static_cast<std::size_t>(part.data() - line.data());
  };
  if (fields.size() != kConlluFields) {
    throw BadLine(
        fields.size() > kConlluFields ? offset(fields[kConlluFields]) : 0,
        fmt::format("a line of CoNLL-U has 10 fields with tabs between them, but this has {}",
                    fields.size()));
  }
  if (is_range_or_empty_node(fields[kId])) {
    return;
  }
  if (fields[kId] != std::to_string(sentence.size() + 1)) {
    throw BadLine(0,
                  fmt::format("expected the ID {}{}", sentence.size() + 1,
                              fields[kId] == "1" ? "; a blank line must end each sentence" : ""));
  }
  const std::vector<std::string_view> features =
      fields[kFeats] == "_" ? std::vector<std::string_view>() : split_at('|', fields[kFeats]);
  std::vector<std::string_view> used{fields[kForm], fields[kLemma], fields[kUpos]};
  used.insert(used.end(), features.begin(), features.end());
  for (const std::string_view field : used) {
    if (trim(field).empty()) {
      throw BadLine(offset(field), "nothing is written here; a field without a value is _");
    }
  }
  Token& token = sentence.emplace_back(Token{std::string(fields[kForm])});
  Analysis analysis{std::string(fields[fields[kLemma] == "_" ? kForm : kLemma])};
  if (fields[kUpos] != "_") {
    analysis.tags.emplace_back(fields[kUpos]);
  }
  analysis.tags.insert(analysis.tags.end(), features.begin(), features.end());
  if (fields[kLemma] != "_" || !analysis.tags.empty()) {
    token.analyses.push_back(std::move(analysis));
  }
}

}  // namespace ffddm
