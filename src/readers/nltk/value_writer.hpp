// Writes NLTK's values into the syntax tree, with the types that typing.hpp has chosen.
//
//   before   V[+AUX, AGR=[NUM=?n], SEM=<walk(?x)>]
//   after    [V AUX: + AGR: [AGR NUM: ?n] SEM: [logic.apply function: walk argument: ?x] *slash*:
//   -]
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "src/readers/nltk/typing.hpp"

namespace ffddm::nltk {

class ValueWriter {
 public:
  ValueWriter(const Grammar& grammar, const Typing& typing, syntax::Report& report);

  void write(const Value& value);
  /// At the end of a form: the conditions on the variables that `write` has put in for values.
  void write_pending_conditions();
  /// At the end of the grammar: the macros that those conditions call.
  void write_macros();

  [[nodiscard]] bool has_slotted_sets() const { return !set_atoms_.empty(); }
  /// The feature's name in FF-DDM.
  [[nodiscard]] NameId spelling(NameId feature) const;

 private:
  struct Pending {
    const Value* value;
    NameId variable;
  };

  void write_contents(const Value& value);
  void write_structure(const Value& structure);
  void write_list(const Value& whole);
  void write_term(const Value& term);
  void write_expression(const Value& expression);
  void write_steps(const Pending& sequence);
  void write_slots(std::span<const Value> items, Location at);
  void open_sequence(Form form, Location at);
  void close_sequence();
  void warn_unevaluated(const Value& term);
  const Value& first_variant(const Value& expression);
  NameId fresh_variable();

  const Grammar& grammar_;
  const Typing& typing_;
  syntax::Report& report_;
  syntax::Tree& tree_;
  NameId rest_;
  NameId rest_spelling_;
  std::deque<Pending> pending_;
  std::size_t variable_count_ = 0;
  /// All that can be an operand of the macros for tuples, and of those for sets.
  std::set<std::string_view> tuple_atoms_;
  std::set<std::string_view> set_atoms_;
  bool uses_tuple_macros_ = false;
  std::set<ClassId> warned_;
  /// By their text once the bound variables are numbered.
  std::map<std::string, const Value*> variants_;
};

}  // namespace ffddm::nltk
