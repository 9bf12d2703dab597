// Ctrl-C and SIGTERM end a program as they usually do, but only once the answers that are finished
// have been written whole. If that takes five seconds, as when nobody reads them, it ends anyway.
#pragma once

#include <string_view>

namespace ffddm::interruption {

/// A signal that the program's parent has it ignore stays ignored.
void catch_signals();

/// Whether a signal is waiting for the holds to end.
bool is_pending();

/// Writes the closing, and dies of the signal that is pending.
[[noreturn]] void end_program();

/// What must end the results, such as the end of a page. It outlives the program.
void set_closing(std::string_view closing);

/// While one lives on any thread, a signal waits. The last to go then ends the program.
class Hold {
 public:
  Hold();
  Hold(const Hold&) = delete;
  Hold& operator=(const Hold&) = delete;
  ~Hold();
};

}  // namespace ffddm::interruption
