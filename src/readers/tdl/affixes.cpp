#include "src/readers/tdl/affixes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runtime/base/unicode.hpp"
#include "runtime/program/affix.hpp"
#include "src/readers/tdl/blanks.hpp"

namespace ffddm::tdl {
namespace {

std::string_view next_character(std::string_view text, std::size_t& offset) {
  const std::size_t start = offset;
  next_code_point(text, offset);
  return text.substr(start, offset - start);
}

/// `!c`, or `!U+002E` for a set whose own letter cannot be in a name.
std::string class_name(char sign, std::string_view letter) {
  std::size_t offset = 0;
  const char32_t code = next_code_point(letter, offset);
  const std::string_view kind = sign == '!' ? "!" : "any-";
  return is_alphanumeric(code) ? fmt::format("{}{}", kind, letter)
                               : fmt::format("{}U+{:04X}", kind, static_cast<std::uint32_t>(code));
}

/// For the text between a pair's parentheses.
std::vector<std::string> sides_of(std::string_view pair) {
  std::vector<std::string> sides;
  std::size_t wild_cards = 0;
  bool is_within = false;
  for (std::size_t offset = 0; offset < pair.size();) {
    std::string_view letter = next_character(pair, offset);
    if (trim(letter).empty()) {
      is_within = false;
      continue;
    }
    const bool is_first = !std::exchange(is_within, true);
    std::string& side = is_first ? sides.emplace_back() : sides.back();
    const bool is_last = offset == pair.size() || pair[offset] == ' ' || pair[offset] == '\t';
    if (!is_last && (letter == "!" || letter == "?")) {
      side += '{' + class_name(letter.front(), next_character(pair, offset));
      side += letter == "?" ? fmt::format("/{}}}", ++wild_cards) : "}";
    } else if (letter != "*" || !is_first || !is_last) {
      letter = letter == "\\" ? next_character(pair, offset) : letter;
      side += letter == "{" ? "{{" : lower_case(letter);
    }
  }
  return sides;
}

}  // namespace

std::optional<Affix> read_affix(std::string_view token, Location at, Report& report) {
  std::size_t open = token.find('(');
  const std::string word = fold_case(trim(token.substr(1, open - 1)));
  if (word != "prefix" && word != "suffix") {
    report.error(
        at, fmt::format("expected %prefix or %suffix, but found {}", syntax::quote('%' + word)));
    return std::nullopt;
  }
  Affix affix{at, word == "prefix"};
  while (open != std::string_view::npos) {
    const std::size_t end = skip_past(")", token, open + 1);
    const std::vector<std::string> sides = sides_of(token.substr(open + 1, end - open - 2));
    if (sides.size() != 2) {
      report.error(Location{raw(at) + static_cast<std::uint32_t>(open)},
                   "expected what the stem has and what takes its place, as in (* s) or (y ies)");
      return std::nullopt;
    }
    affix.sides.insert(affix.sides.end(), sides.begin(), sides.end());
    open = token.find('(', end);
  }
  return affix;
}

std::optional<LetterSet> read_letter_set(std::string_view token, Location at, Report& report) {
  const std::size_t outer = token.find('(') + 1;
  const std::size_t inner = token.find('(', outer) + 1;
  const std::string word = fold_case(trim(token.substr(outer, inner - 1 - outer)));
  std::string_view body = token.substr(inner, skip_past(")", token, inner) - 1 - inner);
  body.remove_prefix(std::min(body.find_first_not_of(" \t"), body.size()));
  LetterSet set{at};
  if (body.size() > 1 && ((word == "letter-set" && body.front() == '!') ||
                          (word == "wild-card" && body.front() == '?'))) {
    std::size_t offset = 1;
    set.name = class_name(body.front(), next_character(body, offset));
    while (offset < body.size()) {
      std::string_view letter = next_character(body, offset);
      letter = letter == "\\" && offset < body.size() ? next_character(body, offset) : letter;
      const std::string lower = lower_case(trim(letter));
      set.letters += set.letters.find(lower) == std::string::npos ? lower : "";
    }
  }
  if (set.letters.empty()) {
    report.error(at, "expected %(letter-set (!x letters)) or %(wild-card (?x letters))");
    return std::nullopt;
  }
  return set;
}

std::vector<LetterSet> used_letter_sets(const Grammar& grammar, Report& report) {
  std::map<std::string_view, const LetterSet*> sets;
  for (const LetterSet& set : grammar.letter_sets) {
    sets[set.name] = &set;
  }
  std::vector<LetterSet> used;
  const auto use = [&](const std::string& name, Location at) {
    if (std::ranges::count(used, name, &LetterSet::name) > 0) {
      return;
    }
    const std::string_view set = std::string_view(name).substr(0, name.find('/'));
    if (sets.contains(set)) {
      used.push_back({sets[set]->at, name, sets[set]->letters});
    } else {
      report.error(
          at, fmt::format("this affix uses the letter set {}, which is not defined",
                          syntax::quote(set.starts_with('!')
                                            ? std::string(set)
                                            : "?" + std::string(set.substr(set.find('-') + 1)))));
    }
  };
  for (const Definition& instance : grammar.instances.all) {
    for (const Affix& affix : instance.affixes) {
      for (const std::string& side : affix.sides) {
        try {
          for (const AffixPart& part : ffddm::read_affix(side)) {
            if (part.is_class) {
              use(part.text, affix.at);
            }
          }
        } catch (const BadAffix& fault) {
          report.error(affix.at, fault.what());
        }
      }
    }
  }
  return used;
}

}  // namespace ffddm::tdl
