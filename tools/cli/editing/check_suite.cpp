#include <fmt/format.h>

#include <chrono>
#include <string>
#include <utility>

#include "ffddm/explain.hpp"
#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/parse_data.hpp"
#include "tools/cli/editing/checks.hpp"
#include "tools/cli/program/suite_line.hpp"

namespace ffddm::editing {
namespace {

constexpr double kSecondsForSentence = 10;
constexpr std::chrono::seconds kTimeBetweenPosts{1};

void add_spelling_fixes(const Parse& parse, Problem& problem) {
  const auto& [document, line] = problem.place;
  for (const UnknownWord& unknown : parse.unknown_words()) {
    for (std::size_t at = line.begin; at < line.end; next_code_point(document->text(), at)) {
      const Span word{at, at + unknown.word.size()};
      const auto is_edge = [](char byte) { return byte > 0 ? !is_alphanumeric(byte) : false; };
      const std::string_view text = problem.place.document->text();
      if (word.end <= line.end && document->text(word) == unknown.word &&
          (at == line.begin || is_edge(text[at - 1])) &&
          (word.end == line.end || is_edge(text[word.end]))) {
        for (const std::string& close : unknown.suggestions) {
          problem.fixes.push_back({{document, word}, close});
        }
        break;
      }
    }
  }
}

void add_explanation(const Parse& parse, Job& job, Problem& problem) {
  try {
    const Explanation explanation = explain_failure(parse, job.limits(kSecondsForSentence));
    problem.message += to_text(explanation, {.indent = 2});
    for (const Explanation::Miss& miss : explanation.misses) {
      const Explanation::Source& source = miss.failures.front().at;
      const DocumentPtr document =
          Path(source.file).is_absolute() ? job.read(source.file) : nullptr;
      if (document && source.line > 0) {
        problem.notes.push_back(
            {whole_line(document, source.line - 1), fmt::format("this fails in {}", source.owner)});
      }
    }
  } catch (const LimitError& limit) {
    problem.message += fmt::format("  limit reached while explaining: {}", limit.what());
  }
}

void run_suite(const DocumentPtr& suite, const Grammar& grammar, Job& job, Findings& findings) {
  Parser parser(grammar, {.limits = job.limits(kSecondsForSentence)});
  auto posted = std::chrono::steady_clock::now();
  const std::size_t last = suite->position_of(suite->text().size()).line;
  for (std::size_t number = 0; number <= last && !job.is_stopped(); ++number) {
    const auto line = read_suite_line(suite->text(suite->line(number)), number + 1);
    if (!line || line->count == "?") {
      continue;
    }
    const Parse parse = parser.parse(line->sentence);
    if (!matches(*line, parse)) {
      Problem& problem =
          findings.problems.emplace_back(Problem{.place = whole_line(suite, number)});
      problem.message = to_text(describe_mismatch({}, *line, parse), {});
      add_spelling_fixes(parse, problem);
      if (can_be_explained(parse)) {
        add_explanation(parse, job, problem);
      }
      problem.message = std::string(trim(problem.message));
      problem.stage = Stage::finished;
    }
    if (std::chrono::steady_clock::now() - posted > kTimeBetweenPosts) {
      job.post({Stage::declared, findings.problems});
      posted = std::chrono::steady_clock::now();
    }
  }
}

}  // namespace

void check_suite(const Path& suite, const Roots& roots, const std::optional<Grammar>& grammar,
                 Job& job) {
  const DocumentPtr document = job.read(suite);
  Findings findings;
  const auto give_up = [&](const std::string& reason) {
    findings.problems.push_back({whole_line(document, 0), Diagnostic::Severity::warning,
                                 "this suite is not run, as " + reason});
  };
  try {
    if (document && grammar) {
      run_suite(document, *grammar, job, findings);
    } else if (document && roots.empty()) {
      give_up(
          "no grammar was found for it; name one in a comment such as '# grammar: ../my.ffddm'");
    } else if (document) {
      give_up(fmt::format("its grammar {} {}", syntax::quote(roots.front().filename().string()),
                          job.read(roots.front()) ? "has errors" : "cannot be read"));
    }
  } catch (const std::exception& error) {
    give_up(error.what());
  }
  job.post(std::move(findings));
}

}  // namespace ffddm::editing
