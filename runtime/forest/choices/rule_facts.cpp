#include "runtime/forest/choices/rule_facts.hpp"

#include <utility>
#include <vector>

namespace ffddm {
namespace {

/// The rule whose last daughter a link adds, if any; or all the lexical rules of a word. An
/// annotated node that is the beginning of a phrase has one rule, so any of its links leads there.
std::vector<RuleId> rules_finished_by(const AnnotatedForest& whole, std::uint32_t at,
                                      const Program& program) {
  for (const std::uint32_t fact : whole.annotation.stated_by(at)) {
    if (const EntryId entry = (*whole.annotation.facts)[fact].entry; entry != kNo<EntryId>) {
      const AddedEntry* const added = added_entry(*whole.annotation.program, entry);
      return added != nullptr ? added->rules : std::vector<RuleId>();
    }
  }
  const Forest& forest = whole.forest;
  Forest::Link link = forest.link(at);
  std::uint32_t daughters = 1;
  for (; link.left.is_node(); ++daughters) {
    link = forest.link(forest.first_link(link.left.number()));
  }
  const RuleId rule{link.left.number()};
  const bool is_finished =
      link.left.kind() == Piece::Kind::rule && program.rules[rule].daughters.count == daughters;
  return std::vector(is_finished ? 1 : 0, rule);
}

/// A state stands for a phrase of the wanted derivation, or for the beginning of one. All else is
/// blank.
class DerivationMatcher : public TreeAutomaton {
 public:
  DerivationMatcher(const Formula& test, std::uint32_t fact, const AnnotatedForest& whole,
                    const Program& program, Facts& facts)
      : whole_(whole), program_(program), facts_(facts), fact_(fact) {
    const std::vector<std::int64_t>& rules = test.operands[0].values;
    std::vector<std::uint32_t> finished;
    for (std::size_t i = rules.size(); i-- > 0;) {
      const auto name = static_cast<std::uint32_t>(rules[i]);
      std::uint32_t state = name == raw(kNo<SymbolId>) ? kWord : add({kBlank, name});
      for (std::int64_t left = test.operands[1].values[i]; left > 0; --left) {
        state = add({state, finished.back()});
        finished.pop_back();
      }
      finished.push_back(state);
    }
    goal_ = finished.back();
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const Forest::Link& parts = whole_.forest.link(link);
    const std::uint32_t list = whole_.annotation.lists[link];
    if (node == whole_.forest.top()) {
      return Move{kBlank, right == goal_ ? facts_.extend_list(list, fact_) : list};
    }
    if (parts.left.kind() == Piece::Kind::rule) {
      left = find({kBlank, raw(program_.rules[RuleId{parts.left.number()}].name)});
    } else if (!parts.left.is_node()) {
      return Move{kWord, list};
    }
    return Move{left != kBlank && parts.right.is_node() ? find({left, right}) : left, list};
  }

 private:
  static constexpr std::uint32_t kWord = 1;
  /// A beginning and its next daughter; or kBlank and the name of a rule.
  using Parts = std::pair<std::uint32_t, std::uint32_t>;

  std::uint32_t add(Parts parts) {
    const auto next = static_cast<std::uint32_t>(kWord + 1 + states_.size());
    return states_.try_emplace(parts, next).first->second;
  }

  [[nodiscard]] std::uint32_t find(Parts parts) const {
    const auto found = states_.find(parts);
    return found == states_.end() ? kBlank : found->second;
  }

  const AnnotatedForest& whole_;
  const Program& program_;
  Facts& facts_;
  std::uint32_t fact_;
  std::map<Parts, std::uint32_t> states_;
  std::uint32_t goal_ = kBlank;
};

void find_tests(const Formula& formula, Formula::Kind kind, std::vector<const Formula*>& tests) {
  if (formula.kind == kind) {
    tests.push_back(&formula);
  }
  for (const Formula& part : formula.parts) {
    find_tests(part, kind, tests);
  }
}

}  // namespace

void state_rules(AnnotatedForest& whole, const Program& program, Budget& budget) {
  Facts& facts = whole.annotation.own_facts();
  for (const std::uint32_t node : find_used_nodes(whole.forest).bottom_up) {
    const Scope scope = whole.annotation.scope_of(node);
    if (scope.first == 0) {
      continue;
    }
    for_each_numbered_link(whole.forest, node, [&](std::uint32_t at, const Forest::Link&) {
      for (const RuleId rule : rules_finished_by(whole, at, program)) {
        const std::uint32_t fact =
            facts.add({Fact::Kind::rule, scope.first, scope.last, program.rules[rule].name});
        whole.annotation.lists[at] = facts.extend_list(whole.annotation.lists[at], fact);
      }
      budget.spend(1);
    });
    budget.hold(Budget::Use::facts, facts.bytes());
  }
}

DerivationFacts state_tested(const Formula& formula, AnnotatedForest& whole, const Program& program,
                             Budget& budget) {
  std::vector<const Formula*> of_rules;
  find_tests(formula, Formula::Kind::rule, of_rules);
  if (!of_rules.empty()) {
    state_rules(whole, program, budget);
  }
  std::vector<const Formula*> of_derivations;
  find_tests(formula, Formula::Kind::derivation, of_derivations);
  DerivationFacts stated;
  for (const Formula* test : of_derivations) {
    Facts& facts = whole.annotation.own_facts();
    stated[test] = facts.add({.kind = Fact::Kind::derivation, .other = facts.size()});
    DerivationMatcher matcher(*test, stated[test], whole, program, facts);
    whole = split(whole, matcher, budget);
  }
  return stated;
}

}  // namespace ffddm
