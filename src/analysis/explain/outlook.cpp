#include "src/analysis/explain/outlook.hpp"

#include <utility>

namespace ffddm::explain {
namespace {

constexpr std::uint32_t kMaxOutlookDepth = 400;
constexpr std::uint32_t kMaxWordlessMoves = 8;
constexpr std::uint64_t kWorkOfMove = 40;

}  // namespace

// What the chart has already leads to nothing new. A node that is being explored is hopeless for
// the time being, which ends cycles.
Prospect Outlook::explore(const Spanned& node, std::uint32_t depth, std::uint32_t wordless) {
  if (const auto known = known_.find(node); known != known_.end()) {
    return known->second;
  }
  if (depth > kMaxOutlookDepth || wordless > kMaxWordlessMoves || automaton_.work() > max_work_ ||
      chart_.contains(node)) {
    return {};
  }
  automaton_.spend(kWorkOfMove);
  known_[node] = {};
  Prospect best;
  const auto consider = [&](const Spanned& made, RuleId /*rule*/, NodeId other) {
    if (best.phrases == 0 && automaton_.work() > thorough_work_) {
      return;
    }
    const bool adds_words = made.start != node.start || made.end != node.end;
    const Prospect after = explore(made, depth + 1, adds_words ? 0 : wordless + 1);
    const std::uint32_t size = after.size + (other == kNo<NodeId> ? 1 : chart_[other].size);
    if (std::pair(after.phrases, size) < std::pair(best.phrases, best.size)) {
      best = {after.phrases, size, other, made};
    }
  };
  try {
    if (automaton_.is_category(node.term)) {
      const bool is_whole = node.start == 0 && node.end == chart_.length();
      best.phrases =
          is_whole && automaton_->accepts(node.term) ? 0 : cover_.count_with(node.start, node.end);
    }
    if (best.phrases != 0) {
      chart_.for_each_step(node, consider);
    }
  } catch (const OutputNeeded&) {
    // Only a forced term looks into this value. Without time, what was found so far stands.
    if (automaton_.may_start_again()) {
      throw;
    }
  }
  return known_[node] = best;
}

std::vector<NodeId> Outlook::daughters_to_come(Spanned node) const {
  std::vector<NodeId> daughters;
  for (; !automaton_.is_category(node.term); node = known_.at(node).next) {
    daughters.push_back(known_.at(node).daughter);
  }
  return daughters;
}

}  // namespace ffddm::explain
