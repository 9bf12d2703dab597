#include "runtime/output/features/unpack.hpp"

#include <stdexcept>

#include "runtime/base/watch.hpp"
#include "runtime/output/features/describe.hpp"
#include "runtime/output/features/readings.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

/// A solver is kept from tree to tree until it holds this much.
constexpr std::size_t kMaxSolverBytes = std::size_t{64} << 20;
/// The terms of all the nodes of one tree.
constexpr std::size_t kMaxTreeCells = 100'000'000;

}  // namespace

Tree Unpacker::unpack(const Steps& steps) {
  Tree tree;
  for (const Step& step : steps) {
    tree.nodes.push_back(node_of(step));
  }
  if (options_.dependencies) {
    add_dependencies(program_, steps, tree);
  }
  if (options_.features == TreeOptions::Nodes::none && options_.max_readings == 0) {
    return tree;
  }
  if (!types_) {
    types_.emplace(program_);
  }
  if (!solver_ || solver_->bytes() > kMaxSolverBytes) {
    solver_ = std::make_unique<Solver>(program_, Preserve::readings);
  }
  solver_->heap().clear();
  solver_->begin_task();
  add_features(steps, tree);
  return tree;
}

Node Unpacker::node_of(const Step& step) const {
  Node node{.start = step.start, .end = step.end, .children = step.children};
  const std::uint32_t number = step.source.number();
  if (step.source.kind() == Piece::Kind::rule) {
    node.label = program_.name(program_.rules[RuleId{number}].label);
    node.rule = program_.name(program_.rules[RuleId{number}].name);
  } else if (step.source.kind() == Piece::Kind::entry) {
    node.kind = Node::Kind::entry;
    node.label = program_.name(program_.entries[EntryId{number}].label);
    node.word = program_.name(program_.entries[EntryId{number}].word);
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

  const bool every_node = options_.features == TreeOptions::Nodes::all;
  std::vector<BlockCells> outside(steps.size());
  for (std::size_t i = 0; i < (every_node ? steps.size() : 1); ++i) {
    if (tree.nodes[i].kind == Node::Kind::literal) {
      continue;
    }
    Watch::check();
    Addresses term;
    Addresses goals;
    if (i == 0 && program_.start != kNo<PredicateId>) {
      solver_->call(program_.start, term, goals);
      outside[i] = project(term.front(), goals);
      goals.clear();
    }
    const Address node = solver_->heap().add_variable();
    constrain(node, Block(inside[i]), goals);
    constrain(node, Block(outside[i]), goals);
    const BlockCells whole = project(node, goals);
    if (options_.features != TreeOptions::Nodes::none) {
      tree.nodes[i].features = describe(Block(whole), *solver_, *types_);
    }
    if (i == 0 && options_.max_readings > 0) {
      std::vector<BlockCells> readings =
          find_readings(Block(whole), options_.max_readings, *solver_, *types_, tree.more_readings);
      for (const BlockCells& reading : readings) {
        tree.readings.push_back(describe(Block(reading), *solver_, *types_));
      }
    }
    if (every_node) {
      add_daughters_outside(steps[i], Block(outside[i]), inside, outside);
    }
    outside[i] = {};
  }
}

void Unpacker::add_daughters_outside(const Step& step, Block outside,
                                     const std::vector<BlockCells>& inside,
                                     std::vector<BlockCells>& outsides) {
  for (std::size_t daughter = 0; daughter < step.children.size(); ++daughter) {
    Addresses goals;
    const Addresses terms = add_step(step, goals);
    constrain(terms.front(), outside, goals);
    for (std::size_t sister = 0; sister < step.children.size(); ++sister) {
      if (sister != daughter) {
        constrain(terms[sister + 1], Block(inside[step.children[sister]]), goals);
      }
    }
    outsides[step.children[daughter]] = project(terms[daughter + 1], goals, Effort::no_recursion);
  }
}

/// The step's own term, and then its daughters'.
Addresses Unpacker::add_step(const Step& step, Addresses& goals) {
  const std::uint32_t number = step.source.number();
  if (step.source.kind() == Piece::Kind::rule) {
    return add_rule(*solver_, RuleId{number}, goals);
  }
  if (step.source.kind() == Piece::Kind::text) {
    return {add_literal(solver_->heap(), SymbolId{number})};
  }
  Addresses term;
  solver_->call(program_.entries[EntryId{number}].predicate, term, goals);
  return term;
}

/// An empty block says nothing.
void Unpacker::constrain(Address term, Block block, Addresses& goals) {
  if (block) {
    const Heap::Instance copy = solver_->heap().load(block);
    copy.append_goals(goals);
    if (!solver_->heap().unify(term, copy.root(0))) {
      throw std::logic_error("a tree of the forest does not unify");
    }
  }
}

BlockCells Unpacker::project(Address term, Addresses& goals, Effort effort) {
  BlockCells result = solver_->project({&term, 1}, goals, effort).copy();
  solver_->heap().clear();
  if (result.empty()) {
    throw std::logic_error("a tree of the forest has no solution");
  }
  return result;
}

}  // namespace ffddm
