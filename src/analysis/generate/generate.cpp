// A sample is drawn top-down from a thinned closure. When that gives only repeats, the closure is
// made again with less thinning; when it had no gaps, the few sentences that are left are listed.
#include "ffddm/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_set>

#include "ffddm/parser.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/program/settings.hpp"
#include "src/analysis/generate/listing.hpp"

namespace ffddm {
namespace generate {
namespace {

/// How long a random sentence may be, unless the options say or only longer ones are left.
constexpr std::uint32_t kUsualWords = 12;
/// The first thinning allows about this many unifications for each level.
constexpr std::size_t kTriesPerLevel = 30'000;
constexpr std::size_t kMinQuota = 16;
/// A grammar with few rules says more in each, and its unifications cost more.
constexpr std::size_t kMaxFirstQuota = 48;
constexpr std::size_t kQuotaGrowth = 4;
constexpr std::size_t kMaxRepeatsInARow = 200;
/// What a remembered sentence takes beyond its letters.
constexpr std::size_t kBytesPerSentence = 80;

void check_limits(const GenerateOptions& options, std::size_t bytes) {
  if (bytes > options.limits.max_memory_bytes) {
    throw LimitError(
        fmt::format("generating needs more than {} MB", options.limits.max_memory_bytes >> 20));
  }
  Watch::check();
}

void all_sentences(const Grammar& grammar, const GenerateOptions& options, const Sink& sink) {
  // A new attempt goes on from the length that the last one could not reach.
  std::uint32_t length = 1;
  Reach reach(data_of(grammar));
  reach.retry([&] {
    Closure closure(data_of(grammar), reach,
                    [&](const Closure& grown) { check_limits(options, grown.bytes()); });
    const auto checkpoint = [&](std::size_t more) {
      check_limits(options, closure.bytes() + more);
    };
    Lengths lengths(closure);
    for (; length <= options.max_words.value_or(UINT32_MAX); ++length) {
      if (length > kMaxWords) {
        throw LimitError(fmt::format("sentences of over {} words are not generated", kMaxWords));
      }
      checkpoint(0);
      lengths.extend_to(length);
      if (!list_sentences(lengths, length, sink, checkpoint) || !lengths.may_go_on()) {
        return;
      }
    }
  });
}

/// Draws derivations. At each node every rule that can be there has the same chance, however many
/// categories or words stand behind it.
class Drawer {
 public:
  Drawer(const Lengths& lengths, Random& random)
      : lengths_(lengths), closure_(lengths.closure()), random_(random) {}

  std::string draw(Phrase root) {
    text_.clear();
    pending_ = {root};
    while (!pending_.empty()) {
      Watch::check();
      const Phrase phrase = pending_.back();
      pending_.pop_back();
      if (phrase.length > 0) {
        expand(phrase);
      }
    }
    return text_.substr(1);
  }

 private:
  using Split = std::pair<Phrase, Phrase>;

  void expand(Phrase phrase) {
    std::map<DotId, std::vector<Split>> splits;
    lengths_.for_each_split(phrase, [&](Phrase left, Phrase right) {
      splits[closure_.dot(left.term)].emplace_back(left, right);
    });
    const std::vector<std::string_view> words = lengths_.words(phrase);
    const std::size_t choice = random_.below(splits.size() + (words.empty() ? 0 : 1));
    if (choice == splits.size()) {
      text_.append(" ").append(random_.pick(words));
      return;
    }
    const Split& split =
        random_.pick(std::next(splits.begin(), static_cast<std::ptrdiff_t>(choice))->second);
    pending_.push_back(split.second);
    pending_.push_back(split.first);
  }

  const Lengths& lengths_;
  const Closure& closure_;
  Random& random_;
  std::vector<Phrase> pending_;
  std::string text_;
};

class Sampler {
 public:
  Sampler(const Grammar& grammar, const GenerateOptions& options, std::uint64_t seed,
          const Sink& sink)
      : grammar_(grammar), options_(options), sink_(sink), random_(seed) {}

  void run() {
    const Grammar::Data& data = data_of(grammar_);
    quota_ = std::min(kMaxFirstQuota,
                      kMinQuota + kTriesPerLevel / (1 + data.index.backbone.dots.size()));
    Reach reach(data);
    while (reach.retry([&] { return sample(reach); }) && wants_more_) {
      reach.start_again();
      quota_ = std::min(kQuotaGrowth * quota_, std::size_t{UINT32_MAX});
      horizon_ = std::min(2 * horizon_, kMaxWords);
    }
    if (wants_more_) {
      all_sentences(grammar_, options_, [&](std::string_view sentence) {
        return given_.contains(std::string(sentence)) || sink_(sentence);
      });
    }
  }

 private:
  /// Returns whether a larger closure could give more.
  bool sample(Reach& reach) {
    const auto checkpoint = [&](const Closure& closure) {
      check_limits(options_, closure.bytes() + given_bytes_);
    };
    Closure closure(data_of(grammar_), reach, checkpoint, {&random_, quota_});
    Lengths lengths(closure, horizon_);
    const std::uint32_t longest = options_.max_words.value_or(horizon_);
    std::vector<std::vector<Phrase>> roots;
    for (std::uint32_t length = 1; length <= longest; ++length) {
      checkpoint(closure);
      lengths.extend_to(length);
      std::vector<Phrase> phrases;
      for (const TermId root : lengths.roots(length)) {
        phrases.push_back({root, length});
      }
      if (!phrases.empty()) {
        roots.push_back(std::move(phrases));
      }
    }
    Drawer drawer(lengths, random_);
    for (std::size_t repeats = 0; !roots.empty() && wants_more_ && repeats < kMaxRepeatsInARow;) {
      checkpoint(closure);
      repeats = give(drawer.draw(random_.pick(random_.pick(roots)))) ? 0 : repeats + 1;
    }
    const bool is_cut_short = horizon_ < options_.max_words.value_or(kMaxWords);
    return closure.has_gaps() || (is_cut_short && !closure.is_finished());
  }

  /// False for a repeat.
  bool give(std::string sentence) {
    const auto [kept, is_new] = given_.insert(std::move(sentence));
    if (is_new) {
      given_bytes_ += kept->size() + kBytesPerSentence;
      wants_more_ = sink_(*kept);
    }
    return is_new;
  }

  const Grammar& grammar_;
  const GenerateOptions& options_;
  const Sink& sink_;
  Random random_;
  std::size_t quota_ = 0;
  /// The closure's last level.
  std::uint32_t horizon_ = kUsualWords;
  std::unordered_set<std::string> given_;
  std::size_t given_bytes_ = 0;
  bool wants_more_ = true;
};

}  // namespace
}  // namespace generate

void generate_sentences(const Grammar& grammar, const generate::Sink& take,
                        const GenerateOptions& options) {
  constexpr std::uint32_t kSentencesBetweenChecks = 1024;
  std::uint32_t given = 0;
  // The closure takes a rule for the whole sentence anywhere, so its sentences are then parsed.
  std::optional<Parser> judge;
  if (Settings(program_of(grammar)).has(setting::kWholeSentence)) {
    judge.emplace(grammar, ParserOptions{.limits = options.limits});
  }
  const generate::Sink sink = [&](std::string_view sentence) {
    if (++given % kSentencesBetweenChecks == 0) {
      Watch::check();
    }
    return (judge && judge->parse(sentence).status() == Status::no_parse) || take(sentence);
  };
  within(options.limits, "generating", [&] {
    if (options.seed) {
      generate::Sampler(grammar, options, *options.seed, sink).run();
    } else {
      generate::all_sentences(grammar, options, sink);
    }
  });
}

}  // namespace ffddm
