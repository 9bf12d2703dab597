#include "runtime/network/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/network/limits.hpp"

namespace ffddm {

Part::Trial::Failures Part::Trial::run(const std::function<bool(Part)>& holds) && {
  Failures failures;
  std::size_t runs = 0;
  do {
    if (++runs > network::kMaxRuns) {
      throw LimitError(fmt::format("a constraint has more than {} cases", network::kMaxRuns));
    }
    if (!holds(Part(&disjunctions_.root(), this))) {
      record(failures);
    }
  } while (advance());
  return failures;
}

const Value& Part::Trial::resolve(const Value& value) {
  const Value* at = &value;
  while (at->kind == Value::Kind::reference || at->kind == Value::Kind::choice) {
    at = at->kind == Value::Kind::choice ? &at->items[decide(*at)] : &disjunctions_.target_of(*at);
  }
  return *at;
}

std::size_t Part::Trial::decide(const Value& choice) {
  const ChoicePoint point = disjunctions_.point_of(choice);
  const auto found = std::ranges::find(decisions_, point, &Decision::point);
  if (found != decisions_.end()) {
    return found->alternatives.back();
  }
  // The enclosing alternative is still possible, so it has support other than "unused".
  std::vector<std::size_t> alternatives = network_.domain(point);
  std::erase(alternatives, choice.items.size());
  decisions_.push_back({point, std::move(alternatives)});
  return decisions_.back().alternatives.back();
}

void Part::Trial::record(Failures& failures) const {
  std::vector<std::pair<ChoicePoint, std::size_t>> taken;
  taken.reserve(decisions_.size());
  for (const Decision& decision : decisions_) {
    taken.emplace_back(decision.point, decision.alternatives.back());
  }
  std::ranges::sort(taken);
  std::vector<ChoicePoint> scope;
  std::vector<std::size_t> values;
  for (const auto& [point, value] : taken) {
    scope.push_back(point);
    values.push_back(value);
  }
  failures[scope].insert(std::move(values));
}

bool Part::Trial::advance() {
  while (!decisions_.empty() && decisions_.back().alternatives.size() == 1) {
    decisions_.pop_back();
  }
  if (!decisions_.empty()) {
    decisions_.back().alternatives.pop_back();
  }
  return !decisions_.empty();
}

}  // namespace ffddm
