#include "tests/random/enumerator.hpp"

#include <algorithm>

namespace oracle {
namespace {

// For each string of words.
constexpr std::size_t kMaxTrees = 120;
constexpr std::size_t kMaxRounds = 8;
constexpr std::size_t kMaxEnumerationSteps = 4000;

Words slice(const Words& words, std::size_t start, std::size_t end) {
  return {words.begin() + static_cast<std::ptrdiff_t>(start),
          words.begin() + static_cast<std::ptrdiff_t>(std::min(end, words.size()))};
}

template <typename Trees>
bool contains(const Trees& trees, const Derivation* tree) {
  return std::ranges::find(trees, tree) != trees.end();
}

}  // namespace

/// A daughter can cover all of its mother's words, so their trees are found in rounds.
struct Enumerator::Round {
  const Words& words;
  const Span& span;
  std::size_t last_step;
  /// What the round before found. A tree is new if it has one of these as a daughter.
  std::optional<std::vector<const Derivation*>> latest;
  std::vector<const Derivation*> found;
};

const std::vector<const Derivation*>& Enumerator::trees(const Words& words) {
  const auto [place, is_new] = spans_.try_emplace(words);
  Span& span = place->second;
  if (is_new) {
    try {
      fill(words, span);
    } catch (const Unknown&) {
      span.unknown = true;
    }
  }
  if (span.unknown) {
    throw Unknown{};
  }
  return span.trees;
}

Parses Enumerator::parses(const Words& words) {
  Parses parses;
  for (const Derivation* tree : trees(words)) {
    const Solutions solutions = solver_.solve_parse(*tree);
    if (!solutions.terms.empty()) {
      parses.trees.push_back(tree);
      parses.endless = parses.endless || can_pump(tree);
    } else if (!solutions.complete) {
      throw Unknown{};
    }
  }
  return parses;
}

void Enumerator::fill(const Words& words, Span& span) {
  if (!words.empty()) {
    // All shorter strings first: if one of them has no end, a bottom-up parser need have none.
    trees(slice(words, 1, words.size()));
    trees(slice(words, 0, words.size() - 1));
  }
  Round round{words, span, solver_.steps() + kMaxEnumerationSteps};
  for (const Entry& entry : solver_.model().entries) {
    if (entry.words == words) {
      consider(round, {.entry = &entry});
    }
  }
  for (std::size_t rounds = 0; rounds < kMaxRounds; ++rounds) {
    for (const Rule& rule : solver_.model().rules) {
      Derivation tree{.rule = &rule};
      extend(round, tree, 0);
    }
    if (round.found.empty()) {
      return;
    }
    span.trees.insert(span.trees.end(), round.found.begin(), round.found.end());
    round.latest = std::move(round.found);
    round.found.clear();
  }
  throw Unknown{};
}

/// Tries every way to give the tree its remaining daughters, over the words from `start` on.
void Enumerator::extend(Round& round, Derivation& tree, std::size_t start) {
  const std::size_t position = tree.daughters.size();
  if (position == tree.rule->daughters.size()) {
    const auto is_latest = [&](const Derivation* each) { return contains(*round.latest, each); };
    if (start == round.words.size() &&
        (!round.latest || std::ranges::any_of(tree.daughters, is_latest))) {
      consider(round, tree);
    }
    return;
  }
  const auto go_on = [&](const Derivation* daughter, std::size_t end) {
    tree.daughters.push_back(daughter);
    extend(round, tree, end);
    tree.daughters.pop_back();
  };
  if (const Words& word = tree.rule->daughters[position].words; !word.empty()) {
    if (slice(round.words, start, start + word.size()) == word) {
      go_on(nullptr, start + word.size());
    }
    return;
  }
  for (std::size_t end = start; end <= round.words.size(); ++end) {
    for (const Derivation* daughter : trees(slice(round.words, start, end))) {
      if (fits(*tree.rule, position, daughter)) {
        go_on(daughter, end);
      }
    }
  }
}

void Enumerator::consider(Round& round, Derivation tree) {
  for (const Derivation* daughter : tree.daughters) {
    tree.size += daughter == nullptr ? 1 : daughter->size;
  }
  if (max_size_ && tree.size > *max_size_) {
    return;
  }
  if (round.span.trees.size() + round.found.size() > kMaxTrees ||
      solver_.steps() > round.last_step) {
    throw Unknown{};
  }
  const std::size_t cycles = solver_.cycles_refused();
  tree.solutions = solver_.solve(tree);
  if (tree.solutions.terms.empty() && !tree.solutions.complete) {
    throw Unknown{};
  }
  if (tree.rule != nullptr && tree.solutions.impossible()) {
    ++clashes_;
    cyclic_clashes_ += solver_.cycles_refused() > cycles ? 1 : 0;
  }
  if (!tree.solutions.impossible() &&
      (max_size_ || !mark_repeats(tree, tree.solutions, round.span))) {
    round.found.push_back(&derivations_.emplace_back(std::move(tree)));
  }
}

/// False if the rule cannot have this daughter, whatever the others are. This only saves time.
bool Enumerator::fits(const Rule& rule, std::size_t position, const Derivation* daughter) {
  const auto [place, is_new] = fits_.try_emplace({&rule, position, daughter}, true);
  if (is_new) {
    Derivation tree{.rule = &rule};
    tree.daughters.resize(rule.daughters.size());
    tree.daughters[position] = daughter;
    place->second = solver_.may_hold(tree);
  }
  return place->second;
}

/// Marks the subtrees in `span` that have these solutions, and tells whether there was one.
bool Enumerator::mark_repeats(const Derivation& tree, const Solutions& solutions,
                              const Span& span) {
  bool repeats = false;
  for (const Derivation* daughter : tree.daughters) {
    if (!solutions.complete || !contains(span.trees, daughter)) {
      continue;
    }
    if (daughter->solutions.complete && daughter->solutions.whole == solutions.whole) {
      marked_.insert(daughter);
      repeats = true;
    }
    repeats = mark_repeats(*daughter, solutions, span) || repeats;
  }
  return repeats;
}

bool Enumerator::can_pump(const Derivation* tree) const {
  return tree != nullptr &&
         (marked_.contains(tree) ||
          std::ranges::any_of(tree->daughters, [&](const auto* each) { return can_pump(each); }));
}

}  // namespace oracle
