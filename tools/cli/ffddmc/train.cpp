// `ffddmc train`: fits a model, and says how well it ranks sentences that it has not seen.
#include <fmt/format.h>

#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/sources.hpp"
#include "tools/cli/program/grammar_files.hpp"

namespace ffddm {
namespace {

std::string summary_of(const Training& training) {
  std::string text =
      fmt::format("trained on {} ambiguous sentences; {} had nothing to choose, {} skipped\n",
                  training.sentences, training.undecided, training.skipped.size());
  if (training.held_out == 0) {
    return text + "no sentences were held out, so the accuracy is not known\n";
  }
  return text + fmt::format(
                    "accuracy on {} held-out sentences: {:.1f}% (a random choice: {:.1f}%; without "
                    "the model: {:.1f}%)\n",
                    training.held_out, 100 * training.accuracy, 100 * training.random_accuracy,
                    100 * training.untrained_accuracy);
}

}  // namespace

Exit run(const TrainCommand& command, Console& console) {
  const auto [files, treebanks] = split_arguments(command.grammar, command.treebanks);
  refuse_to_overwrite(command.output, Output::model, files);
  refuse_to_overwrite(command.output, Output::model, treebanks);
  CompileOptions compiling = command.options;
  compiling.limits = compiling_limits(command.training.parser.limits);
  TrainingOptions options = command.training;
  options.encoding = compiling.encoding;
  options.progress = [&](std::string_view line) { console.remark(line); };
  const Training training =
      train(load_grammar(files, compiling, console), {treebanks.begin(), treebanks.end()}, options);
  console.tell(training.skipped);
  write_output(command.output, training.model.to_text(), console);
  command.output == "-" || is_open_descriptor(command.output) ? Console::tell(summary_of(training))
                                                              : console.write(summary_of(training));
  return Exit::done;
}

}  // namespace ffddm
