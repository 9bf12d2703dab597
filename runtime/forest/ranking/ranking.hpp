// Gives a forest's links their scores, by the grammar's weights and a model, and their tiers, by
// preferences.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "runtime/forest/choices/annotation.hpp"
#include "runtime/forest/ranking/features.hpp"
#include "runtime/forest/sums.hpp"

namespace ffddm {

/// It belongs with the forest that it was made for.
struct Ranking {
  /// With a model, the forest to which all else refers.
  std::optional<FeaturedForest> featured;
  NodeOrder order;
  std::vector<Score> scores;
  std::vector<std::uint32_t> tiers;

  [[nodiscard]] WeightedForest view(const Forest& given) const {
    return {featured ? featured->forest : given, order, scores, tiers};
  }
  /// The given forest's link that one of the view's stands for.
  [[nodiscard]] std::uint32_t origin_of(std::uint32_t link) const {
    return featured ? featured->origins[link] : link;
  }
};

/// The forest is that of `parse`, or a part of it, and has the annotation if one is given. Throws
/// LimitError.
Ranking rank(const Parse::Data& parse, const Forest& forest, const Annotation* annotation,
             Budget& budget);

/// For each link, what the grammar's own weights give it.
std::vector<Score> grammar_scores(const Parse::Data& parse, const Forest& forest);

/// Adds to each link's score those of its features. `weights` has one for each node of the trie.
void add_model_scores(const FeaturedForest& featured, std::span<const double> weights,
                      std::vector<Score>& scores);

/// For each fact, the share of the weight in parses that state it; none may do so twice. Nothing if
/// the weight is infinite.
std::optional<std::vector<double>> fact_probabilities(const AnnotatedForest& whole,
                                                      const Ranking& ranking);

}  // namespace ffddm
