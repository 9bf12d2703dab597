// A name may hold almost any character, so punctuation from other notations becomes a part of one:
//
//   {1st, 2nd}           the atom `1st,`
//   (defword “run” ...)  a word with two quotation marks in it
#include <fmt/format.h>

#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "src/analysis/lint/lint.hpp"

namespace ffddm::lint {
namespace {

/// Not a comma alone, or one within a number.
bool has_stray_comma(std::string_view name) {
  const auto is_digit = [&](std::size_t at) {
    return at < name.size() && name[at] >= '0' && name[at] <= '9';
  };
  for (std::size_t at = 0; name.size() > 1 && at < name.size(); ++at) {
    if (name[at] == ',' && !(at > 0 && is_digit(at - 1) && is_digit(at + 1))) {
      return true;
    }
  }
  return false;
}

/// A single mark at one end may be an apostrophe.
bool has_false_quotes(std::string_view name) {
  std::u32string letters;
  fold_into(name, letters);
  if (letters.size() < 2) {
    return false;
  }
  const auto ends_among = [&](std::u32string_view marks) {
    return (marks.find(letters.front()) != std::u32string::npos ? 1 : 0) +
           (marks.find(letters.back()) != std::u32string::npos ? 1 : 0);
  };
  return ends_among(U"“”„«»") > 0 || (ends_among(U"'‘’‚`") == 2 && letters.size() > 3);
}

}  // namespace

void warn_of_punctuation(const syntax::Tree& tree, syntax::Report& report) {
  if (tree.notation() != Notation::ffddm) {
    return;
  }
  for (const syntax::Node& node : tree.nodes()) {
    const std::string_view name = node.name == kNo<syntax::NameId> ? "" : tree.text(node.name);
    if (name.empty() || !report.text_at(node.at).starts_with(name)) {
      continue;  // What is written in quotes is meant.
    }
    if (has_stray_comma(name)) {
      report.warning(node.at, fmt::format("the comma is a part of the name {}; spaces alone "
                                          "separate names, and one with a comma is put in quotes",
                                          syntax::quote(name)));
    } else if (has_false_quotes(name)) {
      report.warning(node.at, fmt::format("the quotation marks are a part of the name {}; only the "
                                          "straight \" quotes a name",
                                          syntax::quote(name)));
    }
  }
}

}  // namespace ffddm::lint
