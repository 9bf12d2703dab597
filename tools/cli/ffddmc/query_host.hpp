// The console's output: results are gathered into large writes, and keep their order with messages.
#pragma once

#include <cstdint>
#include <exception>
#include <string>

#include "src/console/host.hpp"
#include "tools/cli/program/console.hpp"
#include "tools/cli/program/line_editor.hpp"

namespace ffddm {

class QueryHost : public query::Host {
 public:
  QueryHost(Console& console, std::uint64_t max_solutions)
      : console_(console), max_solutions_(max_solutions) {}

  /// From now on a long run of solutions pauses for the person at this editor.
  void ask_through(LineEditor& editor) { editor_ = &editor; }

  void print(std::string_view text) override;
  void show(std::string_view line) override;
  void trace(std::string_view line) override;
  void report(const std::vector<Diagnostic>& diagnostics) override;
  void remark(std::string_view message) override;
  bool is_interrupted() override;
  bool wants_more(std::uint64_t solutions) override;

  /// Ends a line that `write` has left open.
  void end_line();
  void flush();
  /// Flushes, and throws InputError if any results could not be written.
  void finish();

 private:
  void before_message();

  Console& console_;
  std::uint64_t max_solutions_;
  LineEditor* editor_ = nullptr;
  std::string pending_;
  bool is_line_open_ = false;
  std::exception_ptr write_error_;
};

}  // namespace ffddm
