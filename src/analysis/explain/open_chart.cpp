#include "src/analysis/explain/open_chart.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <set>

#include "runtime/base/watch.hpp"
#include "runtime/chart/lexical_filter.hpp"

namespace ffddm::explain {
namespace {

constexpr std::uint32_t kSizeOfEmptyPhrase = 4;
constexpr std::uint32_t kMaxSize = 1U << 24;
constexpr std::uint32_t kMaxWordlessSteps = 64;
constexpr std::uint64_t kWorkOfNode = 40;

/// Those that are the whole word, and that the filter has left some way to make.
std::set<std::uint32_t> kept_states(const WordForest& forest, const LexicalFilter::Kept& kept) {
  std::set<std::uint32_t> states;
  auto is_kept = kept.begin();
  for (const WordForest::Link& link : forest.links) {
    if (forest.states[link.state].spelling == 0 && *is_kept++) {
      states.insert(link.state);
    }
  }
  return states;
}

}  // namespace

std::size_t SpannedHash::operator()(const Spanned& spanned) const {
  const auto bytes = std::bit_cast<std::array<char, sizeof(Spanned)>>(spanned);
  return hash_bytes({bytes.data(), bytes.size()});
}

// First in, first out, so that a chart that is cut short has the small phrases of every position.
OpenChart::OpenChart(MeteredAutomaton& automaton, const Lattice& lattice, std::uint64_t max_work)
    : automaton_(automaton),
      length_(static_cast<std::uint32_t>(lattice.tokens.size())),
      forests_(*automaton),
      edges_from_(length_ + 1),
      items_to_(length_ + 1) {
  try {
    add_words(lattice);
    for (const RuleId rule : automaton_->grammar().index.backbone.empty_rules) {
      for (std::uint32_t at = 0; at <= length_; ++at) {
        add({.at = {automaton_.rule(rule), at, at}, .rule = rule, .size = kSizeOfEmptyPhrase});
      }
    }
    std::uint32_t next = 0;
    for (; next < nodes_.size() && automaton_.work() < max_work; ++next) {
      if (nodes_[next].part == nullptr) {
        process(NodeId{next});
      }
    }
    is_complete_ = is_complete_ && next == nodes_.size();
  } catch (const LimitError&) {
    is_complete_ = false;
  }
}

void OpenChart::add_words(const Lattice& lattice) {
  const std::vector<LexicalFilter::Kept> kept =
      LexicalFilter(*automaton_).filter(lattice.arcs, lattice, forests_);
  for (const Arc& arc : lattice.arcs) {
    Watch::check();
    const WordGraph word = lattice.words->graph_of(arc.word);
    const auto [first, forest] = add_parts(word, lattice.entries_of(arc), arc);
    std::vector<Node> wholes;
    for (const std::uint32_t state : kept_states(*forest, kept[&arc - lattice.arcs.data()])) {
      wholes.emplace_back(nodes_[raw(first) + state]).part = nullptr;
    }
    if (wholes.empty() && !kept[&arc - lattice.arcs.data()].empty()) {
      filtered_words_.push_back(arc);
    }
    // A stem that still waits for a rule would only make misses that are beside the point.
    const auto is_unfinished = [&](const Node& whole) {
      return !automaton_->grammar().program.lexical_rules.empty() &&
             !automaton_.can_be_used(whole.at.term);
    };
    if (!std::ranges::all_of(wholes, is_unfinished)) {
      std::erase_if(wholes, is_unfinished);
    } else if (!wholes.empty() && word.literal == kNo<SymbolId>) {
      unfinished_words_.push_back(word.spelling());
    }
    for (const Node& whole : wholes) {
      add(whole);
    }
    if (word.literal != kNo<SymbolId>) {
      add({.at = {automaton_->literal(word.literal), arc.start, arc.end}});
    }
  }
  std::erase_if(filtered_words_, [&](const Arc& arc) {
    return std::ranges::any_of(nodes_, [&](const Node& node) {
      return node.part == nullptr && node.at.start == arc.start && node.at.end == arc.end;
    });
  });
}

std::pair<NodeId, const WordForest*> OpenChart::add_parts(const WordGraph& word,
                                                          std::span<const AddedEntry> added,
                                                          const Arc& arc) {
  const WordForest& forest = forests_[forests_.find(word, added)];
  const auto first = static_cast<std::uint32_t>(nodes_.size());
  const std::uint32_t first_added = automaton_->grammar().program.entries.size() + arc.first_added;
  for (const auto [state, rule, from] : forest.links) {
    if (first + state < nodes_.size()) {
      continue;
    }
    const WordForest::State& made = forest.states[state];
    Node& node = nodes_.emplace_back(Node{{made.category, arc.start, arc.end}, rule});
    node.part = &spellings_.emplace_back(word.segmentation.spellings[made.spelling]);
    if (rule != kNo<RuleId>) {
      node.last = NodeId{first + from};
    } else {
      node.entry = added.empty() ? word.stems[from].entry : EntryId{first_added + from};
    }
  }
  return {NodeId{first}, &forest};
}

// A node is larger than its parts, so taking a smaller derivation never makes a cycle.
void OpenChart::add(const Node& node) {
  if (node.at.term == kNo<TermId>) {
    return;
  }
  if (node.rule != kNo<RuleId> && automaton_->grammar().index.backbone.is_whole(node.rule) &&
      (node.at.start != 0 || (automaton_.is_category(node.at.term) && node.at.end != length_))) {
    return;
  }
  if (node.wordless > kMaxWordlessSteps || node.size > kMaxSize) {
    is_complete_ = false;
    return;
  }
  const auto [place, is_new] = ids_.try_emplace(node.at, static_cast<NodeId>(nodes_.size()));
  if (is_new) {
    automaton_.spend(kWorkOfNode);
    nodes_.push_back(node);
  } else if (node.size < (*this)[place->second].size) {
    nodes_[raw(place->second)] = node;
  }
}

void OpenChart::process(NodeId id) {
  const Node from = (*this)[id];
  const bool is_edge = automaton_.is_category(from.at.term);
  for_each_step(from.at, [&](const Spanned& made, RuleId rule, NodeId other) {
    const bool adds_words = made.start != from.at.start || made.end != from.at.end;
    add({.at = made,
         .rule = rule,
         .before = is_edge ? other : id,
         .last = is_edge ? id : other,
         .size = from.size + (other == kNo<NodeId> ? 1 : (*this)[other].size),
         .wordless = adds_words ? 0 : from.wordless + 1});
  });
  const std::uint32_t position = is_edge ? from.at.start : from.at.end;
  std::vector<Group>& groups = (is_edge ? edges_from_ : items_to_)[position];
  const auto [place, is_new] = groups_.try_emplace(pair_key(raw(from.at.term), position),
                                                   static_cast<std::uint32_t>(groups.size()));
  if (is_new) {
    groups.push_back({from.at.term, automaton_->signature(from.at.term), {}});
  }
  groups[place->second].nodes.push_back(id);
}

void OpenChart::for_each_step(Spanned from, const OnStep& visit) {
  const Signature signature = automaton_->signature(from.term);
  const bool is_edge = automaton_.is_category(from.term);
  const std::vector<Group>& groups = is_edge ? items_to_[from.start] : edges_from_[from.end];
  automaton_.spend(groups.size() / 4);
  for (const Group& group : groups) {
    if (group.signature.may_unify(signature)) {
      combine(from, group, visit);
    }
  }
  if (!is_edge) {
    return;
  }
  if (!opened_rules_.contains(from.term)) {
    std::vector<RuleId>& rules = opened_rules_[from.term];
    automaton_->grammar().index.backbone.for_each_rule_opened_by(
        signature, [&](RuleId rule) { rules.push_back(rule); });
    std::ranges::sort(rules);
  }
  // A copy, as a visit may come back here.
  for (const RuleId rule : std::vector(opened_rules_.at(from.term))) {
    const TermId remainder = automaton_.rule(rule);
    const TermId made =
        remainder == kNo<TermId> ? remainder : automaton_.advance(remainder, from.term);
    if (made != kNo<TermId>) {
      visit({made, from.start, from.end}, rule, kNo<NodeId>);
    }
  }
}

void OpenChart::combine(Spanned from, const Group& group, const OnStep& visit) {
  const bool is_edge = automaton_.is_category(from.term);
  const TermId remainder = is_edge ? group.term : from.term;
  const TermId made = automaton_.advance(remainder, is_edge ? from.term : group.term);
  if (made == kNo<TermId>) {
    return;
  }
  automaton_.spend(4 * group.nodes.size());
  for (const NodeId other : group.nodes) {
    const Spanned at = (*this)[other].at;
    visit({made, is_edge ? at.start : from.start, is_edge ? from.end : at.end},
          automaton_.rule_of(remainder), other);
  }
}

std::vector<NodeId> OpenChart::daughters(NodeId node) const {
  std::vector<NodeId> found;
  for (; node != kNo<NodeId> && (*this)[node].last != kNo<NodeId>; node = (*this)[node].before) {
    found.push_back((*this)[node].last);
  }
  std::ranges::reverse(found);
  return found;
}

}  // namespace ffddm::explain
