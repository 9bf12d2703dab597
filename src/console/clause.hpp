// Constrained Horn clauses as they are written (Tsuda 1993, section 3.2):
//
//   Head :- Body ; Constraint.      Head :- Body.      Head ; Constraint.      Head.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/base/diagnostic.hpp"
#include "runtime/lcgr/formats/prolog_reader.hpp"

namespace ffddm::query {

using Kind = PrologTerm::Kind;

/// A file, or some lines of one.
class Source {
 public:
  Source(std::string name, std::string text, std::uint32_t first_line = 1)
      : file_(std::move(name), std::move(text)), first_line_(first_line) {}

  [[nodiscard]] const std::string& text() const { return file_.text(); }
  [[nodiscard]] Diagnostic at(Offset offset, std::string message,
                              Diagnostic::Severity severity = Diagnostic::Severity::error) const;

  /// Runs `work`, and gives a Misread from it its place in this text.
  template <typename Work>
  auto locating(Work work) const {
    try {
      return work();
    } catch (const Misread& misread) {
      throw InputError({at(misread.offset(), misread.what())});
    }
  }

 private:
  SourceFile file_;
  std::uint32_t first_line_;
};

struct Clause {
  std::shared_ptr<const Source> source;
  PrologTerm head;
  std::vector<PrologTerm> body;
  std::vector<PrologTerm> constraint;
};

/// Both throw Misread.
Clause to_clause(PrologTerm term, std::shared_ptr<const Source> source);
/// `Body` or `Body ; Constraint`. The head is a list of the variables that an answer shows.
Clause to_goal(PrologTerm term, std::shared_ptr<const Source> source);

PrologTerm to_term(Clause clause);

template <typename Visit>
void for_each_term(const Clause& clause, Visit visit) {
  visit(clause.head);
  std::ranges::for_each(clause.body, visit);
  std::ranges::for_each(clause.constraint, visit);
}

/// The named variables, each once, in the order of the text.
std::vector<PrologTerm> variables_of(const PrologTerm& term);

inline PrologTerm make_atom(std::string_view name) { return {Kind::atom, 0, std::string(name)}; }
inline PrologTerm make_variable(std::string name) { return {Kind::variable, 0, std::move(name)}; }
/// An atom if there are no arguments.
PrologTerm make_compound(std::string_view name, std::vector<PrologTerm> arguments);
PrologTerm make_pair(PrologTerm left, std::string_view name, PrologTerm right);
/// `true` if there are no goals.
PrologTerm make_conjunction(std::vector<PrologTerm> goals);

}  // namespace ffddm::query
