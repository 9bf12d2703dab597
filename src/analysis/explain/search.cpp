#include "src/analysis/explain/search.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "src/analysis/explain/forcing.hpp"
#include "src/analysis/explain/gaps.hpp"
#include "src/analysis/explain/outlook.hpp"

namespace ffddm::explain {
namespace {

using Group = OpenChart::Group;

/// An empty daughter could be put anywhere, and is seldom what a writer had in mind.
constexpr Cost kEmptyDaughter = 6;
constexpr std::uint32_t kMaxChoices = 4;
constexpr std::uint64_t kWorkOfGaps = 20'000'000;

/// Items and edges that meet at one position.
struct Meeting {
  const Group* items;
  const Group* edges;
  /// The fewest phrases that would cover the sentence with one made here.
  std::uint32_t phrases;
  /// See Forcing::force.
  std::uint32_t choice = 0;
};

class Search {
 public:
  Search(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover, std::uint64_t work)
      : chart_(chart),
        automaton_(automaton),
        cover_(cover),
        listing_work_(automaton.work() + work / 3),
        max_work_(automaton.work() + work),
        forcing_(automaton),
        outlook_(chart, automaton, cover, automaton.work() + work / 8, max_work_) {}

  NearMisses run() && {
    try {
      try_start();
      list_meetings();
      for (Cost tier = 0; tier < cost::kFar && tier <= best_ + cost::kSlack; ++tier) {
        try_tier(tier);
      }
    } catch (const LimitError&) {
      result_.is_complete = false;
    }
    if (best_ + cost::kSlack >= cost::kMissingDaughter) {
      for (NearMiss& miss : find_gaps(chart_, automaton_, cover_, kWorkOfGaps)) {
        keep(std::move(miss));
      }
    }
    std::erase_if(result_.misses, [&](const NearMiss& miss) {
      return miss.cost > best_ + cost::kSlack && !is_about_cover(miss);
    });
    std::ranges::stable_sort(result_.misses, {},
                             [](const NearMiss& miss) { return std::pair(miss.cost, miss.size); });
    return std::move(result_);
  }

 private:
  /// One phrase over the whole sentence always raises the question why it is no sentence.
  [[nodiscard]] bool is_about_cover(const NearMiss& miss) const {
    return miss.rule == kStartRule && miss.daughters.front() == cover_.pieces().front().edge;
  }

  void try_start() {
    const TermId start = automaton_.rule(kStartRule);
    if (start_label(automaton_->grammar().program)) {
      return;  // It is no condition of the grammar's.
    }
    for (const Group& edges : chart_.edges_from(0)) {
      for (const NodeId edge : edges.nodes) {
        if (start != kNo<TermId> && chart_[edge].at.end == chart_.length() &&
            !automaton_.is_literal(edges.term) &&
            automaton_.advance(start, edges.term) == kNo<TermId>) {
          const Cost price = std::min(force(start, edges.term, 0).cost, cost::kMostForStart);
          keep({kStartRule, {edge}, price, chart_[edge].size, true});
        }
      }
    }
  }

  // Rules that have not begun are items at every position, with kNo for their node.
  void list_meetings() {
    for (std::uint32_t rule = 0; rule < automaton_->grammar().program.first_lexical_rule();
         ++rule) {
      const TermId term = automaton_.rule(RuleId{rule});
      if (term != kNo<TermId> && !automaton_.is_category(term)) {
        unbegun_.push_back({term, automaton_->signature(term), {kNo<NodeId>}});
      }
    }
    for (const bool has_begun : {true, false}) {
      for (const std::uint32_t at : positions_by_promise()) {
        if (automaton_.work() > listing_work_) {
          result_.is_complete = false;
          return;
        }
        list_meetings_at(at, has_begun ? chart_.items_to(at) : unbegun_);
      }
    }
  }

  // Those where the fewest phrases meet come first.
  [[nodiscard]] std::vector<std::uint32_t> positions_by_promise() const {
    std::vector<std::uint32_t> positions;
    for (std::uint32_t at = 0; at <= chart_.length(); ++at) {
      positions.push_back(at);
    }
    std::ranges::stable_sort(positions, {},
                             [&](std::uint32_t at) { return cover_.count_with(at, at); });
    return positions;
  }

  void list_meetings_at(std::uint32_t at, const std::vector<Group>& waiting) {
    for (const Group& items : waiting) {
      automaton_.spend(chart_.edges_from(at).size());
      for (const Group& edges : chart_.edges_from(at)) {
        const Cost estimate = forcing_.estimate(items.term, edges.term);
        if (estimate < cost::kFar) {
          tiers_[estimate].push_back({&items, &edges, fewest_phrases(items, edges, at)});
        }
      }
      if (automaton_.work() > listing_work_) {
        return;
      }
    }
  }

  [[nodiscard]] std::uint32_t fewest_phrases(const Group& items, const Group& edges,
                                             std::uint32_t at) const {
    std::uint32_t left = UINT32_MAX;
    for (const NodeId item : items.nodes) {
      left = std::min(left, cover_.count_with(start_of(item, at), at));
    }
    std::uint32_t right = UINT32_MAX;
    for (const NodeId edge : edges.nodes) {
      right = std::min(right, cover_.count_with(at, chart_[edge].at.end));
    }
    return left + right - cover_.count_with(at, at);
  }

  [[nodiscard]] std::uint32_t start_of(NodeId item, std::uint32_t otherwise) const {
    return item == kNo<NodeId> ? otherwise : chart_[item].at.start;
  }

  void try_tier(Cost tier) {
    std::vector<Meeting> meetings = std::move(tiers_[tier]);
    std::ranges::stable_sort(meetings, {}, &Meeting::phrases);
    // NOLINTNEXTLINE(modernize-loop-convert): a meeting may come back with its next choice.
    for (std::size_t next = 0; next < meetings.size(); ++next) {
      Meeting meeting = meetings[next];
      if (automaton_.work() > max_work_) {
        // Past the best miss, the search is only for runners-up.
        result_.is_complete = result_.is_complete && tier > best_;
        return;
      }
      const Forced forced = force(meeting.items->term, meeting.edges->term, meeting.choice);
      if (forced.term == kNo<TermId> || forced.cost == 0) {
        continue;
      }
      if (forced.cost > tier) {
        tiers_[forced.cost].push_back(meeting);
        continue;
      }
      if (!follow_all(meeting, forced) && forced.has_more && ++meeting.choice < kMaxChoices) {
        meetings.push_back(meeting);
      }
    }
  }

  /// Returns whether the sentence would parse.
  bool follow_all(const Meeting& meeting, const Forced& forced) {
    bool completes = false;
    for (const NodeId item : meeting.items->nodes) {
      for (const NodeId edge : meeting.edges->nodes) {
        completes |= follow(automaton_.rule_of(meeting.items->term), item, edge, forced);
      }
    }
    return completes;
  }

  Forced force(TermId remainder, TermId category, std::uint32_t choice) {
    const auto key = pair_key(raw(remainder), raw(category));
    if (const auto known = forced_[choice].find(key); known != forced_[choice].end()) {
      return known->second;
    }
    return forced_[choice][key] = forcing_.force(remainder, category, choice);
  }

  bool follow(RuleId rule, NodeId item, NodeId edge, const Forced& forced) {
    automaton_.spend(4);
    const Spanned made{forced.term, start_of(item, chart_[edge].at.start), chart_[edge].at.end};
    const Prospect prospect = outlook_.of(made);
    if (prospect.phrases > cover_.count()) {
      return false;
    }
    NearMiss miss{.rule = rule,
                  .cost = forced.cost,
                  .completes = prospect.phrases == 0,
                  .values = forced.values};
    miss.cost += miss.completes ? 0 : cost_of_incomplete(prospect.phrases);
    if (miss.cost > best_ + cost::kSlack) {
      return miss.completes;
    }
    miss.size = prospect.size + chart_[edge].size + (item == kNo<NodeId> ? 1 : chart_[item].size);
    miss.daughters = chart_.daughters(item);
    miss.daughters.push_back(edge);
    std::ranges::copy(outlook_.daughters_to_come(made), std::back_inserter(miss.daughters));
    const auto empty = static_cast<Cost>(std::ranges::count_if(
        miss.daughters, [&](NodeId node) { return chart_[node].at.start == chart_[node].at.end; }));
    miss.cost += kEmptyDaughter * empty;
    const bool joins = miss.daughters.size() > empty + 1;
    if (!miss.completes && cover_.has_phrase(made.start, chart_[miss.daughters.back()].at.end)) {
      miss.cost += cost::kPhraseApart;
    }
    if (miss.completes || joins || prospect.phrases < cover_.count()) {
      keep(std::move(miss));
    }
    return prospect.phrases == 0;
  }

  // With several faults, each mends only its own part of the sentence.
  [[nodiscard]] Cost cost_of_incomplete(std::uint32_t phrases) const {
    const std::uint32_t saved = std::min(cover_.count() - phrases, 2U);
    return cost::kIncomplete + cost::kPhraseApart * (2 - saved);
  }

  void keep(NearMiss miss) {
    automaton_.spend(sizeof(NearMiss));
    best_ = std::min(best_, miss.cost);
    result_.misses.push_back(std::move(miss));
  }

  OpenChart& chart_;
  MeteredAutomaton& automaton_;
  const Cover& cover_;
  std::uint64_t listing_work_;
  std::uint64_t max_work_;
  Forcing forcing_;
  Outlook outlook_;
  std::vector<Group> unbegun_;
  /// By the least that they can cost.
  std::array<std::vector<Meeting>, cost::kFar> tiers_;
  std::array<PairMap<Forced>, kMaxChoices> forced_;
  Cost best_ = 2 * cost::kFar;
  NearMisses result_;
};

}  // namespace

NearMisses find_near_misses(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover,
                            std::uint64_t work) {
  try {
    return Search(chart, automaton, cover, work).run();
  } catch (const LimitError&) {
    return {.is_complete = false};
  }
}

}  // namespace ffddm::explain
