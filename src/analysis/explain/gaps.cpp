#include "src/analysis/explain/gaps.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "src/analysis/explain/outlook.hpp"

namespace ffddm::explain {
namespace {

class GapFinder {
 public:
  GapFinder(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover, std::uint64_t work)
      : chart_(chart),
        automaton_(automaton),
        pieces_(cover.pieces()),
        max_work_(automaton.work() + work),
        outlook_(chart, automaton, cover, automaton.work() + work / 2, max_work_) {}

  std::vector<NearMiss> run() && {
    try {
      for (const Cover::Piece& piece : pieces_) {
        try_items_to(piece.end);
      }
      for (std::uint32_t at = 0; at < chart_.length(); ++at) {
        if (std::ranges::count(pieces_, at, &Cover::Piece::end) == 0) {
          try_items_to(at);
        }
      }
      try_first_daughters();
    } catch (const LimitError&) {
      // What was found so far stands.
    }
    return std::move(misses_);
  }

 private:
  /// kNo as well once the work has run out.
  TermId skip(TermId remainder) {
    try {
      return automaton_.work() > max_work_ ? kNo<TermId> : automaton_.skip(remainder);
    } catch (const OutputNeeded&) {
      return kNo<TermId>;
    }
  }

  void try_items_to(std::uint32_t at) {
    for (const OpenChart::Group& items : chart_.items_to(at)) {
      const TermId after = skip(items.term);
      for (const NodeId item : items.nodes) {
        if (after != kNo<TermId> && chart_[item].at.start < at) {
          try_at(items.term, item, {after, chart_[item].at.start, at});
        }
      }
    }
  }

  void try_first_daughters() {
    for (std::uint32_t rule = 0; rule < automaton_->grammar().program.first_lexical_rule();
         ++rule) {
      const TermId whole = automaton_.rule(RuleId{rule});
      const TermId after =
          whole == kNo<TermId> || automaton_.is_category(whole) ? kNo<TermId> : skip(whole);
      if (after != kNo<TermId> && !automaton_.is_category(after)) {
        for (const Cover::Piece& piece : pieces_) {
          try_at(whole, kNo<NodeId>, {after, piece.start, piece.start});
        }
      }
    }
  }

  /// `made` is what the item would become without its next daughter.
  void try_at(TermId remainder, NodeId item, Spanned made) {
    follow(remainder, item, kNo<NodeId>, made);
    const auto piece = std::ranges::find(pieces_, made.end, &Cover::Piece::start);
    if (piece != pieces_.end() && piece->edge != kNo<NodeId> && !automaton_.is_literal(remainder) &&
        !automaton_.is_literal(chart_[piece->edge].at.term)) {
      follow(remainder, item, piece->edge, {made.term, made.start, piece->end});
    }
  }

  void follow(TermId remainder, NodeId item, NodeId daughter, const Spanned& made) {
    automaton_.spend(4);
    const Prospect prospect = outlook_.of(made);
    if (prospect.phrases != 0) {
      return;
    }
    const bool is_missing = daughter == kNo<NodeId>;
    NearMiss miss{.rule = automaton_.rule_of(remainder),
                  .daughters = chart_.daughters(item),
                  .cost = is_missing ? cost::kMissingDaughter : cost::kOtherDaughter,
                  .size = prospect.size + (item == kNo<NodeId> ? 1 : chart_[item].size) +
                          (is_missing ? 0 : chart_[daughter].size),
                  .completes = true};
    miss.daughters.push_back(daughter);
    std::ranges::copy(outlook_.daughters_to_come(made), std::back_inserter(miss.daughters));
    const auto has_words = [&](NodeId node) {
      return node != kNo<NodeId> && chart_[node].at.start < chart_[node].at.end;
    };
    if (std::ranges::any_of(miss.daughters, has_words)) {
      misses_.push_back(std::move(miss));
    }
  }

  OpenChart& chart_;
  MeteredAutomaton& automaton_;
  std::vector<Cover::Piece> pieces_;
  std::uint64_t max_work_;
  Outlook outlook_;
  std::vector<NearMiss> misses_;
};

}  // namespace

std::vector<NearMiss> find_gaps(OpenChart& chart, MeteredAutomaton& automaton, const Cover& cover,
                                std::uint64_t work) {
  return GapFinder(chart, automaton, cover, work).run();
}

}  // namespace ffddm::explain
