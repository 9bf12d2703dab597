#include "tests/random/solver.hpp"

#include <algorithm>
#include <bit>
#include <utility>
#include <variant>

namespace oracle {
namespace {

constexpr std::size_t kMaxCallDepth = 10;
constexpr std::size_t kMaxSteps = 600;

/// One use of a definition. Its variables are nodes in a row.
struct Frame {
  NodeId variables = 0;
  std::size_t depth = 0;
  /// Null for the arguments of a call.
  const Definition* definition = nullptr;

  [[nodiscard]] NodeId node(VariableId variable) const {
    return static_cast<NodeId>(variables + variable);
  }
};

// The four kinds of disjunction.
struct OneCondition {
  const std::vector<Condition>* parts;
  Frame frame;
};
struct OneValue {
  const std::vector<Value>* items;
  Frame frame;
  NodeId node;
};
struct OneDefinition {
  /// Null for `defstart`.
  const std::string* macro;
  /// Holds the arguments.
  Frame frame;
  std::size_t arity;
};
struct OneTerm {
  const std::set<Solution>* solutions;
  NodeId node;
};
using Goal = std::variant<OneCondition, OneValue, OneDefinition, OneTerm>;

/// One combination of the alternatives met so far. A method returns false when it cannot hold.
struct Branch {
  Graph graph;
  const Model* model;
  Ignoring ignoring;
  std::vector<Goal> waiting;
  std::vector<Difference> differences;
  /// The node whose solutions are wanted.
  NodeId watched = 0;
  /// For each node, the depth of the frame that made it. This bounds recursive constraints.
  std::vector<std::size_t> depths;
  /// That of the nodes that `depths` does not have yet.
  std::size_t latest_depth = 0;
  /// The branch was given up for its depth, and might have held.
  bool cut_off = false;

  bool match(const Value& value, Frame frame, NodeId node) {
    latest_depth = frame.depth;
    switch (value.kind) {
      case Value::Kind::any:
        break;
      case Value::Kind::path:
        return match_path(value, frame, node);
      case Value::Kind::atom:
      case Value::Kind::structure:
        return match_structure(value, frame, node);
      case Value::Kind::choice:
        waiting.emplace_back(OneValue{&value.items, frame, node});
        break;
      case Value::Kind::list:
        return match_list(value, frame, node);
    }
    return true;
  }

  bool match_path(const Value& path, Frame frame, NodeId node) {
    NodeId end = frame.node(path.variable);
    for (const FeatureId feature : path.features) {
      end = graph.follow(end, feature);
      if (end == 0) {
        return false;
      }
    }
    return graph.unify(end, node);
  }

  bool match_structure(const Value& structure, Frame frame, NodeId node) {
    if (structure.type && !graph.narrow(node, graph.hierarchy().below(*structure.type))) {
      return false;
    }
    for (std::size_t i = 0; i < structure.items.size(); ++i) {
      const NodeId value = graph.follow(node, structure.features[i]);
      if (value == 0 || !match(structure.items[i], frame, value)) {
        return false;
      }
    }
    return true;
  }

  bool match_list(const Value& list, Frame frame, NodeId node) {
    for (std::size_t i = 0; i < list.items.size() - (list.open ? 1 : 0); ++i) {
      if (!graph.narrow(node, graph.hierarchy().cells()) ||
          !match(list.items[i], frame, graph.follow(node, kFirst))) {
        return false;
      }
      node = graph.follow(node, kRest);
    }
    return list.open ? match(list.items.back(), frame, node) : graph.narrow(node, only(kEmptyList));
  }

  bool impose(const std::vector<Condition>& conditions, Frame frame) {
    return std::ranges::all_of(conditions, [&](const auto& each) { return impose(each, frame); });
  }

  bool impose(const Condition& condition, Frame frame) {
    if (condition.kind == Condition::Kind::all_of) {
      return impose(condition.parts, frame);
    }
    if (condition.kind == Condition::Kind::any_of) {
      waiting.emplace_back(OneCondition{&condition.parts, frame});
      return true;
    }
    // A call has a new node for each argument, and an equation has one for its two sides.
    const std::vector<Value>& values = condition.values;
    const std::size_t sides = condition.kind == Condition::Kind::equations ? 2 : 1;
    const Frame nodes{graph.fresh(values.size() / sides), frame.depth + 1};
    for (std::size_t i = 0; i < values.size(); i += sides) {
      const NodeId node = nodes.node(i / sides);
      const bool holds =
          condition.is_difference(i / sides)
              ? differ(values[i], values[i + 1], frame, node)
              : match(values[i], frame, node) && (sides == 1 || match(values[i + 1], frame, node));
      if (!holds) {
        return false;
      }
    }
    if (condition.kind == Condition::Kind::call) {
      waiting.emplace_back(OneDefinition{&condition.macro, nodes, values.size()});
    }
    return true;
  }

  bool differ(const Value& left, const Value& right, Frame frame, NodeId node) {
    const bool swapped = left.kind != Value::Kind::path && right.kind == Value::Kind::path;
    return ignoring == Ignoring::differences ||
           (match(swapped ? right : left, frame, node) &&
            exclude(graph, node, swapped ? left : right, *frame.definition, frame.variables,
                    differences));
  }

  /// Draws the consequences of the alternative just taken.
  bool settle() {
    if (!constrain()) {
      return false;
    }
    const auto is = [&](Standing::Kind kind) {
      return [this, kind](const Difference& each) { return standing_of(graph, each).kind == kind; };
    };
    std::erase_if(differences, is(Standing::Kind::apart));
    return std::ranges::none_of(differences, is(Standing::Kind::same));
  }

  [[nodiscard]] bool has_constraints() const {
    return ignoring != Ignoring::constraints && !model->constraints.empty();
  }

  /// The types whose constraints the node would lack if it had one of `types`.
  [[nodiscard]] TypeSet unmet(NodeId node, TypeSet types) const {
    return graph.hierarchy().constraining(types) & ~graph.met(node);
  }

  /// Gives all nodes, reachable or not, the constraints that they are sure to need.
  bool constrain() {
    // One node's constraint may narrow an earlier node.
    for (bool again = has_constraints(); std::exchange(again, false);) {
      for (NodeId node = 1; node < graph.size(); ++node) {
        depths.resize(graph.size(), latest_depth);
        const TypeSet due = unmet(node, graph.types(node));
        if (due != 0 && !constrain(node, due)) {
          return false;
        }
        again = again || due != 0;
      }
    }
    return true;
  }

  bool constrain(NodeId node, TypeSet due) {
    graph.meet(node, due);
    const Frame argument{node, depths[node] + 1};
    cut_off = argument.depth > kMaxCallDepth;
    return !cut_off && std::ranges::all_of(model->constraints, [&](const Constraint& each) {
      return !within(only(each.type), due) || call(each.definition, argument, 1);
    });
  }

  /// A node with several maximal types that a constraint or a difference tells apart, or 0. To
  /// split any other would only write the same solutions at greater length.
  NodeId node_to_split() {
    for (NodeId node = 1; has_constraints() && node < graph.size(); ++node) {
      const auto needs_more = [&](TypeId type) { return unmet(node, only(type)) != 0; };
      const TypeSet types = graph.types(node);
      if (graph.find(node) == node && !is_variable(types) && !std::has_single_bit(types) &&
          std::ranges::any_of(graph.hierarchy().maximal(types), needs_more)) {
        return node;
      }
    }
    for (const Difference& difference : differences) {
      if (const Standing standing = standing_of(graph, difference);
          standing.kind == Standing::Kind::depends) {
        return standing.node;
      }
    }
    return 0;
  }

  [[nodiscard]] Solution solution() const {
    Solution result{.root = watched};
    if (ignoring != Ignoring::waiting_differences) {
      result.differences = differences;
    }
    result.nodes = graph.extract(result.references());
    // A cycle of rules may state one difference over and over, and must still be seen to repeat.
    const std::set<Difference> distinct(result.differences.begin(), result.differences.end());
    result.differences.assign(distinct.begin(), distinct.end());
    return result;
  }

  /// Takes up a subtree's solution where it was left.
  bool resume(Solution solution, NodeId node) {
    latest_depth = 0;
    const std::size_t before = graph.add(solution.nodes) - solution.nodes.size();
    for (NodeId* reference : solution.references()) {
      *reference = static_cast<NodeId>(*reference + before);
    }
    differences.insert(differences.end(), solution.differences.begin(), solution.differences.end());
    return graph.unify(node, solution.root);
  }

  bool call(const Definition& definition, Frame arguments, std::size_t arity) {
    const Frame frame{graph.fresh(definition.variables.size()), arguments.depth, &definition};
    for (VariableId parameter = 0; parameter < arity; ++parameter) {
      graph.unify(arguments.node(parameter), frame.node(parameter));
    }
    return impose(definition.conditions, frame);
  }

  /// Makes `root` the root of the tree. `watch` counts in preorder from there, and is negative or
  /// too large when the watched node lies elsewhere.
  bool derive(const Derivation& tree, NodeId root, std::ptrdiff_t watch) {
    if (watch == 0) {
      watched = root;
    }
    if (tree.solutions.complete &&
        (watch <= 0 || watch >= static_cast<std::ptrdiff_t>(tree.size))) {
      waiting.emplace_back(OneTerm{&tree.solutions.whole, root});
      return true;
    }
    if (tree.entry != nullptr) {
      return call(tree.entry->definition, Frame{root}, 1);
    }
    const Definition& definition = tree.rule->definition;
    const Frame frame{graph.fresh(definition.variables.size()), 0, &definition};
    bool holds = graph.unify(root, frame.node(0)) && impose(definition.conditions, frame);
    --watch;
    for (std::size_t i = 0; holds && i < tree.daughters.size(); ++i) {
      const Derivation* daughter = tree.daughters[i];
      holds = daughter == nullptr ||
              derive(*daughter, frame.node(tree.rule->daughters[i].variable), watch);
      watch -= daughter == nullptr ? 1 : static_cast<std::ptrdiff_t>(daughter->size);
    }
    return holds;
  }
};

}  // namespace

std::vector<NodeId*> Solution::references() {
  std::vector<NodeId*> all{&root};
  for (Difference& difference : differences) {
    all.push_back(&difference.subject);
    for (Demand& demand : difference.demands) {
      if (demand.equal != 0) {
        all.push_back(&demand.equal);
      }
    }
  }
  return all;
}

class Solver::Search {
 public:
  /// A `hasty` search ends at its first solution or its first doubt.
  explicit Search(Solver& solver, bool hasty = false) : solver_(solver), hasty_(hasty) {}

  /// `begin` sets up the first branch, given a node for the root.
  template <typename Begin>
  Solutions run(const Begin& begin) {
    Branch first{Graph(solver_.hierarchy_), &solver_.model_, solver_.ignoring_};
    const NodeId root = first.graph.fresh();
    first.watched = root;
    attempt(first, [&](Branch& branch) { return begin(branch, root); });
    return std::move(solutions_);
  }

 private:
  /// Once the solutions cannot all be listed, it only matters whether there is one.
  [[nodiscard]] bool enough() const {
    return hasty_ ? !solutions_.impossible() : !solutions_.complete && !solutions_.terms.empty();
  }

  /// Takes one alternative in a copy of the branch, and goes on from there.
  template <typename Take>
  void attempt(const Branch& from, const Take& take) {
    if (++steps_ > kMaxSteps || enough()) {
      solutions_.complete = false;
      return;
    }
    ++solver_.steps_;
    Branch branch = from;
    if (!take(branch) || !branch.settle()) {
      solutions_.complete = solutions_.complete && !branch.cut_off;
      solver_.cycles_refused_ += branch.graph.cyclic() ? 1 : 0;
    } else if (branch.waiting.empty()) {
      finish(branch);
    } else {
      const Goal goal = branch.waiting.front();
      branch.waiting.erase(branch.waiting.begin());
      std::visit([&](const auto& disjunction) { try_each(branch, disjunction); }, goal);
    }
  }

  /// Sets of types are the last disjunctions, as any other may yet make them smaller.
  void finish(Branch& from) {
    if (const NodeId node = from.node_to_split(); node != 0) {
      const Hierarchy& hierarchy = solver_.hierarchy_;
      for (const TypeId type : hierarchy.maximal(from.graph.types(node))) {
        attempt(from,
                [&](Branch& branch) { return branch.graph.narrow(node, hierarchy.below(type)); });
      }
      return;
    }
    Solution solution = from.solution();
    solver_.has_waited_ = solver_.has_waited_ || !solution.differences.empty();
    solutions_.terms.insert(solution.differences.empty() ? solution.nodes
                                                         : from.graph.term(from.watched));
    solutions_.whole.insert(std::move(solution));
  }

  void try_each(const Branch& from, const OneCondition& goal) {
    for (const Condition& part : *goal.parts) {
      attempt(from, [&](Branch& branch) { return branch.impose(part, goal.frame); });
    }
  }

  void try_each(const Branch& from, const OneValue& goal) {
    for (const Value& item : *goal.items) {
      attempt(from, [&](Branch& branch) { return branch.match(item, goal.frame, goal.node); });
    }
  }

  void try_each(const Branch& from, const OneTerm& goal) {
    for (const Solution& solution : *goal.solutions) {
      attempt(from, [&](Branch& branch) { return branch.resume(solution, goal.node); });
    }
  }

  void try_each(const Branch& from, const OneDefinition& goal) {
    const auto try_one = [&](const Definition& definition) {
      attempt(from,
              [&](Branch& branch) { return branch.call(definition, goal.frame, goal.arity); });
    };
    if (goal.frame.depth > kMaxCallDepth) {
      solutions_.complete = false;
    } else if (goal.macro == nullptr) {
      std::ranges::for_each(solver_.model_.starts, try_one);
    } else {
      for (const Macro& macro : solver_.model_.macros) {
        if (macro.name == *goal.macro) {
          try_one(macro.definition);
        }
      }
    }
  }

  Solver& solver_;
  bool hasty_;
  Solutions solutions_{.complete = true};
  std::size_t steps_ = 0;
};

Solutions Solver::solve(const Definition& definition, Ignoring ignoring) {
  return Search(*this).run([&](Branch& branch, NodeId root) {
    branch.ignoring = ignoring;
    return branch.call(definition, Frame{root}, definition.variables.empty() ? 0 : 1);
  });
}

bool Solver::finds_value(TypeId type) {
  const auto begin = [&](Branch& branch, NodeId root) {
    return branch.graph.narrow(root, hierarchy_.below(type));
  };
  try {
    return !Search(*this).run(begin).terms.empty();
  } catch (const Unknown&) {
    return false;
  }
}

Solutions Solver::solve(const Derivation& tree) {
  return Search(*this).run(
      [&](Branch& branch, NodeId root) { return branch.derive(tree, root, 0); });
}

bool Solver::may_hold(const Derivation& tree) {
  const auto begin = [&](Branch& branch, NodeId root) { return branch.derive(tree, root, 0); };
  return !Search(*this, true).run(begin).impossible();
}

Solutions Solver::solve_parse(const Derivation& tree, std::size_t node) {
  return Search(*this).run([&](Branch& branch, NodeId root) {
    if (!model_.starts.empty()) {
      branch.waiting.emplace_back(OneDefinition{nullptr, Frame{root}, 1});
    }
    return branch.derive(tree, root, static_cast<std::ptrdiff_t>(node));
  });
}

}  // namespace oracle
