#include "tools/cli/program/line_editor.hpp"

#include <histedit.h>
#include <unistd.h>

#include <atomic>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <string_view>
#include <utility>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

namespace fs = std::filesystem;

constexpr int kHistoryLines = 1000;

/// A signal handler can reach nothing but a global.
std::atomic<bool> interrupt_pending = false;

/// Without SA_RESTART, so that Ctrl-C also ends the wait for a key.
void catch_interrupts() {
  struct sigaction action = {};
  action.sa_handler = [](int /*signal*/) { interrupt_pending = true; };
  sigaction(SIGINT, &action, nullptr);
}

/// libedit decodes keys by the locale. With none, as in most containers, it would drop all but
/// ASCII, though the terminal surely speaks UTF-8.
void choose_locale() {
  const char* name = std::setlocale(LC_CTYPE, "");
  if (name == nullptr || std::string_view(name) == "C") {
    std::setlocale(LC_CTYPE, "C.UTF-8");
  }
}

fs::path find_history_file(const char* name) {
  if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state == '/') {
    return fs::path(state) / "ffddm" / name;
  }
  if (const char* home = std::getenv("HOME"); home != nullptr && *home == '/') {
    return fs::path(home) / ".local/state/ffddm" / name;
  }
  return {};
}

LineEditor& owner_of(EditLine* editor) {
  void* owner = nullptr;
  el_get(editor, EL_CLIENTDATA, &owner);
  return *static_cast<LineEditor*>(owner);
}

std::string from_wide(std::wstring_view wide) {
  std::string text;
  for (const wchar_t code : wide) {
    append_code_point(text, static_cast<char32_t>(code));
  }
  return text;
}

std::wstring to_wide(std::string_view text) {
  std::wstring wide;
  for (std::size_t at = 0; at < text.size();) {
    wide += static_cast<wchar_t>(next_code_point(text, at));
  }
  return wide;
}

/// The words fill a few lines at most, and each note has its own.
std::string lay_out(const LineEditor::Offer& offer, std::size_t width) {
  constexpr std::size_t kMaxLines = 10;
  std::string text;
  std::size_t lines = 0;
  std::size_t column = width;
  for (std::size_t shown = 0; shown < offer.words.size(); ++shown) {
    const std::string word = printable(offer.words[shown]);
    const bool fits = column + 2 + display_width(word) < width;
    if (!fits && ++lines > kMaxLines) {
      text += "\n(and " + std::to_string(offer.words.size() - shown) + " more)";
      break;
    }
    text.append(fits ? "  " : "\n").append(word);
    column = (fits ? column + 2 : 0) + display_width(word);
  }
  for (const std::string& note : offer.notes) {
    text += "\n(" + printable(note) + ')';
  }
  return text + '\n';
}

}  // namespace

bool is_at_terminal() { return isatty(STDIN_FILENO) != 0 && isatty(STDERR_FILENO) != 0; }

LineEditor::LineEditor(const char* program, const char* history)
    : history_file_(find_history_file(history)),
      history_(history_winit(), history_wend),
      editor_(nullptr, el_end) {
  catch_interrupts();
  choose_locale();
  editor_.reset(el_init(program, stdin, stderr, stderr));
  if (!history_ || !editor_) {
    throw std::bad_alloc();
  }
  HistEventW event;
  history_w(history_.get(), &event, H_SETSIZE, kHistoryLines);
  history_w(history_.get(), &event, H_SETUNIQUE, 1);
  history_w(history_.get(), &event, H_LOAD, history_file_.c_str());

  EditLine* editor = editor_.get();
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_CLIENTDATA, this);
  el_set(editor, EL_PROMPT, prompt_text);
  el_set(editor, EL_SIGNAL, 1);
  el_wset(editor, EL_HIST, history_w, history_.get());
  // As in a shell; libedit's own bindings of these keys differ or are missing.
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor, EL_BIND, "\\e[1~", "ed-move-to-beg", nullptr);
  el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_set(editor, EL_BIND, "\\e[4~", "ed-move-to-end", nullptr);
  el_set(editor, EL_BIND, "\\e[1;5C", "em-next-word", nullptr);
  el_set(editor, EL_BIND, "\\e[1;5D", "ed-prev-word", nullptr);
  el_source(editor, nullptr);
}

const char* LineEditor::prompt_text(EditLine* editor) { return owner_of(editor).prompt_; }

void LineEditor::complete_by(Completer completer) {
  completer_ = std::move(completer);
  // The narrow form of this call copies the two names, and never frees them.
  el_wset(editor_.get(), EL_ADDFN, L"ffddm-complete", L"Complete the sentence", press_tab);
  el_set(editor_.get(), EL_BIND, "^I", "ffddm-complete", nullptr);
}

unsigned char LineEditor::press_tab(EditLine* editor, int /*key*/) noexcept {
  try {
    const LineInfoW* const line = el_wline(editor);
    const Offer offer = owner_of(editor).completer_(from_wide({line->buffer, line->cursor}));
    // Ctrl-C has stopped the search alone, and the line goes on.
    interrupt_pending = false;
    if (!offer.addition.empty()) {
      return el_winsertstr(editor, to_wide(offer.addition).c_str()) == 0 ? CC_REFRESH : CC_ERROR;
    }
    constexpr int kUsualWidth = 80;
    int width = kUsualWidth;
    el_get(editor, EL_GETTC, "co", &width, nullptr);
    std::fputs(lay_out(offer, static_cast<std::size_t>(width)).c_str(), stderr);
    return CC_REDISPLAY;
  } catch (const std::exception&) {
    // Nothing may be thrown through libedit. Parsing the line will meet the error again.
    return CC_ERROR;
  }
}

bool LineEditor::is_interrupted() { return interrupt_pending; }

std::optional<std::string> LineEditor::read(const char* prompt) {
  std::optional<std::string> line = ask(prompt);
  if (line && !line->empty()) {
    remember(*line);
  }
  return line;
}

std::optional<std::string> LineEditor::ask(const char* prompt) {
  prompt_ = prompt;
  interrupt_pending = false;
  // The window may have changed size while the last line was answered.
  el_resize(editor_.get());
  int length = 0;
  const wchar_t* typed = el_wgets(editor_.get(), &length);
  if (typed == nullptr) {
    // In a search of the history, libedit reports a signal as the end of the input.
    std::fputs(interrupt_pending ? "^C\n" : "\n", stderr);
    return interrupt_pending ? std::optional<std::string>("") : std::nullopt;
  }
  std::string line = from_wide(typed);
  std::erase(line, '\n');
  return std::string(trim(line));
}

/// A history that cannot be saved still lasts until the program ends.
void LineEditor::remember(const std::string& line) {
  HistEventW event;
  history_w(history_.get(), &event, H_ENTER, to_wide(line).c_str());
  std::error_code ignored;
  fs::create_directories(history_file_.parent_path(), ignored);
  history_w(history_.get(), &event, H_SAVE, history_file_.c_str());
}

}  // namespace ffddm
