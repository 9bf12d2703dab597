// Finds the weights under which the parses that fit are likeliest.
//
// A sentence's loss is the logarithm of the weight of all its parses, less that of those that fit.
// Its gradient is a feature's expected count in the former, less that in the latter.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "ffddm/training.hpp"
#include "runtime/forest/ranking/ranking.hpp"

namespace ffddm::training {

/// A forest that is ready to be weighed again and again.
struct Candidates {
  Candidates(const Parse::Data& parse, FeaturedForest given);

  /// With the grammar's own.
  [[nodiscard]] std::vector<Score> scores(std::span<const double> weights) const;
  [[nodiscard]] std::size_t bytes() const;

  FeaturedForest featured;
  NodeOrder order;
  /// None if the grammar has no weights.
  std::vector<Score> own_scores;
};

struct Sample {
  Candidates all;
  Candidates fitting;
};

/// Starts from `weights`, and moves only those of features that some fitting parse has. `phrase` is
/// the feature of every phrase, which is first lowered until no cycle makes a weight infinite.
void fit(std::span<const Sample* const> samples, std::uint32_t phrase,
         const TrainingOptions& options, std::vector<double>& weights);

/// Whether the first tree is one that fits.
bool is_ranked_right(const Sample& sample, std::span<const double> weights);

}  // namespace ffddm::training
