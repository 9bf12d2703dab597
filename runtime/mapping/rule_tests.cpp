#include "runtime/mapping/rule_tests.hpp"

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <map>
#include <utility>

#include "runtime/program/reserved.hpp"

namespace ffddm {

// Breadth first, as a clash is mostly near the top. What is shared is visited again, so it gives up
// after a while.
bool may_unify(Term left, Term right, Domains& domains) {
  constexpr std::size_t kMaxVisits = 2000;
  absl::InlinedVector<std::pair<Term, Term>, 64> structures;
  const auto meets = [&](Term one, Term other) {
    const Cell a = one.cell();
    const Cell b = other.cell();
    if (a == kUnbound || b == kUnbound || is_opaque(a) || is_opaque(b)) {
      return true;
    }
    if (is_header(a) && is_header(b)) {
      structures.emplace_back(one, other);
      return is_alike(a, b);
    }
    return a == b || domains.meet(a, b).has_value();
  };
  if (!meets(left, right)) {
    return false;
  }
  for (std::size_t next = 0; next < std::min(structures.size(), kMaxVisits); ++next) {
    const auto [one, other] = structures[next];
    for (std::uint32_t i = 0; i < std::min(one.arity(), other.arity()); ++i) {
      if (!meets(one.argument(i), other.argument(i))) {
        return false;
      }
    }
  }
  return true;
}

RuleTests::RuleTests(const Program& program, std::string_view kind, Solver& solver)
    : solver_(solver),
      paths_(program, solver.heap()),
      rules_(read_mapping_rules(Settings(program).all(), kind)),
      prepared_(rules_.size()) {
  std::map<std::pair<std::string_view, std::size_t>, PredicateId> macros;
  for (std::uint32_t id = 0; !rules_.empty() && id < program.predicates.size(); ++id) {
    const Predicate& predicate = program.predicates[PredicateId{id}];
    if (const std::string_view name = program.name(predicate.name);
        name.starts_with(reserved::kMappingPrefix)) {
      macros[{name.substr(reserved::kMappingPrefix.size()), predicate.arity}] = PredicateId{id};
    }
  }
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    if (const auto macro = macros.find({rules_[rule].name, rules_[rule].items.size()});
        macro != macros.end()) {
      prepared_[rule].predicate = macro->second;
    }
  }
}

Block RuleTests::solved(std::uint32_t rule) {
  Prepared& prepared = prepared_[rule];
  if (!prepared.solved && prepared.predicate != kNo<PredicateId>) {
    solver_.heap().clear();
    Addresses items;
    Addresses goals;
    solver_.call(prepared.predicate, items, goals);
    prepared.solved = solver_.project(items, goals, Effort::each_goal).copy();
  }
  return prepared.solved ? Block(*prepared.solved) : Block();
}

std::span<RuleTests::Pattern> RuleTests::patterns(std::uint32_t rule) {
  std::vector<Pattern>& patterns = prepared_[rule].patterns;
  while (patterns.size() < rules_[rule].patterns.size()) {
    const MappingRule::Pattern& written = rules_[rule].patterns[patterns.size()];
    patterns.push_back({paths_.text_path(written.path), Regex(written.expression)});
  }
  return patterns;
}

}  // namespace ffddm
