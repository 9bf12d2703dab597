// Choices for people: a heading for each choice point, and under it each option after its count.
#include <fmt/format.h>

#include <algorithm>

#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/output/render/line.hpp"
#include "runtime/output/render/numbers.hpp"
#include "runtime/output/render/spacing.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kIndent = 2;

/// At most `width` columns of them, or else the ends.
std::string words_of(const Spacing& tokens, const Choice& span, std::size_t width) {
  constexpr std::size_t kEnd = 3;
  const std::size_t start = span.position - 1;
  if (std::string all = tokens.text(start, span.last);
      span.last - start <= 2 * kEnd + 1 || display_width(all) <= width) {
    return all;
  }
  return tokens.text(start, start + kEnd) + " … " + tokens.text(span.last - kEnd, span.last);
}

std::string token_of(const Spacing& tokens, const Choice& choice) {
  return tokens.text(choice.position - 1, choice.position);
}

Line heading_of(const Choice& choice, const Spacing& tokens) {
  if (choice.kind == Choice::Kind::span) {
    return Line("spans", Ink::strong);
  }
  const bool is_entry = choice.kind == Choice::Kind::entry;
  return Line(fmt::format("{} of {} ", is_entry ? "entry" : "governor", choice.position),
              Ink::strong)
      .add(is_entry ? token_of(tokens, choice) : choice.word, Ink::word);
}

void add_entry(Line& line, const Choice& choice, const std::string& token, std::size_t width) {
  if (choice.word != token) {
    line.add(choice.word, Ink::word).add(", ");
  }
  line.add(fmt::format("entry {}: ", choice.entry));
  if (choice.entry == 0) {
    line.add("written in a rule", Ink::faint);
  }
  line.add(choice.label, Ink::label);
  if (!choice.rules.empty()) {
    line.add("  ").add(choice.stem, Ink::word);
    for (const std::string& rule : choice.rules) {
      line.add(" + " + rule);
    }
  }
  for (const auto& [path, value] : choice.features) {
    const Line pair = Line("  " + path + " = ", Ink::faint).add(value);
    if (line.width() + pair.width() + 2 > width && &path != &choice.features.front().first) {
      line.add(" …", Ink::faint);
      break;
    }
    line.add(pair);
  }
}

void add_option(Line& line, const Choice& choice, const Spacing& tokens, std::size_t width) {
  if (choice.kind == Choice::Kind::entry) {
    add_entry(line, choice, token_of(tokens, choice), width);
  } else if (choice.kind == Choice::Kind::span) {
    line.add(choice.label, Ink::label).add(fmt::format(" {}-{}  ", choice.position, choice.last));
    const std::size_t rest = width - std::min(width, line.width());
    line.add(words_of(tokens, choice, rest), Ink::word);
  } else if (choice.governor == 0) {
    line.add(choice.relation, Ink::label);
  } else {
    line.add(choice.relation, Ink::label).add(fmt::format(" of {} ", choice.governor));
    line.add(choice.governor_word, Ink::word);
  }
}

}  // namespace

std::string to_text(const std::vector<Choice>& choices, const Parse& parse,
                    const TextStyle& style) {
  const Spacing tokens(parse);
  std::size_t digits = 0;
  for (const Choice& choice : choices) {
    digits = std::max(digits, choice.count.size());
  }
  std::string out;
  const Choice* previous = nullptr;
  for (const Choice& choice : choices) {
    if (previous == nullptr || previous->kind != choice.kind ||
        (choice.kind != Choice::Kind::span && previous->position != choice.position)) {
      heading_of(choice, tokens).write(out, style);
    }
    Line line;
    line.pad_to(kIndent + digits - choice.count.size()).add(choice.count).add("  ");
    if (choice.probability) {
      line.add(fmt::format("{:>6}  ", as_percentage(*choice.probability)), Ink::faint);
    }
    add_option(line, choice, tokens, room(style));
    line.write(out, style);
    previous = &choice;
  }
  return out;
}

std::string to_text(const Inconsistency& inconsistency) {
  const auto& [name, file, line, text, count] = inconsistency;
  constexpr std::size_t kShort = 80;
  const std::string_view what = name.empty() && display_width(text) <= kShort ? text : name;
  const std::string parses = count == "1"     ? "the last parse"
                             : count == "inf" ? "all the parses that were left"
                                              : fmt::format("the last {} parses", count);
  return printable(
      what.empty()
          ? fmt::format("the constraint at {}:{} removed {}", file, line, parses)
          : fmt::format("the constraint '{}' ({}:{}) removed {}", what, file, line, parses));
}

}  // namespace ffddm
