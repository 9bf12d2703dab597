// Gathers lines of analysed input into sentences. A faulty line costs only its own sentence.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/input.hpp"
#include "runtime/base/decode.hpp"

namespace ffddm {

struct AnalysedLines {
  /// As `normalize` leaves them (see tokens.hpp).
  std::vector<Token> tokens;
  /// Where the sentence begins.
  std::uint64_t line = 0;
  /// One of its lines had a fault, so it has no tokens.
  bool is_faulty = false;
  /// The records of such a sentence, if it is from AMPLE.
  std::string unread;
};

constexpr Accents accents_of(std::optional<InputFormat> format) {
  return format == InputFormat::ana ? Accents::as_written : Accents::composed;
}

class AnalysedReader {
 public:
  /// `name` stands for the file in messages.
  AnalysedReader(InputFormat format, std::string name) : format_(format), name_(std::move(name)) {}

  /// The sentence that the line ends, if it ends one. A blank line is a sentence without tokens in
  /// the formats that have one on each line. A fault is appended to `faults`.
  std::optional<AnalysedLines> read(std::string_view line, std::uint64_t number,
                                    std::vector<Diagnostic>& faults);
  /// For a line that could not be decoded.
  std::optional<AnalysedLines> skip(std::uint64_t number);
  /// At the end of the input.
  std::optional<AnalysedLines> finish(std::vector<Diagnostic>& faults);

 private:
  void add_line(std::string_view line, std::uint64_t number);
  /// A word of AMPLE's ends only where the next begins. Both return the sentence that it ends.
  std::optional<AnalysedLines> read_ample_line(std::string_view line, std::uint64_t number,
                                               std::vector<Diagnostic>& faults);
  std::optional<AnalysedLines> end_record(bool is_last, std::vector<Diagnostic>& faults);
  [[nodiscard]] Diagnostic fault_at(std::string_view line, std::uint64_t number, std::size_t offset,
                                    std::string message) const;

  InputFormat format_;
  std::string name_;
  AnalysedLines sentence_;
  /// The line of an Apertium blank that is still open; else 0.
  std::uint64_t open_blank_ = 0;
  /// The lines of AMPLE's word at hand, the first of their numbers, and whether one is its \a.
  std::string record_;
  std::uint64_t record_line_ = 0;
  bool has_word_ = false;
};

}  // namespace ffddm
