// A message has only the place where its subject begins. The subject is what the message quotes, if
// that stands there; else the condition or value that begins there; else one token.
#include "tools/cli/editing/problem.hpp"

#include <algorithm>
#include <optional>
#include <span>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "tools/cli/editing/reading.hpp"

namespace ffddm::editing {
namespace {

/// As syntax::did_you_mean writes it.
constexpr std::string_view kSuggestion = "; did you mean ";

/// A name may have apostrophes, so a quotation ends only before punctuation or a space.
std::vector<std::string_view> quotations_in(std::string_view message) {
  std::vector<std::string_view> found;
  for (std::size_t open = message.find('\''); open < message.size();
       open = message.find('\'', open + 1)) {
    if (open > 0 && message[open - 1] != ' ') {
      continue;
    }
    std::size_t close = message.find('\'', open + 2);
    while (close < message.size() - 1 &&
           std::string_view(" ,;:?.)").find(message[close + 1]) == std::string_view::npos) {
      close = message.find('\'', close + 1);
    }
    if (close >= message.size()) {
      break;
    }
    found.push_back(message.substr(open + 1, close - open - 1));
    open = close;
  }
  return found;
}

/// The quoted text that stands at the start of a token, or inside it if it is a string.
std::optional<Span> find_quoted(const Document& document, Span token, std::string_view message) {
  const std::string_view rest = document.text().substr(token.begin);
  std::optional<Span> best;
  for (const std::string_view quoted : quotations_in(message)) {
    const Span span{token.begin, token.begin + quoted.size()};
    const bool is_whole = span.end >= token.end || document.language() == Language::other;
    if (fold_case(document.text(token)) == fold_case(quoted) ||
        (rest.starts_with('"') && unquote(document.text(token)) == quoted)) {
      return token;
    }
    if (rest.starts_with(quoted) && is_whole && !best) {
      best = span;
    } else if (const std::size_t at = document.text(token).find('{' + std::string(quoted) + '}');
               at != std::string_view::npos) {
      best = {token.begin + at + 1, token.begin + at + 1 + quoted.size()};
    }
  }
  return best;
}

Span subject_at(const Document& document, std::size_t offset, std::string_view message) {
  const Span token{offset, document.end_of_token(offset)};
  const std::optional<Span> quoted = find_quoted(document, token, message);
  if (quoted || document.language() != Language::ffddm) {
    return quoted.value_or(token);
  }
  const Reading& reading = document.reading(Content::types);
  for (const Node& form : reading.tree.forms()) {
    for (const Node& node :
         reading.span_of(form).has(offset) ? form.subtree() : std::span<const Node>()) {
      const bool is_whole = is_condition(node.kind) || node.kind >= Kind::structure ||
                            (node.kind == Kind::start && !node.is_leaf());
      if (raw(node.at) == offset && is_whole) {
        return reading.span_of(node);
      }
    }
  }
  return token;
}

Place place_of(const Diagnostic& diagnostic, const DocumentPtr& document) {
  if (diagnostic.line == 0 || diagnostic.column == 0) {
    return whole_line(document, std::max(diagnostic.line, 1U) - 1);
  }
  const Span line = document->line(diagnostic.line - 1);
  std::size_t offset = line.begin;
  for (std::uint32_t column = 1; column < diagnostic.column && offset < line.end; ++column) {
    next_code_point(document->text(), offset);
  }
  const std::string_view message = diagnostic.message;
  return {document, subject_at(*document, offset, message.substr(0, message.rfind(kSuggestion)))};
}

std::vector<Edit> fixes_of(const Problem& problem) {
  const std::string_view message = problem.message;
  const std::size_t start = message.rfind(kSuggestion);
  const auto& [document, span] = problem.place;
  if (start == std::string_view::npos || span.begin == span.end) {
    return {};
  }
  const bool is_ffddm = document->language() == Language::ffddm;
  const bool is_in_path = trim(document->text({0, span.begin})).ends_with('<');
  std::vector<Edit> fixes;
  for (std::string_view name : quotations_in(message.substr(start))) {
    const bool is_bracketed =
        name.starts_with('<') || name.starts_with('[') || name.starts_with('?');
    if (is_in_path && name.starts_with('<')) {
      name = name.substr(1, name.size() - 2);
    }
    const bool needs_quotes = is_ffddm && !is_bracketed &&
                              (!is_plain_name(name) || document->text(span).starts_with('"'));
    fixes.push_back({problem.place, needs_quotes ? as_string(name) : std::string(name)});
  }
  return fixes;
}

}  // namespace

Place whole_line(const DocumentPtr& document, std::size_t number) {
  const Span line = document->line(number);
  const std::string_view text = trim(document->text(line));
  const std::size_t begin = line.begin + document->text(line).find(text);
  return {document, {begin, begin + text.size()}};
}

Problem locate(const Diagnostic& diagnostic, const FindDocument& find, const DocumentPtr& root) {
  Problem problem{.severity = diagnostic.severity, .message = diagnostic.message};
  if (const DocumentPtr document = find(diagnostic.file)) {
    problem.place = place_of(diagnostic, document);
    problem.fixes = diagnostic.column > 0 ? fixes_of(problem) : std::vector<Edit>();
  } else {
    problem.place = whole_line(root, 0);
    const std::string line = diagnostic.line > 0 ? ':' + std::to_string(diagnostic.line) : "";
    problem.message.insert(0, diagnostic.file.empty() ? "" : diagnostic.file + line + ": ");
  }
  for (const Diagnostic& note : diagnostic.notes) {
    if (const DocumentPtr document = note.line > 0 ? find(note.file) : nullptr) {
      problem.notes.push_back({place_of(note, document), note.message});
    } else {
      problem.message += '\n' + note.message;
    }
  }
  return problem;
}

}  // namespace ffddm::editing
