// `ffddmc generate` from a meaning: its sentences, one a line, the best first.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <functional>

#include "runtime/base/decode.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "src/analysis/meanings/mrs.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/program/grammar_files.hpp"

namespace ffddm {
namespace {

/// `place` goes before each remark.
Exit write_sentences(const std::function<Realizations()>& search, const std::string& place,
                     const Limits& limits, Console& console) {
  const auto started = std::chrono::steady_clock::now();
  std::optional<Realizations> sentences;
  std::string limit;
  Exit status = Exit::mismatch;
  try {
    for (sentences = search(); const std::optional<std::string> sentence = sentences->next();) {
      status = Exit::done;
      console.write((console.results_on_terminal() ? printable(*sentence) : *sentence) + '\n');
      if (console.closed()) {
        return status;
      }
      const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started;
      if (limits.timeout_seconds > 0 && spent.count() > limits.timeout_seconds) {
        throw LimitError(fmt::format("generating took more than {} s", limits.timeout_seconds));
      }
    }
  } catch (const LimitError& error) {
    limit = error.what();
    status = Exit::limit;
  }
  for (const std::string& remark : sentences ? sentences->remarks() : std::vector<std::string>()) {
    console.remark(place + remark);
  }
  if (status == Exit::limit) {
    console.remark(place + limit);
  }
  return status;
}

SourceFile read_mrs_file(const GenerateCommand& command, const Console& console) {
  InputFile input = command.mrs_file == "-" ? InputFile() : InputFile(*command.mrs_file);
  std::string bytes;
  while (input.read_some(bytes)) {
    if (bytes.size() > kMaxFileBytes) {
      throw file_error(input.name(), "the file is too large");
    }
  }
  std::vector<Diagnostic> warnings;
  SourceFile source(input.name(),
                    decode_text(bytes, input.name(), command.options.encoding, &warnings));
  console.tell(warnings);
  return source;
}

/// An empty line comes between the sentences of two MRSs.
Exit write_for_each_mrs(const GenerateCommand& command, Generator& generator, Console& console) {
  const SourceFile source = read_mrs_file(command, console);
  const std::vector<meanings::Mrs> all = meanings::read_mrs(source);
  if (all.empty()) {
    throw file_error(source.name(), "the file has no MRS");
  }
  Exit status = Exit::done;
  for (std::size_t i = 0; i < all.size() && !console.closed(); ++i) {
    const std::size_t end = i + 1 < all.size() ? all[i + 1].offset : source.text().size();
    const std::string text = source.text().substr(all[i].offset, end - all[i].offset);
    console.write(i > 0 ? "\n" : "");
    status = std::max(status, write_sentences([&] { return generator.from_mrs(text); },
                                              fmt::format("{}:{}: ", source.name(),
                                                          source.at(all[i].offset, "").line),
                                              command.limits, console));
  }
  return status;
}

}  // namespace

Exit generate_from_meaning(const GenerateCommand& command, const Grammar& grammar,
                           Console& console) {
  Generator generator(
      grammar, {command.max_words, command.limits, load_model(command.model, grammar, console)});
  if (command.mrs_file) {
    return write_for_each_mrs(command, generator, console);
  }
  return write_sentences(
      [&] {
        return command.value ? generator.from_value(*command.value, command.path)
                             : generator.paraphrase(command.sentence.value_or(""), command.path);
      },
      "", command.limits, console);
}

}  // namespace ffddm
