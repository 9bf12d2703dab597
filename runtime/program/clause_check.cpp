#include "runtime/program/clause_check.hpp"

#include <cstddef>
#include <vector>

namespace ffddm {
namespace {

class ClauseCheck {
 public:
  ClauseCheck(Block clause, const Program& program)
      : cells_(clause.cells()),
        program_(program),
        first_goal_(std::size_t{Block::kFirstRoot} + clause.root_count()),
        first_structure_(first_goal_ + clause.goal_count()) {}

  bool run() {
    if (first_structure_ > cells_.size() || !are_values(Block::kFirstRoot, first_goal_)) {
      return false;
    }
    for (std::size_t at = first_goal_; at < first_structure_; ++at) {
      if (!is_link(cells_[at]) || target(at) < first_structure_ || target(at) >= cells_.size() ||
          !is_goal(cells_[target(at)])) {
        return false;
      }
    }
    for (std::size_t at = first_structure_; at < cells_.size(); at += 1 + arity_of(cells_[at])) {
      if (!is_structure(at)) {
        return false;
      }
    }
    return !has_backward_link_ || is_finite();
  }

 private:
  static bool is_goal(Cell cell) { return is_header(cell) && functor_of(cell) == kGoalFunctor; }

  [[nodiscard]] std::size_t target(std::size_t at) const { return at + distance_of(cells_[at]); }

  bool is_structure(std::size_t at) {
    const Cell header = cells_[at];
    const std::size_t end = at + 1 + arity_of(header);
    if (!is_header(header) || arity_of(header) == 0 || end > cells_.size()) {
      return false;
    }
    if (is_goal(header)) {
      const PredicateId callee{raw(symbol_of(cells_[at + 1]))};
      return is_atom(cells_[at + 1]) && raw(callee) < program_.predicates.size() &&
             program_.predicates[callee].arity + 1 == arity_of(header) && are_values(at + 2, end);
    }
    const FunctorId functor = functor_of(header);
    if (raw(functor) < raw(kListFunctor) || raw(functor) >= program_.functors.size()) {
      return false;
    }
    const Functor& record = program_.functors[functor];
    return (record.sorted != 0 ? arity_of(header) <= record.arity
                               : arity_of(header) == record.arity) &&
           are_values(at + 1, end);
  }

  /// Variables, atoms, and links straight to a variable or a structure.
  bool are_values(std::size_t first, std::size_t end) {
    const std::uint32_t symbols = program_.symbols.size();
    for (std::size_t at = first; at < end; ++at) {
      const Cell cell = cells_[at];
      if (!is_link(cell)) {
        if (cell != kUnbound && !(is_atom(cell) && raw(symbol_of(cell)) < symbols)) {
          return false;
        }
        continue;
      }
      const std::size_t to = target(at);
      if (to < Block::kFirstRoot || to >= cells_.size() ||
          (cells_[to] != kUnbound && (!is_header(cells_[to]) || is_goal(cells_[to])))) {
        return false;
      }
      has_backward_link_ = has_backward_link_ || (to < at && is_header(cells_[to]));
    }
    return true;
  }

  /// Takes away structures that no other links to, until none is left.
  [[nodiscard]] bool is_finite() const {
    std::vector<std::uint32_t> links_to(cells_.size());
    std::vector<std::size_t> free;
    std::size_t left = 0;
    for (std::size_t at = first_structure_; at < cells_.size(); ++at) {
      if (is_link(cells_[at])) {
        ++links_to[target(at)];
      }
    }
    for (std::size_t at = first_structure_; at < cells_.size(); at += 1 + arity_of(cells_[at])) {
      ++left;
      if (links_to[at] == 0) {
        free.push_back(at);
      }
    }
    for (; !free.empty(); --left) {
      const std::size_t structure = free.back();
      free.pop_back();
      for (std::size_t at = structure + 1; at <= structure + arity_of(cells_[structure]); ++at) {
        if (is_link(cells_[at]) && is_header(cells_[target(at)]) && --links_to[target(at)] == 0) {
          free.push_back(target(at));
        }
      }
    }
    return left == 0;
  }

  std::span<const Cell> cells_;
  const Program& program_;
  std::size_t first_goal_;
  std::size_t first_structure_;
  bool has_backward_link_ = false;
};

}  // namespace

bool is_well_formed(Block clause, const Program& program) {
  return ClauseCheck(clause, program).run();
}

}  // namespace ffddm
