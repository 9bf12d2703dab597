#include "src/compile/reduce/reduce.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/bounds.hpp"
#include "runtime/solver/solver.hpp"
#include "src/compile/reduce/call_order.hpp"
#include "src/compile/reduce/rewriter.hpp"

namespace ffddm {
namespace {

/// Macros that each call the last twice would double a clause at every level.
constexpr std::size_t kMaxAddedGoals = 10'000;
/// A chain of macros that each add to the last takes the square of its length. Together they may
/// take this many bytes, beyond a multiple of what the whole grammar took before.
constexpr std::size_t kMacroBytes = std::size_t{256} << 20;
constexpr std::size_t kMacroGrowth = 8;

/// Whether goals may hold. A search that is not soon decided is left to the parser, which will know
/// more about them.
bool may_hold(Solver& solver, Addresses goals) {
  constexpr int kCheckpoints = 4;
  Watch::check();
  solver.begin_task([left = kCheckpoints]() mutable {
    if (--left == 0) {
      throw LimitError("undecided");
    }
  });
  try {
    return (goals.empty() && solver.reducer().constraints() == nullptr) ||
           solver.satisfiable(goals);
  } catch (const LimitError&) {
    return true;
  }
}

/// Reduces every clause, callees first, so that a caller sees only the clauses that are left.
class Reduced {
 public:
  Reduced(const Program& program, std::span<const PredicateId> scaffolding, std::size_t max_bytes)
      : program_(program),
        solver_(program, Preserve::readings),
        order_(order_calls(program)),
        is_scaffolding_(program.predicates.size()),
        clauses_(program.predicates.size()) {
    for (const PredicateId predicate : scaffolding) {
      is_scaffolding_[raw(predicate)] = true;
    }
    for (const TypeConstraint& constraint : program.constraints) {
      order_.is_called[raw(constraint.predicate)] = true;
    }
    solver_.reducer().ignore_constraints(true);
    const std::size_t max_macro_bytes =
        kMacroBytes + kMacroGrowth * sizeof(Cell) * program.cells.size();
    std::size_t macro_bytes = 0;
    for (const PredicateId predicate : order_.callees_first) {
      const std::size_t before = bytes();
      reduce_predicate(predicate);
      macro_bytes += order_.is_called[raw(predicate)] ? std::max(bytes(), before) - before : 0;
      check_size(predicate, "the macros", macro_bytes, max_macro_bytes);
      check_size(predicate, "the definitions", bytes(), max_bytes);
    }
    if (!program.constraints.empty()) {
      empty_types_ = find_empty_types(solver_);
      if (empty_types_.loops.empty()) {
        drop_what_types_forbid();
      }
    }
    std::ranges::sort(impossible_);
  }

  /// With `as_written`, the clauses that are left are those of the input.
  Reduction write(bool as_written) && {
    Rewriter rewriter(program_, solver_.heap().domains());
    const std::vector<bool> is_kept = find_kept();
    for (std::uint32_t id = 0; id < is_kept.size(); ++id) {
      if (is_kept[id]) {
        rewriter.keep(PredicateId{id});
      }
    }
    for (const auto& [domain, predicate] : domain_names_) {
      if (is_kept[raw(predicate)]) {
        rewriter.name_domain(domain, rewriter.renamed(predicate));
      }
    }
    for (std::uint32_t id = 0; id < is_kept.size(); ++id) {
      const PredicateId predicate{id};
      if (is_kept[id]) {
        for (const Block clause :
             as_written ? possible_clauses(predicate) : clauses_of(predicate)) {
          rewriter.add_clause(rewriter.renamed(predicate), clause);
        }
      }
    }
    for (const Rule& rule : program_.rules) {
      if (is_kept[raw(rule.predicate)]) {
        rewriter.add_rule(rule, rewriter.renamed(rule.predicate));
      }
    }
    for (const Entry& entry : program_.entries) {
      if (is_kept[raw(entry.predicate)]) {
        rewriter.add_entry(entry, rewriter.renamed(entry.predicate));
      }
    }
    const PredicateId start =
        program_.start == kNo<PredicateId> ? program_.start : rewriter.renamed(program_.start);
    Program reduced = std::move(rewriter).finish(start);
    if (TypeConstraints* const constraints = solver_.reducer().constraints()) {
      reduced.solved_types = std::make_shared<const SolvedTypes>(constraints->take_prototypes());
    }
    return {std::move(reduced), std::move(impossible_), std::move(empty_types_)};
  }

 private:
  [[nodiscard]] std::size_t bytes() const { return sizeof(Cell) * cells_.size() + solver_.bytes(); }

  void check_size(PredicateId last, std::string_view what, std::size_t size,
                  std::size_t most) const {
    if (const Range clauses = program_.predicates[last].clauses; size > most && clauses.count > 0) {
      throw ClauseLimit(
          fmt::format("with it, {} take more than {} MB once their calls are written out", what,
                      most >> 20),
          ClauseId{clauses.first});
    }
  }

  /// Among the rules, the entries and the starts.
  void drop_what_types_forbid() {
    solver_.reducer().ignore_constraints(false);
    std::ranges::sort(impossible_);
    std::vector<ClauseId> dropped;
    for (std::uint32_t id = 0; id < clauses_.size(); ++id) {
      if (order_.is_called[id] || is_scaffolding_[id]) {
        continue;
      }
      const Range rows = std::exchange(clauses_[id], {clauses_[id].first, 0});
      ClauseId clause{program_.predicates[PredicateId{id}].clauses.first};
      for (std::uint32_t row = rows.first; row < rows.first + rows.count; ++row) {
        while (std::ranges::binary_search(impossible_, clause)) {
          clause = ClauseId{raw(clause) + 1};
        }
        solver_.heap().clear();
        Addresses goals;
        solver_.heap().load(Block(cells_[blocks_[row]])).append_goals(goals);
        if (may_hold(solver_, std::move(goals))) {
          blocks_.edit(rows.first + clauses_[id].count++) = blocks_[row];
        } else {
          dropped.push_back(clause);
        }
        clause = ClauseId{raw(clause) + 1};
      }
    }
    impossible_.insert(impossible_.end(), dropped.begin(), dropped.end());
  }

  /// A value that only a local held is in no term once the goals on it are reduced, but must still
  /// meet the constraints of its type. This gives each such value a goal that is always true.
  void keep_lost_values(const Addresses& head, Addresses& goals) {
    Heap& heap = solver_.heap();
    if (holder_ == kNo<PredicateId>) {
      return;
    }
    Addresses terms = head;
    terms.insert(terms.end(), goals.begin(), goals.end());
    scan_.of(heap, terms);
    for (Address at = 0, end = heap.size(); at < end; ++at) {
      if (is_header(heap[at]) && heap.sorts().has_mark(heap[at]) && !scan_.found(at)) {
        terms.push_back(goals.emplace_back(heap.add_goal(holder_, {&at, 1})));
        scan_.of(heap, terms);
      }
    }
  }

  void reduce_predicate(PredicateId predicate) {
    const Range range = program_.predicates[predicate].clauses;
    std::vector<BlockCells> rows;
    for (std::uint32_t id = range.first; id < range.first + range.count; ++id) {
      BlockCells row;
      try {
        row = reduce_clause(program_.clause(ClauseId{id}), !order_.is_on_cycle[raw(predicate)]);
      } catch (const LimitError& limit) {
        throw ClauseLimit(limit.what(), ClauseId{id});
      }
      if (row.empty()) {
        impossible_.push_back(ClauseId{id});
      } else {
        rows.push_back(std::move(row));
      }
    }
    if (order_.is_on_cycle[raw(predicate)] && !is_scaffolding_[raw(predicate)] &&
        rows.size() == 1) {
      rows = with_own_alternatives(Block(rows.front()));
    }
    clauses_[raw(predicate)] = {blocks_.size(), static_cast<std::uint32_t>(rows.size())};
    for (const BlockCells& row : rows) {
      blocks_.add(cells_.add_all(row));
    }
    if (order_.is_called[raw(predicate)]) {
      solver_.database().replace(predicate, rows);
      note_domain(predicate, rows);
    }
  }

  // Within a recursion, calls stay calls. So do those whose unfolding does not end.
  BlockCells reduce_clause(Block clause, bool unfolds_recursion) {
    if (is_one_atom(clause)) {
      return clause.copy();
    }
    Heap& heap = solver_.heap();
    heap.clear();
    const Heap::Instance copy = heap.load(clause);
    Addresses head;
    Addresses goals;
    copy.append_roots(head);
    copy.append_goals(goals);
    std::size_t fuel = unfolds_recursion ? bounds::fuel(heap.size()) : 0;
    if (!solver_.reducer().reduce(goals, fuel)) {
      return {};
    }
    if (unfolds_recursion && fuel == 0) {
      return reduce_clause(clause, false);
    }
    if (goals.size() > clause.goal_count() + kMaxAddedGoals) {
      throw LimitError(
          fmt::format("the macros that it calls add more than {} disjunctions", kMaxAddedGoals));
    }
    keep_lost_values(head, goals);
    BlockCells row = solver_.packer().pack(heap, head, goals).copy();
    return may_hold(solver_, std::move(goals)) ? row : BlockCells();
  }

  /// A recursive macro written as one `or` gets a clause for each alternative, as if it had several
  /// definitions. Its calls then keep its name for as long as they are open.
  std::vector<BlockCells> with_own_alternatives(Block clause) {
    if (clause.goal_count() != 1 || !is_scaffolding_[raw(clause.goal(0).predicate())]) {
      return {clause.copy()};
    }
    Heap& heap = solver_.heap();
    std::vector<BlockCells> rows;
    std::size_t no_fuel = 0;
    for (const Block alternative : solver_.database()[clause.goal(0).predicate()].clauses) {
      heap.clear();
      const Heap::Instance copy = heap.load(clause);
      Addresses head;
      Addresses body;
      copy.append_roots(head);
      if (solver_.reducer().unfold(copy.root(copy.root_count), alternative, body) &&
          solver_.reducer().reduce(body, no_fuel)) {
        keep_lost_values(head, body);
        rows.push_back(solver_.packer().pack(heap, head, body).copy());
      }
    }
    return rows;
  }

  void note_domain(PredicateId predicate, const std::vector<BlockCells>& rows) {
    const std::optional<Cell> domain = solver_.database()[predicate].domain;
    if (domain &&
        std::ranges::all_of(rows, [](auto& row) { return Block(row).root(0).is_atom(); })) {
      domain_names_.try_emplace(*domain, predicate);
    }
  }

  [[nodiscard]] std::vector<Block> clauses_of(PredicateId predicate) const {
    std::vector<Block> clauses;
    for (const Range cells : blocks_[clauses_[raw(predicate)]]) {
      clauses.emplace_back(cells_[cells]);
    }
    return clauses;
  }

  [[nodiscard]] std::vector<Block> possible_clauses(PredicateId predicate) const {
    const Range range = program_.predicates[predicate].clauses;
    std::vector<Block> clauses;
    for (std::uint32_t id = range.first; id < range.first + range.count; ++id) {
      if (!std::ranges::binary_search(impossible_, ClauseId{id})) {
        clauses.push_back(program_.clause(ClauseId{id}));
      }
    }
    return clauses;
  }

  /// All but unused scaffolding and the predicates of impossible rules and entries.
  [[nodiscard]] std::vector<bool> find_kept() const {
    std::vector<bool> is_kept = is_scaffolding_;
    is_kept.flip();
    const auto keep_if_possible = [&](const auto& definition) {
      const std::uint32_t id = raw(definition.predicate);
      is_kept[id] = clauses_[id].count > 0 || order_.is_called[id];
    };
    std::ranges::for_each(program_.rules, keep_if_possible);
    std::ranges::for_each(program_.entries, keep_if_possible);

    std::vector<PredicateId> agenda;
    for (std::uint32_t id = 0; id < is_kept.size(); ++id) {
      if (is_kept[id]) {
        agenda.push_back(PredicateId{id});
      }
    }
    while (!agenda.empty()) {
      const PredicateId caller = agenda.back();
      agenda.pop_back();
      for (const PredicateId callee : needed_by(caller)) {
        if (!is_kept[raw(callee)]) {
          is_kept[raw(callee)] = true;
          agenda.push_back(callee);
        }
      }
    }
    return is_kept;
  }

  [[nodiscard]] std::vector<PredicateId> needed_by(PredicateId predicate) const {
    std::vector<PredicateId> needed;
    for (const Block clause : clauses_of(predicate)) {
      for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
        needed.push_back(clause.goal(i).predicate());
      }
      for (const Cell cell : clause.cells().subspan(Block::kFirstRoot)) {
        if (is_domain(cell) && domain_names_.contains(cell)) {
          needed.push_back(domain_names_.at(cell));
        }
      }
    }
    return needed;
  }

  const Program& program_;
  Solver solver_;
  CallOrder order_;
  std::vector<bool> is_scaffolding_;
  /// By predicate, its reduced clauses in `blocks_`, which are ranges of `cells_`.
  std::vector<Range> clauses_;
  Table<Range> blocks_;
  Table<Cell> cells_;
  std::vector<ClauseId> impossible_;
  EmptyTypes empty_types_;
  /// Holds of any one value; kNo if no type has a constraint.
  PredicateId holder_ = program_.constraints.empty()
                            ? kNo<PredicateId>
                            : find_predicate(program_, reserved::kHolder, 1);
  VariableScan scan_;
  tsl::robin_map<Cell, PredicateId> domain_names_;
};

}  // namespace

Reduction reduce(const Program& program, std::span<const PredicateId> scaffolding,
                 std::size_t max_bytes) {
  return Reduced(program, scaffolding, max_bytes).write(false);
}

Reduction drop_impossible(const Program& program, std::size_t max_bytes) {
  return Reduced(program, {}, max_bytes).write(true);
}

struct BodyTester::State {
  explicit State(const Program& program) : solver(program, Preserve::values) {}

  Solver solver;
};

BodyTester::BodyTester(const Program& program, std::span<const std::uint32_t> constraints)
    : state_(std::make_unique<State>(program)) {
  state_->solver.reducer().ignore_constraints(constraints.empty());
  std::vector<bool> is_heeded(program.constraints.size(), constraints.empty());
  for (const std::uint32_t position : constraints) {
    is_heeded[position] = true;
  }
  const BlockCells anything{1, 0, kUnbound};
  std::size_t position = 0;
  for (const TypeConstraint& constraint : program.constraints) {
    if (!is_heeded[position++]) {
      state_->solver.database().replace(constraint.predicate, {&anything, 1});
    }
  }
}
BodyTester::~BodyTester() = default;

bool BodyTester::can_hold(ClauseId clause, std::span<const std::uint32_t> goals) {
  Solver& solver = state_->solver;
  solver.heap().clear();
  const Heap::Instance copy = solver.heap().load(solver.database().program().clause(clause));
  Addresses chosen;
  for (const std::uint32_t goal : goals) {
    chosen.push_back(copy.root(copy.root_count + goal));
  }
  // The values in the other goals must not bring their types' constraints.
  const BlockCells alone = solver.packer().pack(solver.heap(), {}, chosen).copy();
  solver.heap().clear();
  chosen.clear();
  solver.heap().load(Block(alone)).append_goals(chosen);
  return may_hold(solver, std::move(chosen));
}

}  // namespace ffddm
