#include "src/readers/nltk/supply.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "runtime/program/reserved.hpp"

namespace ffddm::nltk {
namespace {

constexpr std::size_t kMaxValues = 200;
/// Rules that take structures apart make ever longer paths.
constexpr std::size_t kMaxPath = 8;
constexpr std::size_t kMaxNodes = 20'000;

auto state_of(const Supply& supply) {
  return std::tuple(supply.values.size(), supply.is_varied, supply.has_structures, supply.has_terms,
                    supply.may_be_open, supply.is_entangled, supply.is_shared);
}

void add_value(Supply& supply, const std::string& text, const Value* value) {
  if (supply.values.size() < kMaxValues) {
    supply.values.try_emplace(text, value);
  } else if (!supply.values.contains(text)) {
    supply.is_varied = true;
  }
}

/// All but whether it may be open.
void absorb(Supply& supply, const Supply& more) {
  supply.is_varied |= more.is_varied;
  supply.has_structures |= more.has_structures;
  supply.has_terms |= more.has_terms;
  supply.is_shared |= more.is_entangled || more.is_shared;
  supply.is_entangled |= more.is_entangled && more.may_be_open;
  for (const auto& [text, value] : more.values) {
    add_value(supply, text, value);
  }
}

}  // namespace

Supplies::Supplies(Grammar& grammar)
    : grammar_(grammar), presence_(grammar.tree.intern("(feature)")) {
  for (Production& production : grammar.productions) {
    if (!production.is_dropped) {
      by_mother_[category_of(production.mother)].push_back(&production);
    }
  }
}

Supply Supplies::at(const Production& production, std::span<const Position> positions) {
  Supply supply{.may_be_open = true};
  for (const Position& position : positions) {
    const Node& node = node_at(production, position);
    settle();
    absorb(supply, node.supply);
    supply.may_be_open &= node.supply.may_be_open;
  }
  return supply;
}

Position Supplies::presence_of(Position position, NameId feature) const {
  position.path.insert(position.path.end(), {feature, presence_});
  return position;
}

Supplies::Node& Supplies::node_at(const Production& production, const Position& position) {
  const Place place{category_of(production.daughters[position.daughter]), position.path};
  const auto [entry, is_new] = nodes_.try_emplace(place, Node{place});
  if (is_new) {
    unsettled_.push_back(&entry->second);
  }
  return entry->second;
}

void Supplies::explore(Node& node) {
  if (node.place.second.size() > kMaxPath || nodes_.size() > kMaxNodes) {
    node.supply.may_be_open = node.supply.is_entangled = true;
    return;
  }
  for (Production* production : by_mother_[node.place.first]) {
    node.sources.push_back(trace(*production, node));
  }
}

Supplies::Source Supplies::trace(Production& production, Node& node) {
  Source source{&production};
  std::span<const NameId> path = node.place.second;
  const Value* value = &production.mother;
  const auto asks_presence = [&] { return !path.empty() && path.front() == presence_; };
  for (; value != nullptr && !value->is_variable() && !path.empty() && !asks_presence();
       path = path.subspan(1)) {
    value = value->has_features() ? value->find(path.front()) : nullptr;
  }
  if (production.has_tags()) {
    node.supply.may_be_open = node.supply.is_entangled = true;
  }
  if (value != nullptr && asks_presence()) {
    source.has_value = true;
    add_value(node.supply, "", &production.mother);
  } else if (value != nullptr && value->is_variable()) {
    node.supply.is_entangled |= count_uses(production.mother, value->name) > 1;
    source.positions = production.positions_of(value->name);
    for (Position& position : source.positions) {
      position.path.insert(position.path.end(), path.begin(), path.end());
      source.nodes.push_back(&node_at(production, position));
    }
  } else if (value != nullptr) {
    source.has_value = true;
    node.supply.has_structures |= value->has_features();
    if (value->kind == Kind::term) {
      node.supply.has_terms = true;
    } else {
      add_value(node.supply, grammar_.text_of(*value), value);
    }
  }
  return source;
}

// The least fixed point over the new nodes. The older ones do not depend on them.
void Supplies::settle() {
  // NOLINTNEXTLINE(modernize-loop-convert): exploring a node adds others.
  for (std::size_t i = 0; i < unsettled_.size(); ++i) {
    explore(*unsettled_[i]);
  }
  for (bool has_changed = !unsettled_.empty(); std::exchange(has_changed, false);) {
    std::for_each(unsettled_.rbegin(), unsettled_.rend(), [&](Node* node) {
      const auto before = state_of(node->supply);
      for (const Source& source : node->sources) {
        bool may_be_open = !source.has_value;
        for (const Node* below : source.nodes) {
          absorb(node->supply, below->supply);
          may_be_open &= below->supply.may_be_open;
        }
        node->supply.may_be_open |= may_be_open;
      }
      has_changed |= state_of(node->supply) != before;
    });
  }
  unsettled_.clear();
}

// No feature of an NLTK grammar has a hyphen, and no variable a full stop.
std::string Supplies::feature_for(std::span<const NameId> path) const {
  std::string name(reserved::kAddedPrefix);
  for (const NameId feature : path) {
    if (feature == presence_) {
      return name + "present";
    }
    name.append(grammar_.tree.text(feature)) += '-';
  }
  return name + "known";
}

NameId Supplies::variable_for(const Position& position) const {
  return grammar_.tree.intern(
      fmt::format("{}.{}", feature_for(position.path), position.daughter + 1));
}

Restriction Supplies::is_known(Production& production, const Position& position, bool truth) {
  if (asked_.emplace(&production, position).second) {
    unrecorded_.emplace_back(&production, position);
  }
  return {variable_for(position), {grammar_.boolean(truth, production.mother.at)}};
}

void Supplies::record() {
  for (; !unrecorded_.empty(); unrecorded_.pop_front()) {
    const auto& [production, position] = unrecorded_.front();
    Value& daughter = production->daughters[position.daughter];
    daughter.parts.push_back({.kind = Kind::variable,
                              .at = daughter.at,
                              .name = variable_for(position),
                              .feature = grammar_.tree.intern(feature_for(position.path))});
    if (Node& node = node_at(*production, position); !std::exchange(node.is_recorded, true)) {
      for (const Source& source : node.sources) {
        record(node, source);
      }
    }
  }
}

// The mother's value is known if that of some daughter is.
void Supplies::record(const Node& node, const Source& source) {
  Production& production = *source.production;
  if (production.is_dropped) {
    return;
  }
  const Location at = production.mother.at;
  bool is_certain = source.has_value;
  std::vector<Position> doubtful;
  for (std::size_t i = 0; i < source.nodes.size(); ++i) {
    is_certain |= !source.nodes[i]->supply.may_be_open;
    if (source.nodes[i]->supply.may_be_known()) {
      doubtful.push_back(source.positions[i]);
    }
  }
  const NameId feature = grammar_.tree.intern(feature_for(node.place.second));
  Value flag = grammar_.boolean(is_certain, at);
  if (!is_certain && doubtful.size() == 1) {
    flag = {Kind::variable, at, is_known(production, doubtful.front(), true).variable};
  } else if (!is_certain && !doubtful.empty()) {
    flag = {Kind::variable, at, grammar_.tree.intern(feature_for(node.place.second) + ".0")};
    Guard guard{{{flag.name, {grammar_.boolean(false, at)}}}};
    for (const Position& position : doubtful) {
      guard.front().push_back(is_known(production, position, false));
      guard.push_back(
          {{flag.name, {grammar_.boolean(true, at)}}, is_known(production, position, true)});
    }
    production.guards.push_back(std::move(guard));
  }
  flag.feature = feature;
  production.mother.parts.push_back(std::move(flag));
}

}  // namespace ffddm::nltk
