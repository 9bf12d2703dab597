// `ffddmc generate`: a grammar's sentences, one a line, written as they are found.
#include "ffddm/generate.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/program/grammar_files.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kBufferBytes = 16 << 10;

/// Collects sentences while they come fast, and writes them whenever the generator has to search.
class SentenceWriter {
 public:
  SentenceWriter(const GenerateCommand& command, Console& console)
      : command_(command), console_(console) {}

  /// Says whether more are wanted.
  bool add(std::string_view sentence) {
    ++count_;
    buffer_ += console_.results_on_terminal() ? printable(sentence) : std::string(sentence);
    buffer_ += '\n';
    if (buffer_.size() >= kBufferBytes) {
      flush();
    }
    return count_ != command_.random && !console_.closed();
  }

  void flush() { console_.write(std::exchange(buffer_, {})); }
  [[nodiscard]] std::uint64_t count() const { return count_; }

 private:
  const GenerateCommand& command_;
  Console& console_;
  std::string buffer_;
  std::uint64_t count_ = 0;
};

void remark_if_few(const GenerateCommand& command, std::uint64_t count, const Console& console) {
  if (count >= command.random.value_or(1) || console.closed()) {
    return;
  }
  const auto words = command.max_words;
  console.remark(
      fmt::format("the grammar has {} sentence{}{}",
                  count == 0 ? "no" : fmt::format("only {}", count), count > 1 ? "s" : "",
                  words ? fmt::format(" of up to {} word{}", *words, *words > 1 ? "s" : "") : ""));
}

}  // namespace

Exit run(const GenerateCommand& command, Console& console) {
  CompileOptions compiling = command.options;
  compiling.limits = compiling_limits(command.limits);
  const Grammar grammar = load_grammar(command.grammars, compiling, console);
  if (command.value || command.mrs_file || command.sentence) {
    return generate_from_meaning(command, grammar, console);
  }
  if (!program_of(grammar).patterns.empty()) {
    console.remark("the words of the grammar's token patterns are left out");
  }
  SentenceWriter writer(command, console);
  GenerateOptions options{command.max_words, std::nullopt, command.limits};
  if (command.random) {
    options.seed = command.seed;
  }
  options.limits.interrupted = [&] {
    writer.flush();
    return console.closed();
  };
  try {
    generate_sentences(
        grammar, [&](std::string_view sentence) { return writer.add(sentence); }, options);
  } catch (...) {
    writer.flush();
    if (!console.closed()) {
      throw;
    }
  }
  writer.flush();
  remark_if_few(command, writer.count(), console);
  return Exit::done;
}

}  // namespace ffddm
