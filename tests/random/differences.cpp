#include "tests/random/differences.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>

#include "tests/random/survey.hpp"

namespace oracle {
namespace {

using FeaturePath = std::vector<FeatureId>;
/// The demands for each way to make a pattern's choices.
using Ways = std::vector<std::vector<Demand>>;

/// For an atom, a type without pairs, or a choice of those.
std::optional<TypeSet> bare_types(const Hierarchy& hierarchy, const Value& value) {
  if (value.kind != Value::Kind::choice) {
    return value.type && value.items.empty() ? std::optional(hierarchy.below(*value.type))
                                             : std::nullopt;
  }
  TypeSet types = 0;
  for (const Value& item : value.items) {
    const std::optional<TypeSet> more = bare_types(hierarchy, item);
    if (!more) {
      return std::nullopt;
    }
    types |= *more;
  }
  return types;
}

FeaturePath extended(FeaturePath path, FeatureId feature) {
  path.push_back(feature);
  return path;
}

void demand_in_all(Ways& ways, const Demand& demand) {
  for (std::vector<Demand>& way : ways) {
    way.push_back(demand);
  }
}

struct PatternReader {
  Graph& graph;
  const Value& whole;
  const Definition& definition;
  NodeId variables;
  /// False once a path in the pattern could not be followed.
  bool holds = true;

  void read(const Value& value, const FeaturePath& path, Ways& ways) {
    switch (value.kind) {
      case Value::Kind::any:
        break;
      case Value::Kind::path:
        demand_in_all(ways, is_confined(value.variable, whole, definition)
                                ? Demand{.path = path, .wildcard = value.variable + 1}
                                : Demand{.path = path, .equal = end_of(value)});
        break;
      case Value::Kind::atom:
      case Value::Kind::structure:
        read_structure(value, path, ways);
        break;
      case Value::Kind::choice:
        ways = read_choice(value, path, ways);
        break;
      case Value::Kind::list:
        read_list(value, path, ways);
        break;
    }
  }

  NodeId end_of(const Value& path) {
    auto end = static_cast<NodeId>(variables + path.variable);
    for (const FeatureId feature : path.features) {
      end = holds ? graph.follow(end, feature) : 0;
      holds = end != 0;
    }
    return end;
  }

  void read_structure(const Value& structure, const FeaturePath& path, Ways& ways) {
    TypeSet types = structure.type ? graph.hierarchy().below(*structure.type) : kAnything;
    for (const FeatureId feature : structure.features) {
      types &= graph.hierarchy().having(feature);
    }
    demand_in_all(ways, {path, types});
    for (std::size_t i = 0; i < structure.items.size(); ++i) {
      read(structure.items[i], extended(path, structure.features[i]), ways);
    }
  }

  Ways read_choice(const Value& choice, const FeaturePath& path, const Ways& before) {
    Ways all;
    for (const Value& item : choice.items) {
      Ways ways = before;
      read(item, path, ways);
      all.insert(all.end(), ways.begin(), ways.end());
    }
    return all;
  }

  void read_list(const Value& list, FeaturePath path, Ways& ways) {
    for (std::size_t i = 0; i < list.items.size() - (list.open ? 1 : 0); ++i) {
      demand_in_all(ways, {path, graph.hierarchy().cells()});
      read(list.items[i], extended(path, kFirst), ways);
      path.push_back(kRest);
    }
    if (list.open) {
      read(list.items.back(), path, ways);
    } else {
      demand_in_all(ways, {path, only(kEmptyList)});
    }
  }
};

Standing both(Standing one, Standing other) { return other.kind < one.kind ? other : one; }

/// For a node that does not meet a demand as it is.
Standing unless_split(const Graph& graph, NodeId node) {
  const TypeSet types = graph.types(node);
  const bool several = !is_variable(types) && graph.hierarchy().maximal(types).size() > 1;
  return {several ? Standing::Kind::depends : Standing::Kind::undecided, node};
}

Standing membership(const Graph& graph, NodeId node, TypeSet types) {
  if ((graph.types(node) & types) == 0) {
    return {Standing::Kind::apart};
  }
  return within(graph.types(node), types) ? Standing{} : unless_split(graph, node);
}

Standing equality(Graph& graph, NodeId left, NodeId right) {
  if (graph.find(left) == graph.find(right)) {
    return {};
  }
  if ((graph.types(left) & graph.types(right)) == 0) {
    return {Standing::Kind::apart};
  }
  Standing standing;
  for (const NodeId node : {left, right}) {
    if (!std::has_single_bit(graph.types(node))) {
      standing = both(standing, unless_split(graph, node));
    }
  }
  if (standing.kind != Standing::Kind::same) {
    return standing;
  }
  for (FeatureId feature = 0; feature < kMaxFeatures; ++feature) {
    if (within(graph.types(left), graph.hierarchy().having(feature))) {
      const NodeId ours = graph.follow(left, feature);
      standing = both(standing, equality(graph, ours, graph.follow(right, feature)));
    }
  }
  return standing;
}

/// 0 unless the node is sure to have the path.
NodeId sure_end(Graph& graph, NodeId node, const FeaturePath& path) {
  for (const FeatureId feature : path) {
    if (!within(graph.types(node), graph.hierarchy().having(feature))) {
      return 0;
    }
    node = graph.follow(node, feature);
  }
  return node;
}

}  // namespace

bool exclude(Graph& graph, NodeId subject, const Value& other, const Definition& definition,
             NodeId variables, std::vector<Difference>& waiting) {
  if (const std::optional<TypeSet> types = bare_types(graph.hierarchy(), other)) {
    return graph.narrow(subject, ~*types);
  }
  PatternReader reader{graph, other, definition, variables};
  Ways ways(1);
  reader.read(other, {}, ways);
  for (std::vector<Demand>& demands : ways) {
    waiting.push_back({subject, std::move(demands)});
  }
  return reader.holds;
}

Standing standing_of(Graph& graph, const Difference& difference) {
  Standing standing;
  std::map<std::size_t, NodeId> matched;
  for (const Demand& demand : difference.demands) {
    const NodeId node = sure_end(graph, difference.subject, demand.path);
    if (node == 0) {
      // The earlier demand for the feature is not met, and has said so.
      continue;
    }
    const NodeId equal = demand.wildcard == 0
                             ? demand.equal
                             : matched.try_emplace(demand.wildcard, node).first->second;
    standing = both(standing, equal == 0 ? membership(graph, node, demand.types)
                                         : equality(graph, node, equal));
  }
  return standing;
}

}  // namespace oracle
