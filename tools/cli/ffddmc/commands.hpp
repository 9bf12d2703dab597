// ffddmc's subcommands: what each is given, and the function that does it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ffddm/compiler.hpp"
#include "ffddm/generate.hpp"
#include "ffddm/parser.hpp"
#include "ffddm/training.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

struct CompileCommand {
  std::vector<std::string> grammars;
  /// `-` is standard output.
  std::string output = "-";
  std::optional<Form> form;
  /// The pass after which to stop; empty to run them all.
  std::string dump_after;
  CompileOptions options;
};

struct ImportCommand {
  std::vector<std::string> files;
  /// `-` is standard output.
  std::string output = "-";
  std::string encoding;
};

struct GenerateCommand {
  std::vector<std::string> grammars;
  CompileOptions options;
  std::optional<std::uint32_t> max_words;
  Limits limits;
  /// The size of a sample; without it, all sentences.
  std::optional<std::uint64_t> random;
  std::uint64_t seed = 0;
  /// At most one of these three gives a meaning.
  std::optional<std::string> value;
  std::optional<std::string> mrs_file;
  std::optional<std::string> sentence;
  std::string path;
  std::string model;
};

struct ParadigmCommand {
  std::string grammar;
  /// After any further source files of the grammar.
  std::vector<std::string> words;
  std::size_t max_forms = 1000;
  CompileOptions options;
  Limits limits;
};

struct CheckCommand {
  std::vector<std::string> grammars;
  CompileOptions options;
};

struct TestCommand {
  std::string grammar;
  /// After any further source files of the grammar.
  std::vector<std::string> suites;
  CompileOptions options;
  ParserOptions parser;
  bool explain = false;
  bool coverage = false;
  /// Empty for no report.
  std::string junit;
};

struct TrainCommand {
  std::string grammar;
  /// After any further source files of the grammar.
  std::vector<std::string> treebanks;
  /// `-` is standard output.
  std::string output = "-";
  CompileOptions options;
  TrainingOptions training;
};

struct QueryCommand {
  std::vector<std::string> files;
  /// Without any, they come from standard input.
  std::vector<std::string> goals;
  std::string encoding;
  std::uint64_t max_steps = 30'000'000;
  std::uint64_t max_solutions = UINT64_MAX;
  bool trace = false;
};

/// It takes all that it needs from the editor.
struct LspCommand {};

Exit generate_from_meaning(const GenerateCommand& command, const Grammar& grammar,
                           Console& console);

Exit run(const LspCommand& command, Console& console);
Exit run(const QueryCommand& command, Console& console);
Exit run(const CompileCommand& command, Console& console);
Exit run(const ImportCommand& command, Console& console);
Exit run(const GenerateCommand& command, Console& console);
Exit run(const ParadigmCommand& command, Console& console);
Exit run(const CheckCommand& command, Console& console);
Exit run(const TestCommand& command, Console& console);
Exit run(const TrainCommand& command, Console& console);

}  // namespace ffddm
