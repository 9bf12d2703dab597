#include "src/analysis/realize/wordings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/watch.hpp"

namespace ffddm::realize {
namespace {

using Cost = WordingList::Cost;

constexpr Cost kUnreached{1e300};
/// With its places in a node's list and set.
constexpr std::size_t kBytesPerString = 130;

Cost own_cost(const Wordings::Link& link, bool weighs) {
  return {weighs ? -link.key : 0, link.text.empty() ? 0 : std::ranges::count(link.text, ' ') + 1,
          1};
}

bool improve(Cost& best, const Cost& other) {
  const bool is_better = other < best && other.lightness < kUnreached.lightness / 2;
  best = is_better ? other : best;
  return is_better;
}

/// Repeats a pass until it changes nothing. False if that does not come to be.
template <typename Pass>
bool converge(const Wordings& wordings, Pass pass) {
  for (std::uint32_t round = 0; round <= wordings.node_count + 1; ++round) {
    Watch::check();
    if (!pass() || !wordings.has_cycle) {
      return true;
    }
  }
  return false;
}

}  // namespace

WordingList::WordingList(Wordings wordings, const Speller& speller,
                         std::optional<std::uint32_t> max_words, std::size_t max_bytes)
    : wordings_(std::move(wordings)),
      speller_(speller),
      max_words_(max_words.value_or(UINT32_MAX)),
      max_bytes_(max_bytes),
      nodes_(wordings_.node_count) {
  if (nodes_.empty()) {
    return;
  }
  const std::vector<Cost> shortest =
      find_contexts(false).value_or(std::vector<Cost>(nodes_.size()));
  const std::optional<std::vector<Cost>> heaviest = find_contexts(true);
  weighs_ = heaviest.has_value();
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    nodes_[i].outside = heaviest ? (*heaviest)[i] : shortest[i];
    nodes_[i].other_words = shortest[i].words;
  }
  for (std::uint32_t i = 0; i < wordings_.links.size(); ++i) {
    const Wordings::Link& link = wordings_.links[i];
    if (link.right == kNoNode) {
      propose(i, 0, 0);
      continue;
    }
    nodes_[link.right].users.push_back(i);
    if (link.left != kNoNode && link.left != link.right) {
      nodes_[link.left].users.push_back(i);
    }
  }
}

std::optional<std::vector<Cost>> WordingList::find_contexts(bool weighs) const {
  const std::vector<Wordings::Link>& links = wordings_.links;
  std::vector<Cost> inside(nodes_.size(), kUnreached);
  std::vector<Cost> outside = inside;
  const auto inside_of = [&](std::uint32_t node) {
    return node == kNoNode ? Cost() : inside[node];
  };
  const auto upwards = [&] {
    bool has_changed = false;
    for (const Wordings::Link& link : links) {
      has_changed |= improve(inside[link.node],
                             own_cost(link, weighs) + inside_of(link.left) + inside_of(link.right));
    }
    return has_changed;
  };
  const auto downwards = [&] {
    bool has_changed = false;
    for (auto link = links.rbegin(); link != links.rend(); ++link) {
      const Cost around = outside[link->node] + own_cost(*link, weighs);
      for (const auto& [part, sister] :
           {std::pair(link->left, link->right), std::pair(link->right, link->left)}) {
        has_changed |= part != kNoNode && improve(outside[part], around + inside_of(sister));
      }
    }
    return has_changed;
  };
  outside.back() = {};
  return converge(wordings_, upwards) && converge(wordings_, downwards) ? std::optional(outside)
                                                                        : std::nullopt;
}

WordingList::Turn WordingList::turn_of(std::uint32_t node) const {
  const Node& record = nodes_[node];
  return {record.candidates.top().cost + record.outside, record.found.size(), node};
}

void WordingList::propose(std::uint32_t link, std::uint32_t left, std::uint32_t right) {
  const Wordings::Link& parts = wordings_.links[link];
  Candidate candidate{own_cost(parts, weighs_), link, left, right};
  for (const auto& [part, place] : {std::pair(parts.left, left), std::pair(parts.right, right)}) {
    candidate.cost =
        part == kNoNode ? candidate.cost : candidate.cost + nodes_[part].found[place]->cost;
  }
  Node& node = nodes_[parts.node];
  if (candidate.cost.words + node.other_words > max_words_) {
    return;
  }
  const bool is_best = node.candidates.empty() || candidate.cost < node.candidates.top().cost;
  node.candidates.push(candidate);
  bytes_ += 2 * sizeof(Candidate);
  if (is_best) {
    turns_.push(turn_of(parts.node));
  }
}

void WordingList::take_turn(std::uint32_t node) {
  const Candidate best = nodes_[node].candidates.top();
  nodes_[node].candidates.pop();
  const Wordings::Link& link = wordings_.links[best.link];
  std::string text = link.left == kNoNode ? link.text : nodes_[link.left].found[best.left]->text;
  if (link.right != kNoNode) {
    const std::string& more = nodes_[link.right].found[best.right]->text;
    text.append(text.empty() || more.empty() ? "" : " ").append(more);
  }
  if (link.rule == kNo<RuleId>) {
    add(node, std::move(text), best.cost);
  } else {
    for (std::string& form : speller_.spell(link.rule, text)) {
      add(node, std::move(form), best.cost);
    }
  }
  if (!nodes_[node].candidates.empty()) {
    turns_.push(turn_of(node));
  }
}

void WordingList::add(std::uint32_t node, std::string text, Cost cost) {
  Node& record = nodes_[node];
  if (record.texts.contains(text)) {
    return;
  }
  bytes_ += kBytesPerString + text.size();
  const auto place = static_cast<std::uint32_t>(record.found.size());
  record.found.push_back(&strings_.emplace_back(Wording{std::move(text), cost}));
  record.texts.insert(strings_.back().text);
  for (const std::uint32_t user : record.users) {
    const Wordings::Link& link = wordings_.links[user];
    if (link.right == node) {
      const std::size_t lefts = link.left == kNoNode ? 1 : nodes_[link.left].found.size();
      for (std::uint32_t left = 0; left < lefts; ++left) {
        propose(user, left, place);
      }
    }
    if (link.left == node) {
      const std::size_t rights = link.right == node ? place : nodes_[link.right].found.size();
      for (std::uint32_t right = 0; right < rights; ++right) {
        propose(user, place, right);
      }
    }
  }
}

std::optional<WordingList::Wording> WordingList::next() {
  constexpr std::uint32_t kTurnsPerCheck = 256;
  for (std::uint32_t count = 0; !nodes_.empty(); ++count) {
    if (given_ < nodes_.back().found.size()) {
      return *nodes_.back().found[given_++];
    }
    if (turns_.empty()) {
      break;
    }
    if (count % kTurnsPerCheck == 0) {
      Watch::check();
    }
    if (bytes_ > max_bytes_) {
      throw LimitError(fmt::format("the sentences need more than {} MB", max_bytes_ >> 20));
    }
    const Turn turn = turns_.top();
    turns_.pop();
    // A node has several turns in the queue, of which only the latest counts.
    if (const std::uint32_t node = std::get<2>(turn);
        !nodes_[node].candidates.empty() && turn == turn_of(node)) {
      take_turn(node);
    }
  }
  return std::nullopt;
}

}  // namespace ffddm::realize
