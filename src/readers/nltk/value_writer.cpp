#include "src/readers/nltk/value_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/readers/nltk/sequence_macros.hpp"

namespace ffddm::nltk {
namespace {

using Node = syntax::Kind;

/// The macros for sets take space quadratic in this.
constexpr std::size_t kMaxAtomsInSets = 100;

/// Whether the terms of a class are evaluated while parsing. Those that are only passed upward are
/// evaluated when they are shown, which costs the chart nothing.
bool is_evaluated(const Contents& contents) {
  return contents.is_compared && contents.has_open_terms && !contents.has_structures &&
         !contents.has_expressions &&
         (!contents.has_sets ||
          (!contents.has_tuples && !contents.has_nested_sets && !contents.atoms.empty() &&
           contents.atoms.size() <= kMaxAtomsInSets));
}

/// An expression in which nothing is left to bind. Its free variables are as good as constants.
bool is_finished(const Value& expression) {
  return expression.is_atom() || expression.form == Form::variable ||
         (expression.kind == Kind::term && !logic::is_sum(expression.form) &&
          std::ranges::all_of(expression.parts, is_finished));
}

/// Renames each bound variable after the depth of its binder.
void number_variables(Value& expression, std::vector<NameId>& bound, syntax::Tree& names) {
  if (const auto binder = std::find(bound.rbegin(), bound.rend(), expression.name);
      binder != bound.rend()) {
    expression.name = names.intern(fmt::format(".{}", bound.rend() - binder));
  }
  const std::size_t outer = bound.size();
  if (logic::is_binder(expression.form)) {
    bound.push_back(expression.parts[0].name);
  }
  for (Value& part : expression.parts) {
    number_variables(part, bound, names);
  }
  bound.resize(outer);
}

}  // namespace

// FF-DDM would make its lists of any type that has both `first` and `rest`.
ValueWriter::ValueWriter(const Grammar& grammar, const Typing& typing, syntax::Report& report)
    : grammar_(grammar),
      typing_(typing),
      report_(report),
      tree_(grammar.tree),
      rest_(tree_.find("rest")),
      rest_spelling_(rest_) {
  const auto is_cell = [&](const Type& type) {
    return type.feature_set.contains(rest_) && type.feature_set.contains(tree_.find("first"));
  };
  if (typing.has_lists() && std::ranges::any_of(typing.types(), is_cell)) {
    rest_spelling_ = tree_.intern("rest-");
  }
  for (const Contents& contents : typing.classes()) {
    if (is_evaluated(contents)) {
      for (const NameId atom : contents.atoms) {
        (contents.has_sets ? set_atoms_ : tuple_atoms_).insert(tree_.text(atom));
      }
    }
  }
}

NameId ValueWriter::spelling(NameId feature) const {
  return feature == rest_ ? rest_spelling_ : feature;
}

void ValueWriter::write(const Value& value) {
  if (value.is_tagged()) {
    pending_.push_back({&value, value.name});
    tree_.leaf(Node::local_path, value.at, value.name);
  } else {
    write_contents(value);
  }
}

void ValueWriter::write_contents(const Value& value) {
  switch (value.kind) {
    case Kind::variable:
      return tree_.leaf(Node::local_path, value.at, value.name);
    case Kind::structure:
      return write_structure(value);
    case Kind::list:
      return write_list(value);
    case Kind::term:
      return write_term(value);
    default:
      return tree_.leaf(Node::atom, value.at, typing_.spelling(value));
  }
}

void ValueWriter::write_structure(const Value& structure) {
  const Type& type = typing_.type_of(structure);
  if (type.features.empty()) {
    return tree_.leaf(Node::atom, structure.at, type.name);
  }
  tree_.open(Node::structure, structure.at, type.name);
  for (const Value& part : structure.parts) {
    if (part.feature != grammar_.type_feature || !typing_.is_named_by_type(structure)) {
      tree_.open(Node::pair, part.at, spelling(part.feature));
      write(part);
      tree_.close();
    }
  }
  // The one feature with a default: a structure that mentions no slash has none.
  if (type.feature_set.contains(grammar_.slash_feature) &&
      structure.find(grammar_.slash_feature) == nullptr) {
    tree_.open(Node::pair, structure.at, grammar_.slash_feature);
    tree_.leaf(Node::atom, structure.at, tree_.intern("-"));
    tree_.close();
  }
  tree_.close();
}

void ValueWriter::write_list(const Value& whole) {
  tree_.open(Node::list, whole.at);
  for (const Value& item : whole.parts) {
    write(item);
  }
  tree_.close();
}

void ValueWriter::write_term(const Value& term) {
  const bool is_compared = term.class_id != kNo<ClassId> && typing_.contents(term).is_compared;
  const bool is_evaluated_here = is_compared && is_evaluated(typing_.contents(term));
  if (is_compared && !is_evaluated_here && !is_constant(term) && !is_finished(term)) {
    warn_unevaluated(term);
  }
  if (logic::is_expression(term.form)) {
    return write_expression(is_compared && is_finished(term) ? first_variant(term) : term);
  }
  if (!is_evaluated_here || term.form == Form::tuple) {
    open_sequence(term.form, term.at);
    write_list(term);
  } else if (is_constant(term)) {
    open_sequence(Form::set_union, term.at);
    write_slots(term.parts, term.at);
  } else {
    open_sequence(logic::is_set(term.form) ? Form::set_union : Form::tuple, term.at);
    pending_.push_back({&term, fresh_variable()});
    tree_.leaf(Node::local_path, term.at, pending_.back().variable);
  }
  close_sequence();
}

void ValueWriter::open_sequence(Form form, Location at) {
  tree_.open(Node::structure, at, tree_.intern(logic::type_of(form).name));
  tree_.open(Node::pair, at, tree_.intern(logic::type_of(form).features[0]));
}

void ValueWriter::close_sequence() {
  tree_.close();
  tree_.close();
}

void ValueWriter::write_slots(std::span<const Value> items, Location at) {
  tree_.open(Node::list, at);
  for (const std::string_view atom : set_atoms_) {
    const NameId name = tree_.intern(atom);
    if (std::ranges::any_of(items,
                            [&](const Value& item) { return typing_.spelling(item) == name; })) {
      tree_.leaf(Node::atom, at, name);
    } else {
      open_sequence(Form::set, at);
      tree_.leaf(Node::list, at);
      close_sequence();
    }
  }
  tree_.close();
}

void ValueWriter::write_expression(const Value& expression) {
  const logic::ReservedType& type = logic::type_of(expression.form);
  tree_.open(Node::structure, expression.at, tree_.intern(type.name));
  for (std::size_t i = 0; i < type.arity(); ++i) {
    tree_.open(Node::pair, expression.at, tree_.intern(type.features[i]));
    expression.form == Form::drs ? write_list(expression.parts[i]) : write(expression.parts[i]);
    tree_.close();
  }
  tree_.close();
}

// NLTK takes expressions to be equal if they differ only in the names of bound variables.
const Value& ValueWriter::first_variant(const Value& expression) {
  Value numbered = expression;
  std::vector<NameId> bound;
  number_variables(numbered, bound, tree_);
  return *variants_.try_emplace(grammar_.text_of(numbered), &expression).first->second;
}

void ValueWriter::warn_unevaluated(const Value& term) {
  if (warned_.insert(term.class_id).second) {
    report_.warning(term.at,
                    "this value may be compared with another, and is then unified as it is "
                    "written; NLTK would evaluate both and test them for equality");
  }
}

NameId ValueWriter::fresh_variable() {
  return tree_.intern(fmt::format("items.{}", ++variable_count_));
}

void ValueWriter::write_pending_conditions() {
  for (; !pending_.empty(); pending_.pop_front()) {
    const Pending next = pending_.front();
    if (next.value->kind == Kind::term) {
      write_steps(next);
      continue;
    }
    tree_.open(Node::equation, next.value->at);
    tree_.leaf(Node::local_path, next.value->at, next.variable);
    write_contents(*next.value);
    tree_.close();
  }
  variable_count_ = 0;
}

// From the last operand to the first.
void ValueWriter::write_steps(const Pending& sequence) {
  const Value& term = *sequence.value;
  const bool is_set = logic::is_set(term.form);
  uses_tuple_macros_ |= !is_set;
  NameId items = kNo<NameId>;
  for (std::size_t i = term.parts.size(); i-- > 0;) {
    tree_.open(Node::call, term.at, tree_.intern(is_set ? kUnite : kSplice));
    write(term.parts[i]);
    if (items != kNo<NameId>) {
      tree_.leaf(Node::local_path, term.at, items);
    } else {
      is_set ? write_slots({}, term.at) : tree_.leaf(Node::list, term.at);
    }
    items = i == 0 ? sequence.variable : fresh_variable();
    tree_.leaf(Node::local_path, term.at, items);
    tree_.close();
  }
}

void ValueWriter::write_macros() {
  if (uses_tuple_macros_) {
    add_tuple_macros(tuple_atoms_, grammar_.start->at, tree_);
  }
  if (has_slotted_sets()) {
    add_set_macros(set_atoms_, grammar_.start->at, tree_);
  }
}

}  // namespace ffddm::nltk
