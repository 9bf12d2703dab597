#include "runtime/forest/choices/annotation.hpp"

#include <utility>

#include "runtime/forest/choices/whole_words.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm {
namespace {

/// A phrase, or as much of one as has been seen.
struct Progress {
  /// kNo once the phrase is finished.
  RuleId rule = kNo<RuleId>;
  /// Words are known by their positions.
  PhraseHeads heads;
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
        extents_(find_ranges(forest)) {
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
      state_arc(progress_of(right).heads.head_word, 0, kNo<SymbolId>);
    } else if (source.is_node()) {
      progress = add_daughter(progress_of(left), progress_of(right).heads.head_word);
    } else if (source.kind() == Piece::Kind::text) {
      state({Fact::Kind::entry, first_, last_, SymbolId{source.number()}});
      progress.heads.head_word = has_heads_ ? first_ : 0;
    } else if (source.kind() == Piece::Kind::entry) {
      progress = add_to_word(node, words_.begin(EntryId{source.number()}));
    } else if (program_.lexical_rule(RuleId{source.number()}) != nullptr) {
      progress =
          add_to_word(node, words_.extend(progress_of(right).chain, RuleId{source.number()}));
    } else if (forest_.link(link).right.is_node()) {
      progress = add_daughter({RuleId{source.number()}}, progress_of(right).heads.head_word);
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
    const PhraseHeads heads = progress_of(origin.state).heads;
    std::vector<std::uint32_t> open(heads.head_word == 0 ? 0 : 1, heads.head_word);
    for (const auto& daughter : heads.waiting) {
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
    return {.heads = {.head_word = has_heads_ ? first_ : 0}};
  }

  /// `word` is the daughter's head word, or 0 if it has none.
  Progress add_daughter(Progress progress, std::uint32_t word) {
    const Rule& rule = program_.rules[progress.rule];
    progress.heads.add(rule, word, [&](std::uint32_t daughter, std::uint32_t dependent) {
      state_arc(dependent, progress.heads.head_word, relation_of(program_, rule, daughter));
    });
    const bool is_finished = progress.heads.daughters == rule.daughters.count;
    if (is_finished && first_ <= last_) {
      state({Fact::Kind::span, first_, last_, rule.label});
    }
    return is_finished ? Progress{.heads = {.head_word = progress.heads.head_word}} : progress;
  }

  void state(const Fact& fact) { stated_.push_back(facts_.add(fact)); }
  void state_arc(std::uint32_t dependent, std::uint32_t governor, SymbolId relation) {
    if (dependent != 0) {
      state({Fact::Kind::arc, dependent, governor, relation});
    }
  }

  std::uint32_t state_of(const Progress& progress) {
    key_.assign({raw(progress.rule), raw(progress.chain)});
    progress.heads.append_to(key_);
    return states_.intern(key_).index;
  }

  [[nodiscard]] Progress progress_of(std::uint32_t state) const {
    const std::span<const std::uint32_t> key = states_[state];
    return {RuleId{key[0]}, PhraseHeads::from(key.subspan(2)), WholeWords::ChainId{key[1]}};
  }

  const Forest& forest_;
  WholeWords& words_;
  const Program& program_;
  Facts& facts_;
  Budget& budget_;
  bool has_heads_;
  std::vector<TokenRange> extents_;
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
