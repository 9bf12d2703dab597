// The sentences of some charts that really have their meanings. A chart knows nothing of tokens,
// idioms or lexical filters, and a guide lets through too much, so each string is parsed.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "ffddm/generate.hpp"
#include "ffddm/parser.hpp"
#include "src/analysis/realize/meaning_chart.hpp"

namespace ffddm::realize {

/// The trees of one sentence that are searched for a meaning.
inline constexpr std::size_t kMaxTrees = 100'000;

/// The trees' roots get their features, and nothing else is worked out.
inline constexpr TreeOptions kRootsOnly{
    .features = TreeOptions::Nodes::root, .dependencies = false, .categories = false};

/// Calls `take` with each tree until that returns false. Throws LimitError.
void for_each_tree(const Parse& parse, const TreeOptions& options, const Limits& limits,
                   const std::function<bool(const Tree&)>& take);

class CheckedSentences {
 public:
  /// Says whether a tree has the meaning.
  using Test = std::function<bool(const Tree&)>;

  /// All three outlive this.
  CheckedSentences(Parser& parser, const Speller& speller, const GeneratorOptions& options)
      : parser_(parser), speller_(speller), options_(options) {}

  /// The test needs trees with these options.
  void add(Harvest harvest, Test test, const TreeOptions& trees);
  /// Throws LimitError.
  std::optional<std::string> next();

 private:
  struct Source {
    WordingList list;
    Test test;
    TreeOptions trees;
    std::optional<WordingList::Wording> head;
  };
  struct Checked {
    std::string text;
    double log_weight;
  };

  /// In the order of the grammar's weights.
  std::optional<Checked> next_checked();
  /// The one whose next string is the best; null if none has any.
  Source* best_source();
  std::optional<double> weight_with_meaning(const std::string& text, const Source& source);
  void rank_afterwards();

  Parser& parser_;
  const Speller& speller_;
  const GeneratorOptions& options_;
  std::vector<Source> sources_;
  std::unordered_set<std::string> given_;
  /// By weight: sentences whose best derivations in a chart have turned out to mean something else.
  std::multimap<double, std::string, std::greater<>> deferred_;
  std::size_t tried_ = 0;
  bool is_endless_ = false;
  bool is_complete_ = true;
  /// A chart has no heaviest sentence, but those that are short enough have one.
  bool ranks_all_ = false;
  /// With that or a model: the sentences that have been ranked, the best last, and the limit that
  /// ended them.
  std::vector<Checked> ranked_;
  std::string limit_;
};

}  // namespace ffddm::realize
