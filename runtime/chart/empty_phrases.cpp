#include "runtime/chart/empty_phrases.hpp"

#include <tsl/robin_map.h>

#include <utility>

namespace ffddm {
namespace {

class Closure {
 public:
  explicit Closure(BaseAutomaton& automaton)
      : automaton_(automaton), backbone_(automaton.grammar().index.backbone) {}

  EmptyPhrases run(const std::function<void()>& checkpoint) && {
    for (const RuleId rule : backbone_.empty_rules) {
      add(automaton_.rule(rule), Piece(Piece::Kind::rule, raw(rule)), Piece::tokens(0), 0);
    }
    while (!agenda_.empty()) {
      checkpoint();
      const auto [next, depth] = agenda_.back();
      agenda_.pop_back();
      if (automaton_.dot(next.term) == kNo<DotId>) {
        use_category(next, depth + 1);
      } else {
        use_remainder(next, depth + 1);
      }
    }
    return std::move(found_);
  }

 private:
  void use_category(Derived category, std::uint32_t depth) {
    found_.categories.push_back(category);
    for (const Derived remainder : found_.remainders) {
      combine(remainder, category, depth);
    }
    const Signature signature = automaton_.signature(category.term);
    backbone_.for_each_rule_opened_by(signature, [&](RuleId rule) {
      if (const TermId start = automaton_.rule(rule); start != kNo<TermId>) {
        combine({start, Piece(Piece::Kind::rule, raw(rule))}, category, depth);
      }
    });
  }

  void use_remainder(Derived remainder, std::uint32_t depth) {
    found_.remainders.push_back(remainder);
    for (const Derived category : found_.categories) {
      combine(remainder, category, depth);
    }
  }

  void combine(Derived remainder, Derived category, std::uint32_t depth) {
    if (const Dot& dot = backbone_.dots[automaton_.dot(remainder.term)];
        dot.is_whole != 0 && dot.next == kNo<DotId>) {
      return;
    }
    if (automaton_.signature(remainder.term).may_unify(automaton_.signature(category.term))) {
      add(automaton_.apply(remainder.term, category.term), remainder.piece, category.piece, depth);
    }
  }

  void add(TermId term, Piece left, Piece right, std::uint32_t depth) {
    if (term != kNo<TermId>) {
      term = automaton_.after_wordless_steps(term, depth, found_.forest, left);
    }
    if (term == kNo<TermId>) {
      return;
    }
    const auto [known, is_new] = nodes_.try_emplace(term, found_.forest.node_count());
    if (is_new) {
      agenda_.emplace_back(Derived{term, Piece::node(found_.forest.add_node())}, depth);
    }
    found_.forest.add_link(known->second, left, right);
  }

  BaseAutomaton& automaton_;
  const Backbone& backbone_;
  EmptyPhrases found_;
  tsl::robin_map<TermId, std::uint32_t> nodes_;
  /// Last in, first out: endless growth then runs into its limit at once.
  std::vector<std::pair<Derived, std::uint32_t>> agenda_;
};

}  // namespace

EmptyPhrases find_empty_phrases(BaseAutomaton& automaton, const std::function<void()>& checkpoint) {
  return Closure(automaton).run(checkpoint);
}

}  // namespace ffddm
