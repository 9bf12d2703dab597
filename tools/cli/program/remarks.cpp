#include "tools/cli/program/remarks.hpp"

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {
namespace {

std::string with_suggestions(std::string_view kind, const UnknownWord& word) {
  std::vector<std::string> close = word.suggestions;
  std::ranges::for_each(close, [](std::string& each) { each = '"' + each + '"'; });
  return printable(std::string(kind) + " word \"" + word.word + '"' +
                   (close.empty() ? "" : "; did you mean " + join(close, "or") + '?'));
}

}  // namespace

std::string describe(const UnknownWord& unknown) {
  if (unknown.is_dropped) {
    return printable("no entry for \"" + unknown.word + "\" can hold; see the grammar's warnings");
  }
  return with_suggestions("unknown", unknown);
}

std::string describe_guess(const UnknownWord& guessed) {
  return with_suggestions("guessed", guessed);
}

std::string first_missing(const Parse& parse) {
  const auto found = std::ranges::find(parse.unknown_words(), false, &UnknownWord::is_dropped);
  return found == parse.unknown_words().end() ? "" : found->word;
}

std::string how_to_add(std::string_view word, const Grammar& grammar) {
  return printable(advice_on_adding(word, data_of(grammar).notation));
}

std::string describe_cycle(const Parse& parse) {
  const Program& program = program_of(parse.grammar());
  std::vector<std::string> names;
  for (const Piece piece : find_used_nodes(data_of(parse).forest).cycle) {
    const std::string name =
        '\'' + std::string(program.name(program.rules[RuleId{piece.number()}].name)) + '\'';
    if (std::ranges::count(names, name) == 0) {
      names.push_back(name);
    }
  }
  return printable(
      "infinitely many parses: " + std::string(names.size() == 1 ? "rule " : "rules ") +
      join(names, "and") + " can make a phrase out of itself");
}

}  // namespace ffddm
