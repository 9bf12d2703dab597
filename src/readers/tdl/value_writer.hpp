// Writes a graph as FF-DDM equations.
//
//   graph   cat [ HEAD #h & noun, MOD #h, MC bool ]
//   tree    <x> = [cat HEAD: ?h MOD: ?h]   ?h = [noun]
//
// A value that is only what its feature allows anyway is left out, as MC is here. Every value that
// is written has been given that type already, so nothing that is unified with the empty place can
// lack it. Structures then hold just what some definition has said, and are a fraction of the size.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <deque>
#include <span>
#include <vector>

#include "src/readers/tdl/graph.hpp"

namespace ffddm::tdl {

class ValueWriter {
 public:
  /// A value that is one of the form's own variables.
  struct Variable {
    Graph::Id value;
    NameId name;
  };

  /// The features that are `always_filled` are written out in the type that introduces them.
  ValueWriter(const Types& types, tsl::robin_set<NameId> always_filled, syntax::Tree& tree);

  /// Writes the conditions of a form, on all that its variables lead to.
  void write(const Graph& graph, std::span<const Variable> variables, Location at);
  /// The same for a `deftoken`, in which some locals have a meaning of their own.
  void write_for_token(const Graph& graph, const Variable& variable, Location at);
  /// For the graph of a type: writes a `defconstraint`, unless it only lists the type's features.
  void write_constraint(const Graph& graph, Location at);

 private:
  using Kind = syntax::Kind;

  void survey(const Graph& graph, std::span<const Variable> variables);
  void write_equations(Location at);
  [[nodiscard]] bool is_left_out(const Graph::Arc& arc, Graph::Id holder) const;
  [[nodiscard]] bool says_something(Graph::Id value) const;
  void write_name(Graph::Id value, Location at);
  void write_value(Graph::Id value, Location at, std::size_t depth);
  NameId local_for(Graph::Id value);

  const Types& types_;
  tsl::robin_set<NameId> always_filled_;
  syntax::Tree& tree_;
  /// By type.
  std::vector<bool> has_features_;

  // The graph at hand.
  const Graph* graph_ = nullptr;
  std::span<const Variable> variables_;
  bool is_of_type_ = false;
  bool is_of_token_ = false;
  /// By value: the arcs and the variables that lead to it, and its local once it has one.
  std::vector<std::uint32_t> uses_;
  std::vector<NameId> locals_;
  tsl::robin_set<NameId> taken_;
  /// The values that have a name, and as yet no equation.
  std::deque<Graph::Id> waiting_;
};

}  // namespace ffddm::tdl
