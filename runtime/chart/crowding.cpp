#include "runtime/chart/crowding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace ffddm {
namespace {

constexpr std::size_t kMaxStepsDown = 40;

/// Hashes terms by their cells alone, so that equal values in different blocks are alike.
class Fingerprints {
 public:
  std::uint64_t of(Term whole) {
    for (std::vector<Term> stack{whole}; !stack.empty();) {
      const Term term = stack.back();
      const std::size_t waiting = stack.size();
      std::uint64_t hash = term.cell();
      for (std::uint32_t i = 0; is_open(term) && i < term.arity(); ++i) {
        const Term argument = term.argument(i);
        if (is_open(argument) && !known_.contains(argument.identity())) {
          stack.push_back(argument);
        } else {
          hash = PairHash()(PairHash()(hash) + known(argument));
        }
      }
      if (stack.size() == waiting) {
        known_[term.identity()] = hash;
        stack.pop_back();
      }
    }
    return known(whole);
  }

 private:
  static bool is_open(Term term) { return term.is_structure() && !is_opaque(term.cell()); }
  [[nodiscard]] std::uint64_t known(Term term) const {
    return is_open(term) ? known_.at(term.identity()) : without_arity(term.cell());
  }

  std::map<const Cell*, std::uint64_t> known_;
};

PathId find_parting_path(const Crowd& crowd, Reach& reach, Automaton& automaton) {
  Fingerprints fingerprints;
  ArgumentFeatures arguments(reach.types(), automaton.solver().heap().domains());
  const auto count_distinct = [&](const std::vector<Term>& values) {
    std::set<std::uint64_t> distinct;
    for (const Term value : values) {
      distinct.insert(fingerprints.of(value));
    }
    return distinct.size();
  };
  std::vector<Term> values;
  for (const TermId category : crowd.sample) {
    values.push_back(automaton.block(category).root(0));
  }
  PathId path = Reach::kCategory;
  for (std::size_t step = 0; step < kMaxStepsDown; ++step) {
    std::map<PathId, std::vector<Term>> below;
    for (const Term value : values) {
      const auto features = value.is_structure() && !is_opaque(value.cell())
                                ? arguments.of(value)
                                : std::span<const SymbolId>();
      for (std::uint32_t i = 0; i < features.size(); ++i) {
        if (features[i] != kNo<SymbolId>) {
          below[reach.child(path, features[i])].push_back(value.argument(i));
        }
      }
    }
    const auto best = std::ranges::max_element(
        below, {}, [&](const auto& each) { return count_distinct(each.second); });
    const std::size_t distinct = best == below.end() ? 0 : count_distinct(best->second);
    if (distinct < 2 || (step > 0 && 2 * distinct <= count_distinct(values))) {
      break;
    }
    if (reach.is_repeat(best->first)) {
      return reach.region_of(best->first);
    }
    path = best->first;
    values = std::move(best->second);
  }
  return reach.whole_of(path);
}

}  // namespace

std::string Crowd::opening() const {
  return fmt::format("{} phrases over words {} to {} are kept apart by", edges, start + 1, end);
}

std::string describe_crowd(const Crowd& crowd, Reach& reach, Automaton& automaton) {
  const Grammar::Data& grammar = automaton.grammar();
  const std::string phrases = crowd.opening();
  const PathId path = find_parting_path(crowd, reach, automaton);
  if (path == Reach::kCategory) {
    return phrases + " their types, or by the conditions still open on them";
  }
  reach.add_written_paths();
  const std::string name = reach.name_of(path);
  const std::optional<Reach::Look> look = reach.deepest_look(path);
  if (!look) {
    return fmt::format("{} <{}>, whose last feature is tested", phrases, name);
  }
  const Program& program = grammar.program;
  const std::string looker =
      look->rule == kNo<RuleId>
          ? "the start"
          : fmt::format("rule '{}'", program.name(program.rules[look->rule].name));
  const std::string condition =
      grammar.find_condition ? grammar.find_condition(look->rule, reach.name_of(look->path)) : "";
  return fmt::format("{} <{}>, which {} looks at{}{}", phrases, name, looker,
                     condition.empty() ? "" : " in ", condition);
}

}  // namespace ffddm
