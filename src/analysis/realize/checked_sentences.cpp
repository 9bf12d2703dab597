#include "src/analysis/realize/checked_sentences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/internals.hpp"
#include "runtime/base/watch.hpp"

namespace ffddm::realize {
namespace {

// docs/generation.md states these.
constexpr std::size_t kMostOfEndless = 1000;
constexpr std::size_t kMostTriedOfEndless = 20'000;
constexpr std::size_t kRankedAtOnce = 1000;

}  // namespace

void for_each_tree(const Parse& parse, const TreeOptions& options, const Limits& limits,
                   const std::function<bool(const Tree&)>& take) {
  constexpr std::size_t kMaxTreesOfCycle = 200;
  Trees trees = parse.trees(options, limits);
  for (std::size_t count = 0; const std::optional<Tree> tree = trees.next(); ++count) {
    Watch::check();
    if (!take(*tree) || (count == kMaxTreesOfCycle && parse.count() == "inf")) {
      return;
    }
    if (count == kMaxTrees) {
      throw LimitError(fmt::format("\"{}\" has more than {} trees to search for the meaning",
                                   parse.sentence(), kMaxTrees));
    }
  }
  if (parse.status() == Status::limit) {
    throw LimitError(parse.limit());
  }
}

void CheckedSentences::add(Harvest harvest, Test test, const TreeOptions& trees) {
  is_complete_ = is_complete_ && harvest.is_complete;
  is_endless_ =
      is_endless_ || !harvest.is_complete || (harvest.wordings.has_cycle && !options_.max_words);
  sources_.push_back({WordingList(std::move(harvest.wordings), speller_, options_.max_words,
                                  options_.limits.max_memory_bytes),
                      std::move(test), trees});
  ranks_all_ = ranks_all_ || (options_.max_words && !sources_.back().list.weighs());
}

CheckedSentences::Source* CheckedSentences::best_source() {
  Source* best = nullptr;
  WordingList::Cost least;
  for (Source& source : sources_) {
    if (!source.head) {
      source.head = source.list.next();
    }
    if (source.head && (best == nullptr || source.head->cost < least)) {
      best = &source;
      least = source.head->cost;
    }
  }
  return best;
}

std::optional<double> CheckedSentences::weight_with_meaning(const std::string& text,
                                                            const Source& source) {
  std::optional<double> log_weight;
  for_each_tree(parser_.parse(text), source.trees, options_.limits, [&](const Tree& tree) {
    log_weight = source.test(tree) ? std::optional(tree.log_weight.value_or(0)) : std::nullopt;
    return !log_weight;
  });
  return log_weight;
}

std::optional<CheckedSentences::Checked> CheckedSentences::next_checked() {
  constexpr double kRounding = 1e-9;
  for (;;) {
    const bool is_stopped =
        is_endless_ && (given_.size() == kMostOfEndless || tried_ == kMostTriedOfEndless);
    Source* const best = best_source();
    const WordingList::Wording head =
        best != nullptr ? best->head.value_or(WordingList::Wording()) : WordingList::Wording();
    const double bound = -head.cost.lightness - kRounding;
    if (!deferred_.empty() &&
        (best == nullptr || is_stopped || deferred_.begin()->first >= bound)) {
      auto sentence = deferred_.extract(deferred_.begin());
      return Checked{std::move(sentence.mapped()), sentence.key()};
    }
    if (best == nullptr) {
      break;
    }
    if (is_stopped && is_complete_) {
      throw LimitError(fmt::format(
          "the meaning does not guide the search, since words that add nothing to it can be "
          "repeated; stopped after {} sentences",
          given_.size()));
    }
    if (is_stopped) {
      break;
    }
    best->head.reset();
    if (head.text.empty() || given_.contains(head.text)) {
      continue;
    }
    ++tried_;
    if (const std::optional<double> log_weight = weight_with_meaning(head.text, *best)) {
      given_.insert(head.text);
      if (*log_weight >= bound || !best->list.weighs() ||
          Internals::data(options_.model) != nullptr) {
        return Checked{head.text, *log_weight};
      }
      deferred_.emplace(*log_weight, head.text);
    }
  }
  if (!is_complete_) {
    throw LimitError(
        "the meaning does not guide the search enough, since too many phrases may be a part of it; "
        "some sentences may be missing");
  }
  return std::nullopt;
}

// A model's features look at more than a link, so the sentences are ranked once they are parsed.
void CheckedSentences::rank_afterwards() {
  try {
    while (ranks_all_ || ranked_.size() < kRankedAtOnce) {
      std::optional<Checked> sentence = next_checked();
      if (!sentence) {
        break;
      }
      ranked_.push_back(std::move(*sentence));
    }
  } catch (const LimitError& limit) {
    limit_ = limit.what();
  } catch (const Watch::Stopped& limit) {
    limit_ = limit.what();
  }
  std::ranges::stable_sort(ranked_, std::greater(), &Checked::log_weight);
  std::ranges::reverse(ranked_);
}

std::optional<std::string> CheckedSentences::next() {
  if (Internals::data(options_.model) == nullptr && !ranks_all_) {
    std::optional<Checked> sentence = next_checked();
    return sentence ? std::optional(std::move(sentence->text)) : std::nullopt;
  }
  if (ranked_.empty() && limit_.empty()) {
    rank_afterwards();
  }
  if (ranked_.empty()) {
    return limit_.empty() ? std::nullopt : throw LimitError(limit_);
  }
  std::string text = std::move(ranked_.back().text);
  ranked_.pop_back();
  return text;
}

}  // namespace ffddm::realize
