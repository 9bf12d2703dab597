#include "runtime/output/features/unpack.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "runtime/base/watch.hpp"
#include "runtime/output/features/closed_tree.hpp"
#include "runtime/output/features/describe.hpp"
#include "runtime/output/features/readings.hpp"
#include "runtime/output/features/ties.hpp"
#include "runtime/output/mrs/simple_mrs.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

/// A solver is kept from tree to tree until it holds this much.
constexpr std::size_t kMaxSolverBytes = std::size_t{64} << 20;
/// The terms of all the nodes of one tree.
constexpr std::size_t kMaxTreeCells = 100'000'000;
/// The search for ties ends at this many of the solver's checkpoints.
constexpr std::size_t kCheckpointsForTies = 20;

/// Only a forged file's solved steps can make a chart accept what the rules do not.
[[noreturn]] void throw_unsolvable(const Program& program) {
  if (!program.unchecked_file.empty()) {
    throw_damaged(program.unchecked_file, "a solved step is wrong");
  }
  throw std::logic_error("a tree of the forest has no solution");
}

}  // namespace

Unpacker::~Unpacker() {
  if (spare_ != nullptr && bench_) {
    spare_->put(std::move(bench_));
  }
}

Tree Unpacker::unpack(const Steps& steps) {
  Tree tree;
  for (const Step& step : steps) {
    tree.nodes.push_back(node_of(step));
  }
  if (options_.dependencies) {
    add_dependencies(program_, steps, tree);
  }
  if (options_.features == TreeOptions::Nodes::none && options_.max_readings == 0 &&
      !options_.ties && category_macro_ == kNo<PredicateId> && (!fields_ || fields_->empty())) {
    return tree;
  }
  if (!bench_ && spare_ != nullptr) {
    bench_ = spare_->take();
  }
  if (!bench_ || bench_->solver.bytes() > kMaxSolverBytes) {
    bench_ = std::make_unique<Workbench>(program_);
  }
  bench_->program.additions = program_.additions;
  bench_->solver.heap().clear();
  bench_->solver.begin_task();
  if (program_.closings) {
    add_closed_features(steps, tree);
    return tree;
  }
  add_features(steps, tree);
  if (options_.ties) {
    add_ties(steps, tree);
  }
  return tree;
}

Node Unpacker::node_of(const Step& step) const {
  Node node{.start = step.start, .end = step.end, .children = step.children};
  const std::uint32_t number = step.source.number();
  if (step.source.kind() == Piece::Kind::rule) {
    node.label = program_.name(program_.rules[RuleId{number}].label);
    node.rule = program_.name(program_.rules[RuleId{number}].name);
    node.is_lexical = program_.lexical_rule(RuleId{number}) != nullptr;
  } else if (step.source.kind() == Piece::Kind::entry) {
    node.kind = Node::Kind::entry;
    node.label = program_.name(label_of(program_, EntryId{number}));
    node.word = word_of(program_, EntryId{number});
    const Pattern* const pattern = program_.pattern(base_of(program_, EntryId{number}));
    node.is_guessed = pattern != nullptr && pattern->is_guess != 0;
  } else {
    node.kind = Node::Kind::literal;
    node.word = program_.name(SymbolId{number});
  }
  return node;
}

void Unpacker::add_features(const Steps& steps, Tree& tree) {
  std::vector<BlockCells> inside(steps.size());
  std::size_t cells = 0;
  for (std::size_t i = steps.size(); i-- > 0;) {
    Watch::check();
    Addresses goals;
    const Addresses terms = add_step(steps[i], goals);
    for (std::size_t daughter = 1; daughter < terms.size(); ++daughter) {
      constrain(terms[daughter], Block(inside[steps[i].children[daughter - 1]]), goals);
    }
    inside[i] = project(terms.front(), goals);
    if ((cells += inside[i].size()) > kMaxTreeCells) {
      throw LimitError("the features of a tree are too large to show");
    }
  }

  // As in ACE, the start only tests the root, and adds nothing to its meaning.
  if (options_.features != TreeOptions::Nodes::none && has_mrs(settings_)) {
    tree.mrs = simple_mrs(Block(inside.front()).root(0), settings_, bench_->named);
  }
  const bool every_node = wants_every_node();
  std::vector<BlockCells> outside(steps.size());
  for (std::size_t i = 0; i < (every_node ? steps.size() : 1); ++i) {
    if (tree.nodes[i].kind == Node::Kind::literal) {
      continue;
    }
    Watch::check();
    Addresses term;
    Addresses goals;
    if (i == 0 && program_.start != kNo<PredicateId>) {
      bench_->solver.call(program_.start, term, goals);
      outside[i] = project(term.front(), goals);
    }
    describe_node(i, Block(inside[i]), Block(outside[i]), tree);
    if (every_node) {
      add_daughters_outside(steps[i], Block(outside[i]), inside, outside);
    }
    outside[i] = {};
  }
}

void Unpacker::add_closed_features(const Steps& steps, Tree& tree) {
  ClosedTree closed(steps, bench_->solver, bench_->types);
  if (closed.solve()) {
    throw_unsolvable(program_);
  }
  const std::vector<BlockCells> values = closed.values();
  if (options_.features != TreeOptions::Nodes::none && has_mrs(settings_)) {
    tree.mrs = simple_mrs(Block(values.front()).root(0), settings_, bench_->named);
  }
  for (std::size_t i = 0; i < (wants_every_node() ? steps.size() : 1); ++i) {
    if (tree.nodes[i].kind != Node::Kind::literal) {
      describe_node(i, Block(values[i]), {}, tree);
    }
  }
}

bool Unpacker::wants_every_node() const {
  return options_.features == TreeOptions::Nodes::all || fields_ ||
         category_macro_ != kNo<PredicateId>;
}

void Unpacker::describe_node(std::size_t index, Block inside, Block outside, Tree& tree) {
  Addresses goals;
  const Address term = bench_->solver.heap().add_variable();
  constrain(term, inside, goals);
  constrain(term, outside, goals);
  BlockCells whole = project(without_added_features(term), goals);
  if (program_.closings) {
    whole = without_hidden_features(Block(whole), bench_->solver, bench_->types);
  }
  Node& node = tree.nodes[index];
  if (options_.features == TreeOptions::Nodes::all ||
      (options_.features == TreeOptions::Nodes::root && index == 0)) {
    node.features = describe(Block(whole), bench_->solver, bench_->types);
  }
  if (category_macro_ != kNo<PredicateId>) {
    node.category = category_of(Block(whole), category_macro_, bench_->solver);
  }
  if (fields_ && (node.kind == Node::Kind::entry || node.is_lexical) &&
      (index == 0 || !tree.nodes[index - 1].is_lexical)) {
    const auto stem = std::ranges::find(tree.nodes.begin() + static_cast<std::ptrdiff_t>(index),
                                        tree.nodes.end(), Node::Kind::entry, &Node::kind);
    fields_->add(Block(whole), bench_->solver, bench_->types, *stem);
  }
  if (index == 0 && options_.max_readings > 0) {
    for (const BlockCells& reading :
         find_readings(Block(whole), options_.max_readings, bench_->solver, bench_->types,
                       tree.more_readings)) {
      tree.readings.push_back(describe(Block(reading), bench_->solver, bench_->types));
    }
  }
}

Address Unpacker::without_added_features(Address term) {
  Heap& heap = bench_->solver.heap();
  const Address at = heap.resolve(term);
  if (!heap.term(at).is_structure() || bench_->types.is_sorted(heap.term(at))) {
    return term;
  }
  Addresses arguments(heap.term(at).arity());
  std::iota(arguments.begin(), arguments.end(), at + 1);
  bool has_any = false;
  for (const Slot& slot : bench_->types.slots_of(bench_->types.types_of(heap.term(at)))) {
    if (slot.argument < arguments.size() && reserved::is_added(program_.name(slot.feature))) {
      arguments[slot.argument] = heap.add_variable();
      has_any = true;
    }
  }
  return has_any ? heap.add_structure(heap.term(at).functor(), arguments) : term;
}

// This solves the whole tree in one piece, which may cost far more than node by node.
void Unpacker::add_ties(const Steps& steps, Tree& tree) {
  Heap& heap = bench_->solver.heap();
  bench_->solver.begin_task([checkpoints = std::size_t{0}]() mutable {
    if (++checkpoints > kCheckpointsForTies) {
      throw LimitError("too much work");
    }
  });
  Addresses nodes(steps.size());
  Addresses goals;
  for (std::size_t i = steps.size(); i-- > 0;) {
    const Addresses terms = add_step(steps[i], goals);
    nodes[i] = terms.front();
    for (std::size_t daughter = 1; daughter < terms.size(); ++daughter) {
      heap.unify(terms[daughter], nodes[steps[i].children[daughter - 1]]);
    }
  }
  if (program_.start != kNo<PredicateId>) {
    Addresses root;
    bench_->solver.call(program_.start, root, goals);
    heap.unify(root.front(), nodes.front());
  }
  try {
    if (const BlockCells whole = bench_->solver.project(nodes, goals, Effort::finite).copy();
        !whole.empty()) {
      tree.ties = find_ties(Block(whole), tree, bench_->solver, bench_->types);
    }
  } catch (const LimitError&) {
    bench_.reset();
  }
}

void Unpacker::add_daughters_outside(const Step& step, Block outside,
                                     const std::vector<BlockCells>& inside,
                                     std::vector<BlockCells>& outsides) {
  const auto outside_of = [&](std::size_t daughter, bool with_own_inside) {
    Addresses goals;
    const Addresses terms = add_step(step, goals);
    constrain(terms.front(), outside, goals);
    for (std::size_t sister = 0; sister < step.children.size(); ++sister) {
      if (sister != daughter || with_own_inside) {
        constrain(terms[sister + 1], Block(inside[step.children[sister]]), goals);
      }
    }
    return project(terms[daughter + 1], goals, Effort::no_recursion);
  };
  for (std::size_t daughter = 0; daughter < step.children.size(); ++daughter) {
    try {
      outsides[step.children[daughter]] = outside_of(daughter, false);
    } catch (const RecursionLimit&) {
      // A recursive type constraint may end only on the list that the daughter itself has.
      bench_->solver.heap().clear();
      outsides[step.children[daughter]] = outside_of(daughter, true);
    }
  }
}

/// The step's own term, and then its daughters'.
Addresses Unpacker::add_step(const Step& step, Addresses& goals) {
  const std::uint32_t number = step.source.number();
  if (step.source.kind() == Piece::Kind::rule) {
    return add_rule(bench_->solver, RuleId{number}, goals);
  }
  if (step.source.kind() == Piece::Kind::text) {
    return {add_literal(bench_->solver.heap(), SymbolId{number})};
  }
  return {add_entry(bench_->solver, bench_->types, EntryId{number}, goals)};
}

/// An empty block says nothing.
void Unpacker::constrain(Address term, Block block, Addresses& goals) {
  if (block) {
    const Heap::Instance copy = bench_->solver.heap().load(block);
    copy.append_goals(goals);
    if (!bench_->solver.heap().unify(term, copy.root(0))) {
      throw_unsolvable(program_);
    }
  }
}

BlockCells Unpacker::project(Address term, Addresses& goals, Effort effort) {
  BlockCells result = bench_->solver.project({&term, 1}, goals, effort).copy();
  bench_->solver.heap().clear();
  if (result.empty()) {
    throw_unsolvable(program_);
  }
  return result;
}

}  // namespace ffddm
