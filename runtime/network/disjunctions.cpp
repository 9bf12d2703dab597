#include "runtime/network/disjunctions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "runtime/network/limits.hpp"

namespace ffddm {
namespace {

void check_depth(std::size_t depth) {
  if (depth > network::kMaxDepth) {
    throw LimitError(fmt::format("a value is nested more than {} deep", network::kMaxDepth));
  }
}

class Narrowing {
 public:
  Narrowing(const PackedStructure::Disjunctions& disjunctions,
            const PackedStructure::Disjunctions::Domains& domains)
      : disjunctions_(disjunctions), domains_(domains) {}

  Value copy(const Value& value) {
    if (value.kind == Value::Kind::reference) {
      return {.kind = value.kind, .tag = tags_.at(&disjunctions_.target_of(value))};
    }
    Value result = value.kind == Value::Kind::choice ? copy_choice(value) : copy_parts(value);
    if (value.tag != 0) {
      // A disjunction and the one alternative that is left of it are now one value, with one tag.
      tags_[&value] = result.tag = result.tag != 0 ? result.tag : value.tag;
    }
    return result;
  }

 private:
  Value copy_choice(const Value& choice) {
    Value result{.kind = Value::Kind::choice};
    for (const std::size_t position : domains_(disjunctions_.point_of(choice))) {
      if (position < choice.items.size()) {
        result.items.push_back(copy(choice.items[position]));
      }
    }
    return result.items.size() == 1 ? std::move(result.items.front()) : std::move(result);
  }

  Value copy_parts(const Value& value) {
    Value result{.kind = value.kind, .name = value.name, .types = value.types, .open = value.open};
    for (const Feature& feature : value.features) {
      result.features.push_back({feature.name, copy(feature.value)});
    }
    for (const Value& item : value.items) {
      result.items.push_back(copy(item));
    }
    return result;
  }

  const PackedStructure::Disjunctions& disjunctions_;
  const PackedStructure::Disjunctions::Domains& domains_;
  std::unordered_map<const Value*, std::uint32_t> tags_;
};

}  // namespace

struct PackedStructure::Disjunctions::Scan {
  Network& network;
  /// By tag: the values that are finished, and not in an alternative that is.
  std::unordered_map<std::uint32_t, Visible> visible;
  /// The keys of `visible`, in the order added.
  std::vector<std::uint32_t> tags;
};

PackedStructure::Disjunctions::Disjunctions(Value root, Network& network) : root_(std::move(root)) {
  Scan state{network};
  scan(root_, std::nullopt, 0, state);
}

std::size_t PackedStructure::Disjunctions::scan(const Value& value,
                                                std::optional<Enclosing> enclosing,
                                                std::size_t depth, Scan& state) {
  check_depth(depth);
  if (value.kind == Value::Kind::reference) {
    const auto found = state.visible.find(value.tag);
    if (found == state.visible.end()) {
      throw std::invalid_argument(fmt::format("no whole value before #{} has that tag", value.tag));
    }
    check_depth(depth + found->second.height);
    targets_[&value] = found->second.value;
    return found->second.height;
  }
  std::size_t height = 0;
  if (value.kind == Value::Kind::choice) {
    height = scan_choice(value, enclosing, depth, state);
  } else {
    for (const Feature& feature : value.features) {
      height = std::max(height, 1 + scan(feature.value, enclosing, depth + 1, state));
    }
    for (const Value& item : value.items) {
      height = std::max(height, 1 + scan(item, enclosing, depth + 1, state));
    }
  }
  if (value.tag != 0) {
    if (!state.visible.emplace(value.tag, Visible{&value, height}).second) {
      throw std::invalid_argument(fmt::format("two values have the tag #{}", value.tag));
    }
    state.tags.push_back(value.tag);
  }
  return height;
}

std::size_t PackedStructure::Disjunctions::scan_choice(const Value& choice,
                                                       std::optional<Enclosing> enclosing,
                                                       std::size_t depth, Scan& state) {
  const std::size_t unused = choice.items.size();
  const ChoicePoint point = state.network.add_choice_point(unused + (enclosing ? 1 : 0));
  points_[&choice] = point;
  if (enclosing) {
    state.network.add({enclosing->point, point}, [&](std::span<const std::size_t> values) {
      return (values[0] == enclosing->alternative) == (values[1] != unused);
    });
  }
  std::size_t height = 0;
  const std::size_t outer_tags = state.tags.size();
  for (std::size_t i = 0; i < choice.items.size(); ++i) {
    height = std::max(height, 1 + scan(choice.items[i], Enclosing{point, i}, depth + 1, state));
    for (; state.tags.size() > outer_tags; state.tags.pop_back()) {
      state.visible.erase(state.tags.back());
    }
  }
  return height;
}

Value PackedStructure::Disjunctions::narrowed(const Domains& domains) const {
  return Narrowing(*this, domains).copy(root_);
}

}  // namespace ffddm
