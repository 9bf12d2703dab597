// `ffddmc test`: runs suites, and shows each sentence whose count is not the one expected.
#include <fmt/format.h>

#include "ffddm/explain.hpp"
#include "ffddm/render.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/output/render/line.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/coverage.hpp"
#include "tools/cli/ffddmc/junit.hpp"
#include "tools/cli/ffddmc/sources.hpp"
#include "tools/cli/ffddmc/suite.hpp"
#include "tools/cli/program/grammar_files.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {
namespace {

struct Outcomes {
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t limited = 0;
  std::size_t skipped = 0;
  /// The first that made a sentence fail.
  std::string unknown_word;
};

std::string mismatch(const Suite& suite, const SuiteLine& line, const Parse& parse,
                     const TextStyle& style) {
  const Line place(fmt::format("{}:{}: ", suite.name, line.number), Ink::strong);
  return to_text(describe_mismatch(place, line, parse), style);
}

/// What the options ask for besides the outcomes.
struct Reports {
  std::optional<Coverage> coverage;
  std::optional<JunitReport> junit;

  void add(const Suite& suite, const SuiteLine& line, const Parse& parse) {
    if (coverage && parse.status() == Status::parsed) {
      coverage->add(parse);
    }
    if (junit && matches(line, parse)) {
      junit->add(suite, line, Verdict::passed);
    } else if (junit) {
      junit->add(suite, line, parse.status() == Status::limit ? Verdict::limit : Verdict::failed,
                 mismatch(suite, line, parse, {}));
    }
  }
};

void run_suite(const Suite& suite, Parser& parser, bool explain, Outcomes& outcomes,
               Reports& reports, Console& console) {
  for (const SuiteLine& line : suite.lines) {
    if (line.count == "?") {
      ++outcomes.skipped;
      if (reports.junit) {
        reports.junit->add(suite, line, Verdict::skipped);
      }
      continue;
    }
    const Parse parse = parser.parse(line.sentence);
    reports.add(suite, line, parse);
    if (matches(line, parse)) {
      ++outcomes.passed;
      continue;
    }
    ++(parse.status() == Status::limit ? outcomes.limited : outcomes.failed);
    outcomes.unknown_word =
        outcomes.unknown_word.empty() ? first_missing(parse) : outcomes.unknown_word;
    console.write(mismatch(suite, line, parse, {.colour = console.colour()}));
    if (explain && can_be_explained(parse)) {
      const TextStyle style = {.width = console.width(), .indent = 2, .colour = console.colour()};
      console.write(to_text(explain_failure(parse), style) + '\n');
    }
  }
}

std::string summary(const Outcomes& outcomes) {
  std::string text = fmt::format("{} passed, {} failed", outcomes.passed, outcomes.failed);
  text += outcomes.limited == 0 ? "" : fmt::format(", {} reached a limit", outcomes.limited);
  text += outcomes.skipped == 0 ? "" : fmt::format(", {} skipped", outcomes.skipped);
  return text + '\n';
}

}  // namespace

Exit run(const TestCommand& command, Console& console) {
  const auto [grammars, suite_files] = split_arguments(command.grammar, command.suites);
  CompileOptions options = command.options;
  options.keep_source = command.explain || command.coverage;
  options.limits = compiling_limits(command.parser.limits);
  const Grammar grammar = load_grammar(grammars, options, console);
  Parser parser(grammar, command.parser);
  Reports reports;
  if (command.coverage) {
    reports.coverage.emplace(grammar);
  }
  if (!command.junit.empty()) {
    reports.junit.emplace(command);
  }
  std::vector<Suite> suites;
  for (const std::string& file : suite_files) {
    console.tell(suites.emplace_back(read_suite(file, command.options.encoding)).warnings);
  }
  Outcomes outcomes;
  for (const Suite& suite : suites) {
    run_suite(suite, parser, command.explain, outcomes, reports, console);
  }
  if (reports.coverage) {
    console.write(reports.coverage->describe());
  }
  console.write(summary(outcomes));
  if (!outcomes.unknown_word.empty() && !console.closed()) {
    console.remark(how_to_add(outcomes.unknown_word, grammar));
  }
  if (reports.junit) {
    reports.junit->write();
  }
  if (outcomes.limited > 0) {
    return Exit::limit;
  }
  return outcomes.failed > 0 ? Exit::mismatch : Exit::done;
}

}  // namespace ffddm
