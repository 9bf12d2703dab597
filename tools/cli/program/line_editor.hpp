// Lines that a person types, with the editing keys and the history of libedit.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

struct editline;
struct historyW;

namespace ffddm {

/// Whether standard input and standard error are both a terminal.
bool is_at_terminal();

/// Reads standard input and echoes on standard error. Once there is one, Ctrl-C no longer ends the
/// program.
class LineEditor {
 public:
  /// `program` picks the lines of ~/.editrc that apply, and `history` names the file of past lines.
  LineEditor(const char* program, const char* history);

  /// In UTF-8, without white space at its ends. Empty after Ctrl-C, and nothing at the end of the
  /// input.
  std::optional<std::string> read(const char* prompt);
  /// The same, but the line stays out of the history.
  std::optional<std::string> ask(const char* prompt);
  void remember(const std::string& line);

  /// Whether Ctrl-C has been pressed since the last prompt was shown.
  static bool is_interrupted();

 private:
  const char* prompt_ = "";
  /// Empty if there is nowhere to keep it.
  std::filesystem::path history_file_;
  std::unique_ptr<historyW, void (*)(historyW*)> history_;
  std::unique_ptr<editline, void (*)(editline*)> editor_;
};

}  // namespace ffddm
