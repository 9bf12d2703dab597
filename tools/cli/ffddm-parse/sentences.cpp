#include "tools/cli/ffddm-parse/sentences.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/patr/comments.hpp"

namespace ffddm {
namespace {

/// One bad line does not cost the rest of a corpus, but this many mean that it is not text.
constexpr std::size_t kMaxBadLines = 20;

std::string argument_name(std::uint64_t number) { return "sentence " + std::to_string(number); }

/// Arguments come from the terminal, so `encoding` applies only to one that is not UTF-8.
std::string decode_argument(const std::string& argument, std::uint64_t number,
                            std::string_view encoding, std::vector<Diagnostic>& warnings) {
  const bool is_utf8 = first_invalid_utf8(argument) == std::string_view::npos;
  return decode_text(argument, argument_name(number), is_utf8 ? "" : encoding, &warnings);
}

std::string trimmed(std::string_view line, bool keeps_last_space) {
  const std::string_view text = trim(line);
  const bool has_space = keeps_last_space && !text.empty() && text.end() != line.end();
  return has_space ? std::string(text) + ' ' : std::string(text);
}

}  // namespace

Sentences::Sentences(const ParseCommand& command)
    : every_line_(command.every_line),
      writes_back_(command.format == Format::ana),
      keeps_last_space_(command.complete) {
  add_arguments(command);
  if (command.sentences.empty() && !command.dialogue) {
    name_ = printable(reader_
                          .emplace(command.input, command.encoding, &diagnostics_,
                                   accents_of(command.input_format))
                          .name());
    typed_ = command.input == "-" && isatty(STDIN_FILENO) != 0;
    if (command.input_format) {
      analysed_.emplace(*command.input_format, reader_->name());
    } else if (extension_of(command.input) == ".sen" &&
               std::filesystem::is_regular_file(command.input)) {
      comment_ = patr::comment_character(read_bytes(command.input), ';');
    }
  }
}

void Sentences::add_arguments(const ParseCommand& command) {
  std::uint64_t number = 0;
  for (const std::string& argument : command.sentences) {
    std::string text = decode_argument(argument, ++number, command.encoding, diagnostics_);
    if (!command.input_format) {
      std::ranges::replace(text, '\n', ' ');
      arguments_.push_back({trimmed(text, keeps_last_space_), number});
      continue;
    }
    for (std::vector<Token>& tokens :
         read_analysed(text, *command.input_format, argument_name(number))) {
      arguments_.push_back({.number = number, .tokens = std::move(tokens)});
    }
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
      const std::uint64_t number = reader.line_number();
      add_analysed(analysed_ ? analysed_->skip(number) : AnalysedLines{{}, number, true},
                   batch.sentences);
      count_bad_line(reader, batch);
      return;
    }
    if (analysed_) {
      const std::size_t warnings = diagnostics_.size();
      add_analysed(ended_ ? analysed_->finish(diagnostics_)
                          : analysed_->read(line, reader.line_number(), diagnostics_),
                   batch.sentences);
      if (diagnostics_.size() > warnings) {
        count_bad_line(reader, batch);
      }
    } else if (std::string text = trimmed(
                   std::string_view(line).substr(0, comment_ ? line.find(*comment_) : line.size()),
                   keeps_last_space_);
               !ended_ && (every_line_ || !text.empty())) {
      batch.sentences.push_back({std::move(text), reader.line_number()});
    }
  }
}

void Sentences::add_analysed(std::optional<AnalysedLines> lines, std::vector<Sentence>& sentences) {
  has_good_line_ = has_good_line_ || (lines && !lines->tokens.empty());
  if (lines && (every_line_ || !lines->tokens.empty() || (writes_back_ && lines->is_faulty))) {
    sentences.push_back(
        {std::move(lines->unread), lines->line, lines->is_faulty, std::move(lines->tokens)});
  }
}

void Sentences::count_bad_line(const LineReader& reader, Batch& batch) {
  batch.bad_line = true;
  // Among good sentences, an analyser's mistakes may be any number.
  bad_lines_ = analysed_ && has_good_line_ ? 1 : bad_lines_ + 1;
  has_good_line_ = false;
  if (bad_lines_ == kMaxBadLines) {
    ended_ = true;
    diagnostics_.push_back({.file = reader.name(),
                            .message = "too many lines cannot be read; the rest is not parsed"});
  }
}

std::string Sentences::place_of(const Sentence& sentence) const {
  return reader_ ? name_ + ':' + std::to_string(sentence.number) : argument_name(sentence.number);
}

}  // namespace ffddm
