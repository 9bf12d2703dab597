#include "runtime/idioms/tree_check.hpp"

#include <algorithm>
#include <stdexcept>

namespace ffddm {

std::uint32_t TreeCheck::phrase_of(Piece source, std::span<const std::uint32_t> daughters) {
  std::vector<std::uint32_t> key{raw(source.kind()), source.number()};
  key.insert(key.end(), daughters.begin(), daughters.end());
  return phrases_.intern(key).index;
}

std::uint32_t TreeCheck::phrase_of(const Steps& tree) {
  std::vector<std::uint32_t> numbers(tree.size());
  for (std::size_t step = tree.size(); step-- > 0;) {
    std::vector<std::uint32_t> daughters;
    for (const std::size_t daughter : tree[step].children) {
      daughters.push_back(numbers[daughter]);
    }
    numbers[step] = phrase_of(tree[step].source, daughters);
  }
  return numbers.front();
}

bool TreeCheck::passes(std::uint32_t root) {
  if (solved_bytes_ > room_) {
    solved_.clear();
    solved_bytes_ = 0;
  }
  solved_.resize(phrases_.size());
  solve_below(root);
  const BlockCells whole = solve(root);
  return rules_.pass(Block(whole)) || meanings_.is_exempt(Block(whole));
}

void TreeCheck::solve_below(std::uint32_t root) {
  for (std::vector<std::uint32_t> path{root}; !path.empty();) {
    const std::uint32_t phrase = path.back();
    const auto daughters = phrases_[phrase].subspan(2);
    const auto open =
        std::ranges::find_if(daughters, [&](std::uint32_t each) { return solved_[each].empty(); });
    if (open != daughters.end()) {
      path.push_back(*open);
      continue;
    }
    path.pop_back();
    if (phrase != root) {
      solved_[phrase] = solve(phrase);
      solved_bytes_ += solved_[phrase].size() * sizeof(Cell);
    }
  }
}

BlockCells TreeCheck::solve(std::uint32_t phrase) {
  const std::span<const std::uint32_t> key = phrases_[phrase];
  Heap& heap = meanings_.solver().heap();
  Addresses goals;
  const Addresses terms = meanings_.begin(Piece(Piece::Kind{key[0]}, key[1]), goals);
  bool unifies = true;
  for (std::size_t i = 1; unifies && i < terms.size(); ++i) {
    const Heap::Instance daughter = heap.load(Block(solved_[key[i + 1]]));
    daughter.append_goals(goals);
    unifies = heap.unify(terms[i], daughter.root(0));
  }
  BlockCells result = unifies ? meanings_.solve({terms.data(), 1}, goals) : BlockCells();
  if (result.empty()) {
    throw std::logic_error("a tree of the forest has no solution");
  }
  return result;
}

}  // namespace ffddm
