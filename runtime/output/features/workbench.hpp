// What solves a tree. For a grammar with many type constraints, most of the work on a first tree is
// to solve those, so one sentence's workbench can be handed on to the next.
#pragma once

#include <memory>
#include <mutex>
#include <utility>

#include "ffddm/grammar.hpp"
#include "runtime/output/mrs/named_terms.hpp"
#include "runtime/program/additions.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

struct Workbench {
  /// The program's tables outlive this.
  explicit Workbench(const Program& given)
      : program(with_additions(given, given.additions)),
        types(program),
        solver(program, Preserve::readings),
        named(types, solver.heap().domains()) {}

  /// Its additions are those of the sentence at hand.
  Program program;
  TypeSystem types;
  Solver solver;
  NamedTerms named;
};

/// Holds one that is not in use, for any thread.
class SpareWorkbench {
 public:
  explicit SpareWorkbench(Grammar grammar) : grammar_(std::move(grammar)) {}

  /// Null if there is none.
  std::unique_ptr<Workbench> take() {
    const std::lock_guard lock(mutex_);
    return std::move(spare_);
  }
  void put(std::unique_ptr<Workbench> workbench) {
    const std::lock_guard lock(mutex_);
    spare_ = std::move(workbench);
  }

 private:
  Grammar grammar_;
  std::mutex mutex_;
  std::unique_ptr<Workbench> spare_;
};

}  // namespace ffddm
