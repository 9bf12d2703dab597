#include "src/analysis/realize/meaning_chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/chart/word_forest.hpp"

namespace ffddm::realize {
namespace {

class MeaningChart {
 public:
  MeaningChart(Guide& guide, const ChartBounds& bounds)
      : guide_(guide),
        automaton_(guide.automaton()),
        program_(automaton_.grammar().program),
        backbone_(automaton_.grammar().index.backbone),
        bounds_(bounds),
        is_begun_(program_.first_lexical_rule()),
        is_open_(backbone_.dots.size()) {}

  Harvest fill() && {
    automaton_.clear_waiting();
    stems_ = guide_.stems();
    add_words();
    for (const RuleId rule : backbone_.empty_rules) {
      begin(rule);
    }
    await(Backbone::kRoot, kNo<TermId>);
    while (combine() && has_room()) {
    }
    harvest_.is_complete = harvest_.is_complete && has_room();
    harvest_.steps = steps_;
    gather();
    return std::move(harvest_);
  }

 private:
  enum class Kind : std::uint8_t { word, phrase, probe };

  struct Edge {
    Case state;
    /// For a probe, the place of the daughter that it has gone without.
    DotId skipped = kNo<DotId>;
    std::uint32_t height = 0;
    std::uint32_t first_link = kNoNode;
  };
  struct Link {
    std::uint32_t left = kNoNode;
    std::uint32_t right = kNoNode;
    /// A rule that begins here, or a lexical rule.
    RuleId rule = kNo<RuleId>;
    /// In `stems_`; or the symbol of a word among a rule's daughters.
    std::uint32_t stems = kNoNode;
    SymbolId literal = kNo<SymbolId>;
    std::uint32_t next = kNoNode;
  };
  struct OpenItem {
    Signature wanted;
    std::uint32_t edge;
  };
  /// A phrase, and how many of the items it has met.
  struct Phrase {
    std::uint32_t edge;
    std::uint32_t met = 0;
  };

  [[nodiscard]] bool has_room() const { return steps_ <= bounds_.steps; }

  void spend() {
    constexpr std::uint64_t kStepsPerCheck = 64;
    if (++steps_ % kStepsPerCheck != 0) {
      return;
    }
    Watch::check();
    if (automaton_.bytes() + footprint(edges_) + footprint(links_) > bounds_.bytes) {
      throw LimitError(fmt::format("the chart needs more than {} MB", bounds_.bytes >> 20));
    }
  }

  /// Returns the edge if it is new.
  std::optional<std::uint32_t> add_edge(Kind kind, const Case& state, Link link,
                                        DotId skipped = kNo<DotId>) {
    std::uint32_t height = 0;
    for (const std::uint32_t part : {link.left, link.right}) {
      height = part == kNoNode ? height : std::max(height, edges_[part].height + 1);
    }
    if (height > (kind == Kind::word ? kMaxLexicalRules : bounds_.height)) {
      harvest_.is_complete = false;
      return std::nullopt;
    }
    const auto [known, is_new] = known_[static_cast<std::size_t>(kind)].try_emplace(
        pair_key(raw(state.term), kind == Kind::probe ? raw(skipped) : raw(state.cover)),
        static_cast<std::uint32_t>(edges_.size()));
    if (is_new) {
      edges_.push_back({state, skipped, height});
    }
    if (kind != Kind::probe) {
      link.next = std::exchange(edges_[known->second].first_link,
                                static_cast<std::uint32_t>(links_.size()));
      links_.push_back(link);
    }
    return is_new ? std::optional(known->second) : std::nullopt;
  }

  std::vector<Case> cases_of(TermId term, CoverId cover, bool is_word = false) {
    std::vector<Case> cases;
    if (term != kNo<TermId>) {
      guide_.add_cases(term, cover, is_word, cases);
    }
    return cases;
  }

  // Words.

  void add_words() {
    for (std::uint32_t i = 0; i < stems_.size(); ++i) {
      add_edge(Kind::word, stems_[i].category, {.stems = i});
    }
    // All the edges so far are words, and the loop adds more.
    for (std::uint32_t word = 0; word < edges_.size() && has_room(); ++word) {
      for (std::uint32_t id = program_.first_lexical_rule(); id < program_.rules.size(); ++id) {
        apply_lexical(RuleId{id}, word);
      }
    }
    for (std::uint32_t word = 0, words = edges_.size(); word < words; ++word) {
      Case state = edges_[word].state;
      state.term = automaton_.as_phrase(state.term);
      if (state.term != kNo<TermId>) {
        add_made(state, {.right = word});
      }
    }
    for (const Word& word : automaton_.grammar().lexicon.words) {
      if (word.in_rules != 0) {
        add_made({automaton_.literal(word.text)}, {.literal = word.text});
      }
    }
  }

  void apply_lexical(RuleId rule, std::uint32_t word) {
    const Case stem = edges_[word].state;
    for (const CoverId added : guide_.covers_of(rule)) {
      const std::optional<CoverId> cover = guide_.join(stem.cover, added);
      const TermId made = cover ? automaton_.apply_lexical(rule, stem.term) : kNo<TermId>;
      for (const Case& state : cases_of(made, cover.value_or(added), true)) {
        harvest_.drops = harvest_.drops || (stem.is_stray && !state.is_stray);
        if (!stem.is_stray || !state.is_stray || guide_.inflects_strays()) {
          spend();
          add_edge(Kind::word, state, {.right = word, .rule = rule});
        }
      }
    }
  }

  // Phrases.

  void add_made(const Case& state, const Link& link) {
    if (const auto edge = add_edge(Kind::phrase, state, link)) {
      if (automaton_.dot(state.term) != kNo<DotId>) {
        new_items_.push_back(*edge);
      } else {
        (state.is_stray ? strays_ : phrases_).push_back({*edge});
      }
    }
  }

  void add_step(TermId made, CoverId cover, const Link& link) {
    for (const Case& state : cases_of(made, cover)) {
      add_made(state, link);
    }
  }

  void add_probe(TermId made, DotId skipped) {
    for (const Case& state : cases_of(made, {})) {
      if (automaton_.dot(state.term) == kNo<DotId>) {
        open(skipped);
      } else if (const auto edge = add_edge(Kind::probe, state, {}, skipped)) {
        new_items_.push_back(*edge);
      }
    }
  }

  void open(DotId dot) {
    if (is_open_[raw(dot)]) {
      return;
    }
    is_open_[raw(dot)] = harvest_.drops = true;
    for (const std::uint32_t item : items_) {
      if (const Edge& edge = edges_[item];
          edge.skipped == kNo<DotId> && automaton_.dot(edge.state.term) == dot) {
        open_items_.push_back({automaton_.signature(edge.state.term), item});
      }
    }
  }

  void begin(RuleId rule) {
    is_begun_[raw(rule)] = true;
    for (const CoverId cover : guide_.covers_of(rule)) {
      add_step(automaton_.rule(rule), cover, {.rule = rule});
    }
  }

  void await(std::uint32_t daughter_class, TermId remainder) {
    for (std::uint32_t id = 0; id < is_begun_.size(); ++id) {
      if (!is_begun_[id] &&
          (!backbone_.can_filter() ||
           has(backbone_.predicted_by(daughter_class),
               backbone_.dots[backbone_.first_dots[RuleId{id}]].mother_class)) &&
          guide_.may_take(remainder, RuleId{id})) {
        begin(RuleId{id});
      }
    }
  }

  void add_item(std::uint32_t index) {
    const Edge edge = edges_[index];
    const DotId dot = automaton_.dot(edge.state.term);
    const bool is_probe = edge.skipped != kNo<DotId>;
    if (is_probe && is_open_[raw(edge.skipped)]) {
      return;
    }
    if (!is_probe && is_open_[raw(dot)]) {
      open_items_.push_back({automaton_.signature(edge.state.term), index});
    }
    items_.push_back(index);
    automaton_.add_waiting(edge.state.term);
    await(backbone_.dots[dot].daughter_class, edge.state.term);
    if (is_probe || !is_open_[raw(dot)]) {
      const TermId rest = guide_.skip_daughter(edge.state.term);
      add_probe(rest, dot);
      if (is_probe) {
        add_probe(rest, edge.skipped);
      }
    }
  }

  void step(std::uint32_t item, std::uint32_t phrase) {
    const Edge left = edges_[item];
    const Case right = edges_[phrase].state;
    if (left.skipped != kNo<DotId>) {
      if (!is_open_[raw(left.skipped)]) {
        spend();
        add_probe(automaton_.advance(left.state.term, right.term), left.skipped);
      }
      return;
    }
    const std::optional<CoverId> cover = guide_.join(left.state.cover, right.cover);
    const Dot& dot = backbone_.dots[automaton_.dot(left.state.term)];
    if (cover && (dot.is_whole == 0 || dot.next != kNo<DotId> || guide_.is_whole(*cover))) {
      spend();
      add_step(automaton_.advance(left.state.term, right.term), *cover, {item, phrase});
    }
  }

  void meet(Range items, std::uint32_t phrase) {
    passed_.resize(items.count + 1);
    const std::uint32_t* const end =
        automaton_.sift(items, edges_[phrase].state.term, passed_.data());
    for (const std::uint32_t* item = passed_.data(); item != end && has_room(); ++item) {
      step(items_[*item], phrase);
    }
  }

  /// Lets each phrase meet the items that it has not met. False if there was nothing to do.
  bool combine() {
    const std::size_t before = items_.size() + open_items_.size() + edges_.size();
    // These loops add to what they go through.
    for (std::size_t i = 0; i < new_items_.size(); ++i) {  // NOLINT(modernize-loop-convert)
      add_item(new_items_[i]);
    }
    new_items_.clear();
    const auto items = static_cast<std::uint32_t>(items_.size());
    for (std::size_t i = 0, count = phrases_.size(); i < count && has_room(); ++i) {
      const std::uint32_t met = std::exchange(phrases_[i].met, items);
      if (met < items) {
        meet({met, items - met}, phrases_[i].edge);
      }
    }
    for (Phrase& stray : strays_) {
      const Signature own = automaton_.signature(edges_[stray.edge].state.term);
      for (; stray.met < open_items_.size() && has_room(); ++stray.met) {
        if (open_items_[stray.met].wanted.may_unify(own)) {
          step(open_items_[stray.met].edge, stray.edge);
        }
      }
    }
    return items_.size() + open_items_.size() + edges_.size() != before;
  }

  // The result.

  void gather() {
    std::vector<std::uint32_t> roots;
    std::vector<Case> all;
    for (const Phrase& phrase : phrases_) {
      const Case& state = all.emplace_back(edges_[phrase.edge].state);
      if (guide_.is_whole(state.cover) && guide_.is_sentence(state.term)) {
        roots.push_back(phrase.edge);
      }
    }
    if (roots.empty()) {
      for (const std::uint32_t item : items_) {
        all.push_back(edges_[item].state);
      }
      harvest_.gap = harvest_.is_complete ? guide_.describe_gap(all) : "";
      return;
    }
    Wordings& wordings = harvest_.wordings;
    for (const std::uint32_t edge : order_below(roots)) {
      harvest_.has_stray = harvest_.has_stray || edges_[edge].state.is_stray;
      for (std::uint32_t at = edges_[edge].first_link; at != kNoNode; at = links_[at].next) {
        add_wordings(nodes_[edge], links_[at]);
      }
    }
    for (const std::uint32_t root : roots) {
      wordings.links.push_back({.node = wordings.node_count, .right = nodes_[root]});
    }
    ++wordings.node_count;
  }

  /// The edges that the roots use, each after its parts. It numbers them in `nodes_`.
  std::vector<std::uint32_t> order_below(const std::vector<std::uint32_t>& roots) {
    constexpr std::uint32_t kOnPath = kNoNode - 1;
    std::vector<std::uint32_t> order;
    nodes_.assign(edges_.size(), kNoNode);
    // An edge comes once to be entered, and once to be left.
    std::vector<std::pair<std::uint32_t, bool>> stack;
    for (const std::uint32_t root : roots) {
      for (stack.emplace_back(root, false); !stack.empty();) {
        const auto [edge, is_done] = stack.back();
        stack.pop_back();
        if (is_done) {
          nodes_[edge] = harvest_.wordings.node_count++;
          order.push_back(edge);
        } else if (edge != kNoNode && nodes_[edge] == kNoNode) {
          nodes_[edge] = kOnPath;
          stack.emplace_back(edge, true);
          for (std::uint32_t at = edges_[edge].first_link; at != kNoNode; at = links_[at].next) {
            stack.insert(stack.end(), {{links_[at].left, false}, {links_[at].right, false}});
          }
        } else if (edge != kNoNode && nodes_[edge] == kOnPath) {
          harvest_.wordings.has_cycle = true;
        }
      }
    }
    return order;
  }

  void add_wordings(std::uint32_t node, const Link& link) {
    std::vector<Wordings::Link>& links = harvest_.wordings.links;
    if (link.stems != kNoNode) {
      const Stems& stems = stems_[link.stems];
      harvest_.has_sample = harvest_.has_sample || stems.is_sample;
      for (const EntryId id : stems.entries) {
        const Entry& entry = program_.entries[id];
        if (!std::ranges::binary_search(stems.others, id)) {
          links.push_back(
              {.node = node,
               .key = program_.weight(entry.predicate).score.key,
               .text = stems.text.empty() ? std::string(program_.name(entry.word)) : stems.text});
        }
      }
      return;
    }
    const auto node_of = [&](std::uint32_t edge) { return edge == kNoNode ? edge : nodes_[edge]; };
    Wordings::Link& made = links.emplace_back(
        Wordings::Link{.node = node, .left = node_of(link.left), .right = node_of(link.right)});
    if (link.rule != kNo<RuleId>) {
      made.key = program_.weight(program_.rules[link.rule].predicate).score.key;
      made.rule = link.right == kNoNode ? kNo<RuleId> : link.rule;
    } else if (link.literal != kNo<SymbolId>) {
      made.text = program_.name(link.literal);
    }
  }

  Guide& guide_;
  BaseAutomaton& automaton_;
  const Program& program_;
  const Backbone& backbone_;
  ChartBounds bounds_;
  std::uint64_t steps_ = 0;

  std::vector<Stems> stems_;
  std::vector<Edge> edges_;
  std::vector<Link> links_;
  /// By kind, and then by term and cover.
  std::array<PairMap<std::uint32_t>, 3> known_;
  std::vector<Phrase> phrases_;
  std::vector<Phrase> strays_;
  /// The edges that wait, as the automaton numbers them; and those of them that take strays.
  std::vector<std::uint32_t> items_;
  std::vector<OpenItem> open_items_;
  std::vector<std::uint32_t> new_items_;
  std::vector<std::uint32_t> passed_;
  /// By rule, and by dot.
  std::vector<bool> is_begun_;
  std::vector<bool> is_open_;

  std::vector<std::uint32_t> nodes_;
  Harvest harvest_;
};

}  // namespace

Harvest fill_chart(Guide& guide, const ChartBounds& bounds) {
  return MeaningChart(guide, bounds).fill();
}

}  // namespace ffddm::realize
