// Turns one definition into its clause. Each disjunction in it becomes a new predicate, over the
// variables that the disjunction shares with the rest, with a clause for each alternative.
//
//   before   (defword w (x) (or (<x f> = a) (<x g> = ?y <x h> = ?y)))
//   after    c0(X) :- or0(X).
//            or0(X) :- f(X, A), eq(A, a).
//            or0(X) :- g(X, A), eq(A, Y), h(X, B), eq(B, Y).
//
// So does what a difference forbids.
//
//   before   (<x f> != gen  <x f> != <x g>)
//   after    f(X, A), 'never:gen'(A), f(X, B), g(X, C), 'never:equal'(B, C)
//            'never:gen'(gen).   'never:equal'(X, X).
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "src/compile/translate/database.hpp"
#include "src/compile/translate/type_terms.hpp"

namespace ffddm::translate {

class ClauseWriter {
 public:
  ClauseWriter(check::Types& types, TypeTerms& terms, Database& database);

  /// The clause's arguments are the form's variables, and then a pattern's inputs. Throws
  /// LimitError.
  void write(const syntax::Node& form, PredicateId predicate);

 private:
  using Node = syntax::Node;

  /// Twice the name, plus one for a local. After those come the paths in `given_`.
  enum class VariableId : std::uint32_t {};

  /// A clause that waits for the heap to be free.
  struct Alternative {
    PredicateId predicate;
    const Node* node;
    std::vector<VariableId> shared;
    /// It is what a difference forbids, or a part of that.
    bool is_forbidden;
    /// For a name that is forbidden both as an atom and as a type: which of them this clause is.
    std::optional<syntax::Kind> meaning;
  };

  [[nodiscard]] VariableId variable_of(const Node& node) const;
  [[nodiscard]] std::size_t variable_count() const;

  void begin(const Node& origin);
  void write_alternative(const Alternative& alternative);
  Address variable(VariableId id);

  /// Makes the head's mother a copy without the features of the rule's `:without`.
  void leave_out(const Node& option);
  void add_condition(const Node& condition);
  void add_goal(PredicateId predicate, const Node& parent);
  /// The goal's arguments are `arguments`, and then the shared variables.
  void add_disjunction(const Node& disjunction, Addresses arguments);
  void add_difference(const Node& difference);
  std::vector<VariableId> shared_variables(const Node& disjunction);
  void find_uses();

  Address add_value(const Node& value);
  Address add_path(const Node& path);
  Address add_structure(const Node& structure);
  Address add_list(const Node& list);
  Address add_choice(const Node& choice);
  std::optional<Address> add_choice_of_names(const Node& choice);
  [[nodiscard]] TypeId bare_type(const Node& value) const;
  /// In `!= noun`, the name of a type with features stands for the type as well as for the atom.
  [[nodiscard]] bool has_two_meanings(const Node& value) const;
  Address add_both_meanings(const Node& name);

  check::Types& types_;
  TypeTerms& terms_;
  Database& database_;
  Heap& heap_;
  std::deque<Alternative> waiting_;
  /// By what they forbid, as it is written, and their arity.
  std::map<std::pair<std::string, std::uint32_t>, PredicateId> differences_;

  // The form being written.
  const Node* form_ = nullptr;
  std::vector<const Node*> inputs_;
  /// The paths within what its differences forbid. There, each stands for one argument.
  std::map<const Node*, VariableId> given_;

  // The clause being written.
  const Node* origin_ = nullptr;
  bool is_forbidden_ = false;
  std::vector<VariableId> parameters_;
  Addresses head_;
  Addresses goals_;
  std::vector<Step> steps_;
  /// By variable: its address.
  CellNotes addresses_;
  /// By variable: how many times the clause mentions it. Counted at the first disjunction.
  CellNotes uses_;
  bool has_uses_ = false;
  CellNotes inner_uses_;
};

}  // namespace ffddm::translate
