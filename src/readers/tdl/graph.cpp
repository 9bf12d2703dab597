#include "src/readers/tdl/graph.hpp"

#include <fmt/format.h>

#include "runtime/base/watch.hpp"

namespace ffddm::tdl {

void Graph::clear(Type type, Location at) {
  Watch::check();
  values_.assign(1, {type, at});
  arcs_.clear();
}

Graph::Id Graph::resolve(Id value) const {
  while (values_[value].joined != kNone) {
    value = values_[value].joined;
  }
  return value;
}

Graph::Id Graph::filler(Id value, NameId feature) const {
  for (std::uint32_t arc = (*this)[value].first_arc; arc != kNone; arc = arcs_[arc].next) {
    if (arcs_[arc].feature == feature) {
      return resolve(arcs_[arc].filler);
    }
  }
  return kNone;
}

void Graph::add(const Part& part, Id value, const std::function<bool(const Fact&)>& is_wanted) {
  by_number_.assign(1, value);
  if (!by_tag_.empty()) {
    by_tag_.clear();
  }
  for (const Fact& fact : grammar_.facts_of(part)) {
    const bool is_left_out =
        by_number_[fact.value] == kNone || (fact.value == 0 && is_wanted && !is_wanted(fact));
    const Id subject = by_number_[fact.value];
    if (fact.kind == Fact::Kind::feature) {
      by_number_.push_back(is_left_out ? kNone : follow(subject, fact.name, fact.at));
    } else if (is_left_out) {
      continue;
    } else if (fact.kind == Fact::Kind::type) {
      narrow(subject, *types_.find(fact.name), fact.at);
    } else if (fact.kind == Fact::Kind::string) {
      set_string(subject, fact.name, fact.at);
    } else {
      values_[resolve(subject)].tag = fact.name;
      join(by_tag_.try_emplace(fact.name, subject).first->second, subject, fact.at);
    }
  }
}

void Graph::load(const Definition& instance, const std::function<bool(const Fact&)>& is_wanted) {
  clear(kTop, instance.at());
  for (const Part& part : instance.parts) {
    add(part, kRoot, is_wanted);
  }
}

void Graph::add_inherited(Id value) {
  for (const Type type : types_.ancestors((*this)[value].type)) {
    if (const Definition* const definition = types_.definition(type)) {
      for (const Part& part : definition->parts) {
        add(part, value);
      }
    }
  }
}

void Graph::append(Id value, Arc arc) {
  std::uint32_t* next = &values_[value].first_arc;
  while (*next != kNone) {
    next = &arcs_[*next].next;
  }
  *next = static_cast<std::uint32_t>(arcs_.size());
  arcs_.push_back(arc);
}

Graph::Id Graph::follow(Id value, NameId feature, Location at) {
  if (const Id known = filler(value, feature); known != kNone) {
    return known;
  }
  const Feature& record = *types_.feature(feature);
  narrow(value, record.owner, at, feature);
  append(resolve(value), {feature, size(), at});
  values_.push_back({record.value, record.at});
  return size() - 1;
}

void Graph::narrow(Id value, Type type, Location at, NameId feature) {
  Value& record = values_[resolve(value)];
  const std::optional<Type> meet = types_.meet(record.type, type);
  if (meet && *meet != record.type) {
    record.type = *meet;
    record.at = at;
  }
  if (meet) {
    return;
  }
  const auto describe = [&](Type each) {
    return each == types_.of_strings() ? std::string("a string") : names_.quoted(types_.name(each));
  };
  throw IllFormed{
      at,
      feature != kNo<NameId>
          ? fmt::format("the feature {} belongs to {}, but this value is {}",
                        names_.quoted(feature), describe(type), describe(record.type))
          : fmt::format("this value cannot be both {} and {}", describe(type),
                        describe(record.type)),
      {{record.at, fmt::format("it must be {} because of this", describe(record.type))}}};
}

void Graph::set_string(Id value, NameId string, Location at) {
  narrow(value, types_.of_strings(), at);
  Value& record = values_[resolve(value)];
  if (record.string != kNo<NameId> && record.string != string) {
    throw IllFormed{at,
                    fmt::format("this value cannot be both the string {} and the string {}",
                                names_.quoted(string), names_.quoted(record.string)),
                    {{record.at, "the other is here"}}};
  }
  record.string = string;
}

// The older of two values stays, so that the root is always itself.
void Graph::join(Id left, Id right, Location at) {
  for (std::vector<std::pair<Id, Id>> pending{{left, right}}; !pending.empty();) {
    const Id kept = std::min(resolve(pending.back().first), resolve(pending.back().second));
    const Id other = std::max(resolve(pending.back().first), resolve(pending.back().second));
    pending.pop_back();
    if (kept == other) {
      continue;
    }
    const Value old = values_[other];
    narrow(kept, old.type, types_.meet(values_[kept].type, old.type) ? old.at : at);
    if (old.string != kNo<NameId>) {
      set_string(kept, old.string, old.at);
    }
    values_[kept].tag = values_[kept].tag == kNo<NameId> ? old.tag : values_[kept].tag;
    values_[other].joined = kept;
    for (std::uint32_t arc = old.first_arc; arc != kNone; arc = arcs_[arc].next) {
      if (const Id known = filler(kept, arcs_[arc].feature); known != kNone) {
        pending.emplace_back(known, arcs_[arc].filler);
      } else {
        append(kept, {arcs_[arc].feature, arcs_[arc].filler, arcs_[arc].at});
      }
    }
  }
}

}  // namespace ffddm::tdl
