// ffddmc: reads the command line and runs one subcommand.
#include "src/analysis/generate/generate.hpp"
#include "src/passes.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/program/command_line.hpp"

namespace ffddm {
namespace {

void add_grammars(CLI::App& app, std::vector<std::string>& grammars) {
  app.add_option("GRAMMAR", grammars, "The files that together make the grammar")
      ->type_name("")
      ->required();
}

void add_first_grammar(CLI::App& app, std::string& grammar) {
  app.add_option("GRAMMAR", grammar,
                 "The grammar, as source or compiled; more source files may follow")
      ->type_name("")
      ->required();
}

CLI::App* add(CLI::App& parent, CompileCommand& command) {
  CLI::App& app = *parent.add_subcommand("compile", "Compile a grammar to LCGR");
  add_grammars(app, command.grammars);
  app.add_option("-o,--output", command.output, "Write FILE instead of standard output")
      ->type_name("FILE");
  add_choice<std::optional<Form>, Form>(
      app, "--emit", command.form,
      {{"text", Form::text}, {"json", Form::json}, {"binary", Form::binary}},
      "The format (default: by FILE's extension, else text)");
  std::vector<std::pair<std::string, std::string>> passes;
  for (const std::string& name : pass_names()) {
    passes.emplace_back(name, name);
  }
  add_choice(app, "--dump-after", command.dump_after, passes,
             "Stop after this pass, and write the grammar as it stands")
      ->excludes("--emit");
  app.add_flag_callback(
      "--no-reduce", [&] { command.options.reduce = false; },
      "Keep the clauses as they are translated");
  app.add_flag_callback(
      "--expand-disjunctions", [&] { command.options.expand_disjunctions = true; },
      "Multiply disjunctions out into separate rules and entries");
  add_start(app, command.options.start);
  add_limits(app, command.options.limits, "compiling");
  add_encoding(app, command.options.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, ImportCommand& command) {
  CLI::App& app =
      *parent.add_subcommand("import", "Write an NLTK, PATR-II or TDL grammar as FF-DDM");
  app.add_option("FILE", command.files,
                 "The grammar: .cfg, .fcfg, .grm and .lex, or ACE's config.tdl")
      ->type_name("")
      ->required();
  app.add_option("-o,--output", command.output, "Write FILE instead of standard output")
      ->type_name("FILE");
  add_encoding(app, command.encoding);
  return &app;
}

void add_meanings(CLI::App& app, GenerateCommand& command, CLI::Option* random) {
  CLI::Option* value =
      app.add_option("--from", command.value, "Those with this meaning, as in a grammar or as JSON")
          ->type_name("VALUE")
          ->excludes(random);
  CLI::Option* mrs =
      app.add_option("--from-mrs", command.mrs_file, "Those for each SimpleMRS in FILE")
          ->type_name("FILE")
          ->excludes(random, value);
  CLI::Option* sentence =
      app.add_option("--paraphrase", command.sentence, "Those that share a meaning with this one")
          ->type_name("SENTENCE")
          ->excludes(random, value, mrs);
  const auto needs_meaning = [=](const std::string& /*given*/) {
    return value->count() + mrs->count() + sentence->count() > 0
               ? ""
               : "it needs a meaning, as --from or --paraphrase gives";
  };
  app.add_option("--at", command.path, "Where the root has its meaning (default: sem)")
      ->check(needs_meaning)
      ->type_name("PATH")
      ->excludes(mrs);
  app.add_option("--model", command.model, "Rank a meaning's sentences by this model")
      ->check(needs_meaning)
      ->type_name("FILE");
}

CLI::App* add(CLI::App& parent, GenerateCommand& command) {
  CLI::App& app =
      *parent.add_subcommand("generate", "List a grammar's sentences, or those with a meaning");
  add_grammars(app, command.grammars);
  add_number<std::uint32_t>(
      app, "--max-words", 1, generate::kMaxWords,
      [&](std::uint32_t words) { command.max_words = words; }, "Only those of up to N words");
  CLI::Option* random = add_number<std::uint64_t>(
      app, "--random", 1, UINT64_MAX, [&](std::uint64_t count) { command.random = count; },
      "A random sample of N sentences instead");
  add_number<std::uint64_t>(
      app, "--seed", 0, UINT64_MAX, [&](std::uint64_t seed) { command.seed = seed; },
      "Which sample (default: 0)")
      ->needs(random);
  add_meanings(app, command, random);
  add_start(app, command.options.start);
  add_limits(app, command.limits, "all of them", ", and for compiling");
  add_encoding(app, command.options.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, ParadigmCommand& command) {
  CLI::App& app =
      *parent.add_subcommand("paradigm", "List the forms that lexical rules give a stem");
  add_first_grammar(app, command.grammar);
  app.add_option("STEM", command.words, "Stems, or any of their forms")->type_name("")->required();
  add_number<std::size_t>(
      app, "--max-forms", 1, UINT32_MAX, [&](std::size_t forms) { command.max_forms = forms; },
      fmt::format("Forms for each stem (default: {})", command.max_forms));
  add_limits(app, command.limits, "each stem", ", and for compiling");
  add_encoding(app, command.options.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, CheckCommand& command) {
  CLI::App& app = *parent.add_subcommand("check", "Report a grammar's errors and likely mistakes");
  add_grammars(app, command.grammars);
  add_limits(app, command.options.limits, "compiling");
  add_encoding(app, command.options.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, TestCommand& command) {
  CLI::App& app = *parent.add_subcommand("test", "Check the counts of the sentences in suites");
  add_first_grammar(app, command.grammar);
  app.add_option("SUITE", command.suites,
                 "Lines of '12: sentence', '* sentence' or 'sentence';\nor the folder of an [incr "
                 "tsdb()] profile")
      ->type_name("")
      ->required();
  app.add_flag("--explain", command.explain, "Show why a failing sentence has no parse");
  app.add_flag("--coverage", command.coverage, "List the rules and words that no parse used");
  app.add_option("--junit", command.junit, "Write the results to FILE as JUnit XML")
      ->type_name("FILE");
  add_solver(app, command.parser.method);
  add_start(app, command.options.start);
  add_tokens(app, command.parser);
  add_limits(app, command.parser.limits, "each sentence", ", and for compiling");
  add_encoding(app, command.options.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, TrainCommand& command) {
  CLI::App& app = *parent.add_subcommand("train", "Fit a model that ranks a grammar's parses");
  TrainingOptions& training = command.training;
  add_first_grammar(app, command.grammar);
  app.add_option("TREEBANK", command.treebanks, "Saved decisions, CoNLL-U or bracketed trees")
      ->type_name("")
      ->required();
  app.add_option("-o,--output", command.output, "Write FILE instead of standard output")
      ->type_name("FILE");
  add_number<std::size_t>(
      app, "--depth", 0, TrainingOptions::kMaxDepth,
      [&](std::size_t depth) { training.depth = depth; },
      fmt::format("Ancestors that a feature may have (default: {})", training.depth));
  app.add_flag_callback(
      "--no-heads", [&] { training.heads = false; }, "Leave out the features of head words");
  add_number<double>(
      app, "--variance", TrainingOptions::kLeastVariance, TrainingOptions::kMaxVariance,
      [&](double variance) { training.variance = variance; },
      fmt::format("How freely the weights may grow (default: {})", training.variance));
  add_number<double>(
      app, "--held-out", 0, TrainingOptions::kMostHeldOut,
      [&](double share) { training.held_out = share; },
      fmt::format("The share of sentences on which to measure (default: {})", training.held_out));
  add_start(app, command.options.start);
  add_tokens(app, training.parser);
  add_limits(app, training.parser.limits, "each sentence", ", and for compiling");
  add_encoding(app, command.options.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, QueryCommand& command) {
  CLI::App& app = *parent.add_subcommand("query", "Put goals to a grammar or a cu-Prolog program");
  app.add_option("FILE", command.files, "A grammar in any form, and .cup programs")->type_name("");
  app.add_option("-e,--goal", command.goals, "Print every solution of GOAL, and exit (repeatable)")
      ->type_name("GOAL")
      ->allow_extra_args(false);
  app.add_flag("--trace", command.trace, "Show the solver's definition, unfold and fold steps");
  add_number<std::uint64_t>(
      app, "--max-solutions", 1, UINT64_MAX,
      [&](std::uint64_t count) { command.max_solutions = count; }, "At most N for each goal");
  add_number<std::uint64_t>(
      app, "--max-steps", 1, UINT64_MAX >> 8U,
      [&](std::uint64_t steps) { command.max_steps = steps; },
      fmt::format("Steps for each goal (default: {})", command.max_steps));
  add_encoding(app, command.encoding);
  return &app;
}

CLI::App* add(CLI::App& parent, LspCommand& /*command*/) {
  CLI::App& app = *parent.add_subcommand("lsp", "Serve an editor on standard input and output");
  app.add_flag("--stdio")->description("Changes nothing; some editors pass it");
  return &app;
}

/// Adds a subcommand, which sets `chosen` if the command line names it.
template <typename Command>
void offer(CLI::App& app, std::function<Exit(Console&)>& chosen) {
  const auto command = std::make_shared<Command>();
  add(app, *command)->callback([command, &chosen] {
    chosen = [command](Console& console) { return run(*command, console); };
  });
}

Exit run_ffddmc(int argc, char** argv, Console& console) {
  CLI::App app("Compiles, checks and tests FF-DDM grammars.", "ffddmc");
  app.formatter(std::make_shared<ShortHelp>());
  app.require_subcommand(0, 1);
  std::function<Exit(Console&)> chosen;
  offer<CompileCommand>(app, chosen);
  offer<ImportCommand>(app, chosen);
  offer<CheckCommand>(app, chosen);
  offer<TestCommand>(app, chosen);
  offer<GenerateCommand>(app, chosen);
  offer<ParadigmCommand>(app, chosen);
  offer<TrainCommand>(app, chosen);
  offer<QueryCommand>(app, chosen);
  offer<LspCommand>(app, chosen);
  if (const std::optional<Exit> status = read_command_line(app, argc, argv, console)) {
    return *status;
  }
  if (!chosen) {
    Console::tell(app.help());
    return Exit::bad_input;
  }
  return chosen(console);
}

}  // namespace
}  // namespace ffddm

int main(int argc, char** argv) {
  return ffddm::run_program(
      "ffddmc", [&](ffddm::Console& console) { return ffddm::run_ffddmc(argc, argv, console); });
}
