#include "src/console/term_builder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/base/suggest.hpp"
#include "runtime/terms/packer.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::query {
namespace {

bool is_atomic(const PrologTerm& term) {
  return term.kind == Kind::atom || term.kind == Kind::integer;
}

std::vector<std::string_view> labels_of(const PrologTerm& record) {
  std::vector<std::string_view> labels;
  tsl::robin_set<std::string_view> seen;
  for (const PrologTerm& pair : record.arguments) {
    if (!pair.is("/", 2) || !is_atomic(pair.arguments[0])) {
      throw Misread(pair.offset,
                    "expected label/value, where the label is an atom; a value with an operator "
                    "goes in parentheses");
    }
    if (!seen.insert(labels.emplace_back(pair.arguments[0].text)).second) {
      throw Misread(pair.offset, fmt::format("the label '{}' is repeated", labels.back()));
    }
  }
  return labels;
}

/// Whether these are features of the built-in list, with a grammar that uses that.
bool make_list_cell(std::span<const std::string_view> labels, const TypeSystem& types) {
  return !types.program().predicates.empty() && types.list_functor() == kListFunctor &&
         !labels.empty() && std::ranges::all_of(labels, [&](std::string_view label) {
           return (label == "first" || label == "rest") && !types.is_feature(label);
         });
}

bool has_feature(std::span<const std::string_view> labels, const TypeSystem& types) {
  return std::ranges::any_of(labels, [&](auto label) { return types.is_feature(label); });
}

}  // namespace

void find_free_pairs(const PrologTerm& term, const TypeSystem& types,
                     std::vector<const PrologTerm*>& pairs) {
  bool is_free = false;
  if (term.kind == Kind::record) {
    const std::vector<std::string_view> labels = labels_of(term);
    is_free = !has_feature(labels, types) && !make_list_cell(labels, types);
  }
  for (const PrologTerm& part :
       term.kind == Kind::tagged ? term.arguments[1].arguments : term.arguments) {
    if (is_free) {
      pairs.push_back(&part);
    }
    find_free_pairs(part, types, pairs);
  }
}

Address TermBuilder::build(const PrologTerm& term) {
  switch (term.kind) {
    case Kind::variable:
      return variable(term.text);
    case Kind::atom:
    case Kind::integer:
      return atom(term);
    case Kind::list:
    case Kind::open_list:
      return list(build_all(term.arguments), term.kind == Kind::open_list);
    case Kind::record:
      return record(term, nullptr);
    case Kind::tagged:
      return record(term.arguments[1], term.arguments.data());
    case Kind::compound: {
      const FunctorId functor = image_.functor(term.text, term.arguments.size());
      const bool is_sorted = image_.program().functors[functor].sorted != 0;
      return heap_.add_structure(functor,
                                 build_arguments(term.arguments, is_sorted ? 0 : SIZE_MAX));
    }
    case Kind::chain:
      break;
  }
  Addresses operands = build_all(term.arguments);
  for (; operands.size() > 1; operands.pop_back()) {
    const auto last = std::span(operands).last(2);
    last[0] = heap_.add_structure(image_.functor(term.text, 2), last);
  }
  return operands.front();
}

Addresses TermBuilder::build_all(std::span<const PrologTerm> terms) {
  return build_arguments(terms, SIZE_MAX);
}

Addresses TermBuilder::build_arguments(std::span<const PrologTerm> terms, std::size_t exact) {
  Addresses built;
  for (const PrologTerm& term : terms) {
    built.push_back(built.size() == exact ? build_exact(term) : build(term));
  }
  return built;
}

Address TermBuilder::build_exact(const PrologTerm& term) {
  if (term.kind != Kind::list) {
    return is_atomic(term) ? heap_.add(atomic(term)) : build(term);
  }
  Addresses items;
  for (const PrologTerm& item : term.arguments) {
    items.push_back(build_exact(item));
  }
  return list(std::move(items), false);
}

Addresses TermBuilder::build_linear(std::span<const PrologTerm> terms, Addresses& equal) {
  equal_ = &equal;
  Addresses built = build_all(terms);
  equal_ = nullptr;
  return built;
}

Address TermBuilder::variable(const std::string& name) {
  const auto known = variables_.find(name);
  if (known != variables_.end() && equal_ == nullptr) {
    return known->second;
  }
  const Address fresh = heap_.add_variable();
  if (known != variables_.end()) {
    equal_->insert(equal_->end(), {known->second, fresh});
  } else if (name != "_") {
    variables_.emplace(name, fresh);
  }
  return fresh;
}

// An integer loses its leading zeros, unless the grammar has an atom with them.
Cell TermBuilder::atomic(const PrologTerm& term) {
  if (term.kind != Kind::integer || image_.has_atom(term.text)) {
    return image_.atom(term.text);
  }
  const std::size_t first = term.text.find_first_not_of("-0");
  const std::string sign = term.text[0] == '-' ? "-" : "";
  return image_.atom(first == std::string::npos ? "0" : sign + term.text.substr(first));
}

Address TermBuilder::atom(const PrologTerm& term) {
  const TypeSystem& types = image_.types();
  if (const auto type = types.find(term.text); type && types.is_more_than_atom(*type)) {
    return typed(types.subtypes(*type), {}, {}, heap_.add_variable());
  }
  return heap_.add(atomic(term));
}

Address TermBuilder::list(Addresses items, bool is_open) {
  static constexpr std::array<std::string_view, 2> kFeatures{"first", "rest"};
  const TypeSystem& types = image_.types();
  if (!is_open) {
    items.push_back(heap_.add_atom(kEmptyList));
  }
  for (; items.size() > 1; items.pop_back()) {
    const auto cell = std::span(items).last(2);
    cell[0] = types.list_functor() != kNo<FunctorId>
                  ? heap_.add_structure(types.list_functor(), cell)
                  : typed(types.with_features(types.structures(), kFeatures), kFeatures,
                          {cell[0], cell[1]}, heap_.add_variable());
  }
  return items.front();
}

Address TermBuilder::record(const PrologTerm& term, const PrologTerm* tag) {
  const std::vector<std::string_view> labels = labels_of(term);
  const TypeSystem& types = image_.types();
  const bool is_typed = tag != nullptr || has_feature(labels, types);
  Addresses values;
  for (const PrologTerm& pair : term.arguments) {
    values.push_back(build(pair.arguments[1]));
  }
  if (tag == nullptr && make_list_cell(labels, types)) {
    const Address cell = list({heap_.add_variable(), heap_.add_variable()}, true);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      fill_slot(heap_, cell, labels[i] == "first" ? 0 : 1, values[i]);
    }
    return cell;
  }
  if (is_typed) {
    const bool names_sort = tag != nullptr && tag->kind == Kind::variable;
    return typed(types_of(term, tag, labels), labels, values,
                 names_sort ? variable(tag->text) : heap_.add_variable());
  }
  if (labels.empty() && !types.structures().empty()) {
    return constrained(shape({}, {}), {heap_.add_variable()});
  }
  const Address record = image_.add_record(heap_);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    fill_slot(heap_, record, image_.slot_of(std::string(labels[i])), values[i]);
  }
  return record;
}

TypeSystem::Set TermBuilder::types_of(const PrologTerm& term, const PrologTerm* tag,
                                      Features features) {
  const TypeSystem& types = image_.types();
  TypeSystem::Set found = types.structures();
  if (tag != nullptr && tag->kind != Kind::variable) {
    const auto type = types.find(tag->text);
    if (!type) {
      throw Misread(tag->offset,
                    fmt::format("unknown type '{}'{}", tag->text,
                                syntax::did_you_mean(close_names(tag->text, types.names()))));
    }
    found = types.subtypes(*type);
  }
  for (std::size_t i = 0; i < features.size(); ++i) {
    if (!types.is_feature(features[i])) {
      throw Misread(
          term.arguments[i].offset,
          fmt::format("unknown feature '{}' in a record of the grammar's features{}", features[i],
                      syntax::did_you_mean(close_names(features[i], types.features()))));
    }
  }
  found = types.with_features(std::move(found), features);
  if (found.empty()) {
    const bool is_named = tag != nullptr && tag->kind != Kind::variable;
    throw Misread(term.offset, fmt::format("no type {}has the features {{{}}}",
                                           is_named ? "from '" + tag->text + "' down " : "",
                                           fmt::join(features, ", ")));
  }
  return found;
}

/// `sort` becomes the name of the type.
Address TermBuilder::typed(const TypeSystem::Set& types, Features features, const Addresses& values,
                           Address sort) {
  const FunctorId functor = image_.types()[types.front()].functor;
  if (functor == kNo<FunctorId>) {
    return constrained(names_of(types), {});
  }
  Addresses arguments = values;
  arguments.insert(arguments.begin(), sort);
  return constrained(shape(types, features), std::move(arguments));
}

/// A new variable, which is the first argument of a new goal.
Address TermBuilder::constrained(PredicateId predicate, Addresses arguments) {
  arguments.insert(arguments.begin(), heap_.add_variable());
  goals_.push_back(heap_.add_goal(predicate, arguments));
  return arguments.front();
}

PredicateId TermBuilder::names_of(const TypeSystem::Set& types) {
  std::vector<Cell> names;
  names.reserve(types.size());
  for (const TypeId type : types) {
    names.push_back(atom_cell(image_.types()[type].name));
  }
  return image_.atom_set(std::move(names));
}

// shape(Structure, Type, Value...). With no types it is `{}`: any structure or record.
PredicateId TermBuilder::shape(const TypeSystem::Set& types, Features features) {
  const auto [known, is_new] = shapes_.try_emplace({types, {features.begin(), features.end()}});
  if (!is_new) {
    return known->second;
  }
  const PredicateId predicate = known->second = image_.add_predicate("{}", 2 + features.size());
  const TypeSystem& all = image_.types();
  std::map<std::pair<FunctorId, std::vector<std::uint32_t>>, TypeSystem::Set> layouts;
  for (const TypeId type : types.empty() ? all.structures() : types) {
    std::vector<std::uint32_t> slots;
    for (const std::string_view feature : features) {
      slots.push_back(all.argument_of(type, feature));
    }
    layouts[{all[type].functor, slots}].push_back(type);
  }
  Heap heap;
  Packer packer;
  for (const auto& [layout, members] : layouts) {
    const Functor functor = image_.program().functors[layout.first];
    Addresses arguments(functor.arity);
    std::ranges::generate(arguments, [&] { return heap.add_variable(); });
    Addresses head{heap.add_structure(layout.first, arguments),
                   functor.sorted != 0 ? arguments[0] : heap.add_variable()};
    const Address goal = heap.add_goal(names_of(members), std::array{head[1]});
    for (const std::uint32_t slot : layout.second) {
      head.push_back(arguments[slot]);
    }
    image_.add_clause(predicate, packer.pack(heap, head, std::array{goal}));
  }
  if (types.empty()) {
    image_.add_clause(predicate,
                      packer.pack(heap, std::array{image_.add_record(heap), heap.add_variable()}));
  }
  return predicate;
}

}  // namespace ffddm::query
