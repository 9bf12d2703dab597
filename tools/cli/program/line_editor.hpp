// Lines that a person types, with the editing keys and the history of libedit.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct editline;
struct historyW;

namespace ffddm {

/// Whether standard input and standard error are both a terminal.
bool is_at_terminal();

/// Reads standard input and echoes on standard error. Once there is one, Ctrl-C no longer ends the
/// program.
class LineEditor {
 public:
  /// What Tab does: it types the addition, or if there is none it shows the words and the notes.
  struct Offer {
    std::string addition;
    std::vector<std::string> words;
    std::vector<std::string> notes;
  };
  /// Is given the text before the cursor.
  using Completer = std::function<Offer(std::string_view)>;

  /// `program` picks the lines of ~/.editrc that apply, and `history` names the file of past lines.
  LineEditor(const char* program, const char* history);

  /// In UTF-8, without white space at its ends. Empty after Ctrl-C, and nothing at the end of the
  /// input.
  std::optional<std::string> read(const char* prompt);
  /// The same, but the line stays out of the history.
  std::optional<std::string> ask(const char* prompt);
  void remember(const std::string& line);

  void complete_by(Completer completer);

  /// Whether Ctrl-C has been pressed since the last prompt was shown.
  static bool is_interrupted();

 private:
  /// libedit calls these.
  static const char* prompt_text(editline* editor);
  static unsigned char press_tab(editline* editor, int key) noexcept;

  const char* prompt_ = "";
  Completer completer_;
  /// Empty if there is nowhere to keep it.
  std::filesystem::path history_file_;
  std::unique_ptr<historyW, void (*)(historyW*)> history_;
  std::unique_ptr<editline, void (*)(editline*)> editor_;
};

}  // namespace ffddm
