#include "runtime/program/clause_check.hpp"

#include <cstddef>
#include <vector>

namespace ffddm {
namespace {

class ClauseCheck {
 public:
  using Arities = std::function<std::uint32_t(PredicateId)>;

  /// `arities` is null for a clause of the program's own.
  ClauseCheck(Block clause, const Program& program, const Arities* arities)
      : cells_(clause.cells()),
        program_(program),
        arities_(arities),
        first_goal_(std::size_t{Block::kFirstRoot} + clause.root_count()),
        first_structure_(first_goal_ + clause.goal_count()) {}

  bool run() {
    if (first_structure_ > cells_.size() || !are_values(Block::kFirstRoot, first_goal_)) {
      return false;
    }
    for (std::size_t at = first_goal_; at < first_structure_; ++at) {
      if (!is_link(cells_[at]) || target(at) < first_structure_ || target(at) >= cells_.size() ||
          !opens_goal(cells_[target(at)])) {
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
  [[nodiscard]] std::size_t target(std::size_t at) const { return at + distance_of(cells_[at]); }

  [[nodiscard]] bool has_arity(PredicateId predicate, std::uint32_t arity) const {
    return arities_ != nullptr ? (*arities_)(predicate) == arity
                               : raw(predicate) < program_.predicates.size() &&
                                     program_.predicates[predicate].arity == arity;
  }

  [[nodiscard]] bool is_open(Cell cell) const {
    return cell == kUnbound || (arities_ != nullptr && is_domain(cell));
  }

  bool is_structure(std::size_t at) {
    const Cell header = cells_[at];
    const std::size_t end = at + 1 + arity_of(header);
    if (!is_header(header) || arity_of(header) == 0 || end > cells_.size()) {
      return false;
    }
    if (opens_goal(header)) {
      const PredicateId callee{raw(symbol_of(cells_[at + 1]))};
      return is_atom(cells_[at + 1]) && has_arity(callee, arity_of(header) - 1) &&
             are_values(at + 2, end);
    }
    const FunctorId functor = functor_of(header);
    if (arities_ != nullptr && raw(functor) < raw(kListFunctor)) {
      return (is_opaque(header) ? arity_of(header) > 2 : is_atom(cells_[at + 1])) &&
             are_values(at + 1, end);
    }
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
    const std::uint32_t symbols = arities_ != nullptr ? UINT32_MAX : program_.symbols.size();
    for (std::size_t at = first; at < end; ++at) {
      const Cell cell = cells_[at];
      if (!is_link(cell)) {
        if (!is_open(cell) && !(is_atom(cell) && raw(symbol_of(cell)) < symbols)) {
          return false;
        }
        continue;
      }
      const std::size_t to = target(at);
      if (to < Block::kFirstRoot || to >= cells_.size() ||
          (!is_open(cells_[to]) && (!is_header(cells_[to]) || opens_goal(cells_[to])))) {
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
  const Arities* arities_;
  std::size_t first_goal_;
  std::size_t first_structure_;
  bool has_backward_link_ = false;
};

}  // namespace

bool is_well_formed(Block clause, const Program& program) {
  return ClauseCheck(clause, program, nullptr).run();
}

bool is_well_formed(Block term, const Program& program,
                    const std::function<std::uint32_t(PredicateId)>& arity_of_predicate) {
  return ClauseCheck(term, program, &arity_of_predicate).run();
}

}  // namespace ffddm
