#include "runtime/chart/automaton.hpp"

#include <fmt/format.h>
#include <utility>

#include "runtime/program/settings.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

/// Constraint unification keeps more variables at each turn of a cycle; from here on it projects.
constexpr std::uint32_t kMaxStepsUnprojected = 4;
constexpr std::uint32_t kMaxWordlessSteps = 10'000;
/// Past this many steps, a term larger than their number is taken to be growing without end.
constexpr std::uint32_t kMaxGrowingSteps = 500;

}  // namespace

Automaton::Automaton(const Grammar::Data& grammar, Reach& reach, Method method,
                     const Parser::Shortcuts& shortcuts, const Dots* dots)
    : grammar_(grammar),
      types_(reach.types()),
      dots_(dots != nullptr ? *dots : grammar.index.backbone),
      start_label_(start_label(grammar.program)),
      needs_rule_(!start_label_ && Settings(grammar.program).has(setting::kNeedsRule)),
      keep_(method == Method::projection ? Keep::roots : Keep::all),
      quick_check_(shortcuts.quick_check),
      solver_(grammar.program, Preserve::values),
      heap_(solver_.heap()),
      eraser_(solver_, reach),
      signer_(grammar.index.quick_check, solver_.database(), heap_.domains()),
      rules_(grammar.program.rules.size(), kNotYet) {}

void Automaton::clear_scratch() {
  heap_.clear();
  roots_.clear();
  goals_.clear();
  rule_ = kNo<RuleId>;
}

void Automaton::forget_categories() {
  const BlockTable old_blocks = std::exchange(blocks_, {});
  const std::vector<TermRecord> old_terms = std::exchange(terms_, {});
  terms_by_block_.clear();
  transitions_ = {};
  presolved_.reset();
  adopted_ = {};
  eraser_.forget();
  for (TermId& rule : rules_) {
    if (rule == kNotYet || rule == kNo<TermId>) {
      continue;
    }
    const TermRecord& old = old_terms[raw(rule)];
    if (old.dot == kNo<DotId> || old.presolved != kUnsolved) {
      rule = kNotYet;
      continue;
    }
    const auto [index, is_new] = blocks_.intern(old_blocks[old.block], old_blocks.label(old.block));
    if (is_new) {
      terms_by_block_.push_back(TermId{size()});
      terms_.push_back({old.signature, old.dot, old.rule, old.is_barred, {}, kUnsolved, index});
    }
    rule = terms_by_block_[index];
  }
}

TermId Automaton::adopt(PresolvedId term) {
  if (term == kNo<PresolvedId>) {
    return kNo<TermId>;
  }
  const auto [known, is_new] = adopted_.try_emplace(term, TermId{size()});
  if (is_new) {
    using enum PresolvedTerm::Acceptance;
    const PresolvedTerm& record = (*presolved_)[term];
    terms_.push_back(
        {quick_check_ ? record.signature : Signature::blank(record.signature.kind()), record.dot,
         record.rule, record.is_barred != 0,
         record.acceptance == unknown ? std::nullopt : std::optional(record.acceptance == yes),
         term});
  }
  return known->second;
}

std::uint32_t Automaton::import_block(TermId term) {
  TermRecord& record = terms_[raw(term)];
  record.block =
      blocks_.intern(presolved_->block(record.presolved), term_label(record.dot, record.is_barred))
          .index;
  terms_by_block_.resize(blocks_.size(), term);
  return record.block;
}

TermId Automaton::entry(EntryId entry) {
  if (const PresolvedId term = presolved_ ? presolved_->entry(entry) : kUnsolved;
      term != kUnsolved) {
    return adopt(term);
  }
  clear_scratch();
  roots_.push_back(add_entry(solver_, types_, entry, goals_));
  return finish(kNo<DotId>, is_barred(entry), keep_, goals_);
}

TermId Automaton::entry(const AddedEntry& entry) {
  clear_scratch();
  roots_.push_back(add_entry(solver_, types_, entry, goals_));
  return finish(kNo<DotId>, is_barred(entry.base), keep_, goals_);
}

TermId Automaton::literal(SymbolId word) {
  clear_scratch();
  roots_.push_back(add_literal(heap_, word));
  return finish(kNo<DotId>, false, keep_, goals_);
}

TermId Automaton::rule(RuleId rule) {
  TermId& known = rules_[raw(rule)];
  if (known != kNotYet) {
    return known;
  }
  if (const PresolvedId term = presolved_ ? presolved_->rule(rule) : kUnsolved; term != kUnsolved) {
    return known = adopt(term);
  }
  clear_scratch();
  rule_ = rule;
  roots_ = add_rule(solver_, rule, goals_);
  return known = finish(dots_.first_dots[rule], is_barred(grammar_.program.rules[rule].label),
                        keep_, goals_);
}

TermId Automaton::start(DotId dot) {
  clear_scratch();
  roots_.push_back(heap_.add_variable());
  solver_.call(grammar_.program.start, roots_, goals_);
  return finish(dot, false, keep_, goals_);
}

TermId Automaton::apply_lexical(RuleId lexical_rule, TermId category) {
  const TermId remainder = rule(lexical_rule);
  return remainder != kNo<TermId> && signature(remainder).may_unify(signature(category))
             ? advance(remainder, category)
             : kNo<TermId>;
}

TermId Automaton::add_transition(TermId remainder, TermId category) {
  const TermId result = apply(remainder, category);
  transitions_.emplace(pair_key(raw(remainder), raw(category)), result);
  return result;
}

TermId Automaton::apply(TermId remainder, TermId category) {
  const PresolvedId left = terms_[raw(remainder)].presolved;
  const PresolvedId right = terms_[raw(category)].presolved;
  if (left != kUnsolved && right != kUnsolved) {
    if (const PresolvedId term = presolved_->step(left, right); term != kUnsolved) {
      return adopt(term);
    }
  }
  ++work_.unifications;
  clear_scratch();
  const Heap::Instance rule = heap_.load(block(remainder));
  const Heap::Instance daughter = heap_.load(block(category));
  solver_.weigh_terms();
  if (!heap_.unify(daughter.root(0), rule.root(1))) {
    return kNo<TermId>;
  }
  rule.append_goals(goals_);
  daughter.append_goals(goals_);
  return conclude(remainder, rule, goals_);
}

TermId Automaton::conclude(TermId remainder, const Heap::Instance& copy, Addresses& goals) {
  roots_.clear();
  roots_.push_back(copy.root(0));
  copy.append_roots(roots_, 2);
  rule_ = terms_[raw(remainder)].rule;
  try {
    return finish(dots_.dots[dot(remainder)].next, terms_[raw(remainder)].is_barred, keep_, goals);
  } catch (OutputNeeded& needed) {
    needed.rule = rule_;
    throw;
  }
}

TermId Automaton::finish(DotId dot, bool is_barred, Keep keep, Addresses& goals) {
  const bool is_category = dot == kNo<DotId>;
  work_.goals += goals.size();
  Block result =
      solver_.project(roots_, goals, is_category ? Effort::full : Effort::each_goal, keep);
  if (result && is_category) {
    result = eraser_.erase(result, keep);
  }
  if (!result) {
    return kNo<TermId>;
  }
  work_.cells += result.cells().size();
  const std::uint32_t index = blocks_.intern(result.cells(), term_label(dot, is_barred)).index;
  terms_by_block_.resize(blocks_.size(), kNotYet);
  TermId& term = terms_by_block_[index];
  if (term == kNotYet) {
    term = add_term(result, dot, is_barred);
    terms_[raw(term)].block = index;
  }
  return term;
}

TermId Automaton::add_term(Block block, DotId dot, bool is_barred) {
  if (const PresolvedId term = presolved_ ? presolved_->find(block, dot, is_barred) : kUnsolved;
      term != kUnsolved) {
    return adopt(term);
  }
  const Signature signature = signer_.sign(block, dot == kNo<DotId> ? 0 : 1);
  terms_.push_back(
      {quick_check_ ? signature : Signature::blank(signature.kind()), dot, rule_, is_barred});
  return TermId{size() - 1};
}

bool Automaton::accepts(TermId category) {
  TermRecord& record = terms_[raw(category)];
  if (!record.is_accepted) {
    clear_scratch();
    const Heap::Instance root = heap_.load(block(category));
    root.append_goals(goals_);
    bool fits = !record.is_barred && record.signature.kind() == Signature::kPhrase;
    if (grammar_.program.start != kNo<PredicateId>) {
      solver_.call(grammar_.program.start, roots_, goals_);
      fits = fits && heap_.unify(root.root(0), roots_.front());
    }
    record.is_accepted = fits && solver_.satisfiable(goals_);
  }
  return *record.is_accepted;
}

TermId Automaton::after_wordless_steps(TermId term, std::uint32_t depth, const Forest& forest,
                                       Piece left) {
  try {
    return after_wordless_steps(term, depth);
  } catch (const EndlessGrowth& limit) {
    const RuleId rule{forest.source_of(left).number()};
    const Program& program = grammar_.program;
    throw EndlessGrowth(fmt::format("{}; the last rule was '{}'", limit.what(),
                                    program.name(program.rules[rule].name)));
  }
}

TermId Automaton::after_wordless_steps(TermId term, std::uint32_t depth) {
  if (depth > max_wordless_steps_) {
    return kNo<TermId>;
  }
  // Only a finished rule is blamed. A rule that has merely begun with the phrase is not in the
  // loop.
  if (depth > kMaxGrowingSteps && dot(term) == kNo<DotId> &&
      (depth > kMaxWordlessSteps || block(term).cells().size() > depth)) {
    throw EndlessGrowth(fmt::format(
        "rules that add no word applied {} times in a row, each time with a new result", depth));
  }
  return projected_after(depth, term);
}

TermId Automaton::projected_after(std::uint32_t depth, TermId term) {
  if (keep_ == Keep::roots || depth <= kMaxStepsUnprojected) {
    return term;
  }
  clear_scratch();
  const Heap::Instance copy = heap_.load(block(term));
  copy.append_roots(roots_);
  copy.append_goals(goals_);
  return finish(dot(term), terms_[raw(term)].is_barred, Keep::roots, goals_);
}

std::size_t Automaton::bytes() const {
  return solver_.bytes() + blocks_.bytes() + footprint(terms_) + footprint(transitions_) +
         signer_.bytes() + eraser_.bytes() + footprint(terms_by_block_) + footprint(adopted_) +
         (presolved_ ? presolved_->bytes() : 0);
}

}  // namespace ffddm
