// Hands out the sentences, from the arguments or from a stream, in numbered batches.
#pragma once

#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "runtime/base/decode.hpp"
#include "runtime/input/analysed_reader.hpp"
#include "tools/cli/ffddm-parse/command.hpp"

namespace ffddm {

struct Sentence {
  std::string text;
  /// Its line, or its place among the arguments; from 1.
  std::uint64_t number = 0;
  /// It stands for a line that has an error, and must be answered all the same.
  bool is_unreadable = false;
  /// In the place of the text, if the input is analysed.
  std::optional<std::vector<Token>> tokens;
};

struct Batch {
  /// From 0, in input order.
  std::size_t turn = 0;
  std::vector<Sentence> sentences;
  /// About the batch's last line, which is not among `sentences` if this has an error.
  std::vector<Diagnostic> diagnostics;
  bool bad_line = false;
};

/// Safe to share between threads.
class Sentences {
 public:
  /// Throws InputError if the input cannot be opened.
  explicit Sentences(const ParseCommand& command);
  /// The one that was typed at the prompt.
  explicit Sentences(const Sentence& typed) : arguments_({typed}), typed_(true) {}

  /// Up to `size` sentences; nothing at the end. It waits for input only while it has no sentence,
  /// so whoever sends one and waits for the answer gets it.
  std::optional<Batch> take(std::size_t size);

  /// `file:line`, or `sentence 2` for an argument.
  [[nodiscard]] std::string place_of(const Sentence& sentence) const;

  /// Whether a person is typing the sentences.
  [[nodiscard]] bool typed() const { return typed_; }

 private:
  void read_lines(LineReader& reader, std::size_t size, Batch& batch);
  void add_arguments(const ParseCommand& command);
  void add_analysed(std::optional<AnalysedLines> lines, std::vector<Sentence>& sentences);
  void count_bad_line(const LineReader& reader, Batch& batch);

  std::mutex mutex_;
  std::vector<Sentence> arguments_;
  std::size_t next_argument_ = 0;
  std::vector<Diagnostic> diagnostics_;
  std::optional<LineReader> reader_;
  std::optional<AnalysedReader> analysed_;
  std::string name_;
  std::size_t next_turn_ = 0;
  std::size_t bad_lines_ = 0;
  /// An analysed sentence has been read since the last bad line.
  bool has_good_line_ = false;
  bool ended_ = false;
  bool typed_ = false;
  bool every_line_ = false;
  /// White space after the beginning of a sentence says that its last word is finished.
  bool keeps_last_space_ = false;
};

}  // namespace ffddm
