#include "runtime/completion/wants.hpp"

#include <algorithm>
#include <utility>

#include "runtime/completion/common_part.hpp"
#include "runtime/solver/subsumption.hpp"

namespace ffddm {
namespace {

/// The disjunctions of one want that are unfolded. docs/completion.md states it.
constexpr std::uint32_t kMaxSplits = 64;

}  // namespace

Wants::Wants(Automaton& automaton)
    : automaton_(automaton),
      solver_(automaton.solver()),
      heap_(solver_.heap()),
      signer_(automaton.grammar().index.quick_check, solver_.database(), heap_.domains()) {}

std::span<const WantId> Wants::of_start() {
  heap_.clear();
  Addresses roots;
  Addresses goals;
  if (const PredicateId start = automaton_.grammar().program.start; start != kNo<PredicateId>) {
    solver_.call(start, roots, goals);
  } else {
    roots.push_back(heap_.add_variable());
  }
  return cases_of(project(roots.front(), goals), Place::root);
}

bool Wants::refuses(WantId want, TermId term) const {
  return blocks_.label(raw(want)) == raw(Place::root) && automaton_.is_barred(term);
}

bool Wants::meet(WantId want, TermId term, Heap::Instance& copy, Addresses& goals) {
  const Block own = automaton_.block(term);
  heap_.clear();
  copy = heap_.load(own);
  const Heap::Instance wanted = heap_.load(block(want));
  solver_.weigh_terms();
  copy.append_goals(goals);
  wanted.append_goals(goals);
  return heap_.unify(copy.root(0), wanted.root(0));
}

// Recursion that the chart would meet only with more known is no reason to give up here.
Block Wants::project(Address root, Addresses& goals) {
  const Heap::Mark before = heap_.mark();
  try {
    return solver_.project({&root, 1}, goals, Effort::no_recursion);
  } catch (const RecursionLimit&) {
    heap_.undo(before);
    return heap_.is_finite_since({}) ? solver_.packer().pack(heap_, {&root, 1}) : Block();
  }
}

std::span<const WantId> Wants::below(WantId want, TermId remainder) {
  Heap::Instance rule{};
  Addresses goals;
  return !refuses(want, remainder) && meet(want, remainder, rule, goals)
             ? cases_of(project(rule.root(1), goals), Place::daughter)
             : std::span<const WantId>();
}

bool Wants::fits(WantId want, TermId category) {
  Heap::Instance word{};
  Addresses goals;
  return !refuses(want, category) && signature(want).may_unify(automaton_.signature(category)) &&
         meet(want, category, word, goals) && project(heap_.add_variable(), goals);
}

std::span<const WantId> Wants::cases_of(Block projected, Place place) {
  if (!projected) {
    return {};
  }
  if (projected.goal_count() == 0) {
    only_case_ = intern(projected, place);
    return {&only_case_, 1};
  }
  if (const auto known = unsplit_.find(projected.cells(), raw(place))) {
    return cases_[*known];
  }
  const BlockCells cells = projected.copy();
  cases_.push_back(split(cells, place));
  case_bytes_ += sizeof(std::vector<WantId>) + footprint(cases_.back());
  unsplit_.intern(cells, raw(place));
  return cases_.back();
}

std::vector<WantId> Wants::split(BlockCells projected, Place place) {
  const auto definition = [&](Address goal) -> const Definition& {
    return solver_.database()[heap_.goal(goal).predicate()];
  };
  const auto is_choice = [&](Address goal) { return !definition(goal).waits; };
  std::vector<WantId> found;
  std::vector<BlockCells> agenda{std::move(projected)};
  for (std::uint32_t next = 0, splits = 0; next < agenda.size(); ++next) {
    heap_.clear();
    const Heap::Instance copy = heap_.load(Block(agenda[next]));
    const Address root = copy.root(0);
    Addresses goals;
    copy.append_goals(goals);
    remove_if(goals, [&](Address goal) {
      return is_choice(goal) ? definition(goal).recursive || splits == kMaxSplits
                             : definition(goal).watched_sort != kUnbound;
    });
    const auto choice = std::ranges::find_if(goals, is_choice);
    if (choice == goals.end()) {
      const WantId want = intern(solver_.packer().pack(heap_, {&root, 1}, goals), place);
      found.insert(found.end(), std::ranges::count(found, want) == 0 ? 1 : 0, want);
      continue;
    }
    ++splits;
    const Address goal = *choice;
    goals.erase(choice);
    for (const Block clause : definition(goal).clauses) {
      const Trial trial(heap_);
      Addresses body = goals;
      if (const Block row =
              solver_.reducer().unfold(goal, clause, body) ? project(root, body) : Block()) {
        agenda.push_back(row.copy());
      }
    }
  }
  return found;
}

WantId Wants::intern(Block block, Place place) {
  const auto [index, is_new] = blocks_.intern(block.cells(), raw(place));
  if (is_new) {
    signatures_.push_back(signer_.sign(block, 0));
  }
  return WantId{index};
}

bool Wants::covers(WantId general, WantId specific) {
  return blocks_.label(raw(general)) != raw(Place::root) &&
         subsumes(block(general), block(specific), heap_.domains());
}

WantId Wants::widened(WantId one, WantId other) {
  const BlockCells common = common_part(block(one), block(other), heap_.domains());
  heap_.clear();
  const Address root = heap_.load(Block(common)).root(0);
  return intern(solver_.packer().pack(heap_, {&root, 1}), Place::daughter);
}

Signature Wants::mother_signature(TermId remainder) {
  if (const auto known = mothers_.find(remainder); known != mothers_.end()) {
    return known->second;
  }
  const Signature signature = signer_.sign(automaton_.block(remainder), 0);
  return mothers_[remainder] = signature;
}

std::size_t Wants::bytes() const {
  return signer_.bytes() + blocks_.bytes() + unsplit_.bytes() + case_bytes_ +
         (signatures_.size() + 2 * mothers_.size()) * sizeof(Signature);
}

}  // namespace ffddm
