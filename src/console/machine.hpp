// Runs a goal as Prolog does, from left to right with backtracking, and by cu-Prolog's derivation
// rule (Tsuda 1993, section 3.3): a step also adds its clause's constraint to the store, and is
// taken only if the store can still hold.
//
// What is left to do is a chain of frames. A frame with several ways to go leaves a choice, from
// which it is run again with the number of the next way. Nothing here recurses.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/program/type_system.hpp"
#include "src/console/built_ins.hpp"
#include "src/console/store.hpp"
#include "src/console/theory.hpp"

namespace ffddm::query {

class Machine {
 public:
  Machine(Theory& theory, Solver& solver, Store& store, Budget& budget,
          std::function<void(std::string_view)> print);

  /// Returns the places of the goal's variables.
  Addresses start(const CompiledClause& goal, std::span<const PrologTerm> variables);
  /// Leaves the next solution in the heap and the store. Throws InputError and LimitError.
  bool next();

 private:
  using FrameId = std::uint32_t;
  static constexpr FrameId kDone = UINT32_MAX;

  enum class Task : std::uint8_t {
    /// A goal of a body, or a term that is called.
    call,
    /// A solver's goal, whose clause's conditions become constraints.
    constrain,
    /// A solver's goal, whose clause's conditions are taken case by case.
    split,
    /// Chooses among the atoms that the variables of a term may be.
    label,
    cut,
    fail,
    /// Keeps a copy of a term for `findall`, and fails.
    collect,
  };

  struct Frame {
    Task task;
    Address term;
    FrameId next;
    /// How many choices a cut here leaves.
    std::uint32_t barrier;
    /// The innermost call that the user wrote.
    SiteId site;
  };

  struct Choice {
    Frame frame;
    std::uint32_t way;
    Heap::Mark mark;
    std::size_t frames;
    Store::State store;
  };

  /// A procedure, and where the arguments for it start.
  struct Call {
    const Procedure* procedure;
    Address arguments;
  };

  // machine.cpp
  bool search();
  bool step(Frame frame, std::uint32_t way);
  bool perform(const Frame& frame, std::uint32_t way);
  [[nodiscard]] Call resolve(Address goal) const;
  bool try_clause(const Frame& frame, const Call& call, std::uint32_t way);
  bool enter(const CompiledClause& clause, const Heap::Instance& copy, std::uint32_t barrier);
  bool try_solver_clause(const Frame& frame, PredicateId predicate, Address arguments,
                         std::uint32_t way);
  template <typename ClauseAt>
  std::optional<std::uint32_t> choose(const Frame& frame, Address arguments, std::uint32_t arity,
                                      std::uint32_t way, std::size_t count, ClauseAt clause_at);
  void push(Task task, Address term, std::uint32_t barrier);
  void leave_choice(const Frame& frame, std::uint32_t way);
  [[nodiscard]] std::uint32_t depth() const { return static_cast<std::uint32_t>(choices_.size()); }

  // control.cpp
  bool control(const Frame& frame, const Call& call, std::uint32_t way);
  void branch(const Frame& frame, Address alternatives, std::uint32_t way);
  void commit_to(Address condition, std::uint32_t barrier);
  void cut(std::uint32_t barrier);
  bool can_unify(Address left, Address right);
  Address with_more_arguments(const Call& call);
  bool find_all(const Frame& frame, Address arguments, std::uint32_t way);
  void collect(Address term);
  bool expand(Address term);
  bool label(const Frame& frame, std::uint32_t way);

  Theory& theory_;
  Image& image_;
  Solver& solver_;
  Heap& heap_;
  Store& store_;
  Budget& budget_;
  BuiltIns built_ins_;
  VariableScan scan_;
  std::optional<TypeSystem> types_;

  std::vector<Frame> frames_;
  std::vector<Choice> choices_;
  FrameId next_ = kDone;
  SiteId site_ = kNo<SiteId>;
  /// The constraint that the current step brings.
  Addresses brought_;
  /// Whether the search must go back before it goes on.
  bool has_failed_ = false;
  /// The solutions so far of each `findall` that is running, and the cells in them all.
  std::vector<std::vector<BlockCells>> collections_;
  std::size_t collected_cells_ = 0;
};

/// For a goal's terms, with its pending calls, and again for what `findall` has collected.
inline constexpr std::size_t kMaxCells = 12'000'000;

}  // namespace ffddm::query
