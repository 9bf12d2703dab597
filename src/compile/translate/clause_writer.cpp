#include "src/compile/translate/clause_writer.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/program/reserved.hpp"
#include "src/syntax/print.hpp"

namespace ffddm::translate {
namespace {

using syntax::Kind;

/// Returns the new count.
std::uint32_t increase(CellNotes& counts, std::uint32_t index) {
  counts.set(index, counts.has(index) ? counts.get(index) + 1 : 1);
  return counts.get(index);
}

}  // namespace

ClauseWriter::ClauseWriter(check::Types& types, TypeTerms& terms, Database& database)
    : types_(types), terms_(terms), database_(database), heap_(database.heap()) {}

void ClauseWriter::write(const Node& form, PredicateId predicate) {
  waiting_.clear();
  given_.clear();
  form_ = &form;
  inputs_ = database_.tree().inputs_of(form);
  const auto is_tags = [&](const Node* input) {
    return database_.tree().text(input->name) == "tags";
  };
  const PredicateId copy_list =
      std::ranges::any_of(inputs_, is_tags) ? terms_.list_copier() : kNo<PredicateId>;
  begin(form);
  for (const Node* input : inputs_) {
    parameters_.push_back(variable_of(*input));
  }
  for (const Node& child : form.children()) {
    if (child.kind == Kind::variable) {
      // In `(x -> x x)` each is a node of its own. No path can begin with such a name.
      parameters_.push_back(variable_of(child));
      head_.push_back(heap_.add_variable());
      addresses_.set(raw(parameters_.back()), head_.back());
    } else if (is_condition(child.kind) && !is_closing(child.kind)) {
      add_condition(child);
    }
  }
  for (const Node* input : inputs_) {
    const Address local = variable(variable_of(*input));
    const bool is_copied = is_tags(input) && copy_list != kNo<PredicateId>;
    head_.push_back(is_copied ? heap_.add_variable() : local);
    if (is_copied) {
      goals_.push_back(heap_.add_goal(copy_list, std::array{head_.back(), local}));
    }
  }
  if (const Node* const option = database_.tree().option(form, syntax::options::kWithout)) {
    leave_out(*option);
  }
  database_.add_clause(predicate, head_, goals_, &form, steps_);
  for (; !waiting_.empty(); waiting_.pop_front()) {
    write_alternative(waiting_.front());
  }
}

// The copy has its mark, so that its type's constraints do not bring the features back.
void ClauseWriter::leave_out(const Node& option) {
  const TypeId type = types_.find(syntax::Tree::typed_mother(*form_)->name);
  std::vector<FeatureValue> kept;
  for (const NameId feature : types_[type].features) {
    if (std::ranges::count(option.subtree().subspan(1), feature, &Node::name) == 0) {
      kept.push_back({feature, heap_.add_variable()});
    }
  }
  const Address whole = terms_.add_typed(type, kept, goals_);
  goals_.push_back(heap_.add_goal(terms_.equality(), std::array{head_.front(), whole}));
  head_.front() = terms_.add_typed(type, kept, goals_);
  if (types_.family_of(type).has_constraints) {
    heap_.overwrite(heap_.resolve(head_.front() + 1 + kMarkArgument), atom_cell(kEmptyList));
  }
}

void ClauseWriter::write_alternative(const Alternative& alternative) {
  const Node& node = *alternative.node;
  begin(node);
  is_forbidden_ = alternative.is_forbidden;
  parameters_ = alternative.shared;
  if (is_condition(node.kind)) {
    add_condition(node);
  } else if (alternative.meaning) {
    head_.push_back(alternative.meaning == Kind::atom
                        ? heap_.add_atom(database_.symbol(node.name))
                        : terms_.add_typed(types_.find(node.name), {}, goals_));
  } else {
    head_.push_back(add_value(node));
  }
  for (const VariableId id : alternative.shared) {
    head_.push_back(variable(id));
  }
  database_.add_clause(alternative.predicate, head_, goals_, is_forbidden_ ? nullptr : &node,
                       steps_);
}

void ClauseWriter::begin(const Node& origin) {
  origin_ = &origin;
  parameters_.clear();
  head_.clear();
  goals_.clear();
  steps_.clear();
  heap_.clear();
  addresses_.reset(variable_count());
  has_uses_ = false;
  is_forbidden_ = false;
}

std::size_t ClauseWriter::variable_count() const {
  return 2 * database_.tree().name_count() + form_->size;
}

ClauseWriter::VariableId ClauseWriter::variable_of(const Node& node) const {
  if (const auto given = is_forbidden_ ? given_.find(&node) : given_.end(); given != given_.end()) {
    return given->second;
  }
  return VariableId{2 * raw(node.name) + (node.kind == Kind::local_path ? 1 : 0)};
}

Address ClauseWriter::variable(VariableId id) {
  if (!addresses_.has(raw(id))) {
    addresses_.set(raw(id), heap_.add_variable());
  }
  return addresses_.get(raw(id));
}

void ClauseWriter::add_condition(const Node& condition) {
  if (condition.kind == Kind::all_of) {
    for (const Node& part : condition.children()) {
      add_condition(part);
    }
    return;
  }
  const auto first = static_cast<std::uint32_t>(goals_.size());
  if (condition.kind == Kind::any_of) {
    add_disjunction(condition, {});
  } else if (condition.kind == Kind::difference) {
    add_difference(condition);
  } else {
    add_goal(condition.kind == Kind::call ? database_.macro(condition.name) : terms_.equality(),
             condition);
  }
  steps_.push_back({&condition, {first, static_cast<std::uint32_t>(goals_.size()) - first}});
}

void ClauseWriter::add_goal(PredicateId predicate, const Node& parent) {
  Addresses arguments;
  for (const Node& value : parent.children()) {
    arguments.push_back(add_value(value));
  }
  goals_.push_back(heap_.add_goal(predicate, arguments));
}

void ClauseWriter::add_disjunction(const Node& disjunction, Addresses arguments) {
  const std::vector<VariableId> shared = shared_variables(disjunction);
  for (const VariableId id : shared) {
    arguments.push_back(variable(id));
  }
  const PredicateId predicate = database_.mark_as_scaffolding(
      database_.add_numbered("or", static_cast<std::uint32_t>(arguments.size())));
  goals_.push_back(heap_.add_goal(predicate, arguments));
  for (const Node& alternative : disjunction.children()) {
    waiting_.push_back({predicate, &alternative, shared, is_forbidden_});
  }
}

// The paths within what is forbidden are followed here, and their values are handed to it.
void ClauseWriter::add_difference(const Node& difference) {
  const Node* value = &difference.first_child();
  const Node* forbidden = &value->next_sibling();
  if (is_path(forbidden->kind) && !is_path(value->kind)) {
    std::swap(value, forbidden);
  }
  Addresses arguments{add_value(*value)};
  const auto occurs_elsewhere = [&](const Node& local) {
    const auto is_it = [&](const Node& node) {
      return node.kind == local.kind && node.name == local.name;
    };
    return std::ranges::any_of(inputs_, [&](const Node* input) { return is_it(*input); }) ||
           std::ranges::count_if(form_->subtree(), is_it) >
               std::ranges::count_if(forbidden->subtree(), is_it);
  };
  std::vector<VariableId> given;
  for (const Node& node : forbidden->subtree()) {
    if (is_path(node.kind) && (&node == forbidden || !node.is_leaf() || node.kind == Kind::path ||
                               occurs_elsewhere(node))) {
      arguments.push_back(add_path(node));
      const auto id = static_cast<VariableId>(2 * database_.tree().name_count() + given_.size());
      given.push_back(given_[&node] = id);
    }
  }
  // Equal differences share a predicate, so that phrases with them can be packed.
  const std::string text = is_path(forbidden->kind) ? "equal" : print(database_.tree(), *forbidden);
  const auto arity = static_cast<std::uint32_t>(arguments.size());
  const bool is_general = given.empty() || is_path(forbidden->kind);
  const auto [known, is_new] = differences_.try_emplace({text, arity});
  if (is_new || !is_general) {
    known->second = database_.mark_as_scaffolding(
        database_.add_named(std::string(reserved::kDifferencePrefix) + text, arity));
    waiting_.push_back({known->second, forbidden, std::move(given), true});
  }
  goals_.push_back(heap_.add_goal(known->second, arguments));
  if (!is_general) {
    differences_.erase(known);
  }
}

// A variable is shared if the clause mentions it more often than the disjunction does.
std::vector<ClauseWriter::VariableId> ClauseWriter::shared_variables(const Node& disjunction) {
  if (!std::exchange(has_uses_, true)) {
    find_uses();
  }
  inner_uses_.reset(variable_count());
  std::vector<VariableId> shared;
  for (const Node& node : disjunction.subtree()) {
    if (is_path(node.kind) && increase(inner_uses_, raw(variable_of(node))) == 1) {
      shared.push_back(variable_of(node));
    }
  }
  std::erase_if(shared,
                [&](VariableId id) { return inner_uses_.get(raw(id)) == uses_.get(raw(id)); });
  return shared;
}

void ClauseWriter::find_uses() {
  uses_.reset(variable_count());
  for (const VariableId id : parameters_) {
    increase(uses_, raw(id));
  }
  for (const Node& node : origin_->subtree()) {
    if (is_path(node.kind)) {
      increase(uses_, raw(variable_of(node)));
    }
  }
}

Address ClauseWriter::add_value(const Node& value) {
  switch (value.kind) {
    case Kind::path:
    case Kind::local_path:
      return add_path(value);
    case Kind::atom: {
      if (has_two_meanings(value)) {
        return add_both_meanings(value);
      }
      const TypeId type = bare_type(value);
      return type == kNo<TypeId> ? heap_.add_atom(database_.symbol(value.name))
                                 : terms_.add_typed(type, {}, goals_);
    }
    case Kind::structure:
      return add_structure(value);
    case Kind::choice:
      return add_choice(value);
    case Kind::list:
      return add_list(value);
    default:
      return heap_.add_variable();
  }
}

Address ClauseWriter::add_path(const Node& path) {
  Address value = variable(variable_of(path));
  if (is_forbidden_ && given_.contains(&path)) {
    return value;
  }
  for (const Node& feature : path.children()) {
    const Address holder = std::exchange(value, heap_.add_variable());
    goals_.push_back(heap_.add_goal(terms_.feature(feature.name), std::array{holder, value}));
  }
  return value;
}

Address ClauseWriter::add_structure(const Node& structure) {
  std::vector<FeatureValue> values;
  for (const Node& pair : structure.children()) {
    values.push_back({pair.name, add_value(pair.first_child())});
  }
  return structure.name == kNo<NameId>
             ? terms_.add_untyped(values, goals_)
             : terms_.add_typed(types_.find(structure.name), values, goals_);
}

Address ClauseWriter::add_list(const Node& list) {
  Addresses items;
  Address rest = heap_.add_atom(kEmptyList);
  for (const Node& item : list.children()) {
    if (item.kind == Kind::tail) {
      rest = add_value(item.first_child());
    } else {
      items.push_back(add_value(item));
    }
  }
  for (; !items.empty(); items.pop_back()) {
    rest = terms_.add_list_cell(items.back(), rest, goals_);
  }
  return rest;
}

Address ClauseWriter::add_choice(const Node& choice) {
  if (const std::optional<Address> value = add_choice_of_names(choice)) {
    return *value;
  }
  const Address value = heap_.add_variable();
  add_disjunction(choice, {value});
  return value;
}

// A choice among atoms, or among the types of one hierarchy, needs no more than a set of atoms.
std::optional<Address> ClauseWriter::add_choice_of_names(const Node& choice) {
  std::vector<SymbolId> atoms;
  check::TypeSet structures;
  for (const Node& item : choice.children()) {
    if (const TypeId type = bare_type(item); type != kNo<TypeId>) {
      for (const TypeId subtype : types_.subtypes(type)) {
        if (types_.family_of(type).has_functor()) {
          structures.push_back(subtype);
        } else {
          atoms.push_back(database_.symbol(types_[subtype].form->name));
        }
      }
    } else if (item.kind == Kind::atom && !has_two_meanings(item)) {
      atoms.push_back(database_.symbol(item.name));
    } else {
      return std::nullopt;
    }
  }
  if (structures.empty()) {
    return database_.add_member(database_.atom_set(atoms), goals_);
  }
  const auto is_of_first_family = [&](TypeId type) {
    return types_[type].family == types_[structures.front()].family;
  };
  if (!atoms.empty() || !std::ranges::all_of(structures, is_of_first_family)) {
    return std::nullopt;
  }
  std::ranges::sort(structures);
  return terms_.add_one_of(structures, goals_);
}

bool ClauseWriter::has_two_meanings(const Node& value) const {
  return is_forbidden_ && value.kind == Kind::atom && types_.find(value.name) != kNo<TypeId> &&
         bare_type(value) == kNo<TypeId>;
}

Address ClauseWriter::add_both_meanings(const Node& name) {
  const Address value = heap_.add_variable();
  const PredicateId predicate = database_.mark_as_scaffolding(database_.add_numbered("or", 1));
  goals_.push_back(heap_.add_goal(predicate, {&value, 1}));
  for (const Kind meaning : {Kind::atom, Kind::structure}) {
    waiting_.push_back({predicate, &name, {}, true, meaning});
  }
  return value;
}

// The type that a value names and says no more about, or kNo.
TypeId ClauseWriter::bare_type(const Node& value) const {
  if (value.kind == Kind::structure && value.is_leaf()) {
    return types_.find(value.name);
  }
  const TypeId type = value.kind == Kind::atom ? types_.find(value.name) : kNo<TypeId>;
  return type != kNo<TypeId> && types_[type].features.empty() ? type : kNo<TypeId>;
}

}  // namespace ffddm::translate
