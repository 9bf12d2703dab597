#include "tools/cli/ffddm-parse/reporter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <new>
#include <utility>

#include "ffddm/explain.hpp"
#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/output/choices/forest_json.hpp"
#include "tools/cli/ffddm-parse/completions.hpp"
#include "tools/cli/ffddm-parse/statistics.hpp"
#include "tools/cli/program/interruption.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kTreesToRead = 3;
/// For the other formats, and for `--all-trees` when there is no end to them.
constexpr std::size_t kTreesByDefault = 10;
constexpr std::size_t kMaxReadings = 1000;
constexpr double kShareForSomeTrees = 0.25;
/// Some milliseconds' worth.
constexpr std::size_t kCheckpointsOfSlowSentence = 64;

std::unique_ptr<View> make_view(const ParseCommand& command, const Console& console) {
  switch (command.format) {
    case Format::count:
      return count_view(console.results_on_terminal());
    case Format::json:
      return json_view();
    case Format::brackets:
      return brackets_view();
    case Format::mrs:
      return mrs_view();
    case Format::derivation:
      return derivation_view();
    case Format::html:
      return html_view();
    case Format::dot:
      return dot_view();
    case Format::latex:
      return latex_view();
    case Format::conllu:
      return conllu_view();
    case Format::text:
      break;
  }
  return text_view({.width = console.width(), .colour = console.colour()}, command.best,
                   command.path);
}

}  // namespace

Reporter::Reporter(const ParseCommand& command, const Grammar& grammar,
                   const Constraints& constraints, const Sentences& sentences,
                   const Console& console, OrderedOutput& output)
    : command_(command),
      grammar_(grammar),
      constraints_(constraints),
      sentences_(sentences),
      console_(console),
      output_(output),
      parser_(grammar, parser_options()),
      view_(make_view(command, console)) {}

ParserOptions Reporter::parser_options() {
  ParserOptions options = command_.parser;
  options.reports_crowding = command_.statistics;
  options.limits.interrupted = [this] {
    if (++checkpoints_ % kCheckpointsOfSlowSentence == 0) {
      output_.print_so_far(*waiting_);
    }
    return is_interrupted();
  };
  return options;
}

bool Reporter::is_interrupted() const {
  const auto& interrupted = command_.parser.limits.interrupted;
  return interruption::is_pending() || (interrupted && interrupted());
}

void Reporter::report(const Sentence& sentence, Transcript& transcript) {
  if (command_.complete) {
    waiting_ = &transcript;
    const bool is_set_apart = command_.format == Format::text && !command_.every_line;
    transcript.results += std::exchange(has_answered_, true) && is_set_apart ? "\n" : "";
    report_completion(command_, parser_, sentence, sentences_, console_, transcript);
    return;
  }
  const bool timed = command_.statistics || command_.parser.limits.timeout_seconds > 0;
  start_seconds_ = timed ? thread_cpu_seconds() : 0;
  extra_seconds_ = 0;
  Unpacked unpacked;
  const Parse parse = parse_sentence(sentence, unpacked, transcript);
  if (parse.status() == Status::limit && interruption::is_pending()) {
    return;
  }
  view_->number(sentence.number);
  view_->open(parse, transcript.results);
  unpack(parse, unpacked, transcript);
  view_->close(parse, unpacked, transcript.results);
  transcript.results += command_.every_line && has_tree_lines(command_.format) ? "\n" : "";
  if (sentence.is_unreadable) {
    return;
  }
  remark(sentence, parse, unpacked, transcript);

  const Statistics& work = parse.statistics();
  transcript.tally.add(
      {.sentences = 1,
       .parsed = parse.status() == Status::parsed ? 1U : 0U,
       .unparsed = parse.status() == Status::no_parse && !unpacked.inconsistency ? 1U : 0U,
       .limits = parse.status() == Status::limit || !unpacked.limit.empty() ? 1U : 0U,
       .work = work});
  if (transcript.tally.unknown_word.empty()) {
    transcript.tally.unknown_word = first_missing(parse);
  }
  if (command_.statistics) {
    tell(sentence, sentence_statistics(work, thread_cpu_seconds() - start_seconds_), transcript);
    if (!work.crowding.empty() && parse.status() != Status::limit) {
      tell(sentence, work.crowding, transcript);
    }
  }
}

Parse Reporter::parse_sentence(const Sentence& sentence, Unpacked& unpacked,
                               Transcript& transcript) {
  if (command_.format == Format::html) {
    // The page holds the forest, whose packing must not depend on the sentences before.
    parser_ = Parser(grammar_, parser_options());
  }
  if (sentence.is_unreadable) {
    return Internals::make<Parse>(
        std::make_shared<Parse::Data>(Parse::Data{.grammar = grammar_,
                                                  .status = Status::limit,
                                                  .count = "?",
                                                  .limit = "the line cannot be read"}));
  }
  waiting_ = &transcript;
  checkpoints_ = 0;
  Parse parse =
      sentence.tokens ? parser_.parse_analysed(*sentence.tokens) : parser_.parse(sentence.text);
  if (command_.constraints.empty()) {
    return parse;
  }
  unpacked.unconstrained_count = parse.count();
  Narrowed narrowed = narrow(parse, constraints_, limits());
  if (!narrowed.warnings.empty()) {
    transcript.tell(console_.describe(narrowed.warnings));
  }
  unpacked.inconsistency = std::move(narrowed.inconsistency);
  return std::move(narrowed.parse);
}

std::size_t Reporter::trees_wanted(const Parse& parse) const {
  if (command_.all_trees) {
    return parse.count() == "inf" ? kTreesByDefault : std::numeric_limits<std::size_t>::max();
  }
  if (command_.choices && command_.format == Format::text && parse.count() != "1") {
    return command_.max_trees.value_or(0);
  }
  return command_.max_trees.value_or(command_.format == Format::text ? kTreesToRead
                                                                     : kTreesByDefault);
}

/// Trees that nobody asked for leave half of the time for what comes after them.
bool Reporter::has_room(const Parse& parse, std::size_t trees) const {
  const double allowed = command_.parser.limits.timeout_seconds;
  return view_->has_room(trees) && !command_.max_trees && parse.count() != "inf" &&
         (allowed <= 0 || thread_cpu_seconds() - start_seconds_ < allowed / 2);
}

void Reporter::unpack(const Parse& parse, Unpacked& unpacked, Transcript& transcript) {
  unpacked.limit = parse.limit();
  const bool has_trees = parse.status() == Status::parsed || data_of(parse).has_some_trees;
  if (parse.status() == Status::limit && !has_trees) {
    return;
  }
  // The trees that a limit has left get some time of their own. docs/limits.md states it.
  if (parse.status() == Status::limit) {
    extra_seconds_ =
        std::max(0.0, thread_cpu_seconds() - start_seconds_ -
                          (1 - kShareForSomeTrees) * command_.parser.limits.timeout_seconds);
  }
  try {
    if (wants_explanations(command_) && can_be_explained(parse)) {
      if (Explanation why = explain_failure(parse, limits());
          parse.status() == Status::no_parse || !why.words.empty()) {
        unpacked.explanation = std::move(why);
      }
    }
    if (command_.format == Format::count) {
      return;
    }
    unpacked.more = has_trees;
    if (command_.choices && command_.format != Format::html) {
      unpacked.choices = choices(parse, limits());
    }
    unpack_trees(parse, unpacked, transcript);
    if (command_.format == Format::html && parse.status() == Status::parsed &&
        parse.count() != "1") {
      unpacked.forest = forest_json(parse, limits(), view_->bytes());
    }
  } catch (const LimitError& error) {
    unpacked.limit = error.what();
  } catch (const Watch::Stopped& stopped) {
    unpacked.limit = stopped.what();
  } catch (const std::bad_alloc&) {
    unpacked.limit = kOutOfMemory;
  }
  if (parse.status() == Status::limit) {
    unpacked.limit = parse.limit();
  }
}

TreeOptions Reporter::tree_options() const {
  return {.features = view_->features(),
          .max_readings = command_.readings ? kMaxReadings : 0,
          .dependencies = view_->shows_dependencies(),
          .fields = view_->shows_fields(),
          .ties = command_.format == Format::text ||
                  (command_.format == Format::json && (command_.readings || command_.choices)),
          .weights = command_.best,
          .categories = !has_tree_lines(command_.format) && command_.format != Format::conllu,
          .derivation = command_.format == Format::derivation};
}

void Reporter::unpack_trees(const Parse& parse, Unpacked& unpacked, Transcript& transcript) {
  const std::size_t wanted = trees_wanted(parse);
  std::optional<Trees> trees;
  while (unpacked.more && (unpacked.trees < wanted || has_room(parse, unpacked.trees))) {
    if (trees) {
      check_time("unpacking the trees");
    } else {
      trees = parse.trees(tree_options(), limits());
    }
    const std::optional<Tree> tree = trees->next();
    if (!tree) {
      unpacked.more = false;
      break;
    }
    transcript.results += view_->tree(*tree, unpacked.trees, parse);
    unpacked.more = parse.count() != std::to_string(++unpacked.trees);
    output_.relieve(transcript);
  }
}

Limits Reporter::limits() const {
  const auto check = [this] {
    check_time("the sentence");
    return false;
  };
  return {.max_memory_bytes = command_.parser.limits.max_memory_bytes, .interrupted = check};
}

/// CPU time, so that waiting for a slow reader or for another thread does not count.
void Reporter::check_time(std::string_view work) const {
  if (is_interrupted()) {
    throw Watch::Stopped("interrupted");
  }
  const double allowed = command_.parser.limits.timeout_seconds;
  if (allowed > 0 && thread_cpu_seconds() - start_seconds_ > allowed + extra_seconds_) {
    throw Watch::Stopped(fmt::format("{} took longer than {} s (--timeout)", work, allowed));
  }
}

void Reporter::remark(const Sentence& sentence, const Parse& parse, const Unpacked& unpacked,
                      Transcript& transcript) const {
  // Some formats have no place for what is missing, so it is said here.
  const bool only_trees = has_only_trees(command_.format);
  for (const UnknownWord& guessed : parse.guessed_words()) {
    tell(sentence, describe_guess(guessed), transcript);
  }
  if (parse.count() == "inf") {
    tell(sentence, describe_cycle(parse), transcript);
  }
  if (!unpacked.limit.empty()) {
    tell(sentence, "limit reached: " + printable(unpacked.limit), transcript);
  } else if (unpacked.inconsistency) {
    tell(sentence, to_text(*unpacked.inconsistency), transcript);
  } else if (parse.status() == Status::unknown_word) {
    for (const UnknownWord& unknown : parse.unknown_words()) {
      tell(sentence, describe(unknown), transcript);
    }
    if (unpacked.explanation && (only_trees || command_.format == Format::count)) {
      transcript.tell(to_text(*unpacked.explanation, {.indent = 2}));
    }
    if (const std::string word = first_missing(parse); !word.empty() && sentences_.typed()) {
      tell(sentence, how_to_add(word, grammar_), transcript);
    }
  } else if (unpacked.explanation && (only_trees || command_.format == Format::count)) {
    tell(sentence, "no parse: " + printable(parse.sentence()), transcript);
    transcript.tell(to_text(*unpacked.explanation, {.indent = 2}));
  } else if (parse.status() == Status::no_parse && only_trees) {
    tell(sentence, "no parse: " + printable(parse.sentence()), transcript);
  } else if (parse.status() == Status::no_parse && !unpacked.explanation && sentences_.typed()) {
    tell(sentence, kExplainHint, transcript);
  } else if (unpacked.more && !command_.max_trees &&
             (only_trees || (command_.format == Format::json && command_.all_trees))) {
    tell(sentence, omitted_trees(parse, unpacked.trees), transcript);
  }
}

void Reporter::tell(const Sentence& sentence, std::string_view message,
                    Transcript& transcript) const {
  transcript.tell(fmt::format("{}: {}\n", sentences_.place_of(sentence), message));
}

}  // namespace ffddm
