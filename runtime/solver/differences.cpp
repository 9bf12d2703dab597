#include "runtime/solver/differences.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/base/watch.hpp"

namespace ffddm {

const TypeSystem& Differences::types() {
  return types_ ? *types_ : types_.emplace(database_.program());
}

const std::vector<Cell>& Differences::cases_of(Cell domain) {
  const auto [known, is_new] = cases_.try_emplace(domain);
  if (is_new) {
    const std::vector<Cell> general = types().most_general(domain, heap_.domains());
    const bool has_no_subtypes = general.size() == heap_.domains().atoms(domain).size();
    for (const Cell atom : general) {
      known.value().push_back(has_no_subtypes ? atom
                                              : types().below(atom, domain, heap_.domains()));
    }
  }
  return known->second;
}

bool Differences::is_flat(Cell domain) {
  return cases_of(domain).size() == heap_.domains().atoms(domain).size();
}

const std::vector<bool>& Differences::used_arguments(Cell sort) {
  const auto [known, is_new] = used_.try_emplace(sort, 1, true);
  if (is_new) {
    std::vector<Cell> atoms;
    heap_.domains().append_atoms(sort, atoms);
    std::vector<bool>& used = known.value();
    for (const Cell atom : atoms) {
      for (const Slot& slot : types().slots_of(atom)) {
        used.resize(std::max<std::size_t>(used.size(), slot.argument + 1));
        used[slot.argument] = true;
      }
    }
  }
  return known->second;
}

Addresses Differences::arguments_of(Address goal) const {
  Addresses arguments(heap_.goal(goal).arity());
  std::iota(arguments.begin(), arguments.end(), heap_.arguments_of(goal));
  return arguments;
}

Addresses Differences::live_variables(Addresses terms) {
  Addresses variables;
  live_.reset(heap_.size());
  opaque_.reset();
  marked_.clear();
  while (!terms.empty()) {
    const Address at = heap_.resolve(terms.back());
    terms.pop_back();
    const Cell cell = heap_[at];
    if (is_atom(cell) || live_.has(at)) {
      continue;
    }
    live_.set(at, 0);
    if (is_variable(cell)) {
      variables.push_back(at);
    } else if (is_opaque(cell)) {
      opaque_ = at;
    } else {
      if (heap_.sorts().has_mark(cell)) {
        marked_.push_back(at);
      }
      const Cell sort = heap_.sorts().is_sorted(cell) ? heap_.term(at + 1).cell() : kUnbound;
      const auto* used = is_atom(sort) || is_domain(sort) ? &used_arguments(sort) : nullptr;
      for (std::uint32_t i = 0; i < arity_of(cell); ++i) {
        if (used == nullptr || (i < used->size() && (*used)[i])) {
          terms.push_back(at + 1 + i);
        }
      }
    }
  }
  return variables;
}

void Differences::for_each_match(Address goal, std::span<const Block> clauses,
                                 const std::function<void()>& visit) {
  for (const Block clause : clauses) {
    const Trial trial(heap_);
    const Heap::Instance copy = heap_.load(clause);
    if (heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count)) {
      Addresses body;
      copy.append_goals(body);
      std::ranges::reverse(body);
      solve(std::move(body), visit);
    }
  }
}

// The last goal is the next. Only a goal with several clauses takes the stack.
void Differences::solve(Addresses goals, const std::function<void()>& visit) {
  while (!goals.empty()) {
    const Address goal = goals.back();
    goals.pop_back();
    const Definition& definition = database_[heap_.goal(goal).predicate()];
    if (definition.domain) {
      if (!heap_.unify(heap_.arguments_of(goal), heap_.add(*definition.domain))) {
        return;
      }
      continue;
    }
    if (definition.clauses.size() != 1) {
      Watch::check();
      return for_each_match(goal, definition.clauses, [&] { solve(goals, visit); });
    }
    const Heap::Instance copy = heap_.load(definition.clauses.front());
    copy.append_goals(goals);
    if (!heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count)) {
      return;
    }
  }
  if (heap_.settle()) {
    visit();
  }
}

Differences::Threat Differences::threat_of(Address goal, const Addresses& variables,
                                           std::span<const Cell> cells) {
  live_variables(arguments_of(goal));
  owners_.reset(heap_.size());
  for (const Address variable : variables) {
    const Address now = heap_.resolve(variable);
    owners_.set(now, owners_.has(now) ? owners_.get(now) + 1 : 1);
  }
  Addresses changed;
  bool only_narrows = true;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const Address now = heap_.resolve(variables[i]);
    const bool is_tied = is_variable(heap_[now]) && owners_.get(now) > 1 && live_.has(now);
    if (heap_[now] != cells[i] || is_tied) {
      changed.push_back(variables[i]);
      only_narrows = only_narrows && is_domain(cells[i]) && !is_tied;
    }
  }
  live_variables(changed);
  Threat threat{changed};
  for (const Address variable : variables) {
    if (live_.has(heap_.resolve(variable)) && std::ranges::count(changed, variable) == 0) {
      threat.variables.push_back(variable);
    }
  }
  if (opaque_) {
    heap_.need_output(LeftOut{heap_.term(*opaque_).argument(0).cell()});
  }
  threat.is_unknown = heap_.needed_output().has_value();
  if (changed.size() == 1 && only_narrows && !threat.is_unknown) {
    threat.narrowed = heap_.term(changed.front()).cell();
  }
  return threat;
}

std::vector<Differences::Threat> Differences::threats_to(Address goal) {
  const Addresses variables = live_variables(arguments_of(goal));
  std::vector<Cell> cells;
  for (const Address variable : variables) {
    cells.push_back(heap_[variable]);
  }
  std::vector<Threat> threats;
  std::optional<LeftOut> needed_output;
  {
    const Trial trial(heap_);
    heap_.forget_needed_output();
    for_each_match(goal, database_[heap_.goal(goal).predicate()].forbidden, [&] {
      threats.push_back(threat_of(goal, variables, cells));
      needed_output = needed_output ? needed_output : heap_.needed_output();
    });
  }
  heap_.need_output(needed_output);
  return threats;
}

bool Differences::subtract(Address goal, Address variable, Cell atoms) {
  live_variables(arguments_of(goal));
  for (const Address structure : marked_) {
    if (heap_.resolve(structure + 1 + kSortArgument) == variable) {
      heap_.note_narrowing(structure);
    }
  }
  const std::optional<Cell> rest = heap_.domains().without(heap_[variable], atoms);
  return rest && heap_.unify(variable, heap_.add(*rest));
}

Differences::Verdict Differences::test(Address goal) {
  const std::vector<Threat> threats = threats_to(goal);
  for (const Threat& threat : threats) {
    if (threat.variables.empty() && !threat.is_unknown) {
      return Verdict::fails;
    }
    if (threat.narrowed != kUnbound &&
        (heap_.goal(goal).arity() == 1 || is_flat(heap_[threat.variables.front()]))) {
      return subtract(goal, threat.variables.front(), threat.narrowed) ? Verdict::narrowed
                                                                       : Verdict::fails;
    }
  }
  return threats.empty() ? Verdict::holds : Verdict::waits;
}

Differences::Outlook Differences::project(const Addresses& kept, Addresses& goals) {
  Addresses in_order;
  for (const Address variable : kept) {
    in_order.push_back(heap_.resolve(variable));
  }
  std::ranges::sort(in_order);
  const auto is_kept = [&](Address each) { return std::ranges::binary_search(in_order, each); };
  const auto has_cases = [&](Address each) {
    return is_domain(heap_[each]) && cases_of(heap_[each]).size() > 1;
  };
  Outlook outlook;
  remove_if(goals, [&](Address goal) {
    std::vector<Threat> threats = threats_to(goal);
    std::erase_if(threats, [&](const Threat& threat) {
      return std::ranges::any_of(threat.variables,
                                 [&](Address each) { return !is_kept(each) && !has_cases(each); });
    });
    for (const Threat& threat : threats) {
      for (const Address variable : threat.variables) {
        if (!is_kept(variable) && !outlook.to_split) {
          outlook.to_split = variable;
        }
      }
      outlook.may_conflict |= std::ranges::all_of(threat.variables, has_cases);
    }
    return threats.empty();
  });
  return outlook;
}

}  // namespace ffddm
