// Standard output for results, standard error for everything else, and the exit status.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"

namespace ffddm {

enum class Exit { done = 0, mismatch = 1, bad_input = 2, limit = 3 };

/// Unbuffered: callers write large pieces.
class Console {
 public:
  explicit Console(std::string_view program);

  /// Writes results. Throws InputError if that fails, except that a closed pipe drops them quietly.
  void write(std::string_view bytes);
  /// Whether the results' reader has gone.
  [[nodiscard]] bool closed() const { return closed_; }

  /// Writes to standard error.
  static void tell(std::string_view bytes);
  void tell(const std::vector<Diagnostic>& diagnostics) const;
  /// `program: message`, with control characters spelled out.
  void remark(std::string_view message) const;

  [[nodiscard]] std::string_view program() const { return program_; }
  [[nodiscard]] std::string describe(const std::vector<Diagnostic>& diagnostics) const;

  [[nodiscard]] bool results_on_terminal() const { return results_on_terminal_; }
  [[nodiscard]] bool colour() const { return results_on_terminal_ && colour_wanted_; }
  [[nodiscard]] std::size_t width() const;

 private:
  std::string_view program_;
  bool results_on_terminal_;
  bool colour_wanted_;
  bool closed_ = false;
};

/// Runs a program's body, and turns whatever it throws into a message and an exit status.
int run_program(std::string_view name, const std::function<Exit(Console&)>& body);

}  // namespace ffddm
