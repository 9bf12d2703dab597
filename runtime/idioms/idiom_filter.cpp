#include "runtime/idioms/idiom_filter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "runtime/forest/choices/split.hpp"
#include "runtime/forest/count.hpp"
#include "runtime/idioms/prospects.hpp"
#include "runtime/idioms/tree_check.hpp"

namespace ffddm {
namespace {

/// Gives each phrase a number, by a function of its source and its daughters' numbers. A link of
/// the top has its root's number for a mark.
class ByPhrase : public TreeAutomaton {
 public:
  using Finish = std::function<std::uint32_t(Piece, std::span<const std::uint32_t>)>;

  ByPhrase(const Forest& forest, const Program& program, Finish finish)
      : forest_(forest), program_(program), finish_(std::move(finish)) {
    states_.intern({});
  }

  // The state of an unfinished phrase is its rule and its daughters so far.
  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const auto [source, daughter, next] = forest_.link(link);
    if (node == forest_.top()) {
      return Move{kBlank, states_[right].front()};
    }
    if (!source.is_node() && source.kind() != Piece::Kind::rule) {
      return finished(finish_(source, {}));
    }
    key_.assign(states_[left].begin(), states_[left].end());
    if (!source.is_node()) {
      key_.push_back(source.number());
    }
    if (daughter.is_node()) {
      key_.push_back(states_[right].front());
    }
    if (key_.size() <= program_.rules[RuleId{key_.front()}].daughters.count) {
      return Move{states_.intern(key_).index, 0};
    }
    return finished(finish_(Piece(Piece::Kind::rule, key_.front()), std::span(key_).subspan(1)));
  }

 private:
  Move finished(std::uint32_t number) { return {states_.intern({&number, 1}, 1).index, 0}; }

  const Forest& forest_;
  const Program& program_;
  Finish finish_;
  BlockTable states_;
  std::vector<std::uint32_t> key_;
};

/// A forest that is put together from some of the trees of others.
class ForestUnion {
 public:
  /// Those whose top link has a mark that `is_wanted` holds of.
  void add(const SplitForest& from, const std::function<bool(std::uint32_t)>& is_wanted) {
    const std::uint32_t first = forest_.node_count();
    const auto moved = [&](Piece part) {
      return part.is_node() ? Piece::node(first + part.number()) : part;
    };
    for (std::uint32_t node = 0; node < from.forest.top(); ++node) {
      forest_.add_node();
      from.forest.for_each_link(node, [&](const Forest::Link& link) {
        forest_.add_link(first + node, moved(link.left), moved(link.right));
      });
    }
    for_each_numbered_link(from.forest, from.forest.top(), [&](std::uint32_t at, auto link) {
      if (is_wanted(from.marks[at])) {
        roots_.push_back(moved(link.right).number());
      }
    });
  }

  Forest finish() && {
    forest_.add_top(roots_);
    return std::move(forest_);
  }

 private:
  Forest forest_;
  std::vector<std::uint32_t> roots_;
};

Forest some_trees(const SplitForest& from, const std::function<bool(std::uint32_t)>& is_wanted) {
  ForestUnion trees;
  trees.add(from, is_wanted);
  return std::move(trees).finish();
}

bool are_too_many(const std::string& count) {
  const std::string most = std::to_string(kMaxCheckedTrees);
  return count == "inf" || std::pair(count.size(), count) > std::pair(most.size(), most);
}

}  // namespace

struct IdiomFilter::State {
  /// What is made only once an idiomatic word has come.
  struct Solving {
    Solving(const TypeSystem& types, Mentions& mentions)
        : meanings(types), rules(meanings, mentions) {}

    Meanings meanings;
    IdiomRules rules;
    Prospects::Handing handing;
  };

  explicit State(const Program& own)
      : program(with_additions(own, nullptr)),
        types(program),
        mentions(types, Settings(own).values(setting::kIdiomatic).front()) {}

  /// Nothing if the sentence has no idiomatic word.
  std::optional<Prospects> begin(const Parse::Data& parse) {
    constexpr std::size_t kMaxSolverBytes = std::size_t{64} << 20;
    program.additions = parse.additions;
    const std::vector<Piece> sources = used_sources(parse.forest);
    if (std::ranges::none_of(sources, [&](Piece each) { return mentions.has_idiomatic(each); })) {
      return std::nullopt;
    }
    if (!solving || solving->meanings.solver().bytes() > kMaxSolverBytes) {
      solving = std::make_unique<Solving>(types, mentions);
    }
    return Prospects(sources, solving->meanings, mentions, solving->rules, solving->handing);
  }

  [[nodiscard]] TreeCheck new_check(const Limits& limits) const {
    constexpr std::size_t kMaxSolvedBytes = std::size_t{64} << 20;
    return {solving->meanings, solving->rules,
            std::min(kMaxSolvedBytes, limits.max_memory_bytes / 4)};
  }

  /// The trees that surely pass, and those of the doubtful ones that do.
  Forest check(const SplitForest& sorted, const Forest& doubtful, const Limits& limits,
               Budget& budget) const {
    TreeCheck trees = new_check(limits);
    ByPhrase numbering(doubtful, program, [&](Piece source, auto daughters) {
      budget.hold(Budget::Use::states, trees.bytes());
      return trees.phrase_of(source, daughters);
    });
    ForestUnion passing;
    passing.add(sorted, Prospects::surely_passes);
    passing.add(split(doubtful, numbering, budget),
                [&](std::uint32_t root) { return trees.passes(root); });
    return std::move(passing).finish();
  }

  /// With the additions of the sentence at hand.
  Program program;
  TypeSystem types;
  Mentions mentions;
  std::unique_ptr<Solving> solving;
  /// For `next_checked`.
  std::unique_ptr<TreeCheck> listing;
};

std::unique_ptr<IdiomFilter> IdiomFilter::of(const Program& program) {
  return Settings(program).has(setting::kIdiomatic) ? std::make_unique<IdiomFilter>(program)
                                                    : nullptr;
}

IdiomFilter::IdiomFilter(const Program& program) : state_(std::make_unique<State>(program)) {}
IdiomFilter::~IdiomFilter() = default;

void IdiomFilter::apply(Parse::Data& parse, const Limits& limits) {
  std::optional<Prospects> prospects = state_->begin(parse);
  if (!prospects) {
    return;
  }
  if (parse.is_partial) {
    throw LimitError(
        "rules that add no word go on making new phrases, so the idioms cannot be checked");
  }
  Budget budget(limits);
  ByPhrase sorting(parse.forest, state_->program,
                   [&](Piece source, auto daughters) { return prospects->of(source, daughters); });
  const SplitForest sorted = split(parse.forest, sorting, budget);
  const auto may_pass = [&](std::uint32_t prospect) { return prospects->may_pass(prospect); };
  const Forest doubtful = some_trees(sorted, [&](std::uint32_t prospect) {
    return may_pass(prospect) && !Prospects::surely_passes(prospect);
  });
  if (are_too_many(count_parses(doubtful, limits.max_memory_bytes))) {
    parse.forest = some_trees(sorted, may_pass);
    parse.has_some_trees = true;
    parse.stop_at_limit(
        fmt::format("counting would check more than {} trees for idioms", kMaxCheckedTrees));
    return;
  }
  parse.forest = state_->check(sorted, doubtful, limits, budget);
  parse.count = count_parses(parse.forest, limits.max_memory_bytes);
  if (parse.count == "0") {
    parse.status = Status::no_parse;
    parse.stray_predicates.assign(prospects->idiomatic_predicates().begin(),
                                  prospects->idiomatic_predicates().end());
  }
}

std::optional<Steps> IdiomFilter::next_checked(const Parse::Data& parse, Derivations& derivations,
                                               const Limits& limits) {
  if (!state_->listing && state_->begin(parse)) {
    state_->listing = std::make_unique<TreeCheck>(state_->new_check(limits));
  }
  const auto is_idiomatic = [&](const Step& step) {
    return state_->mentions.has_idiomatic(step.source);
  };
  for (std::size_t failed = 0; failed < kMaxCheckedTrees; ++failed) {
    std::optional<Steps> steps = derivations.next();
    if (!steps || std::ranges::none_of(*steps, is_idiomatic) ||
        state_->listing->passes(state_->listing->phrase_of(*steps))) {
      return steps;
    }
  }
  throw LimitError(
      fmt::format("{} trees in a row have an idiomatic word outside any idiom", kMaxCheckedTrees));
}

}  // namespace ffddm
