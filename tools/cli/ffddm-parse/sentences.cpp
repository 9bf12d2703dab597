#include "tools/cli/ffddm-parse/sentences.hpp"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

/// One bad line does not cost the rest of a corpus, but this many mean that it is not text.
constexpr std::size_t kMaxBadLines = 20;

std::string argument_name(std::uint64_t number) { return "sentence " + std::to_string(number); }

/// Arguments come from the terminal, so `encoding` applies only to one that is not UTF-8.
std::string decode_argument(const std::string& argument, std::uint64_t number,
                            std::string_view encoding, std::vector<Diagnostic>& warnings) {
  const bool is_utf8 = first_invalid_utf8(argument) == std::string_view::npos;
  std::string text =
      decode_text(argument, argument_name(number), is_utf8 ? "" : encoding, &warnings);
  std::ranges::replace(text, '\n', ' ');
  return std::string(trim(text));
}

}  // namespace

Sentences::Sentences(const ParseCommand& command) : every_line_(command.every_line) {
  for (const std::string& argument : command.sentences) {
    const std::uint64_t number = arguments_.size() + 1;
    arguments_.push_back(
        {decode_argument(argument, number, command.encoding, diagnostics_), number});
  }
  if (arguments_.empty() && !command.dialogue) {
    name_ = printable(reader_.emplace(command.input, command.encoding, &diagnostics_).name());
    typed_ = command.input == "-" && isatty(STDIN_FILENO) != 0;
  }
}

std::optional<Batch> Sentences::take(std::size_t size) {
  const std::lock_guard lock(mutex_);
  Batch batch;
  if (reader_) {
    read_lines(*reader_, size, batch);
  }
  while (next_argument_ < arguments_.size() && batch.sentences.size() < size) {
    batch.sentences.push_back(std::move(arguments_[next_argument_++]));
  }
  batch.diagnostics = std::exchange(diagnostics_, {});
  if (batch.sentences.empty() && batch.diagnostics.empty()) {
    return std::nullopt;
  }
  batch.turn = next_turn_++;
  return batch;
}

void Sentences::read_lines(LineReader& reader, std::size_t size, Batch& batch) {
  std::string line;
  while (!ended_ && batch.sentences.size() < size && diagnostics_.empty() &&
         (batch.sentences.empty() || reader.buffered())) {
    try {
      ended_ = !reader.next(line);
    } catch (const InputError& error) {
      diagnostics_.insert(diagnostics_.end(), error.diagnostics().begin(),
                          error.diagnostics().end());
      batch.bad_line = true;
      if (every_line_) {
        batch.sentences.push_back({"", reader.line_number(), true});
      }
      ended_ = ++bad_lines_ == kMaxBadLines;
      if (ended_) {
        diagnostics_.push_back(
            {.file = reader.name(),
             .message = "too many lines cannot be read; the rest is not parsed"});
      }
      return;
    }
    if (const std::string_view text = trim(line); !ended_ && (every_line_ || !text.empty())) {
      batch.sentences.push_back({std::string(text), reader.line_number()});
    }
  }
}

std::string Sentences::place_of(const Sentence& sentence) const {
  return reader_ ? name_ + ':' + std::to_string(sentence.number) : argument_name(sentence.number);
}

}  // namespace ffddm
