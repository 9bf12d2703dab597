#include "src/readers/tdl/value_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/program/reserved.hpp"
#include "runtime/program/token_input.hpp"

namespace ffddm::tdl {
namespace {

/// A value that lies deeper gets an equation of its own.
constexpr std::size_t kDeepestValue = 100;

}  // namespace

ValueWriter::ValueWriter(const Types& types, tsl::robin_set<NameId> always_filled,
                         syntax::Tree& tree)
    : types_(types),
      always_filled_(std::move(always_filled)),
      tree_(tree),
      has_features_(types.size()) {
  for (Type owner = 0; owner < types.size(); ++owner) {
    if (types.own_features(owner).empty() || has_features_[owner]) {
      continue;
    }
    for (Type type = owner; type < types.size(); ++type) {
      has_features_[type] = has_features_[type] || types.is_below(type, owner);
    }
  }
}

void ValueWriter::survey(const Graph& graph, std::span<const Variable> variables) {
  graph_ = &graph;
  variables_ = variables;
  uses_.assign(graph.size(), 0);
  locals_.assign(graph.size(), kNo<NameId>);
  if (!taken_.empty()) {
    taken_.clear();
  }
  for (const Variable& variable : variables) {
    ++uses_[graph.resolve(variable.value)];
  }
  for (Graph::Id value = 0; value < graph.size(); ++value) {
    if (graph.resolve(value) == value) {
      graph.for_each_arc(value, [&](const Graph::Arc& arc) { ++uses_[arc.filler]; });
    }
  }
}

bool ValueWriter::is_left_out(const Graph::Arc& arc, Graph::Id holder) const {
  const Graph::Value& filler = (*graph_)[arc.filler];
  const Feature& feature = *types_.feature(arc.feature);
  const bool is_introduced =
      is_of_type_ && holder == Graph::kRoot && (*graph_)[holder].type == feature.owner;
  return uses_[arc.filler] == 1 && filler.type == feature.value &&
         filler.first_arc == Graph::kNone && filler.string == kNo<NameId> &&
         !(is_introduced && filler.type != kTop && always_filled_.contains(arc.feature));
}

bool ValueWriter::says_something(Graph::Id value) const {
  bool says = false;
  graph_->for_each_arc(value,
                       [&](const Graph::Arc& arc) { says = says || !is_left_out(arc, value); });
  return says;
}

void ValueWriter::write_constraint(const Graph& graph, Location at) {
  const Variable whole{Graph::kRoot, tree_.intern("x")};
  is_of_type_ = true;
  survey(graph, {&whole, 1});
  if (says_something(Graph::kRoot)) {
    tree_.open(Kind::constraint, at, types_.name(graph[Graph::kRoot].type));
    tree_.leaf(Kind::variable, at, whole.name);
    write_equations(at);
    tree_.close();
  }
}

void ValueWriter::write(const Graph& graph, std::span<const Variable> variables, Location at) {
  is_of_type_ = false;
  survey(graph, variables);
  write_equations(at);
}

void ValueWriter::write_for_token(const Graph& graph, const Variable& variable, Location at) {
  is_of_token_ = true;
  write(graph, {&variable, 1}, at);
  is_of_token_ = false;
}

void ValueWriter::write_equations(Location at) {
  const Graph& graph = *graph_;
  const std::span<const Variable> variables = variables_;
  tree_.open(Kind::equation, at);
  write_name(graph.resolve(variables.front().value), at);
  write_value(graph.resolve(variables.front().value), at, 0);
  tree_.close();
  for (const Variable& variable : variables.subspan(1)) {
    const Graph::Id value = graph.resolve(variable.value);
    const auto first = std::ranges::find(
        variables, value, [&](const Variable& each) { return graph.resolve(each.value); });
    if (&*first == &variable) {
      waiting_.push_back(value);
      continue;
    }
    tree_.open(Kind::equation, at);
    tree_.leaf(Kind::path, at, variable.name);
    tree_.leaf(Kind::path, at, first->name);
    tree_.close();
  }
  for (; !waiting_.empty(); waiting_.pop_front()) {
    if (const Graph::Value& value = graph[waiting_.front()]; value.type != kTop) {
      tree_.open(Kind::equation, value.at);
      write_name(waiting_.front(), value.at);
      write_value(waiting_.front(), value.at, 0);
      tree_.close();
    }
  }
}

NameId ValueWriter::local_for(Graph::Id value) {
  NameId& local = locals_[value];
  if (local == kNo<NameId>) {
    local = (*graph_)[value].tag;
    if (local == kNo<NameId> || (is_of_token_ && token_input(tree_.text(local))) ||
        !taken_.insert(local).second) {
      local = tree_.intern(fmt::format("value/{}", value));
    }
    waiting_.push_back(value);
  }
  return local;
}

void ValueWriter::write_name(Graph::Id value, Location at) {
  const auto variable = std::ranges::find(
      variables_, value, [&](const Variable& each) { return graph_->resolve(each.value); });
  if (variable != variables_.end()) {
    tree_.leaf(Kind::path, at, variable->name);
  } else {
    tree_.leaf(Kind::local_path, at, local_for(value));
  }
}

void ValueWriter::write_value(Graph::Id value, Location at, std::size_t depth) {
  const Graph::Value& record = (*graph_)[value];
  if (depth > 0 && (uses_[value] > 1 || depth > kDeepestValue)) {
    write_name(value, at);
    return;
  }
  if (record.type == kTop) {
    tree_.leaf(Kind::anything, at);
    return;
  }
  const bool is_atom = (depth > 0 || value != Graph::kRoot) && !has_features_[record.type];
  tree_.open(is_atom ? Kind::atom : Kind::structure, at, types_.name(record.type));
  if (record.string != kNo<NameId>) {
    tree_.open(Kind::pair, at, tree_.intern(reserved::kStringFeature));
    tree_.leaf(Kind::atom, at, tree_.intern(fmt::format("'{}'", tree_.text(record.string))));
    tree_.close();
  }
  graph_->for_each_arc(value, [&](const Graph::Arc& arc) {
    if (!is_left_out(arc, value)) {
      tree_.open(Kind::pair, arc.at, arc.feature);
      write_value(arc.filler, arc.at, depth + 1);
      tree_.close();
    }
  });
  tree_.close();
}

}  // namespace ffddm::tdl
