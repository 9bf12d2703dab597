// Fitting a model that ranks a grammar's parses. docs/ranking.md has the treebanks and the
// features.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/model.hpp"
#include "ffddm/parser.hpp"

namespace ffddm {

struct TrainingOptions {
  static constexpr std::size_t kMaxDepth = 8;
  static constexpr double kLeastVariance = 0.001;
  static constexpr double kMaxVariance = 1000;
  static constexpr double kMostHeldOut = 0.9;

  /// The most ancestors that a feature has.
  std::size_t depth = 1;
  /// Whether there are features of head words.
  bool heads = true;
  /// Of the normal prior on each weight. A smaller one keeps the weights nearer to 0.
  double variance = 10;
  /// The share of the sentences on which accuracy is measured. The model is then fitted to all.
  double held_out = 0.1;
  /// The limits are for each sentence, but the memory also for all their forests together.
  ParserOptions parser;
  /// That of the treebanks; detected when empty.
  std::string encoding;
  /// Is given a line for people from time to time.
  std::function<void(std::string_view)> progress;
};

struct Training {
  Model model;
  /// A warning for each sentence that no parse fits, that is malformed, or that reached a limit.
  std::vector<Diagnostic> skipped;
  /// The sentences that some of their parses fit, and those that all of them do.
  std::size_t sentences = 0;
  std::size_t undecided = 0;
  /// Of the former, those that were held out, and the share of them whose first parse fits: with a
  /// model of the others, if it is picked at random, and without a model.
  std::size_t held_out = 0;
  double accuracy = 0;
  double random_accuracy = 0;
  double untrained_accuracy = 0;
};

/// Throws InputError if a file cannot be read or no sentence is left, LimitError, or
/// std::invalid_argument for an option out of range.
Training train(const Grammar& grammar, const std::vector<std::filesystem::path>& treebanks,
               const TrainingOptions& options = {});

}  // namespace ffddm
