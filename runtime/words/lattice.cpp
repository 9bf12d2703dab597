// One path through the pieces, that which departs least from what was typed, decides where tokens
// end, which punctuation is dropped, and what is unknown. The lattice then has every path over
// those tokens. Fixing the tokens first is what keeps forgiveness from adding to a count:
// `dr.,` is `dr.` and a comma, and never also `dr`, a full stop and a comma.
#include "runtime/words/lattice.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace ffddm {
namespace {

/// How far a path departs from what was typed; the gravest kind first.
struct Cost {
  std::uint32_t unknown = 0;
  std::uint32_t cuts = 0;
  std::uint32_t dropped = 0;
  std::uint32_t differences = 0;

  [[nodiscard]] std::array<std::uint32_t, 4> rank() const {
    return {unknown, cuts, dropped, differences};
  }
};

/// Covers pieces with a word, or passes one piece that is dropped or unknown.
struct PathStep {
  std::uint32_t start = 0;
  std::uint32_t end = 0;
  const Match* match = nullptr;
};

/// Whether the step splits its chunk after `piece`.
bool cuts_after(const PathStep& step, std::uint32_t piece) {
  return piece + 1 == step.end || step.match->adds_space;
}

Cost add_step(Cost cost, const PathStep& step, const std::vector<TextPiece>& pieces) {
  for (std::uint32_t piece = step.start; piece < step.end; ++piece) {
    cost.cuts +=
        pieces[piece].gap == TextPiece::Gap::possible_cut && cuts_after(step, piece) ? 1 : 0;
    if (step.match != nullptr) {
      cost.differences += static_cast<std::uint32_t>(step.match->difference);
    } else {
      ++(pieces[piece].droppable ? cost.dropped : cost.unknown);
    }
  }
  return cost;
}

/// Of equal paths, the one that goes furthest before it passes a piece.
std::vector<PathStep> best_path(const std::vector<TextPiece>& pieces,
                                const std::vector<Match>& matches) {
  std::vector<Cost> costs(pieces.size() + 1, Cost{.unknown = UINT32_MAX});
  std::vector<PathStep> arrivals(pieces.size() + 1);
  costs[0] = {};
  const auto take = [&](const PathStep& step) {
    if (const Cost cost = add_step(costs[step.start], step, pieces);
        cost.rank() <= costs[step.end].rank()) {
      costs[step.end] = cost;
      arrivals[step.end] = step;
    }
  };
  auto match = matches.begin();
  for (std::uint32_t start = 0; start < pieces.size(); ++start) {
    for (; match != matches.end() && match->arc.start == start; ++match) {
      take({start, match->arc.end, &*match});
    }
    take({start, start + 1, nullptr});
  }
  std::vector<PathStep> path;
  path.reserve(pieces.size());
  for (std::size_t end = pieces.size(); end > 0; end = arrivals[end].start) {
    path.push_back(arrivals[end]);
  }
  std::ranges::reverse(path);
  return path;
}

/// What became of a piece.
struct Fate {
  enum class Kind { word, dropped, unknown };

  Kind kind = Kind::word;
  bool ends_token = true;
  /// The number of tokens that end before it.
  std::uint32_t token = 0;
  /// The best path's word over it.
  const Match* match = nullptr;
};

std::vector<Fate> follow(const std::vector<PathStep>& path, const std::vector<TextPiece>& pieces) {
  // Were all of a sentence dropped, it might parse as the empty one.
  const bool may_drop = std::ranges::any_of(
      path, [&](const PathStep& step) { return step.match || !pieces[step.start].droppable; });
  std::vector<Fate> fates;
  fates.reserve(pieces.size());
  std::uint32_t tokens = 0;
  for (const PathStep& step : path) {
    for (std::uint32_t piece = step.start; piece < step.end; ++piece) {
      Fate fate{.token = tokens, .match = step.match};
      fate.ends_token =
          pieces[piece].gap != TextPiece::Gap::possible_cut || cuts_after(step, piece);
      if (step.match == nullptr) {
        fate.kind = may_drop && pieces[piece].droppable ? Fate::Kind::dropped : Fate::Kind::unknown;
      }
      tokens += fate.ends_token && fate.kind != Fate::Kind::dropped ? 1 : 0;
      fates.push_back(fate);
    }
  }
  return fates;
}

std::vector<std::string> tokens_of(const std::vector<TextPiece>& pieces,
                                   const std::vector<Fate>& fates) {
  std::vector<std::string> tokens;
  tokens.reserve(pieces.size());
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    if (fates[piece].kind != Fate::Kind::dropped) {
      tokens.resize(fates[piece].token + 1);
      tokens.back() += pieces[piece].text;
    }
  }
  return tokens;
}

/// Unknown pieces that touch make one word, and so do an unknown sign and the number that it
/// touches.
std::vector<Range> unknown_runs(const std::vector<TextPiece>& pieces,
                                const std::vector<Fate>& fates) {
  std::vector<Range> runs;
  for (std::uint32_t piece = 0; piece < pieces.size(); ++piece) {
    if (fates[piece].kind != Fate::Kind::unknown) {
      continue;
    }
    std::uint32_t first = piece;
    if (pieces[piece].is_sign && piece > 0 && pieces[piece].gap == TextPiece::Gap::space &&
        pieces[piece - 1].gap == TextPiece::Gap::possible_cut) {
      --first;
    }
    while (pieces[piece].gap != TextPiece::Gap::space &&
           (pieces[piece].is_sign || fates[piece + 1].kind == Fate::Kind::unknown)) {
      ++piece;
    }
    runs.push_back({first, piece + 1 - first});
  }
  return runs;
}

std::vector<UnknownWord> unknown_words(const std::vector<TextPiece>& pieces,
                                       const std::vector<Fate>& fates) {
  std::vector<UnknownWord> words;
  tsl::robin_set<std::string_view> named;
  for (const Range run : unknown_runs(pieces, fates)) {
    const std::string_view word = text_of(std::span(pieces).subspan(run.first, run.count));
    if (named.insert(word).second) {
      words.push_back({std::string(word)});
    }
  }
  return words;
}

/// A match that covers whole tokens, with its arc counted in tokens.
struct Candidate {
  Arc arc;
  Difference difference;
  bool on_best_path;
};

std::vector<Candidate> candidates_of(const std::vector<Match>& matches,
                                     const std::vector<Fate>& fates) {
  std::vector<Candidate> candidates;
  candidates.reserve(matches.size());
  for (const Match& match : matches) {
    const auto [start, end, word, first_added] = match.arc;
    if ((start == 0 || fates[start - 1].ends_token) && fates[end - 1].ends_token &&
        std::all_of(fates.begin() + start, fates.begin() + end,
                    [](const Fate& fate) { return fate.kind == Fate::Kind::word; })) {
      candidates.push_back({{fates[start].token, fates[end - 1].token + 1, word},
                            match.difference,
                            fates[start].match == &match});
    }
  }
  return candidates;
}

/// A word stays only if it covers a token that no closer word covers.
void keep_closest(std::vector<Candidate>& candidates, std::size_t tokens) {
  std::vector<Difference> closest(tokens, Difference::dot);
  for (const auto& [arc, difference, on_best_path] : candidates) {
    for (std::uint32_t token = arc.start; token < arc.end; ++token) {
      closest[token] = std::min(closest[token], difference);
    }
  }
  std::erase_if(candidates, [&](const Candidate& candidate) {
    const auto end = closest.begin() + candidate.arc.end;
    return !candidate.on_best_path &&
           std::find(closest.begin() + candidate.arc.start, end, candidate.difference) == end;
  });
}

}  // namespace

std::vector<Range> unknown_runs(const std::vector<TextPiece>& pieces,
                                const std::vector<Match>& matches) {
  return unknown_runs(pieces, follow(best_path(pieces, matches), pieces));
}

Lattice make_lattice(const std::vector<TextPiece>& pieces, const std::vector<Match>& matches) {
  const std::vector<Fate> fates = follow(best_path(pieces, matches), pieces);
  Lattice lattice{.tokens = tokens_of(pieces, fates),
                  .unknown_words = unknown_words(pieces, fates)};
  if (!lattice.unknown_words.empty()) {
    return lattice;
  }
  const auto arc_of = [](const Candidate& candidate) { return candidate.arc; };
  std::vector<Candidate> candidates = candidates_of(matches, fates);
  keep_on_paths(candidates, lattice.tokens.size(), arc_of);
  keep_closest(candidates, lattice.tokens.size());
  keep_on_paths(candidates, lattice.tokens.size(), arc_of);
  lattice.arcs.resize(candidates.size());
  std::ranges::transform(candidates, lattice.arcs.begin(), arc_of);
  return lattice;
}

}  // namespace ffddm
