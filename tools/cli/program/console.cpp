#include "tools/cli/program/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <new>
#include <system_error>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/platform.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "tools/cli/program/interruption.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kWidthOffTerminal = 100;

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

Console::Console(std::string_view program)
    : program_(program),
      results_on_terminal_(isatty(STDOUT_FILENO) != 0),
      colour_wanted_(environment("NO_COLOR").empty() && environment("TERM") != "dumb") {}

void Console::write(std::string_view bytes) {
  const interruption::Hold hold;
  const int error = closed_ ? 0 : write_all(STDOUT_FILENO, bytes);
  if (error == EPIPE) {
    closed_ = true;
  } else if (error != 0) {
    throw file_error("<stdout>", "cannot write: " + std::generic_category().message(error));
  }
}

void Console::tell(std::string_view bytes) { write_all(STDERR_FILENO, bytes); }

void Console::tell(const std::vector<Diagnostic>& diagnostics) const {
  tell(describe(diagnostics));
}

void Console::remark(std::string_view message) const {
  tell(std::string(program_) + ": " + printable(message) + "\n");
}

std::string Console::describe(const std::vector<Diagnostic>& diagnostics) const {
  const bool in_colour = !diagnostics.empty() && colour_wanted_ && isatty(STDERR_FILENO) != 0;
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += to_string(diagnostic, in_colour);
    text += text.ends_with('\n') ? "" : "\n";
  }
  return text;
}

std::size_t Console::width() const {
  winsize size = {};
  const bool known = results_on_terminal_ && ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0;
  return known && size.ws_col > 0 ? size.ws_col : kWidthOffTerminal;
}

int run_program(std::string_view name, const std::function<Exit(Console&)>& body) {
  platform::use_huge_pages();
  // A failed write is then an error that we see, rather than a signal that ends us.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  interruption::catch_signals();
  Console console(name);
  Exit status = Exit::bad_input;
  try {
    status = body(console);
  } catch (const InputError& error) {
    console.tell(error.diagnostics());
  } catch (const LimitError& error) {
    console.remark(std::string("limit reached: ") + error.what());
    status = Exit::limit;
  } catch (const std::bad_alloc&) {
    console.remark("limit reached: " + std::string(kOutOfMemory));
    status = Exit::limit;
  } catch (const std::exception& error) {
    console.remark(std::string("error: ") + error.what());
  }
  return static_cast<int>(status);
}

}  // namespace ffddm
