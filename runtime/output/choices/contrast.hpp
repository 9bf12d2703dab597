// What tells rival entries apart: the paths at which they do not all have the same value.
//
//   [v form: base class: main]   [v form: finite class: main]       form: base    form: finite
#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

class Contrast {
 public:
  /// Paths and their values, the shortest paths first.
  using Differences = std::vector<std::pair<std::string, std::string>>;

  explicit Contrast(const Program& program)
      : types_(program), solver_(program, Preserve::readings) {}

  /// A few for each entry. Throws LimitError.
  std::vector<Differences> among(std::span<const EntryId> rivals);

  /// What the entry says by itself.
  Features features_of(EntryId entry);

 private:
  TypeSystem types_;
  Solver solver_;
};

}  // namespace ffddm
