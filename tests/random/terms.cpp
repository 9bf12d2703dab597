#include "tests/random/terms.hpp"

#include <algorithm>
#include <bit>

namespace oracle {
namespace {

constexpr std::size_t kMaxSplits = 1000;

Term narrowed(const Hierarchy& hierarchy, Term term, std::size_t index, TypeSet types) {
  term[index].types &= types;
  Graph graph(hierarchy);
  return graph.term(graph.add(term));
}

/// The term once for each maximal type of the first node that has several; none if no node has.
std::vector<Term> split_maximal(const Hierarchy& hierarchy, const Term& term) {
  for (std::size_t index = 0; index < term.size(); ++index) {
    const TypeSet types = term[index].types;
    if (is_variable(types) || std::has_single_bit(types) || hierarchy.maximal(types).size() == 1) {
      continue;
    }
    std::vector<Term> parts;
    for (const TypeId type : hierarchy.maximal(types)) {
      parts.push_back(narrowed(hierarchy, term, index, hierarchy.below(type)));
    }
    return parts;
  }
  return {};
}

/// Smaller terms that together denote the same; none if every node has just one type. A variable
/// can be an atom that nothing names, which only a variable covers; so it is split only to set
/// apart the `excluded` types, which some such variable cannot have.
std::vector<Term> split(const Hierarchy& hierarchy, const Term& term, TypeSet excluded) {
  std::vector<Term> parts = split_maximal(hierarchy, term);
  for (std::size_t index = 0; parts.empty() && index < term.size(); ++index) {
    const TypeSet types = term[index].types;
    if (is_variable(types) && (types & excluded) != 0) {
      parts = {narrowed(hierarchy, term, index, ~excluded),
               narrowed(hierarchy, term, index, excluded)};
    } else if (!is_variable(types) && !std::has_single_bit(types)) {
      const TypeSet top = only(hierarchy.maximal(types)[0]);
      parts = {narrowed(hierarchy, term, index, ~top), narrowed(hierarchy, term, index, top)};
    }
  }
  return parts;
}

TypeSet excluded_from_variables(const Terms& terms) {
  TypeSet excluded = 0;
  for (const Term& term : terms) {
    for (const Node& node : term) {
      excluded |= is_variable(node.types) ? ~node.types : 0;
    }
  }
  return excluded;
}

Term top_of(const Hierarchy& hierarchy, Term reading) {
  for (Node& node : reading) {
    node.types = is_variable(node.types) ? kAnything : only(hierarchy.maximal(node.types)[0]);
  }
  Graph graph(hierarchy);
  Term top = graph.term(graph.add(reading));
  // Only now, or the graph would take all variables for one atom.
  for (Node& node : top) {
    node.types = is_variable(node.types) ? kUnnamed : node.types;
  }
  return top;
}

bool subsumes(const Term& general, const Term& specific) {
  // A node comes after its values, so going backwards its image is known when it is reached.
  std::vector<NodeId> images(general.size() + 1);
  images.back() = static_cast<NodeId>(specific.size());
  for (std::size_t node = general.size(); node > 0; --node) {
    const Node& from = general[node - 1];
    const Node& to = specific[images[node] - 1];
    if (!within(to.types, from.types)) {
      return false;
    }
    for (FeatureId feature = 0; feature < kMaxFeatures; ++feature) {
      if (from.values[feature] == 0) {
        continue;
      }
      NodeId& image = images[from.values[feature]];
      if (image != 0 && image != to.values[feature]) {
        return false;
      }
      image = to.values[feature];
    }
  }
  return true;
}

void push_parts(std::vector<Term>& stack, const std::vector<Term>& parts, std::size_t& splits) {
  if (++splits > kMaxSplits) {
    throw Unknown{};
  }
  stack.insert(stack.end(), parts.begin(), parts.end());
}

Term pop(std::vector<Term>& stack) {
  Term term = std::move(stack.back());
  stack.pop_back();
  return term;
}

std::string print_types(const Model& model, TypeSet types) {
  std::string text;
  for (TypeId type = 0; type < model.types.size(); ++type) {
    if (within(only(type), types)) {
      text += (text.empty() ? "" : "|") + (type == kPair ? "list" : model.types[type].name);
    }
  }
  return text;
}

/// Shared nodes get a tag, unless they are plain atoms.
std::string print_node(const Model& model, const Term& term, NodeId id, std::vector<NodeId>& tags) {
  const Node& node = term[id - 1];
  std::ptrdiff_t uses = 0;
  for (const Node& other : term) {
    uses += std::ranges::count(other.values, id);
  }
  const bool is_atom = std::has_single_bit(node.types) && node == Node{node.types};
  std::string tag;
  if (uses > 1 && !is_atom) {
    const auto seen = std::ranges::find(tags, id);
    tag = "#" + std::to_string(seen - tags.begin() + 1);
    if (seen != tags.end()) {
      return tag;
    }
    tags.push_back(id);
  }
  if (node.types == kAnything) {
    return tag.empty() ? "_" : tag;
  }
  if (is_variable(node.types)) {
    return tag + "~" + print_types(model, ~node.types);
  }
  std::string pairs;
  for (FeatureId feature = 0; feature < kMaxFeatures; ++feature) {
    const NodeId value = node.values[feature];
    const std::string text = value == 0 ? "_" : print_node(model, term, value, tags);
    pairs += text == "_" ? "" : " " + model.features[feature] + ": " + text;
  }
  const std::string types = print_types(model, node.types);
  return (tag.empty() ? "" : tag + "=") +
         (node == Node{node.types} ? types : "[" + types + pairs + "]");
}

}  // namespace

Terms readings_of(const Hierarchy& hierarchy, const Terms& terms) {
  Terms readings;
  std::size_t splits = 0;
  for (std::vector<Term> stack(terms.begin(), terms.end()); !stack.empty();) {
    Term term = pop(stack);
    const std::vector<Term> parts = split_maximal(hierarchy, term);
    if (parts.empty()) {
      readings.insert(std::move(term));
    } else {
      push_parts(stack, parts, splits);
    }
  }
  return readings;
}

std::optional<Term> uncovered(const Hierarchy& hierarchy, const Terms& terms, const Terms& cover) {
  const TypeSet excluded = excluded_from_variables(cover);
  std::size_t splits = 0;
  for (std::vector<Term> stack(terms.begin(), terms.end()); !stack.empty();) {
    Term term = pop(stack);
    if (cover.contains(term) ||
        std::ranges::any_of(cover, [&](const Term& other) { return subsumes(other, term); })) {
      continue;
    }
    const std::vector<Term> parts = split(hierarchy, term, excluded);
    if (parts.empty()) {
      return term;
    }
    push_parts(stack, parts, splits);
  }
  return std::nullopt;
}

std::optional<Term> uncovered_at_top(const Hierarchy& hierarchy, const Terms& terms,
                                     const Terms& cover) {
  for (const Term& reading : readings_of(hierarchy, terms)) {
    const Term top = top_of(hierarchy, reading);
    if (std::ranges::none_of(cover, [&](const Term& other) { return subsumes(other, top); })) {
      return reading;
    }
  }
  return std::nullopt;
}

std::string print(const Model& model, const Term& term) {
  std::vector<NodeId> tags;
  return print_node(model, term, static_cast<NodeId>(term.size()), tags);
}

std::string print(const Model& model, const Terms& terms) {
  std::set<std::string> sorted;
  for (const Term& term : terms) {
    sorted.insert(print(model, term));
  }
  std::string text;
  for (const std::string& line : sorted) {
    text += (text.empty() ? "" : "; ") + line;
  }
  return text;
}

}  // namespace oracle
