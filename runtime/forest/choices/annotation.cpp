#include "runtime/forest/choices/annotation.hpp"

#include <utility>

#include "runtime/forest/choices/whole_words.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {
namespace {

/// The tokens that a node covers. Empty phrases are shared by all places, so theirs means nothing.
struct Extent {
  static constexpr std::uint32_t kUnknown = UINT32_MAX;

  std::uint32_t start = 0;
  std::uint32_t width = kUnknown;
};

std::vector<Extent> find_extents(const Forest& forest) {
  const UsedNodes used = find_used_nodes(forest);
  std::vector<Extent> extents(forest.node_count());
  const auto width = [&](Piece part, std::uint32_t otherwise) {
    return part.is_node() ? extents[part.number()].width : otherwise;
  };
  for (bool again = true; std::exchange(again, false);) {
    for (const std::uint32_t node : used.bottom_up) {
      forest.for_each_link(node, [&](const Forest::Link& link) {
        const std::uint32_t left = width(link.left, 0);
        const std::uint32_t right = width(link.right, link.right.number());
        if (left != Extent::kUnknown && right != Extent::kUnknown) {
          extents[node].width = left + right;
        }
      });
      again = again || extents[node].width == Extent::kUnknown;
    }
  }
  for (auto node = used.bottom_up.rbegin(); node != used.bottom_up.rend(); ++node) {
    forest.for_each_link(*node, [&](const Forest::Link& link) {
      if (link.left.is_node()) {
        extents[link.left.number()].start = extents[*node].start;
      }
      if (link.right.is_node()) {
        extents[link.right.number()].start = extents[*node].start + width(link.left, 0);
      }
    });
  }
  return extents;
}

/// A phrase, or as much of one as has been seen.
struct Progress {
  /// kNo once the phrase is finished.
  RuleId rule = kNo<RuleId>;
  std::uint32_t daughters = 0;
  /// 0 while none is known.
  std::uint32_t head_word = 0;
  /// For each daughter that waits for it, the daughter's number and its own head word.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> waiting;
  /// For a part of a word.
  WholeWords::ChainId chain = kNo<WholeWords::ChainId>;
};

class Annotator : public TreeAutomaton {
 public:
  Annotator(const Forest& forest, WholeWords& words, Facts& facts, Budget& budget)
      : forest_(forest),
        words_(words),
        program_(words.program()),
        facts_(facts),
        budget_(budget),
        has_heads_(has_heads(program_)),
        extents_(find_extents(forest)) {
    state_of({});
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const Piece source = forest_.link(link).left;
    first_ = extents_[node].start + 1;
    last_ = extents_[node].start + extents_[node].width;
    stated_.clear();
    Progress progress;
    if (node == forest_.top()) {
      state_arc(progress_of(right).head_word, 0, kNo<SymbolId>);
    } else if (source.is_node()) {
      progress = add_daughter(progress_of(left), progress_of(right).head_word);
    } else if (source.kind() == Piece::Kind::text) {
      state({Fact::Kind::entry, first_, last_, SymbolId{source.number()}});
      progress.head_word = has_heads_ ? first_ : 0;
    } else if (source.kind() == Piece::Kind::entry) {
      progress = add_to_word(node, words_.begin(EntryId{source.number()}));
    } else if (program_.lexical_rule(RuleId{source.number()}) != nullptr) {
      progress =
          add_to_word(node, words_.extend(progress_of(right).chain, RuleId{source.number()}));
    } else if (forest_.link(link).right.is_node()) {
      progress = add_daughter({RuleId{source.number()}}, progress_of(right).head_word);
    }
    budget_.hold(Budget::Use::facts, states_.bytes() + facts_.bytes());
    return Move{state_of(progress), facts_.add_list(stated_)};
  }

  std::uint32_t scope_of(SplitForest::Origin origin) {
    if (origin.node == forest_.top()) {
      return facts_.add_scope({.first = 0, .last = UINT32_MAX});
    }
    if (words_.is_part(origin.node)) {
      return Facts::kNone;
    }
    const auto [start, width] = extents_[origin.node];
    const Progress progress = progress_of(origin.state);
    std::vector<std::uint32_t> open(progress.head_word == 0 ? 0 : 1, progress.head_word);
    for (const auto& daughter : progress.waiting) {
      open.push_back(daughter.second);
    }
    return width == 0 ? Facts::kNone : facts_.add_scope({start + 1, start + width, open});
  }

 private:
  /// Only the whole word states anything.
  Progress add_to_word(std::uint32_t node, WholeWords::ChainId chain) {
    if (words_.is_part(node)) {
      return {.chain = chain};
    }
    const EntryId entry = words_.finish(chain, first_ - 1, last_);
    state({.kind = Fact::Kind::entry, .position = first_, .other = last_, .entry = entry});
    state({Fact::Kind::span, first_, last_, label_of(program_, entry)});
    return {.head_word = has_heads_ ? first_ : 0};
  }

  /// `word` is the daughter's head word, or 0 if it has none.
  Progress add_daughter(Progress progress, std::uint32_t word) {
    const Rule& rule = program_.rules[progress.rule];
    const std::uint32_t daughter = progress.daughters++;
    const bool is_finished = progress.daughters == rule.daughters.count;
    if (word != 0 && daughter == rule.head) {
      progress.head_word = word;
    } else if (word != 0) {
      progress.waiting.emplace_back(daughter, word);
    }
    const bool head_may_follow = rule.head != kNoHead && rule.head > daughter;
    if (progress.head_word == 0 && !head_may_follow && !progress.waiting.empty()) {
      progress.head_word = progress.waiting.front().second;
      progress.waiting.erase(progress.waiting.begin());
    }
    if (progress.head_word != 0) {
      for (const auto& [index, dependent] : std::exchange(progress.waiting, {})) {
        state_arc(dependent, progress.head_word, relation_of(program_, rule, index));
      }
    }
    if (is_finished && first_ <= last_) {
      state({Fact::Kind::span, first_, last_, rule.label});
    }
    return is_finished ? Progress{.head_word = progress.head_word} : progress;
  }

  void state(const Fact& fact) { stated_.push_back(facts_.add(fact)); }
  void state_arc(std::uint32_t dependent, std::uint32_t governor, SymbolId relation) {
    if (dependent != 0) {
      state({Fact::Kind::arc, dependent, governor, relation});
    }
  }

  std::uint32_t state_of(const Progress& progress) {
    key_.assign({raw(progress.rule), progress.daughters, progress.head_word, raw(progress.chain)});
    for (const auto& [daughter, word] : progress.waiting) {
      key_.insert(key_.end(), {daughter, word});
    }
    return states_.intern(key_).index;
  }

  [[nodiscard]] Progress progress_of(std::uint32_t state) const {
    const std::span<const std::uint32_t> key = states_[state];
    Progress progress{RuleId{key[0]}, key[1], key[2], {}, WholeWords::ChainId{key[3]}};
    for (std::size_t i = 4; i < key.size(); i += 2) {
      progress.waiting.emplace_back(key[i], key[i + 1]);
    }
    return progress;
  }

  const Forest& forest_;
  WholeWords& words_;
  const Program& program_;
  Facts& facts_;
  Budget& budget_;
  bool has_heads_;
  std::vector<Extent> extents_;
  BlockTable states_;
  std::vector<std::uint32_t> key_;

  // The link at hand.
  std::uint32_t first_ = 0;
  std::uint32_t last_ = 0;
  std::vector<std::uint32_t> stated_;
};

}  // namespace

Facts& Annotation::own_facts() {
  const auto own = std::make_shared<Facts>(facts->copy());
  facts = own;
  return *own;
}

AnnotatedForest annotate(const Parse& parse, Budget& budget) {
  const Parse::Data& data = data_of(parse);
  if (data.is_partial) {
    throw LimitError(
        "rules that add no word go on making new phrases, so not all parses are known");
  }
  budget.hold(Budget::Use::parse, data.forest.bytes());
  if (data.annotation) {
    budget.hold(Budget::Use::split, data.forest.bytes());
    return {data.forest, *data.annotation};
  }
  const auto facts = std::make_shared<Facts>();
  WholeWords words(data);
  Annotator annotator(data.forest, words, *facts, budget);
  SplitForest parts = split(data.forest, annotator, budget);
  Annotation annotation{facts, std::move(parts.marks)};
  for (const SplitForest::Origin origin : parts.origins) {
    annotation.scopes.push_back(annotator.scope_of(origin));
  }
  annotation.program = std::move(words).numbered();
  return {std::move(parts.forest), std::move(annotation)};
}

AnnotatedForest split(const AnnotatedForest& whole, TreeAutomaton& automaton, Budget& budget) {
  SplitForest parts = split(whole.forest, automaton, budget);
  Annotation annotation{
      whole.annotation.facts, std::move(parts.marks), {}, whole.annotation.program};
  for (const SplitForest::Origin origin : parts.origins) {
    annotation.scopes.push_back(whole.annotation.scopes[origin.node]);
  }
  return {std::move(parts.forest), std::move(annotation)};
}

std::vector<std::uint32_t> possible_facts(const AnnotatedForest& whole) {
  std::vector<bool> is_stated(whole.annotation.facts->size());
  for (const std::uint32_t node : find_used_nodes(whole.forest).bottom_up) {
    for_each_numbered_link(whole.forest, node, [&](std::uint32_t link, const Forest::Link&) {
      for (const std::uint32_t fact : whole.annotation.stated_by(link)) {
        is_stated[fact] = true;
      }
    });
  }
  std::vector<std::uint32_t> facts;
  for (std::uint32_t fact = 0; fact < is_stated.size(); ++fact) {
    if (is_stated[fact]) {
      facts.push_back(fact);
    }
  }
  return facts;
}

}  // namespace ffddm
