// The steps of training: find the parses that fit, and their features; then give all parses those
// features, measure on held-out sentences, and fit to all.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "runtime/base/decode.hpp"
#include "runtime/base/logarithms.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/count.hpp"
#include "src/training/fitting.hpp"
#include "src/training/treebank.hpp"

namespace ffddm {
namespace training {
namespace {

constexpr std::size_t kSentencesBetweenReports = 1000;
/// With fewer sentences, none is held out.
constexpr std::size_t kFewestToMeasure = 5;

/// Nothing if it is infinite.
std::optional<double> log_count(const Candidates& candidates) {
  const auto inside = inside_logs({candidates.featured.forest, candidates.order});
  return inside ? std::optional(inside->back()) : std::nullopt;
}

double share_that_fits(const Sample& sample) {
  const std::optional<double> all = log_count(sample.all);
  return all ? exp_of(log_count(sample.fitting).value_or(*all) - *all) : 0;
}

class Trainer {
 public:
  Trainer(const Grammar& grammar, const TrainingOptions& options)
      : options_(options),
        limits_(options.parser.limits),
        parser_(grammar, without_model(options.parser)),
        model_(std::make_shared<Model::Data>(Model::Data{grammar})) {}

  Training run(const Treebank& treebank) && {
    for (const Diagnostic& fault : treebank.faults) {
      skip(fault, fault.message);
    }
    for (const Example& example : treebank.examples) {
      attempt(example, [&] { select(example); });
      if (const auto done = static_cast<std::size_t>(&example - treebank.examples.data()) + 1;
          done % kSentencesBetweenReports == 0 || done == treebank.examples.size()) {
        tell(fmt::format("parsed {} of {} sentences", done, treebank.examples.size()));
      }
    }
    for (auto& [example, fitting] : selected_) {
      attempt(*example, [&, &each = *example, &own = fitting] { add_sample(each, own); });
    }
    result_.sentences = samples_.size();
    model_->weights.resize(model_->features.size());
    if (!samples_.empty()) {
      measure_and_fit();
    }
    model_->fingerprint = fingerprint_of(program_of(model_->grammar));
    result_.model = Internals::make<Model>(std::move(model_));
    std::ranges::stable_sort(result_.skipped, {},
                             [](const Diagnostic& each) { return std::tie(each.file, each.line); });
    return std::move(result_);
  }

 private:
  static ParserOptions without_model(ParserOptions options) {
    options.model = {};
    return options;
  }

  void tell(std::string_view line) const {
    if (options_.progress) {
      options_.progress(line);
    }
  }

  void skip(Diagnostic place, const std::string& why) {
    place.severity = Diagnostic::Severity::warning;
    place.message = why + "; this sentence is skipped";
    result_.skipped.push_back(std::move(place));
  }

  template <typename Work>
  void attempt(const Example& example, Work work) {
    try {
      within(limits_, "this sentence", work);
    } catch (const Unfit& unfit) {
      skip(example.place, unfit.what());
    } catch (const LimitError& limit) {
      skip(example.place, std::string("limit reached: ") + limit.what());
    }
    Watch::check();
    if (bytes_ + model_->features.bytes() > limits_.max_memory_bytes) {
      throw LimitError(fmt::format(
          "the treebank's forests need more than {} MB; allow more memory, or ask for fewer "
          "ancestors or no head words",
          limits_.max_memory_bytes >> 20));
    }
  }

  Parse parse(const Example& example) {
    Parse parse = example.tokens.empty() ? parser_.parse(example.sentence)
                                         : parser_.parse_analysed(example.tokens);
    if (parse.status() == Status::limit) {
      throw LimitError(parse.limit());
    }
    if (parse.status() == Status::unknown_word) {
      throw Unfit(printable("unknown word \"" + parse.unknown_words().front().word + '"'));
    }
    if (parse.status() == Status::no_parse) {
      throw Unfit(printable("the grammar has no parse of \"" + example.sentence + '"'));
    }
    if (data_of(parse).is_partial) {
      throw LimitError("rules that add no word go on making new phrases");
    }
    return parse;
  }

  void select(const Example& example) {
    const Parse whole = parse(example);
    const Forest fitting = example.select(whole, limits_);
    if (whole.count() != "inf" && count_parses(fitting) == whole.count()) {
      ++result_.undecided;
      return;
    }
    Budget budget(limits_);
    const Templates templates{options_.depth, options_.heads};
    selected_.emplace_back(
        &example, Candidates(data_of(whole), add_features(data_of(whole), fitting, templates,
                                                          model_->features, budget)));
    bytes_ += selected_.back().second.bytes();
  }

  // Parsing again costs less than keeping every chart until all features are known.
  void add_sample(const Example& example, Candidates& fitting) {
    const Parse whole = parse(example);
    Budget budget(limits_);
    Candidates all(data_of(whole),
                   find_features(data_of(whole), data_of(whole).forest, *model_, budget));
    bytes_ += all.bytes();
    samples_.push_back({std::move(all), std::move(fitting)});
    shuffled_.emplace_back(hash_bytes(example.sentence), &samples_.back());
  }

  /// The first so many of `shuffled_`. A sentence that occurs twice is on one side.
  [[nodiscard]] std::size_t count_held_out() const {
    const std::size_t all = shuffled_.size();
    if (options_.held_out == 0 || all < kFewestToMeasure) {
      return 0;
    }
    auto count = std::max<std::size_t>(
        1, static_cast<std::size_t>(options_.held_out * static_cast<double>(all)));
    for (; count < all && shuffled_[count].first == shuffled_[count - 1].first; ++count) {
    }
    return count < all ? count : 0;
  }

  void measure_and_fit() {
    std::ranges::stable_sort(shuffled_, {}, [](const auto& each) { return each.first; });
    std::vector<const Sample*> samples;
    for (const auto& [hash, sample] : shuffled_) {
      samples.push_back(sample);
    }
    const std::uint32_t phrase = model_->features.find(FeatureTrie::kPhrase, FeatureTrie::kEnd);
    std::vector<double>& weights = model_->weights;
    result_.held_out = count_held_out();
    const auto mean = [&](auto value_of) {
      double sum = 0;
      for (const Sample* sample : std::span(samples).first(result_.held_out)) {
        sum += value_of(*sample);
      }
      return sum / static_cast<double>(result_.held_out);
    };
    const auto is_right = [&](const Sample& sample) {
      return is_ranked_right(sample, weights) ? 1 : 0;
    };
    if (result_.held_out > 0) {
      result_.random_accuracy = mean(share_that_fits);
      result_.untrained_accuracy = mean(is_right);
      tell(fmt::format("fitting to {} sentences, with {} held out",
                       samples.size() - result_.held_out, result_.held_out));
      fit(std::span(samples).subspan(result_.held_out), phrase, options_, weights);
      result_.accuracy = mean(is_right);
    }
    tell(fmt::format("fitting to all {} sentences", samples.size()));
    fit(samples, phrase, options_, weights);
  }

  const TrainingOptions& options_;
  const Limits& limits_;
  Parser parser_;
  std::shared_ptr<Model::Data> model_;
  Training result_;
  std::vector<std::pair<const Example*, Candidates>> selected_;
  std::deque<Sample> samples_;
  /// Each with the hash of its sentence.
  std::vector<std::pair<std::uint64_t, const Sample*>> shuffled_;
  std::size_t bytes_ = 0;
};

void check_options(const TrainingOptions& options) {
  using Options = TrainingOptions;
  const bool is_sound = options.depth <= Options::kMaxDepth &&
                        options.variance >= Options::kLeastVariance &&
                        options.variance <= Options::kMaxVariance && options.held_out >= 0 &&
                        options.held_out <= Options::kMostHeldOut;
  if (!is_sound) {
    throw std::invalid_argument(fmt::format(
        "depth must be at most {}, variance from {} to {}, and held_out from 0 to {}",
        Options::kMaxDepth, Options::kLeastVariance, Options::kMaxVariance, Options::kMostHeldOut));
  }
}

}  // namespace
}  // namespace training

Training train(const Grammar& grammar, const std::vector<std::filesystem::path>& treebanks,
               const TrainingOptions& options) {
  training::check_options(options);
  const Limits whole{.interrupted = options.parser.limits.interrupted};
  Training result = within(whole, "training", [&] {
    training::Treebank treebank;
    for (const std::filesystem::path& file : treebanks) {
      training::read_treebank({file.string(), read_text(file, options.encoding)}, grammar,
                              treebank);
    }
    return training::Trainer(grammar, options).run(treebank);
  });
  if (result.sentences + result.undecided == 0) {
    result.skipped.push_back({.file = treebanks.empty() ? "" : treebanks.front().string(),
                              .message = "no sentence is left to train on"});
    throw InputError(std::move(result.skipped));
  }
  return result;
}

}  // namespace ffddm
