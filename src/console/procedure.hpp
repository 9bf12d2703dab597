// What a name and an arity stand for at the console, and clauses in the form in which they are run.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/terms/block.hpp"
#include "src/console/clause.hpp"

namespace ffddm::query {

enum class ProcedureId : std::uint32_t {};
enum class SiteId : std::uint32_t {};

enum class Meaning : std::uint8_t {
  unknown,
  /// Clauses from a program, the library or the prompt.
  clauses,
  /// A grammar's predicate, whose conditions are constraints.
  grammar,

  conjunction,
  disjunction,
  if_then,
  cut,
  negation,
  once,
  call,
  findall,
  expand,
  unify,
  not_unify,

  succeed,
  fail,
  halt,
  one_of,
  identical,
  not_identical,
  is_variable,
  is_not_variable,
  is_atom,
  is_integer,
  is_atomic,
  is_compound,
  evaluate,
  compare,
  write,
  write_quoted,
  newline,
  tab,
};

struct BuiltIn {
  std::string_view name;
  std::uint32_t arity;
  Meaning meaning;
  /// A bit for each argument that is a goal.
  std::uint32_t goals = 0;
};

inline constexpr auto kBuiltIns = std::to_array<BuiltIn>({
    {",", 2, Meaning::conjunction, 3},
    {";", 2, Meaning::disjunction, 3},
    {"->", 2, Meaning::if_then, 3},
    {"!", 0, Meaning::cut},
    {"\\+", 1, Meaning::negation, 1},
    {"not", 1, Meaning::negation, 1},
    {"once", 1, Meaning::once, 1},
    {"call", 1, Meaning::call, 1},
    {"call", 2, Meaning::call},
    {"call", 3, Meaning::call},
    {"call", 4, Meaning::call},
    {"findall", 3, Meaning::findall, 2},
    {"expand", 1, Meaning::expand},
    {"=", 2, Meaning::unify},
    {"\\=", 2, Meaning::not_unify},
    {"true", 0, Meaning::succeed},
    {"fail", 0, Meaning::fail},
    {"false", 0, Meaning::fail},
    {"halt", 0, Meaning::halt},
    {"one_of", 2, Meaning::one_of},
    {"==", 2, Meaning::identical},
    {"\\==", 2, Meaning::not_identical},
    {"var", 1, Meaning::is_variable},
    {"nonvar", 1, Meaning::is_not_variable},
    {"atom", 1, Meaning::is_atom},
    {"integer", 1, Meaning::is_integer},
    {"number", 1, Meaning::is_integer},
    {"atomic", 1, Meaning::is_atomic},
    {"compound", 1, Meaning::is_compound},
    {"is", 2, Meaning::evaluate},
    {"<", 2, Meaning::compare},
    {">", 2, Meaning::compare},
    {"=<", 2, Meaning::compare},
    {">=", 2, Meaning::compare},
    {"=:=", 2, Meaning::compare},
    {"=\\=", 2, Meaning::compare},
    {"write", 1, Meaning::write},
    {"writeq", 1, Meaning::write_quoted},
    {"nl", 0, Meaning::newline},
    {"tab", 1, Meaning::tab},
});

/// A call, where it is written. In a body, a goal holds its site where a predicate would be.
struct Site {
  std::shared_ptr<const Source> source;
  Offset offset;
  ProcedureId procedure;
};

struct CompiledClause {
  /// The roots are the head's arguments, in which no variable is repeated; then pairs of terms that
  /// must be equal; then the body. The goals are the constraint.
  BlockCells cells;
  std::uint32_t pairs = 0;
  std::uint32_t body_goals = 0;
  /// The calls in the constraint.
  std::vector<SiteId> constraint_sites;
};

struct Procedure {
  std::string name;
  std::uint32_t arity = 0;
  Meaning meaning = Meaning::unknown;
  std::uint32_t goal_arguments = 0;
  /// The argument, if any, in which the name of a type is just an atom.
  std::size_t exact_argument = SIZE_MAX;
  std::vector<CompiledClause> clauses;
  /// What the solver knows it as, if it has clauses or is a grammar's.
  PredicateId predicate = kNo<PredicateId>;
  /// A call, direct or not, that keeps it from being a constraint.
  SiteId obstacle = kNo<SiteId>;
};

}  // namespace ffddm::query
