// The one reader for grammars, suites and sentences: files as people save them come out as valid
// UTF-8 with LF line ends and composed accents. docs/input.md gives the rules.
//
// `encoding` is what the user gave to --encoding, or empty. Bytes that cannot be read with
// confidence are an InputError at their line and column; a lesser doubt is added to `warnings`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"

namespace ffddm {

/// Text that is to be written back keeps its accents as they are.
enum class Accents : std::uint8_t { composed, as_written };

/// `name` is the file's, for messages.
std::string decode_text(std::string_view bytes, const std::string& name,
                        std::string_view encoding = {}, std::vector<Diagnostic>* warnings = nullptr,
                        Accents accents = Accents::composed);

std::string read_text(const std::filesystem::path& path, std::string_view encoding = {},
                      std::vector<Diagnostic>* warnings = nullptr);

/// Decodes input of any length a line at a time, and never waits for more than that line.
class LineReader {
 public:
  /// The path `-` means standard input.
  explicit LineReader(const std::filesystem::path& path, std::string_view encoding = {},
                      std::vector<Diagnostic>* warnings = nullptr,
                      Accents accents = Accents::composed);
  LineReader(LineReader&& other) noexcept;
  LineReader& operator=(LineReader&& other) noexcept;
  ~LineReader();

  /// Sets `line`, without its line end; false at the end of the input. After an InputError, the
  /// next call gives the line after the bad one, or false if reading cannot go on.
  bool next(std::string& line);

  /// Of the last line read, from 1.
  [[nodiscard]] std::uint64_t line_number() const;
  /// The path, or `<stdin>`.
  [[nodiscard]] const std::string& name() const;
  /// Whether `next` can answer from what has been read. If not it may wait: flush output first.
  [[nodiscard]] bool buffered() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
