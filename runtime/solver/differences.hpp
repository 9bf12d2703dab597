// Differences: goals that say what their arguments must never become.
//
// A difference is tried by unifying its arguments with each thing that it forbids, and taking that
// back. What the unification had to do says where the difference stands.
//
//   it fails                       never:gen(nom)            the goal holds for good
//   it binds nothing               never:gen(gen)            the goal fails
//   it only narrows one domain     never:gen({nom gen dat})  the domain loses those atoms
//   anything else                  never:gen(X)              the goal waits
//
// One that still waits at the end holds. So when a variable is projected away, a difference that
// could only fail by binding it is dropped. But a variable that is one of several values must be
// one of them, and is tried with each.
#pragma once

#include <tsl/robin_map.h>

#include <functional>
#include <optional>
#include <vector>

#include "runtime/program/type_system.hpp"
#include "runtime/solver/database.hpp"

namespace ffddm {

class Differences {
 public:
  enum class Verdict { fails, holds, waits, narrowed };

  /// What stands between some waiting differences and their projection on the variables `kept`.
  struct Outlook {
    /// A variable that is not kept and has several cases, if one matters.
    std::optional<Address> to_split;
    /// Some kept variable has several, so that the goals together may have no solution.
    bool may_conflict = false;
  };

  Differences(Heap& heap, Database& database) : heap_(heap), database_(database) {}

  Verdict test(Address goal);
  /// Drops the goals that can no longer fail. All of them wait.
  Outlook project(const Addresses& kept, Addresses& goals);
  /// A domain as its most general types, each with its subtypes.
  const std::vector<Cell>& cases_of(Cell domain);
  /// Calls `visit` with the heap bound to each solution of these clauses for a goal.
  void for_each_match(Address goal, std::span<const Block> clauses,
                      const std::function<void()>& visit);

 private:
  /// One way in which a difference could yet fail.
  struct Threat {
    /// The variables that it would bind, and those in the values that they would get.
    Addresses variables;
    /// If it would only narrow one domain: to what.
    Cell narrowed = kUnbound;
    /// It is about a value that was left out.
    bool is_unknown = false;
  };

  std::vector<Threat> threats_to(Address goal);
  /// With the heap bound to a match. `cells` are what the variables were before.
  Threat threat_of(Address goal, const Addresses& variables, std::span<const Cell> cells);
  /// Only then does a difference from another value narrow it. A type that has lost its subtypes
  /// is equal to any other such, so the result would hang on what had been projected away by then.
  bool is_flat(Cell domain);
  bool subtract(Address goal, Address variable, Cell atoms);
  void solve(Addresses goals, const std::function<void()>& visit);
  /// The variables of terms, without marks and the arguments that no possible type uses. Notes
  /// them in `live_`, any opaque term in `opaque_`, and the structures with marks in `marked_`.
  Addresses live_variables(Addresses terms);
  Addresses arguments_of(Address goal) const;
  const std::vector<bool>& used_arguments(Cell sort);
  const TypeSystem& types();

  Heap& heap_;
  Database& database_;
  std::optional<TypeSystem> types_;
  tsl::robin_map<Cell, std::vector<Cell>> cases_;
  tsl::robin_map<Cell, std::vector<bool>> used_;
  CellNotes live_;
  CellNotes owners_;
  std::optional<Address> opaque_;
  Addresses marked_;
};

}  // namespace ffddm
