// The compiler warns of an alternative that cannot hold by itself. This finds those that clash with
// the conditions around them:
//
//   (<x num> = sg) (or (<x num> = pl) (<x per> = 3rd))        the first can never be chosen
//
// A macro's definitions are alternatives too, and one is impossible if it fits none of the calls.
// Each is tried together with the other goals of the calling clause, and of the clauses around an
// `or`. Recursive goals are left out, which can only make more things hold.
#include <fmt/format.h>

#include "runtime/solver/solver.hpp"
#include "src/analysis/lint/lint.hpp"
#include "src/syntax/print.hpp"

namespace ffddm::lint {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::quote;

/// Goals handed to the solver, and what each of its checkpoints counts for.
constexpr std::size_t kMaxWork = 3'000'000;
constexpr std::size_t kSearchWork = 10'000;

class AlternativeLint {
 public:
  AlternativeLint(const translate::Translation& translation, std::span<const ClauseId> impossible)
      : translation_(translation),
        program_(translation.program),
        solver_(program_, Preserve::values),
        heap_(solver_.heap()),
        states_(program_.clauses.size()) {
    for (const ClauseId clause : impossible) {
      states_[raw(clause)] = State::settled;
    }
    solver_.begin_task([this] { spend(kSearchWork); });
  }

  std::vector<const Node*> run() {
    try {
      for (std::uint32_t clause = 0; clause < states_.size(); ++clause) {
        const Node* origin = translation_.origins[ClauseId{clause}].node;
        if (origin != nullptr && is_form(*origin)) {
          heap_.clear();
          Addresses goals;
          heap_.load(program_.clause(ClauseId{clause})).append_goals(goals);
          try_goals(goals, 0);
        }
      }
    } catch (const LimitError&) {
      // A call that was not reached may be the one that a macro's definition fits.
      is_cut_short_ = true;
    }
    std::vector<const Node*> clashing;
    for (std::uint32_t clause = 0; clause < states_.size(); ++clause) {
      const Node* origin = translation_.origins[ClauseId{clause}].node;
      if (states_[clause] == State::clashed && !(is_cut_short_ && is_form(*origin))) {
        clashing.push_back(origin);
      }
    }
    return clashing;
  }

 private:
  enum class State : std::uint8_t { untried, clashed, settled };

  static bool is_form(const Node& node) { return node.kind <= Kind::start; }

  void spend(std::size_t work) {
    work_ += work;
    if (work_ > kMaxWork) {
      throw LimitError("too much work");
    }
  }

  bool can_hold(const Addresses& all_goals) {
    spend(all_goals.size());
    Addresses goals;
    for (const Address goal : all_goals) {
      if (!solver_.database()[heap_.goal(goal).predicate()].recursive) {
        goals.push_back(goal);
      }
    }
    const Trial trial(heap_);
    return heap_.settle() && solver_.satisfiable(goals);
  }

  /// Tries the alternatives of each goal from `first` on.
  void try_goals(const Addresses& goals, std::size_t first) {
    std::optional<bool> holds;
    for (std::size_t index = first; index < goals.size(); ++index) {
      const Range clauses = program_.predicates[heap_.goal(goals[index]).predicate()].clauses;
      for (std::uint32_t clause = clauses.first; clause < clauses.first + clauses.count; ++clause) {
        const Node* origin = translation_.origins[ClauseId{clause}].node;
        if (origin == nullptr || (is_form(*origin) && clauses.count == 1)) {
          break;
        }
        if (states_[clause] == State::settled) {
          continue;
        }
        // Where nothing can hold there is a warning already.
        holds = holds ? *holds : can_hold(goals);
        if (!*holds) {
          return;
        }
        try_clause(goals, index, ClauseId{clause});
      }
    }
  }

  void try_clause(Addresses goals, std::size_t index, ClauseId clause) {
    const Trial trial(heap_);
    const Address goal = goals[index];
    goals.erase(goals.begin() + static_cast<std::ptrdiff_t>(index));
    const std::size_t first_inner = goals.size();
    const Heap::Instance copy = heap_.load(program_.clause(clause));
    copy.append_goals(goals);
    const bool holds = (copy.root_count == 0 ||
                        heap_.unify(heap_.arguments_of(goal), copy.first_root, copy.root_count)) &&
                       can_hold(goals);
    states_[raw(clause)] = holds ? State::settled : State::clashed;
    if (holds && !is_form(*translation_.origins[clause].node)) {
      try_goals(goals, first_inner);
    }
  }

  const translate::Translation& translation_;
  const Program& program_;
  Solver solver_;
  Heap& heap_;
  std::vector<State> states_;
  std::size_t work_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace

void warn_of_alternatives(const syntax::Tree& tree, const translate::Translation& translation,
                          std::span<const ClauseId> impossible, syntax::Report& report) {
  for (const Node* origin : AlternativeLint(translation, impossible).run()) {
    report.warning(
        origin->at,
        origin->kind == Kind::macro
            ? fmt::format("this definition of {0} {1} fits none of the {0}'s calls",
                          words_of(tree.notation()).macro, quote(tree.text(origin->name)))
            : fmt::format("the alternative {} can never hold with the conditions around it",
                          quote(print(tree, *origin))));
  }
}

}  // namespace ffddm::lint
