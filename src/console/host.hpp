// Where the console's output goes, and who says when to stop.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"

namespace ffddm::query {

class Host {
 public:
  virtual ~Host() = default;

  /// What `write` and `nl` print.
  virtual void print(std::string_view text) = 0;
  /// A solution or a clause, on a line of its own.
  virtual void show(std::string_view line) = 0;
  virtual void trace(std::string_view line) = 0;
  virtual void report(const std::vector<Diagnostic>& diagnostics) = 0;
  virtual void remark(std::string_view message) = 0;

  /// Asked now and then while a goal runs.
  virtual bool is_interrupted() = 0;
  /// Asked after each solution.
  virtual bool wants_more(std::uint64_t solutions) = 0;
};

/// From best to worst.
enum class Ending { solved, no_solution, limit, error };

}  // namespace ffddm::query
