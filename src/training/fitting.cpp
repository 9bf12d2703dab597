#include "src/training/fitting.hpp"

#include <fmt/format.h>
#include <lbfgs.h>

#include <algorithm>
#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <utility>

#include "runtime/base/logarithms.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/derivations.hpp"

namespace ffddm::training {
namespace {

constexpr int kMaxIterations = 500;
constexpr int kIterationsBetweenReports = 10;

/// Returns the logarithm of the forest's weight, and adds `sign` times its gradient.
std::optional<double> weigh(const Candidates& candidates, std::span<const double> weights,
                            double sign, std::span<double> gradient) {
  const FeaturedForest& featured = candidates.featured;
  const std::vector<Score> scores = candidates.scores(weights);
  const WeightedForest weighted{featured.forest, candidates.order, scores};
  const std::optional<std::vector<double>> inside = inside_logs(weighted);
  if (!inside) {
    return std::nullopt;
  }
  const std::vector<double> uses = expected_uses(weighted, *inside);
  std::vector<double> of_lists(featured.features.size());
  for (std::size_t link = 0; link < uses.size(); ++link) {
    of_lists[featured.lists[link]] += uses[link];
  }
  for (std::uint32_t list = 0; list < of_lists.size(); ++list) {
    for (const std::uint32_t feature : featured.features[list]) {
      gradient[feature] += sign * of_lists[list];
    }
  }
  return inside->back();
}

/// The optimiser's variables are the weights that may move. It is written in C, so an exception
/// waits here until it has returned.
class Objective {
 public:
  Objective(std::span<const Sample* const> samples, const TrainingOptions& options,
            std::vector<double>& weights)
      : samples_(samples), options_(options), weights_(weights), gradient_(weights.size()) {
    for (const Sample* sample : samples) {
      const BlockTable& lists = sample->fitting.featured.features;
      for (std::uint32_t list = 0; list < lists.size(); ++list) {
        free_.insert(free_.end(), lists[list].begin(), lists[list].end());
      }
    }
    std::ranges::sort(free_);
    free_.erase(std::unique(free_.begin(), free_.end()), free_.end());
  }

  /// Infinite if a cycle is too heavy.
  double loss() {
    std::ranges::fill(gradient_, 0);
    double sum = 0;
    for (const Sample* sample : samples_) {
      Watch::check();
      const std::optional<double> all = weigh(sample->all, weights_, 1, gradient_);
      const auto fitting = all ? weigh(sample->fitting, weights_, -1, gradient_) : std::nullopt;
      if (!all || !fitting) {
        return kInfinity;
      }
      sum += *all - *fitting;
    }
    for (const std::uint32_t feature : free_) {
      sum += weights_[feature] * weights_[feature] / (2 * options_.variance);
      gradient_[feature] += weights_[feature] / options_.variance;
    }
    return sum;
  }

  void minimise() {
    const auto count = static_cast<int>(free_.size());
    const std::unique_ptr<double[], decltype(&lbfgs_free)> variables(lbfgs_malloc(count),
                                                                     lbfgs_free);
    if (!variables) {
      throw std::bad_alloc();
    }
    std::ranges::transform(free_, variables.get(),
                           [&](std::uint32_t each) { return weights_[each]; });
    lbfgs_parameter_t settings;
    lbfgs_parameter_init(&settings);
    settings.max_iterations = kMaxIterations;
    settings.past = kIterationsBetweenReports;
    settings.delta = 1e-6;
    // Unlike the default, this search copes with an infinite loss.
    settings.linesearch = LBFGS_LINESEARCH_BACKTRACKING_WOLFE;
    // When a search fails the variables are the last that were better, so only this is an error.
    if (lbfgs(count, variables.get(), nullptr, evaluate, report, this, &settings) ==
        LBFGSERR_OUTOFMEMORY) {
      throw std::bad_alloc();
    }
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    take(variables.get());
  }

 private:
  void take(const double* variables) {
    for (std::size_t i = 0; i < free_.size(); ++i) {
      weights_[free_[i]] = std::clamp(variables[i], -kMaxModelWeight, kMaxModelWeight);
    }
  }

  template <typename Work>
  void guard(Work work) noexcept {
    try {
      if (!failure_) {
        work();
      }
    } catch (...) {
      failure_ = std::current_exception();
    }
  }

  static double evaluate(void* self, const double* variables, double* gradient, int /*count*/,
                         double /*step*/) {
    Objective& objective = *static_cast<Objective*>(self);
    double loss = kInfinity;
    objective.take(variables);
    objective.guard([&] { loss = objective.loss(); });
    std::ranges::transform(objective.free_, gradient,
                           [&](std::uint32_t feature) { return objective.gradient_[feature]; });
    return loss;
  }

  static int report(void* self, const double* /*variables*/, const double* /*gradient*/,
                    double loss, double /*norm*/, double /*slope*/, double /*step*/, int /*count*/,
                    int iteration, int /*evaluations*/) {
    Objective& objective = *static_cast<Objective*>(self);
    if (objective.options_.progress &&
        (iteration == 1 || iteration % kIterationsBetweenReports == 0)) {
      objective.guard([&] {
        objective.options_.progress(fmt::format("iteration {}: loss {:.6g}", iteration, loss));
      });
    }
    return objective.failure_ ? 1 : 0;
  }

  std::span<const Sample* const> samples_;
  const TrainingOptions& options_;
  std::vector<double>& weights_;
  std::vector<double> gradient_;
  std::vector<std::uint32_t> free_;
  std::exception_ptr failure_;
};

std::vector<std::pair<Piece, std::uint32_t>> first_tree(const Candidates& candidates,
                                                        std::span<const double> weights) {
  const std::vector<Score> scores = candidates.scores(weights);
  Derivations trees({candidates.featured.forest, candidates.order, scores}, SIZE_MAX);
  std::vector<std::pair<Piece, std::uint32_t>> nodes;
  for (const Step& step : trees.next().value_or(Steps())) {
    nodes.emplace_back(step.source, step.end);
  }
  return nodes;
}

}  // namespace

Candidates::Candidates(const Parse::Data& parse, FeaturedForest given)
    : featured(std::move(given)), order(featured.forest) {
  if (!program_of(parse.grammar).weights.empty()) {
    own_scores = grammar_scores(parse, featured.forest);
  }
}

std::vector<Score> Candidates::scores(std::span<const double> weights) const {
  std::vector<Score> all = own_scores;
  all.resize(featured.forest.link_count());
  add_model_scores(featured, weights, all);
  return all;
}

std::size_t Candidates::bytes() const {
  return featured.bytes() + footprint(order.nodes()) + footprint(own_scores);
}

void fit(std::span<const Sample* const> samples, std::uint32_t phrase,
         const TrainingOptions& options, std::vector<double>& weights) {
  Objective objective(samples, options, weights);
  for (double step = 1; objective.loss() == kInfinity; step *= 2) {
    if (phrase == FeatureTrie::kNone || (weights[phrase] -= step) < -kMaxModelWeight) {
      throw LimitError("the grammar's cycles are too heavy for any model to give probabilities");
    }
  }
  objective.minimise();
}

bool is_ranked_right(const Sample& sample, std::span<const double> weights) {
  try {
    return first_tree(sample.all, weights) == first_tree(sample.fitting, weights);
  } catch (const LimitError&) {
    return false;
  }
}

}  // namespace ffddm::training
