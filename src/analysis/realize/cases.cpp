#include "src/analysis/realize/cases.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

namespace ffddm::realize {
namespace {

constexpr std::size_t kMaxUnfoldings = 2000;

std::optional<std::uint32_t> goal_to_unfold(Block block, Solver& solver,
                                            const FindVariables& find) {
  if (block.goal_count() == 0) {
    return std::nullopt;
  }
  const std::vector<const Cell*> wanted = find(block);
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    const Definition& definition = solver.database()[block.goal(i).predicate()];
    std::vector<const Cell*> own;
    add_identities(block.root(block.root_count() + i), own);
    if (!definition.recursive && !definition.waits &&
        std::ranges::find_first_of(own, wanted) != own.end()) {
      return i;
    }
  }
  return std::nullopt;
}

}  // namespace

void add_identities(Term term, std::vector<const Cell*>& identities) {
  if (term.is_atom() || std::ranges::find(identities, term.identity()) != identities.end()) {
    return;
  }
  identities.push_back(term.identity());
  for (std::uint32_t i = 0; term.is_structure() && i < term.arity(); ++i) {
    add_identities(term.argument(i), identities);
  }
}

std::vector<BlockCells> cases_on(BlockCells block, Solver& solver, const FindVariables& find) {
  std::vector<BlockCells> cases;
  std::set<BlockCells> met;
  std::vector<BlockCells> pending;
  for (pending.push_back(std::move(block)); !pending.empty();) {
    BlockCells cells = std::move(pending.back());
    pending.pop_back();
    const Block open(cells);
    const auto goal =
        met.size() < kMaxUnfoldings ? goal_to_unfold(open, solver, find) : std::nullopt;
    if (!goal) {
      cases.push_back(std::move(cells));
      continue;
    }
    for (const Block clause : solver.database()[open.goal(*goal).predicate()].clauses) {
      solver.heap().clear();
      const Heap::Instance copy = solver.heap().load(open);
      Addresses roots;
      Addresses goals;
      copy.append_roots(roots);
      copy.append_goals(goals);
      const Address unfolded = goals[*goal];
      goals.erase(goals.begin() + *goal);
      const Block one = solver.reducer().unfold(unfolded, clause, goals)
                            ? solver.project(roots, goals, Effort::each_goal)
                            : Block();
      if (one && met.insert(one.copy()).second) {
        pending.push_back(one.copy());
      }
    }
  }
  return cases;
}

}  // namespace ffddm::realize
