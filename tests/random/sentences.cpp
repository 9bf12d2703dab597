#include "tests/random/sentences.hpp"

#include <algorithm>
#include <utility>

namespace oracle {
namespace {

constexpr std::size_t kMaxLength = 6;
constexpr std::size_t kTries = 24;
constexpr std::size_t kPhrases = 5;
constexpr std::size_t kOthers = 3;
/// Longer strings made from one with more trees than this would be beyond brute force.
constexpr std::size_t kMaxTreesInPart = 4;
constexpr std::size_t kMaxLongLength = 7;
constexpr std::size_t kLongTries = 40;
constexpr std::size_t kLongPhrases = 3;
constexpr std::size_t kLongOthers = 2;

Words apply_rule(const Rule& rule, const std::vector<Words>& parts, Dice& dice) {
  Words words;
  for (const Daughter& daughter : rule.daughters) {
    const Words part = daughter.words.empty() ? dice.pick(parts) : daughter.words;
    words.insert(words.end(), part.begin(), part.end());
  }
  return words;
}

Words damaged(Words words, const std::vector<Words>& parts, Dice& dice) {
  const auto place = words.begin() + static_cast<std::ptrdiff_t>(dice.below(words.size()));
  const Words other = dice.pick(parts);
  if (words.size() > 1 && dice.percent(30)) {
    words.erase(place);
  } else if (words.size() < kMaxLength && !other.empty() && dice.percent(50)) {
    words.insert(place, other.back());
  } else {
    std::swap(*place, words.back());
  }
  return words;
}

void add_new(std::vector<Words>& sentences, const Words& words) {
  if (std::ranges::find(sentences, words) == sentences.end()) {
    sentences.push_back(words);
  }
}

/// Empty when the enumerator cannot tell.
std::optional<std::size_t> tree_count(Enumerator& enumerator, const Words& words) {
  try {
    return enumerator.trees(words).size();
  } catch (const Unknown&) {
    return std::nullopt;
  }
}

std::vector<Words> words_of(const Model& model) {
  std::vector<Words> all;
  for (const Entry& entry : model.entries) {
    add_new(all, entry.words);
  }
  return all;
}

void add_longest(std::vector<Words>& sentences, std::vector<Words> more, std::size_t count) {
  std::ranges::stable_sort(more, std::ranges::greater(), &Words::size);
  more.resize(std::min(more.size(), count));
  for (const Words& words : more) {
    add_new(sentences, words);
  }
}

}  // namespace

std::vector<Words> long_sentences(const Model& model, Enumerator& enumerator, Dice& dice) {
  const std::vector<Words> single = words_of(model);
  std::vector<Words> parts = single;
  std::vector<Words> phrases;
  std::vector<Words> others;
  for (std::size_t tries = 0; tries < kLongTries; ++tries) {
    // One of the latest parts, which are the longer ones, and mostly one word more.
    Words words = parts[parts.size() - 1 - dice.below(std::min<std::size_t>(parts.size(), 3))];
    const Words more = dice.pick(dice.percent(75) ? single : parts);
    words.insert(dice.percent(50) ? words.begin() : words.end(), more.begin(), more.end());
    if (words.size() > kMaxLongLength) {
      continue;
    }
    const std::optional<std::size_t> count = tree_count(enumerator, words);
    if (!count) {
      // More of the same would only take long.
      break;
    }
    add_new(*count > 0 ? phrases : others, words);
    if (*count > 0 && *count <= 2 * kMaxTreesInPart && words.size() < kMaxLongLength) {
      add_new(parts, words);
    }
  }
  std::vector<Words> sentences{phrases.empty() ? single[0] : phrases[0]};
  add_longest(sentences, phrases, kLongPhrases);
  add_longest(sentences, others, kLongOthers);
  return sentences;
}

std::vector<Words> random_sentences(const Model& model, Enumerator& enumerator, Dice& dice) {
  std::vector<Words> parts = words_of(model);
  std::vector<Words> phrases{dice.pick(parts)};
  if (tree_count(enumerator, {}) != 0U) {
    parts.emplace_back();
  }
  std::vector<Words> others;
  for (std::size_t tries = 0; tries < kTries && phrases.size() < kPhrases + 2; ++tries) {
    const Rule& rule = model.rules[dice.below(model.rules.size())];
    const Words words = apply_rule(rule, parts, dice);
    if (words.empty() || words.size() > kMaxLength) {
      continue;
    }
    const std::optional<std::size_t> count = tree_count(enumerator, words);
    if (!count) {
      // More of the same would only take long and be skipped too.
      others.insert(others.begin(), words);
      break;
    }
    add_new(*count > 0 ? phrases : others, words);
    if (*count > 0 && *count <= kMaxTreesInPart) {
      // More than once, so that sentences get long.
      parts.insert(parts.end(), 2, words);
    }
  }
  // The later ones are the longer ones.
  std::vector<Words> sentences{phrases[0]};
  for (std::size_t i = phrases.size() - std::min(phrases.size(), kPhrases); i < phrases.size();
       ++i) {
    add_new(sentences, phrases[i]);
  }
  others.resize(std::min(others.size(), kOthers - 1));
  others.push_back(damaged(phrases.back(), parts, dice));
  for (const Words& words : others) {
    add_new(sentences, words);
  }
  return sentences;
}

}  // namespace oracle
