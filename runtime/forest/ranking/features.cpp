#include "runtime/forest/ranking/features.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/forest/choices/split.hpp"
#include "runtime/forest/choices/whole_words.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/program/entry_tokens.hpp"
#include "runtime/program/listed_types.hpp"
#include "runtime/program/token_input.hpp"

namespace ffddm {
namespace {

using Trie = FeatureTrie;

/// Follows the trie, and extends it if it is given one to extend.
class Walker {
 public:
  Walker(const Trie& trie, Trie* growing, Templates templates)
      : trie_(trie), growing_(growing), templates_(templates) {}

  [[nodiscard]] const Trie& trie() const { return trie_; }
  [[nodiscard]] Templates templates() const { return templates_; }

  std::uint32_t name(std::string_view text) {
    return growing_ != nullptr ? growing_->add_name(text) : trie_.find_name(text);
  }
  std::uint32_t step(std::uint32_t node, std::uint32_t name) {
    return growing_ != nullptr ? growing_->add(node, name) : trie_.find(node, name);
  }
  /// The feature with these parts and no ancestors.
  std::uint32_t feature(Trie::Root kind, std::span<const std::uint32_t> parts) {
    std::uint32_t node = std::ranges::count(parts, Trie::kNone) > 0 ? Trie::kNone : kind;
    for (const std::uint32_t part : parts) {
      node = step(node, part);
    }
    return step(node, Trie::kEnd);
  }

 private:
  const Trie& trie_;
  Trie* growing_;
  Templates templates_;
};

/// What a link is known to do once the nodes below it are split: a run of these, and then the
/// features that have no ancestors.
enum EventField : std::size_t { kOwnName, kFinishes, kRuleFeature, kTreeFeature, kEventFields };

class Upwards : public TreeAutomaton {
 public:
  struct Mark {
    std::uint32_t link;
    std::uint32_t event;
  };

  Upwards(const Parse::Data& parse, const Forest& forest, Walker& walker, const MemNaming* mem,
          Budget& budget)
      : program_(with_additions(program_of(parse.grammar), parse.additions)),
        lexicon_(data_of(parse.grammar).lexicon),
        tokens_(parse.tokens),
        forest_(forest),
        walker_(walker),
        mem_(mem),
        budget_(budget),
        ranges_(mem != nullptr ? find_ranges(forest) : std::vector<TokenRange>()) {
    state_of({});
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const auto [source, daughter, next] = forest_.link(link);
    const bool is_top = node == forest_.top();
    const Piece key = source.is_node() ? Piece::node(left) : source;
    const bool has_form = mem_ != nullptr && source.kind() == Piece::Kind::entry;
    const std::uint32_t rest = has_form ? node : right;
    const auto [question, is_new] = questions_.intern(
        std::array{raw(key.kind()), key.number(), is_top ? 0 : rest}, is_top ? 1 : 0);
    if (is_new) {
      event_.assign({Trie::kNone, 1, Trie::kNone, Trie::kNone});
      const Partial made = is_top     ? at_top()
                           : has_form ? of_mem_entry(EntryId{source.number()}, ranges_[node])
                                      : make(key, daughter.is_node(), partial_of(right));
      answers_.push_back({state_of(made), events_.intern(event_).index});
      budget_.hold(Budget::Use::states, states_.bytes() + questions_.bytes() + events_.bytes() +
                                            footprint(marks_) + walker_.trie().bytes());
    }
    marks_.push_back({link, answers_[question].mark});
    return Move{answers_[question].state, static_cast<std::uint32_t>(marks_.size() - 1)};
  }

  [[nodiscard]] Mark mark(std::uint32_t number) const { return marks_[number]; }
  [[nodiscard]] std::span<const std::uint32_t> event(std::uint32_t number) const {
    return events_[number];
  }

 private:
  /// A phrase, or as much of one as has been seen.
  struct Partial {
    /// kNo once it is finished.
    RuleId rule = kNo<RuleId>;
    /// Until then the trie's node for the rule and its daughters so far, and then its own name.
    std::uint32_t known = Trie::kNone;
    /// Words are known by their names, and kNone is any that no feature has.
    PhraseHeads heads;
    /// Until it is finished: the trie's node for the rule and its key daughter.
    std::uint32_t key = Trie::kNone;
  };

  Partial at_top() {
    event_[kOwnName] = walker_.name("^");
    return {};
  }

  /// A source that is a node has the left part's state for its number.
  Partial make(Piece source, bool has_daughter, const Partial& daughter) {
    if (source.kind() == Piece::Kind::entry) {
      return of_entry(EntryId{source.number()});
    }
    if (source.kind() == Piece::Kind::text) {
      const std::string_view word = program_.name(SymbolId{source.number()});
      return {.known = walker_.name('"' + std::string(word) + '"'),
              .heads = {.head_word = head_word(word)}};
    }
    Partial phrase =
        source.is_node() ? partial_of(source.number()) : Partial{RuleId{source.number()}};
    const Rule& rule = program_.rules[phrase.rule];
    const std::uint32_t name = event_[kOwnName] = walker_.name(program_.name(rule.name));
    phrase.known = source.is_node() ? phrase.known : walker_.step(Trie::kTree, name);
    if (has_daughter) {
      phrase.known = walker_.step(phrase.known, daughter.known);
      if (is_key(phrase.rule, phrase.heads.daughters)) {
        phrase.key = walker_.feature(Trie::kKey, std::array{name, daughter.known});
      }
      phrase.heads.add(rule, daughter.heads.head_word,
                       [&](std::uint32_t place, std::uint32_t word) {
                         const std::uint32_t number = walker_.name(std::to_string(place + 1));
                         note(Trie::kDependent, std::array{name, number, word});
                         note(Trie::kPair, std::array{name, number, phrase.heads.head_word, word});
                       });
    }
    if (phrase.heads.daughters < rule.daughters.count) {
      event_[kFinishes] = 0;
      return phrase;
    }
    event_[kRuleFeature] = mem_ != nullptr ? phrase.key : walker_.feature(Trie::kRule, {&name, 1});
    event_[kTreeFeature] = walker_.step(phrase.known, Trie::kEnd);
    note(Trie::kPhrase, {});
    if (rule.daughters.count > 1 && phrase.heads.head_word != 0) {
      note(Trie::kHead, std::array{name, phrase.heads.head_word});
    }
    return {.known = name, .heads = {.head_word = phrase.heads.head_word}};
  }

  Partial of_entry(EntryId entry) {
    const bool has_base = base_of(program_, entry) != kNo<EntryId>;
    const EntryId base = has_base ? base_of(program_, entry) : entry;
    const std::uint32_t name =
        walker_.name('(' + std::string(program_.name(label_of(program_, entry))) + ')');
    std::vector<std::uint32_t> parts{name, walker_.name(word_of(program_, base)),
                                     walker_.name(std::to_string(has_base ? number_of(base) : 1))};
    for (const SymbolId tag : tags_of(entry)) {
      parts.push_back(walker_.name(program_.name(tag)));
    }
    event_[kRuleFeature] = walker_.feature(Trie::kRule, {&name, 1});
    event_[kTreeFeature] = walker_.feature(Trie::kTree, parts);
    return {.known = name, .heads = {.head_word = head_word(word_of(program_, entry))}};
  }

  [[nodiscard]] bool is_key(RuleId rule, std::uint32_t daughter) const {
    return mem_ != nullptr && !mem_->keys.empty() && mem_->keys[raw(rule)] == daughter;
  }

  /// Tokens that no rules have mapped are in lower case in most treebanks, but not in all.
  Partial of_mem_entry(EntryId entry, TokenRange range) {
    if (base_of(program_, entry) == kNo<EntryId>) {
      event_[kTreeFeature] = Trie::kNone;
      return {.known = Trie::kNone, .heads = {.head_word = Trie::kNone}};
    }
    const Entry& base = program_.entries[base_of(program_, entry)];
    const SymbolId type = mem_->untyped.contains(program_.name(base.label))
                              ? kNo<SymbolId>
                              : written_type(mem_->types, base.predicate);
    const std::uint32_t name = type == kNo<SymbolId>
                                   ? Trie::kNone
                                   : walker_.name(fmt::format("({})", program_.name(type)));
    const auto feature_of = [&](std::string_view form) {
      return walker_.feature(Trie::kTree,
                             std::array{name, walker_.name(fmt::format("\"{}\"", form))});
    };
    if (const AddedEntry* const added = added_entry(program_, entry);
        added != nullptr && added->tokens) {
      event_[kTreeFeature] = feature_of(added->tokens->form);
    } else {
      const std::string form =
          fmt::format("{}", fmt::join(tokens_.subspan(range.start, range.width), " "));
      const std::uint32_t as_it_is = feature_of(form);
      event_[kTreeFeature] = as_it_is != Trie::kNone ? as_it_is : feature_of(lower_case(form));
    }
    return {.known = name, .heads = {.head_word = Trie::kNone}};
  }

  /// Among the entries with its word, or with its pattern.
  [[nodiscard]] std::size_t number_of(EntryId entry) const {
    if (program_.pattern(entry) == nullptr) {
      return entry_number(program_, lexicon_, entry);
    }
    const Range so_far{program_.first_pattern(), raw(entry) + 1 - program_.first_pattern()};
    return static_cast<std::size_t>(
        std::ranges::count(program_.entries[so_far], program_.entries[entry].word, &Entry::word));
  }

  [[nodiscard]] std::span<const SymbolId> tags_of(EntryId entry) const {
    const AddedEntry* const added = added_entry(program_, entry);
    if (added == nullptr) {
      return {};
    }
    const auto others = std::ranges::count_if(
        program_.inputs[program_.pattern(added->base)->inputs], [&](SymbolId input) {
          return token_input(program_.name(input)).value_or(TokenInput()).kind !=
                 TokenInput::Kind::tags;
        });
    return std::span(added->inputs).subspan(static_cast<std::size_t>(others));
  }

  std::uint32_t head_word(std::string_view word) {
    const std::uint32_t name = walker_.templates().heads ? walker_.name(word) : Trie::kNone;
    return walker_.step(Trie::kWords, name) != Trie::kNone ? name : Trie::kNone;
  }

  void note(Trie::Root kind, std::span<const std::uint32_t> parts) {
    if (const std::uint32_t feature = walker_.feature(kind, parts); feature != Trie::kNone) {
      event_.push_back(feature);
    }
  }

  std::uint32_t state_of(const Partial& partial) {
    std::vector<std::uint32_t> key{raw(partial.rule), partial.known, partial.key};
    partial.heads.append_to(key);
    return states_.intern(key).index;
  }

  [[nodiscard]] Partial partial_of(std::uint32_t state) const {
    const std::span<const std::uint32_t> key = states_[state];
    return {RuleId{key[0]}, key[1], PhraseHeads::from(key.subspan(3)), key[2]};
  }

  Program program_;
  const Lexicon& lexicon_;
  std::span<const std::string> tokens_;
  const Forest& forest_;
  Walker& walker_;
  /// Null unless the model is from a `.mem` file, which alone needs the ranges.
  const MemNaming* mem_;
  Budget& budget_;
  std::vector<TokenRange> ranges_;
  BlockTable states_;
  BlockTable events_;
  /// Each is answered with a state and an event.
  BlockTable questions_;
  std::vector<Move> answers_;
  std::vector<Mark> marks_;
  std::vector<std::uint32_t> event_;
};

/// A context is the trie's node for a row of ancestors. The beginning of a phrase has that of the
/// phrase's daughters.
class Downwards {
 public:
  Downwards(const SplitForest& parts, const Upwards& upwards, Walker& walker, Budget& budget)
      : parts_(parts), upwards_(upwards), walker_(walker), budget_(budget) {}

  FeaturedForest run() && {
    const std::vector<NewLink> top = links_of({parts_.forest.top(), Trie::kAncestors});
    for (std::uint32_t node = 0; node < places_.size(); ++node) {
      add(node, links_of(places_[node]));
    }
    add(result_.forest.add_node(), top);
    return std::move(result_);
  }

 private:
  struct Place {
    std::uint32_t node;
    std::uint32_t context;
  };
  struct Outcome {
    std::uint32_t inner_context;
    std::uint32_t list;
  };
  struct NewLink {
    Piece left;
    Piece right;
    std::uint32_t origin;
    std::uint32_t list;
  };

  std::vector<NewLink> links_of(Place place) {
    std::vector<NewLink> links;
    for_each_numbered_link(parts_.forest, place.node, [&](std::uint32_t at, Forest::Link link) {
      const auto [origin, event] = upwards_.mark(parts_.marks[at]);
      const auto [context, list] = outcome_of(event, place.context);
      links.push_back({within(context, link.left), within(context, link.right), origin, list});
    });
    return links;
  }

  void add(std::uint32_t node, const std::vector<NewLink>& links) {
    constexpr std::size_t kStepsPerLink = 10;
    for (const NewLink& link : links) {
      result_.forest.add_link(node, link.left, link.right);
      result_.origins.push_back(link.origin);
      result_.lists.push_back(link.list);
    }
    budget_.spend(kStepsPerLink * links.size());
    budget_.hold(Budget::Use::ranking, result_.bytes() + footprint(nodes_) + footprint(outcomes_));
  }

  Piece within(std::uint32_t context, Piece part) {
    if (!part.is_node()) {
      return part;
    }
    const auto [known, is_new] =
        nodes_.try_emplace(pair_key(part.number(), context), result_.forest.node_count());
    if (is_new) {
      result_.forest.add_node();
      places_.push_back({part.number(), context});
    }
    return Piece::node(known->second);
  }

  Outcome outcome_of(std::uint32_t number, std::uint32_t context) {
    if (const auto known = outcomes_.find(pair_key(number, context)); known != outcomes_.end()) {
      return known->second;
    }
    const std::span<const std::uint32_t> event = upwards_.event(number);
    std::vector<std::uint32_t> ancestors = walker_.trie().path_to(context).names;
    std::vector<std::uint32_t> features(event.begin() + kEventFields, event.end());
    for (const std::uint32_t feature : {event[kRuleFeature], event[kTreeFeature]}) {
      follow(feature, ancestors, features);
    }
    std::vector<std::uint32_t> contexts{context};
    if (event[kFinishes] != 0) {
      ancestors.insert(ancestors.begin(), event[kOwnName]);
      ancestors.resize(std::min(ancestors.size(), walker_.templates().depth));
      follow(Trie::kAncestors, ancestors, contexts);
    }
    return outcomes_[pair_key(number, context)] = {contexts.back(),
                                                   result_.features.intern(features).index};
  }

  /// Appends a node, and those after it by these names for as long as there are any.
  void follow(std::uint32_t node, std::span<const std::uint32_t> names,
              std::vector<std::uint32_t>& nodes) {
    for (; node != Trie::kNone; names = names.subspan(1)) {
      nodes.push_back(node);
      if (names.empty()) {
        return;
      }
      node = walker_.step(node, names.front());
    }
  }

  const SplitForest& parts_;
  const Upwards& upwards_;
  Walker& walker_;
  Budget& budget_;
  FeaturedForest result_;
  /// For each new node but the top.
  std::vector<Place> places_;
  PairMap<std::uint32_t> nodes_;
  PairMap<Outcome> outcomes_;
};

FeaturedForest split_both_ways(const Parse::Data& parse, const Forest& forest, Walker walker,
                               const MemNaming* mem, Budget& budget) {
  Upwards upwards(parse, forest, walker, mem, budget);
  const SplitForest parts = split(forest, upwards, budget);
  return Downwards(parts, upwards, walker, budget).run();
}

}  // namespace

std::size_t FeaturedForest::bytes() const {
  return forest.bytes() + footprint(origins) + footprint(lists) + features.bytes();
}

FeaturedForest find_features(const Parse::Data& parse, const Forest& forest,
                             const Model::Data& model, Budget& budget) {
  const Walker walker(model.features, nullptr, {SIZE_MAX, model.mem == nullptr});
  return split_both_ways(parse, forest, walker, model.mem.get(), budget);
}

FeaturedForest add_features(const Parse::Data& parse, const Forest& forest, Templates templates,
                            FeatureTrie& trie, Budget& budget) {
  return split_both_ways(parse, forest, Walker(trie, &trie, templates), nullptr, budget);
}

}  // namespace ffddm
