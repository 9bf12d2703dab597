#include "runtime/graphs/tops.hpp"

#include <algorithm>

namespace ffddm::graphs {
namespace {

/// Whether another place of the rule has its mother or one of its daughters.
bool shares_a_root(std::span<const Cell> rule) {
  for (std::uint32_t root = 1; root <= width_of(rule.front()); ++root) {
    const auto is_other_use = [&](const Cell& cell) {
      return is_pointer(cell) && &cell != &rule[root] && follow(&cell) == follow(&rule[root]);
    };
    if (is_pointer(rule[root]) && std::ranges::any_of(rule, is_other_use)) {
      return true;
    }
  }
  return false;
}

}  // namespace

void Tops::study(std::span<Value> rules) {
  const Values& values = work_.values();
  for (const Value rule : rules) {
    for (std::uint32_t i = 1; i < width_of(values[rule].front()); ++i) {
      const SortId sort = sort_in(*values.argument(values[rule].data(), i));
      if (work_.sorts().outline(sort).tops.size() > 1) {
        return;
      }
      if (std::ranges::count(daughter_sorts_, sort) == 0) {
        daughter_sorts_.push_back(sort);
      }
    }
  }
  is_on_ = true;
  std::vector<Value> simpler(rules.size());
  // Each rule is done again if a feature has been added since.
  for (std::size_t next = 0, unchanged = 0; unchanged < rules.size(); ++next) {
    const std::size_t rule = next % rules.size();
    const std::size_t known = asked_.size();
    if ((simpler[rule] = simplify(rules[rule])) == kClash) {
      is_on_ = false;
      return;
    }
    unchanged = asked_.size() == known ? unchanged + 1 : 0;
    if (unchanged == 0) {
      shapes_.clear();
    }
  }
  std::ranges::copy(simpler, rules.begin());
}

const Tops::Shape& Tops::shape_of(SortId sort) {
  const auto [known, is_new] = shapes_.try_emplace(sort);
  Shape& shape = known.value();
  SortTable& sorts = work_.sorts();
  if (!is_new || sorts.outline(sort).tops.size() != 1) {
    return shape;
  }
  std::vector<bool> fits;
  for (const SortId daughter : daughter_sorts_) {
    const SortId both = sorts.meet(sort, daughter);
    if (both != sort && both != kNo<SortId>) {
      return shape;
    }
    fits.push_back(both == sort);
  }
  shape.stand_in = stand_ins_.try_emplace(std::move(fits), sort).first->second;
  for (const SymbolId feature : sorts.outline(sort).features) {
    shape.is_asked.push_back(asked_.contains(feature));
  }
  return shape;
}

void Tops::trim(Place root) {
  if (!is_on_) {
    return;
  }
  const Shape& shape = shape_of(sort_in(work_[root]));
  for (std::uint32_t i = 0; i < std::min<std::size_t>(shape.is_asked.size(), width_of(work_[root]));
       ++i) {
    work_[root + 1 + i] = shape.is_asked[i] ? work_[root + 1 + i] : kAnyValue;
  }
}

void Tops::generalise(Place root) {
  if (const SortId sort = is_on_ ? shape_of(sort_in(work_[root])).stand_in : kNo<SortId>;
      sort != kNo<SortId>) {
    work_[root] = node_cell(sort, width_of(work_[root]));
  }
}

Value Tops::simplify(Value rule) {
  const std::uint32_t roots = width_of(work_.values()[rule].front());
  if (roots > 0) {
    const Workspace::Scope scope(work_);
    const Place tuple = work_.load(rule);
    trim(work_.open(tuple + 1));
    rule = work_.freeze(tuple);
  }
  if (shares_a_root(work_.values()[rule])) {
    return kClash;
  }
  for (std::uint32_t daughter = 1; daughter < roots; ++daughter) {
    rule = simplify_daughter(rule, daughter);
  }
  return rule;
}

Value Tops::simplify_daughter(Value rule, std::uint32_t daughter) {
  const Cell* const node = work_.values().argument(work_.values()[rule].data(), daughter);
  const auto feature_at = [&](std::uint32_t i) {
    return work_.sorts().feature_at(sort_in(*node), i);
  };
  std::vector<std::uint32_t> unasked;
  for (std::uint32_t i = 0; i < width_of(*node); ++i) {
    if (node[1 + i] != kAnyValue && !asked_.contains(feature_at(i))) {
      unasked.push_back(i);
    }
  }
  if (unasked.empty()) {
    return rule;
  }
  if (const Value bare = without(rule, daughter, unasked); completed(bare, daughter) == rule) {
    return bare;
  }
  Value simpler = rule;
  for (const std::uint32_t i : unasked) {
    if (const Value bare = without(simpler, daughter, {&i, 1}); completed(bare, daughter) == rule) {
      simpler = bare;
    } else {
      asked_.insert(feature_at(i));
    }
  }
  return simpler;
}

Value Tops::without(Value rule, std::uint32_t daughter, std::span<const std::uint32_t> arguments) {
  const Workspace::Scope scope(work_);
  const Place tuple = work_.load(rule);
  const Place node = work_.open(tuple + 1 + daughter);
  for (const std::uint32_t i : arguments) {
    if (i < width_of(work_[node])) {
      work_[node + 1 + i] = kAnyValue;
    }
  }
  return work_.freeze(tuple);
}

Value Tops::completed(Value rule, std::uint32_t daughter) {
  const Workspace::Scope scope(work_);
  const Place tuple = work_.load(rule);
  const Place node = work_.open(tuple + 1 + daughter);
  const SortId sort = sort_in(work_[node]);
  const Value constraints = importer_.constraints_of(sort);
  if (constraints == kClash) {
    return kClash;
  }
  const Place certain = work_.load(constraints);
  for (std::uint32_t i = 0; i < width_of(work_[certain]); ++i) {
    if (importer_.is_dropped(work_.sorts().feature_at(sort, i))) {
      work_[certain + 1 + i] = kAnyValue;
    }
  }
  return work_.unify(node, certain) && work_.settle() && work_.is_finite(tuple)
             ? work_.freeze(tuple)
             : kClash;
}

}  // namespace ffddm::graphs
