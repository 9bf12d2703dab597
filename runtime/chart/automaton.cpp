#include "runtime/chart/automaton.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/solver/opaque.hpp"
#include "runtime/solver/rule_terms.hpp"
#include "runtime/terms/sparse.hpp"

namespace ffddm {

Automaton::Automaton(const Grammar::Data& grammar, Reach& reach, Method method,
                     const Parser::Shortcuts& shortcuts, const Dots* dots)
    : BaseAutomaton(grammar),
      reach_(reach),
      types_(reach.types()),
      dots_(dots != nullptr ? *dots : grammar.index.backbone),
      keep_(method == Method::projection ? Keep::roots : Keep::all),
      quick_check_(shortcuts.quick_check),
      solver_(grammar.program, Preserve::values),
      heap_(solver_.heap()),
      eraser_(solver_, reach),
      signer_(grammar.index.quick_check, solver_.database(), heap_.domains()),
      is_sparse_(grammar.program.closings != nullptr),
      rules_(grammar.program.rules.size(), kNotYet) {
  if (grammar.program.closings) {
    closer_.emplace(solver_, types_);
  }
}

Block Automaton::spelt_out(std::uint32_t block) {
  BlockCells& cells = spelt_out_[block];
  if (cells.empty()) {
    spelt_bytes_ += from_sparse(blocks_[block], cells).cells().size_bytes();
  }
  return Block(cells);
}

Heap::Instance Automaton::load(TermId term) {
  return heap_.load(is_sparse_ ? from_sparse(blocks_[contents_[raw(term)].block], room_)
                               : block(term));
}

void Automaton::clear_scratch() {
  heap_.clear();
  roots_.clear();
  goals_.clear();
  rule_ = kNo<RuleId>;
}

void Automaton::forget_categories() {
  const BlockTable old_blocks = std::exchange(blocks_, {});
  const std::vector<TermRecord> old_terms = forget_terms();
  const std::vector<Content> old_contents = std::exchange(contents_, {});
  terms_by_block_.clear();
  spelt_out_.clear();
  spelt_bytes_ = 0;
  presolved_.reset();
  adopted_ = {};
  eraser_.forget();
  for (TermId& rule : rules_) {
    if (rule == kNotYet || rule == kNo<TermId>) {
      continue;
    }
    const Content& old = old_contents[raw(rule)];
    if (old_terms[raw(rule)].dot == kNo<DotId> || old.presolved != kUnsolved) {
      rule = kNotYet;
      continue;
    }
    const auto [index, is_new] = blocks_.intern(old_blocks[old.block], old_blocks.label(old.block));
    if (is_new) {
      terms_by_block_.push_back(add_record(old_terms[raw(rule)]));
      contents_.push_back({old.signature, kUnsolved, index});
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
    add_record(
        {record.dot, record.rule, record.is_barred != 0,
         record.acceptance == unknown ? std::nullopt : std::optional(record.acceptance == yes)});
    contents_.push_back(
        {quick_check_ ? record.signature : Signature::blank(record.signature.kind()), term});
  }
  return known->second;
}

std::uint32_t Automaton::import_block(TermId term) {
  Content& record = contents_[raw(term)];
  record.block =
      blocks_.intern(presolved_->block(record.presolved), term_label(dot(term), is_barred(term)))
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
  return finish(kNo<DotId>, bars(entry), keep_, goals_);
}

TermId Automaton::entry(const AddedEntry& entry) {
  clear_scratch();
  roots_.push_back(add_entry(solver_, types_, entry, goals_));
  return finish(kNo<DotId>, bars(entry), keep_, goals_);
}

Address Automaton::load_word(TermId word, Addresses& goals) {
  const Heap::Instance copy = load(word);
  copy.append_goals(goals);
  return copy.root(0);
}

std::optional<Cell> Automaton::sort_at(TermId word, std::span<const std::string_view> path) {
  const Program& program = grammar().program;
  Term value = block(word).root(0);
  for (auto step = path.begin(); value.cell() != kUnbound; ++step) {
    if (is_opaque(value.cell())) {
      throw_needed(heap_, value);
    }
    if (step == path.end()) {
      return value.is_structure() ? types_.types_of(value) : value.cell();
    }
    std::uint32_t argument = 0;
    const Cell sort = value.is_structure() ? types_.types_of(value) : kUnbound;
    for (const Cell type :
         sort == kUnbound ? std::vector<Cell>() : types_.most_general(sort, heap_.domains())) {
      for (const Slot& slot : types_.slots_of(type)) {
        argument = program.name(slot.feature) == *step ? slot.argument + 1 : argument;
      }
    }
    if (argument-- == 0) {
      return std::nullopt;
    }
    if (argument >= value.arity()) {
      break;
    }
    value = value.argument(argument);
  }
  return kUnbound;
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
  roots_ = closer_ ? closer_->begin(rule, goals_) : add_rule(solver_, rule, goals_);
  if (closer_ && dots_.first_dots[rule] == kNo<DotId> && !closer_->close(roots_, goals_)) {
    return known = kNo<TermId>;
  }
  return known = finish(dots_.first_dots[rule], bars(rule), keep_, goals_);
}

TermId Automaton::start(DotId dot) {
  clear_scratch();
  roots_.push_back(heap_.add_variable());
  solver_.call(grammar().program.start, roots_, goals_);
  if (closer_) {
    closer_->begin_start(roots_);
  }
  return finish(dot, false, keep_, goals_);
}

TermId Automaton::apply_lexical(RuleId lexical_rule, TermId word) {
  const TermId remainder = rule(lexical_rule);
  return remainder != kNo<TermId> && signature(remainder).may_unify(signature(word))
             ? advance(remainder, word)
             : kNo<TermId>;
}

TermId Automaton::apply(TermId remainder, TermId category) {
  const PresolvedId left = contents_[raw(remainder)].presolved;
  const PresolvedId right = contents_[raw(category)].presolved;
  if (left != kUnsolved && right != kUnsolved) {
    if (const PresolvedId term = presolved_->step(left, right); term != kUnsolved) {
      return adopt(term);
    }
  }
  ++work_done().unifications;
  clear_scratch();
  const Heap::Instance rule = load(remainder);
  const Heap::Instance daughter = load(category);
  solver_.weigh_terms();
  if (!closer_ && !heap_.unify(daughter.root(0), rule.root(1))) {
    return kNo<TermId>;
  }
  rule.append_goals(goals_);
  daughter.append_goals(goals_);
  rule.append_roots(roots_);
  const std::array phrase{daughter.root(0), daughter.root(1)};
  return take_daughter(remainder, std::span(phrase).first(std::min(daughter.root_count, 2U)),
                       goals_);
}

TermId Automaton::conclude(TermId remainder, const Heap::Instance& copy, Addresses& goals) {
  roots_.clear();
  copy.append_roots(roots_);
  return take_daughter(remainder, std::array{copy.root(1)}, goals);
}

TermId Automaton::take_daughter(TermId remainder, std::span<const Address> daughter,
                                Addresses& goals) {
  rule_ = rule_of(remainder);
  const DotId next = dots_.dots[dot(remainder)].next;
  try {
    if (!closer_) {
      roots_.erase(roots_.begin() + 1);
    } else if (!closer_->join(roots_, daughter, goals) ||
               (next == kNo<DotId> && !closer_->close(roots_, goals))) {
      return kNo<TermId>;
    }
    return finish(next, is_barred(remainder), keep_, goals);
  } catch (OutputNeeded& needed) {
    needed.rule = rule_;
    throw;
  }
}

TermId Automaton::finish(DotId dot, bool is_barred, Keep keep, Addresses& goals) {
  const bool is_category = dot == kNo<DotId>;
  work_done().goals += goals.size();
  Block result =
      solver_.project(roots_, goals, is_category ? Effort::full : Effort::each_goal, keep);
  if (result && is_category && (rule_ == kNo<RuleId> || !reach_.is_shallow())) {
    result = eraser_.erase(result, keep);
  }
  if (!result) {
    return kNo<TermId>;
  }
  work_done().cells += result.cells().size();
  const std::uint32_t index = blocks_
                                  .intern(is_sparse_ ? to_sparse(result, room_) : result.cells(),
                                          term_label(dot, is_barred))
                                  .index;
  terms_by_block_.resize(blocks_.size(), kNotYet);
  TermId& term = terms_by_block_[index];
  if (term == kNotYet) {
    term = add_term(result, dot, is_barred);
    contents_[raw(term)].block = index;
  }
  return term;
}

TermId Automaton::restate(TermId term, const Heap::Instance& copy, Addresses& goals) {
  roots_.clear();
  copy.append_roots(roots_);
  rule_ = rule_of(term);
  return finish(dot(term), is_barred(term), keep_, goals);
}

TermId Automaton::add_term(Block block, DotId dot, bool is_barred) {
  if (const PresolvedId term = presolved_ ? presolved_->find(block, dot, is_barred) : kUnsolved;
      term != kUnsolved) {
    return adopt(term);
  }
  const Signature signature = signer_.sign(block, dot == kNo<DotId> ? 0 : 1);
  contents_.push_back({quick_check_ ? signature : Signature::blank(signature.kind())});
  return add_record({dot, rule_, is_barred});
}

bool Automaton::fits_start(TermId category) {
  if (signature(category).kind() != Signature::kPhrase) {
    return false;
  }
  clear_scratch();
  const Heap::Instance root = load(category);
  root.append_goals(goals_);
  if (closer_ && root.root_count > 1 && !closer_->make_final(root.root(1))) {
    return false;
  }
  if (const PredicateId start = grammar().program.start; start != kNo<PredicateId>) {
    solver_.call(start, roots_, goals_);
    if (!heap_.unify(root.root(0), roots_.front())) {
      return false;
    }
  }
  return solver_.satisfiable(goals_);
}

void Automaton::list_opened_rules(TermId category, std::vector<RuleId>& rules) {
  grammar().index.backbone.for_each_rule_opened_by(signature(category),
                                                   [&](RuleId rule) { rules.push_back(rule); });
}

std::uint32_t* Automaton::sift(Range waiting, TermId category, std::uint32_t* passed) {
  const Signature own = signature(category);
  const Signature* const others = waiting_.data();
  for (std::uint32_t i = waiting.first; i < waiting.first + waiting.count; ++i) {
    *passed = i;
    passed += others[i].may_unify(own) ? 1 : 0;
  }
  return passed;
}

TermId Automaton::projected(TermId term) {
  if (keep_ == Keep::roots) {
    return term;
  }
  clear_scratch();
  const Heap::Instance copy = load(term);
  copy.append_roots(roots_);
  copy.append_goals(goals_);
  return finish(dot(term), is_barred(term), Keep::roots, goals_);
}

std::size_t Automaton::bytes() const {
  return BaseAutomaton::bytes() + solver_.bytes() + blocks_.bytes() + spelt_bytes_ +
         footprint(contents_) + signer_.bytes() + eraser_.bytes() + footprint(terms_by_block_) +
         footprint(adopted_) + (presolved_ ? presolved_->bytes() : 0);
}

}  // namespace ffddm
