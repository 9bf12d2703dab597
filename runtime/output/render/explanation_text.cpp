// The nearest clash in one line, then the phrases that cover the sentence, then each miss in full.
#include <fmt/format.h>

#include <algorithm>

#include "ffddm/render.hpp"
#include "runtime/output/render/line.hpp"

namespace ffddm {
namespace {

using Failure = Explanation::Failure;
using Miss = Explanation::Miss;
using Side = Explanation::Side;
using Source = Explanation::Source;

/// The lines after which the alternatives of a miss are only counted.
constexpr std::size_t kLinesForBest = 60;
constexpr std::size_t kLinesForOthers = 16;

Lines indented(const Lines& lines) { return hang(Line("  "), lines); }

Line quoted(const std::string& words) {
  return words.empty() ? Line("(nothing)", Ink::faint) : Line('"' + words + '"', Ink::word);
}

bool is_type_constraint(const Source& source) { return source.owner.starts_with("constraint on "); }

/// `file:line: text`, which editors can jump to.
Line located(const Source& source) {
  if (source.file.empty()) {
    return Line("in " + source.owner, Ink::faint);
  }
  Line line(fmt::format("{}:{}: ", source.file, source.line), Ink::faint);
  line.add(source.text.empty() ? source.owner : source.text);
  return is_type_constraint(source) && !source.text.empty()
             ? line.add(fmt::format("  ({})", source.owner), Ink::faint)
             : line;
}

Line giver(const Side& side) {
  Line line = side.words.empty() && !side.sources.empty() ? Line(side.sources.back().owner)
                                                          : quoted(side.words);
  const auto constraint = std::ranges::find_if(side.sources, is_type_constraint);
  return constraint == side.sources.end()
             ? line
             : line.add(fmt::format(" (by the {})", constraint->owner));
}

// Of the calls that led to an equation, the outermost is the one in the word or the rule.
Lines side_lines(const Side& side) {
  Line head(side.path.empty() ? "a value" : side.path, Ink::label);
  Lines lines = {head.add(" is ").add(side.value, Ink::type).add(" from ").add(giver(side))};
  if (!side.sources.empty() && !side.sources.front().file.empty()) {
    append(lines, indented({located(side.sources.front())}));
    if (side.sources.size() > 1) {
      append(lines, indented({located(side.sources.back())}));
    }
  }
  return lines;
}

bool is_source_of(const Source& source, const Side& side) {
  return !side.sources.empty() && side.sources.front().line == source.line &&
         side.sources.front().text == source.text;
}

Lines failure_lines(const Failure& failure, const Miss& miss, std::size_t room_left);

/// What the alternatives are of. Those of the start may be its several definitions.
std::string disjunction_name(const Failure& failure, const Miss& miss) {
  if (!failure.macro.empty()) {
    return miss.macro_word + ' ' + failure.macro;
  }
  const bool is_start = miss.rule.empty() && failure.at.owner == miss.at.owner;
  return is_start && failure.at.text.empty() ? failure.at.owner
                                             : "a disjunction in " + failure.at.owner;
}

Lines disjunction_lines(const Failure& failure, const Miss& miss, std::size_t room_left) {
  Lines lines = {
      Line(fmt::format("each alternative of {} fails", disjunction_name(failure, miss)))};
  if (!failure.at.text.empty()) {
    append(lines, indented({located(failure.at)}));
  }
  std::size_t shown = 0;
  for (; shown < failure.alternatives.size() && (shown < 2 || lines.size() < room_left); ++shown) {
    const std::size_t rest = room_left - std::min(room_left, lines.size());
    if (shown > 0 && room_left == 0) {
      break;
    }
    append(lines, hang(Line("- "), failure_lines(failure.alternatives[shown], miss, rest)));
  }
  if (const std::size_t more = failure.alternatives.size() - shown + failure.more_alternatives) {
    lines.emplace_back(fmt::format("- and {} more, no nearer", more), Ink::faint);
  }
  return lines;
}

Lines failure_lines(const Failure& failure, const Miss& miss, std::size_t room_left) {
  if (failure.kind == Failure::Kind::disjunction) {
    return disjunction_lines(failure, miss, room_left);
  }
  if (failure.kind == Failure::Kind::other) {
    return failure.at.text.empty()
               ? Lines{Line(failure.reason)}
               : Lines{Line(failure.reason), Line("  ").add(located(failure.at))};
  }
  Lines lines = side_lines(failure.left);
  append(lines, side_lines(failure.right));
  if (!failure.at.text.empty() && !is_source_of(failure.at, failure.left) &&
      !is_source_of(failure.at, failure.right)) {
    lines.emplace_back("and they must be equal");
    append(lines, indented({located(failure.at)}));
  }
  return lines;
}

std::string name_of(const Miss& miss) {
  return !miss.rule.empty()      ? "rule " + miss.rule
         : miss.at.owner.empty() ? "defstart"
                                 : miss.at.owner;
}

Line headline(const Miss& miss) {
  const Failure* nearest = &miss.failures.front();
  while (!nearest->alternatives.empty()) {
    nearest = &nearest->alternatives.front();
  }
  Line line(name_of(miss) + " fails: ", Ink::strong);
  if (nearest->kind != Failure::Kind::clash) {
    return line.add(nearest->reason);
  }
  line.add(nearest->left.path.empty() ? "a value" : nearest->left.path, Ink::label);
  line.add(" is ").add(nearest->left.value, Ink::type).add(" from ").add(giver(nearest->left));
  return line.add(" but ")
      .add(nearest->right.value, Ink::type)
      .add(" from ")
      .add(giver(nearest->right));
}

Lines miss_lines(const Miss& miss, std::size_t index) {
  Line title(fmt::format("miss {}: {}", index + 1, name_of(miss)), Ink::strong);
  Lines lines = {title.add(miss.completes ? ", with which the sentence would parse" : "")};
  Lines body;
  if (!miss.at.file.empty()) {
    body.push_back(located(miss.at));
  } else if (!miss.at.text.empty()) {
    body.emplace_back(miss.at.text);
  }
  std::size_t width = 0;
  for (const Explanation::Daughter& daughter : miss.daughters) {
    width = std::max(width, Line(daughter.variable).width());
  }
  for (const Explanation::Daughter& daughter : miss.daughters) {
    Line line = Line(daughter.variable, Ink::label).pad_to(width + 2);
    line.add(quoted(daughter.phrase.words));
    body.push_back(
        line.add(daughter.phrase.rule.empty() ? "" : " by " + daughter.phrase.rule, Ink::faint));
  }
  append(lines, indented(body));
  for (const Failure& failure : miss.failures) {
    lines.emplace_back();
    append(lines,
           indented(failure_lines(failure, miss, index == 0 ? kLinesForBest : kLinesForOthers)));
  }
  return lines;
}

Lines cover_lines(const std::vector<Explanation::Phrase>& cover, std::size_t columns) {
  const Line head("fewest phrases: ", Ink::strong);
  Lines lines(1);
  for (const Explanation::Phrase& phrase : cover) {
    Line piece("[");
    piece.add(phrase.label, Ink::label).add(phrase.label.empty() ? "" : " ");
    piece.add(phrase.words, Ink::word).add("]");
    if (lines.back().width() > 0 &&
        head.width() + lines.back().width() + piece.width() >= columns) {
      lines.emplace_back();
    }
    lines.back().add(lines.back().width() > 0 ? " " : "").add(piece);
  }
  return hang(head, lines);
}

}  // namespace

std::string to_text(const Explanation& explanation, const TextStyle& style) {
  std::string out;
  const auto paragraph = [&](const Lines& lines) {
    out += out.empty() ? "" : "\n";
    for (const Line& line : lines) {
      out += line.width() == 0 ? "\n" : to_text(Lines{line}, style);
    }
  };
  if (!explanation.words.empty()) {
    Lines lines;
    for (const std::string& finding : explanation.words) {
      lines.emplace_back(finding, Ink::strong);
    }
    paragraph(lines);
  }
  if (!explanation.misses.empty()) {
    paragraph({headline(explanation.misses.front())});
  }
  if (!explanation.cover.empty()) {
    Lines lines = cover_lines(explanation.cover, room(style));
    for (std::size_t i = 1; i < explanation.misses.size(); ++i) {
      if (explanation.misses[i].rule.empty()) {
        lines.push_back(Line("which is no sentence, as ").add(headline(explanation.misses[i])));
      }
    }
    paragraph(lines);
  }
  for (std::size_t i = 0; i < explanation.misses.size(); ++i) {
    paragraph(miss_lines(explanation.misses[i], i));
  }
  for (const std::string& note : explanation.notes) {
    paragraph({Line(note, Ink::faint)});
  }
  return out;
}

}  // namespace ffddm
