#include "runtime/lcgr/formats/clause_layout.hpp"

#include <algorithm>

namespace ffddm {
namespace {

constexpr std::uint64_t kCountless = std::uint64_t{1} << 40;

/// The plain form may have this many terms for each cell of the clause, and kSmallClause more.
constexpr std::uint64_t kMaxGrowth = 16;
constexpr std::uint64_t kSmallClause = 1000;

}  // namespace

std::string variable_name(std::uint32_t number) {
  constexpr std::uint32_t kLetters = 26;
  const std::string letter(1, static_cast<char>('A' + number % kLetters));
  return number < kLetters ? letter : letter + std::to_string(number / kLetters);
}

void ClauseLayout::lay_out(Block clause) {
  cells_ = clause.cells().data();
  notes_.assign(clause.cells().size(), {});
  names_ = 0;
  arguments_.clear();
  for (std::uint32_t i = 0; i < clause.root_count(); ++i) {
    arguments_.push_back(clause.root(i));
  }
  for (std::uint32_t g = 0; g < clause.goal_count(); ++g) {
    for (std::uint32_t i = 0; i < clause.goal(g).arity(); ++i) {
      arguments_.push_back(clause.goal(g).argument(i));
    }
  }
  sort_structures();
  if (count_mentions(false) > kSmallClause + kMaxGrowth * notes_.size()) {
    count_mentions(true);
  }
}

std::string ClauseLayout::name_of(Term term) {
  std::uint32_t& name = note(term).name;
  if (name == UINT32_MAX) {
    name = names_++;
  }
  return variable_name(name);
}

// Counts the references to each structure, then takes a structure once all of them were passed.
void ClauseLayout::sort_structures() {
  const auto walk = [&](auto is_ready) {
    structures_.clear();
    const auto pass = [&](Term term) {
      if (is_ready(note(term)) && term.is_structure()) {
        structures_.push_back(term);
      }
    };
    std::ranges::for_each(arguments_, pass);
    for (std::size_t done = 0; done < structures_.size();) {
      const Term structure = structures_[done++];
      for (std::uint32_t i = 0; i < structure.arity(); ++i) {
        pass(structure.argument(i));
      }
    }
  };
  walk([](Note& met) { return met.references++ == 0; });
  walk([](Note& met) { return ++met.mentions == met.references; });
}

// Chooses the structures to name on the way down. Returns how many terms are then written.
std::uint64_t ClauseLayout::count_mentions(bool name_shared) {
  for (Note& cell : notes_) {
    cell = {.references = cell.references};
  }
  named_.clear();
  std::uint64_t total = 0;
  const auto mention = [&](Term term, std::uint64_t times, std::uint32_t depth) {
    Note& met = note(term);
    met.mentions = std::min(met.mentions + times, kCountless);
    met.depth = std::max(met.depth, depth);
    total = std::min(total + times, kCountless);
  };
  for (const Term argument : arguments_) {
    mention(argument, 1, 0);
  }
  for (const Term structure : structures_) {
    Note& own = note(structure);
    if (own.depth >= max_depth_ || (name_shared && own.references > 1) ||
        (own.mentions > 1 && has_identity_ && has_identity_(structure))) {
      own = {.mentions = 1, .references = own.references, .is_named = true};
      named_.push_back(structure);
    }
    for (std::uint32_t i = 0; i < structure.arity(); ++i) {
      const Term argument = structure.argument(i);
      const bool is_rest =
          structure.functor() == kListFunctor && i == 1 && continues_list(argument);
      mention(argument, own.mentions, own.depth + (is_rest ? 0 : 1));
    }
  }
  return total;
}

}  // namespace ffddm
