#include "src/readers/patr/types.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <utility>

namespace ffddm::patr {
namespace {

constexpr InferredTypes::PlaceId kSigns{0};
/// A type of this many features is narrow, whatever it is made of.
constexpr std::size_t kNarrow = 8;
constexpr std::size_t kMaxTypesTried = 8;
/// docs/patr.md states it.
constexpr std::size_t kMostForShortcut = 16;

}  // namespace

InferredTypes::InferredTypes(std::span<const Form> forms) {
  make(forms.front().name.at);
  for (const Form& form : forms) {
    if (form.kind == syntax::Kind::macro && form.variables.size() == 1) {
      templates_.emplace(form.name.id, make(form.name.at));
    }
  }
  for (const Form& form : forms) {
    add_conditions(form);
    add_closings(form);
  }
  // A template that nothing uses yet is most likely meant for words.
  for (const Form& form : forms) {
    if (form.kind == syntax::Kind::macro && !called_.contains(form.name.id)) {
      merge(kSigns, place_of(form));
    }
  }
  for (bool has_merged = true; std::exchange(has_merged, false);) {
    for (const Form& form : forms) {
      has_merged |= add_shortcuts(form);
    }
  }
  assign_types();
}

InferredTypes::PlaceId InferredTypes::place_of(const Form& form) const {
  const bool is_template = form.kind == syntax::Kind::macro && templates_.contains(form.name.id);
  return is_template ? templates_.at(form.name.id) : kSigns;
}

void InferredTypes::merge(PlaceId left, PlaceId right) {
  places_.unify(left, right, [](const Place& /*kept*/, const Place& /*gone*/) { return true; });
}

InferredTypes::PlaceId InferredTypes::reach(const Form& form, const Path& path, Roots& references,
                                            Location where) {
  if (path.is_reference && !references.contains(path.root)) {
    references.emplace(path.root, make(where));
  }
  PlaceId place = path.is_reference ? references.at(path.root) : place_of(form);
  for (const NameId feature : path.features) {
    place = places_.reach(place, feature, {where, kNoType});
  }
  return place;
}

void InferredTypes::add_conditions(const Form& form) {
  Roots references;
  for_each_condition(form.conditions, [&](const Condition& condition) {
    if (condition.paths.empty()) {
      return;
    }
    const PlaceId place = reach(form, condition.paths.front(), references, condition.at);
    if (condition.kind == Condition::Kind::same) {
      merge(place, reach(form, condition.paths.back(), references, condition.at));
    } else if (condition.kind == Condition::Kind::call && condition.paths.size() == 1) {
      called_.insert(condition.names.front());
      merge(place, templates_.at(condition.names.front()));
    }
  });
}

void InferredTypes::add_closings(const Form& form) {
  Roots none;
  for (const Closing& closing : form.closings) {
    const PlaceId place = reach(form, closing.left, none, closing.at);
    if (closing.test) {
      add_test(*closing.test, place);
    } else if (closing.source) {
      merge(place, reach(form, *closing.source, none, closing.at));
    }
  }
}

void InferredTypes::add_test(const Test& test, PlaceId place) {
  if (test.kind == syntax::Kind::pair) {
    place = places_.reach(place, test.name, {test.at, kNoType});
  }
  for (const Test& part : test.parts) {
    add_test(part, place);
  }
}

// A priority union stops at a value on its way that is no structure, and puts its source there.
// That is seldom meant, so it may not make large types one.
bool InferredTypes::add_shortcuts(const Form& form) {
  bool has_merged = false;
  Roots none;
  for (const Closing& closing : form.closings) {
    const PlaceId target = reach(form, closing.left, none, closing.at);
    for (Path part = closing.left; closing.source && !places_[target].arcs.empty() &&
                                   part.features.size() > closing.sure_steps + 1;) {
      part.features.pop_back();
      const PlaceId place = reach(form, part, none, closing.at);
      if (places_.find(place) != places_.find(target) &&
          places_[place].arcs.size() + places_[target].arcs.size() <= kMostForShortcut) {
        merge(place, target);
        has_merged = true;
      }
    }
  }
  return has_merged;
}

// Breadth first, so that a type is named after the shortest path to it.
void InferredTypes::assign_types() {
  for (std::deque<std::pair<NameId, PlaceId>> queue{{kNo<NameId>, kSigns}}; !queue.empty();
       queue.pop_front()) {
    auto& place = places_[queue.front().second];
    if (place.type == kNoType && !place.arcs.empty()) {
      std::ranges::sort(place.arcs);
      place.type = type_for(place.arcs, queue.front().first, place.at);
      queue.insert(queue.end(), place.arcs.begin(), place.arcs.end());
    }
  }
}

// Places that never meet may still share a type, if they have much in common: a subject's `agr`
// and an object's, say. Then their features need no word of which type is meant.
std::size_t InferredTypes::type_for(const std::vector<untyped::Arc>& arcs, NameId namesake,
                                    Location at) {
  std::vector<NameId> features;
  std::vector<std::size_t> candidates;
  for (const auto& arc : arcs) {
    features.push_back(arc.first);
    const std::vector<std::size_t>& holders = holders_[arc.first];
    std::copy_n(holders.rbegin(), std::min(holders.size(), kMaxTypesTried - candidates.size()),
                std::back_inserter(candidates));
  }
  const auto missing_from = [&](std::size_t type) {
    std::vector<NameId> missing;
    std::ranges::set_difference(features, types_[type].features, std::back_inserter(missing));
    return missing;
  };
  const auto fit = std::ranges::find_if(candidates, [&](std::size_t type) {
    const std::size_t own = types_[type].features.size();
    const std::size_t both = own + missing_from(type).size();
    return both <= std::max(kNarrow, 3 * std::min(own, features.size()) / 2);
  });
  const std::size_t type = fit == candidates.end() ? types_.size() : *fit;
  if (type == types_.size()) {
    types_.push_back({namesake, at});
  }
  for (const NameId feature : missing_from(type)) {
    holders_[feature].push_back(type);
    types_[type].features.push_back(feature);
  }
  std::ranges::sort(types_[type].features);
  return type;
}

}  // namespace ffddm::patr
