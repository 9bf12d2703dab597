// ffddm-parse: reads the command line and parses the sentences.

#include "runtime/base/files.hpp"
#include "tools/cli/ffddm-parse/command.hpp"
#include "tools/cli/program/command_line.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxJobs = 1024;

/// Each name is also an extension.
std::vector<std::pair<std::string, std::optional<InputFormat>>> input_formats() {
  return {{"text", std::nullopt},
          {"conllu", InputFormat::conllu},
          {"apertium", InputFormat::apertium},
          {"yy", InputFormat::yy}};
}

std::optional<InputFormat> format_by_extension(const std::string& file) {
  for (const auto& [name, format] : input_formats()) {
    if (extension_of(file) == '.' + name) {
      return format;
    }
  }
  return std::nullopt;
}

void add_input_options(CLI::App& app, ParseCommand& command) {
  CLI::Option* sentences =
      app.add_option("SENTENCE", command.sentences, "Sentences, each in quotes")->type_name("");
  app.add_option("-g,--grammar", command.grammars,
                 "A file of the grammar, as source or compiled, or an example\nsuch as @german; "
                 "repeatable\n"
                 "(default: $FFDDM_GRAMMAR, else the built-in English grammar)")
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_option("--input", command.input, "Sentences, one a line (default: standard input)")
      ->type_name("FILE")
      ->excludes(sentences);
  add_choice<std::optional<InputFormat>, std::optional<InputFormat>>(
      app, "--input-format", command.input_format, input_formats(),
      "Text, or an analyser's tokens (default: by the extension\nof --input, else text)");
  app.add_option("--constraints", command.constraints,
                 "Keep only the parses that satisfy a file; repeatable")
      ->type_name("FILE")
      ->allow_extra_args(false);
  app.add_option("--model", command.model,
                 "Rank the parses by a model from 'ffddmc train', or a .mem")
      ->type_name("FILE");
  add_start(app, command.start);
  add_tokens(app, command.parser);
  add_encoding(app, command.encoding);
}

void add_output_options(CLI::App& app, ParseCommand& command) {
  CLI::Option* count = app.add_flag_callback(
      "--count", [&] { command.format = Format::count; },
      "Print only 'N: sentence', as in a suite");
  add_choice<Format, Format>(app, "--format", command.format,
                             {{"text", Format::text},
                              {"json", Format::json},
                              {"brackets", Format::brackets},
                              {"mrs", Format::mrs},
                              {"derivation", Format::derivation},
                              {"html", Format::html},
                              {"dot", Format::dot},
                              {"latex", Format::latex},
                              {"conllu", Format::conllu}},
                             "Drawn trees (the default), JSON Lines, one tree a line,\n"
                             "one MRS or [incr tsdb()] derivation a line,\n"
                             "a page to explore in a browser, Graphviz, LaTeX's forest,\n"
                             "or dependencies")
      ->excludes(count);
  CLI::Option* max_trees = add_number<std::size_t>(
      app, "--max-trees", 0, std::numeric_limits<std::size_t>::max(),
      [&](std::size_t trees) { command.max_trees = trees; },
      "Trees for each sentence (default: 3 as text,\nas many as fit in the page, else 10)");
  max_trees->excludes(count);
  CLI::Option* all_trees =
      app.add_flag("--all-trees", command.all_trees, "Every tree")->excludes(count, max_trees);
  const auto set_best = [&](std::size_t trees) {
    command.max_trees = trees;
    command.best = true;
  };
  add_number<std::size_t>(app, "--best", 0, std::numeric_limits<std::size_t>::max(), set_best,
                          "The N heaviest trees, with their weights and probabilities")
      ->excludes(count, max_trees, all_trees);
  app.add_option("--at", command.path, "Show only this part of the root's features, as text")
      ->type_name("PATH")
      ->excludes(count);
  app.add_flag("--readings", command.readings, "Each way to resolve the root's disjunctions")
      ->excludes(count);
  app.add_flag("--choices", command.choices, "List what is still ambiguous, with counts")
      ->excludes(count);
  app.add_flag("--explain", command.explain, "Show why a sentence has no parse");
  app.add_flag("--every-line", command.every_line,
               "Answer blank and unreadable lines too, for a caller on a pipe");
  app.add_flag("--stats", command.statistics, "Report work and CPU time on standard error");
  app.callback([&] {
    if (command.complete && command.format != Format::text && command.format != Format::json) {
      throw CLI::ValidationError("--complete", "this is only for the formats text and json");
    }
    if (command.every_line && command.format > Format::derivation) {
      throw CLI::ValidationError(
          "--every-line", "this format has no answer to a line; use --count, json or brackets");
    }
    if (!command.path.empty() && command.format != Format::text) {
      throw CLI::ValidationError("--at", "this is only for the format text");
    }
    if (command.readings && has_only_trees(command.format)) {
      throw CLI::ValidationError("--readings",
                                 "this format has no features; use text, json or html");
    }
    if (command.choices && has_only_trees(command.format)) {
      throw CLI::ValidationError("--choices", "this format has only trees; use text, json or html");
    }
  });
}

void add_work_options(CLI::App& app, ParseCommand& command) {
  ParserOptions& parser = command.parser;
  add_solver(app, parser.method);
  add_number<std::size_t>(
      app, "--jobs", 1, kMaxJobs, [&](std::size_t jobs) { command.jobs = jobs; },
      "Threads (default: 1); the output stays in input order");
  add_limits(app, parser.limits, "each sentence", ", and for compiling");
}

void add_dialogue(CLI::App& app, ParseCommand& command) {
  app.add_flag(
         "--dialogue", command.dialogue,
         "Answer JSON requests, one a line: parse, choices, add,\nsave, restore, trees, complete")
      ->excludes("SENTENCE", "--count", "--format", "--max-trees", "--all-trees", "--best",
                 "--readings", "--choices", "--explain", "--stats", "--jobs", "--input-format");
}

void add_complete(CLI::App& app, ParseCommand& command) {
  app.add_flag("--complete", command.complete,
               "Take each sentence as a beginning, and print the words\nthat can come next")
      ->excludes("--dialogue", "--count", "--max-trees", "--all-trees", "--best", "--at",
                 "--readings", "--choices", "--explain", "--stats", "--jobs", "--input-format",
                 "--constraints", "--model");
}

Exit run_ffddm_parse(int argc, char** argv, Console& console) {
  CLI::App app("Parses sentences with a unification grammar.", "ffddm-parse");
  app.formatter(std::make_shared<ShortHelp>());
  app.footer(
      "Exit status: 0 all parsed, 1 a sentence had no parse, 2 wrong usage or a bad file,\n"
      "3 a limit was reached.");
  ParseCommand command;
  add_input_options(app, command);
  add_output_options(app, command);
  add_work_options(app, command);
  add_dialogue(app, command);
  add_complete(app, command);
  if (const std::optional<Exit> status = read_command_line(app, argc, argv, console)) {
    return *status;
  }
  if (app.count("--input-format") == 0 && !command.dialogue && !command.complete) {
    command.input_format = format_by_extension(command.input);
  }
  return run(std::move(command), console);
}

}  // namespace
}  // namespace ffddm

int main(int argc, char** argv) {
  return ffddm::run_program("ffddm-parse", [&](ffddm::Console& console) {
    return ffddm::run_ffddm_parse(argc, argv, console);
  });
}
