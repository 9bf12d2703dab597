#include "runtime/morphology/segmenter.hpp"

#include <fmt/format.h>
#include <tsl/robin_map.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {
namespace {

/// The search by spelling alone gives up past so many spellings, or one that is so many bytes
/// longer than the word.
constexpr std::size_t kFewSpellings = 200;
constexpr std::size_t kLittleGrowth = 40;

// docs/limits.md states these two.
constexpr std::size_t kMaxRestoredLetters = 100;
constexpr std::size_t kMaxSegmentationBytes = std::size_t{8} << 20;
constexpr std::size_t kBytesPerVisit = 64;

}  // namespace

class Segmenter::Search {
 public:
  Search(const Speller& speller, std::string_view word, Fit fit) : speller_(speller), fit_(fit) {
    found_.spellings.emplace_back(word);
  }

  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>(found_.spellings.size());
  }
  [[nodiscard]] const std::string& spelling(std::uint32_t index) const {
    return found_.spellings[index];
  }

  [[nodiscard]] std::vector<Speller::Source> sources_of(std::uint32_t index) const {
    return speller_.sources_of(spelling(index), fit_);
  }

  /// Returns the stem's number.
  std::uint32_t add_step(Speller::Source source, std::uint32_t form) {
    const std::uint32_t stem = number_of(std::move(source.stem));
    found_.steps.push_back({stem, source.rule, form});
    return stem;
  }

  void spend(std::size_t bytes) {
    if ((bytes_ += bytes + kBytesPerVisit) > kMaxSegmentationBytes) {
      throw LimitError("there are too many ways to take the affixes off a word");
    }
  }

  Segmentation finish() && {
    std::ranges::sort(found_.steps);
    found_.steps.erase(std::unique(found_.steps.begin(), found_.steps.end()), found_.steps.end());
    return std::move(found_);
  }

 private:
  // Most words have so few spellings that an index would not repay its making.
  std::uint32_t number_of(std::string text) {
    constexpr std::uint32_t kWithoutIndex = 16;
    const auto first = std::span(found_.spellings).first(std::min(size(), kWithoutIndex));
    if (const auto known = std::ranges::find(first, text); known != first.end()) {
      return static_cast<std::uint32_t>(known - first.begin());
    }
    const std::uint32_t number =
        size() < kWithoutIndex ? size() : numbers_.try_emplace(text, size()).first->second;
    if (number == size()) {
      spend(text.size());
      found_.spellings.push_back(std::move(text));
    }
    return number;
  }

  const Speller& speller_;
  Fit fit_;
  Segmentation found_;
  tsl::robin_map<std::string, std::uint32_t> numbers_;
  std::size_t bytes_ = 0;
};

std::span<const Segmentation::Step> Segmentation::steps_from(std::uint32_t spelling) const {
  const auto first = std::ranges::lower_bound(steps, spelling, {}, &Step::from);
  return {first, std::ranges::upper_bound(first, steps.end(), spelling, {}, &Step::from)};
}

Segmenter::Segmenter(const Program& program, Fold fold)
    : program_(program),
      speller_(program, fold),
      most_affixes_(Settings(program).number(setting::kMostAffixes)) {}

Segmentation Segmenter::segment(std::string_view word, Fit fit) {
  if (Search search(speller_, word, fit); search_by_spelling(search)) {
    return std::move(search).finish();
  }
  Search search(speller_, word, fit);
  search_by_features(search);
  return std::move(search).finish();
}

bool Segmenter::search_by_spelling(Search& search) const {
  // The spellings before `level_end` have had no more than `affixes` taken off.
  for (std::uint32_t form = 0, level_end = 1, affixes = 0; form < search.size(); ++form) {
    if (form == level_end) {
      level_end = search.size();
      ++affixes;
    }
    if (affixes == most_affixes_) {
      break;
    }
    for (Speller::Source& source : search.sources_of(form)) {
      if (search.size() > kFewSpellings ||
          source.stem.size() > search.spelling(0).size() + kLittleGrowth) {
        return false;
      }
      search.add_step(std::move(source), form);
    }
  }
  return true;
}

// Last in, first out: endless growth then runs into its limit at once.
void Segmenter::search_by_features(Search& search) {
  if (!demands_) {
    demands_ = std::make_unique<Demands>(program_);
  }
  const std::size_t most_letters = count_code_points(search.spelling(0)) + kMaxRestoredLetters;
  std::vector<std::tuple<std::uint32_t, DemandId, std::uint32_t>> agenda;
  // The fewest affixes by which each has been reached, if their number is bounded.
  PairMap<std::uint32_t> visited;
  const std::uint32_t one_affix = most_affixes_ == UINT32_MAX ? 0 : 1;
  const auto visit = [&](std::uint32_t spelling, DemandId demand, std::uint32_t affixes) {
    if (demand == kNo<DemandId>) {
      return;
    }
    auto [fewest, is_new] = visited.try_emplace(pair_key(spelling, raw(demand)), affixes);
    if (is_new || affixes < fewest->second) {
      fewest.value() = affixes;
      search.spend(0);
      agenda.emplace_back(spelling, demand, affixes);
    }
  };
  for (visit(0, Demands::kAnything, 0); !agenda.empty();) {
    Watch::check();
    const auto [form, demand, affixes] = agenda.back();
    agenda.pop_back();
    for (std::uint32_t rule = program_.first_lexical_rule(); rule < program_.rules.size(); ++rule) {
      if (is_plain(program_, *program_.lexical_rule(RuleId{rule}))) {
        visit(form, demands_->below(demand, RuleId{rule}), affixes);
      }
    }
    if (affixes == most_affixes_) {
      continue;
    }
    for (Speller::Source& source : search.sources_of(form)) {
      const DemandId below = demands_->below(demand, source.rule);
      if (below == kNo<DemandId>) {
        continue;
      }
      if (count_code_points(source.stem) > most_letters) {
        throw LimitError(
            fmt::format("the lexical rule '{}' takes letters away and may apply again to what it "
                        "has led to, so "
                        "there is no end to the stems that a word could have; give it a condition "
                        "that prevents that",
                        program_.name(program_.rules[source.rule].name)));
      }
      visit(search.add_step(std::move(source), form), below, affixes + one_affix);
    }
  }
}

std::optional<std::vector<std::string>> Segmenter::beginnings(std::string beginning) const {
  std::vector<std::string> found{std::move(beginning)};
  for (std::size_t done = 0; done < found.size();) {
    for (std::string& earlier : speller_.without_prefix(found[done++])) {
      if (std::ranges::count(found, earlier) == 0) {
        found.push_back(std::move(earlier));
      }
      if (found.size() > kFewSpellings) {
        return std::nullopt;
      }
    }
  }
  return found;
}

std::vector<std::string> respell(const Segmentation& segmentation, const Speller& speller,
                                 std::vector<Segmentation::Place> stems,
                                 const std::function<bool(const Segmentation::Place&)>& is_wanted) {
  std::set<Segmentation::Place> reached(stems.begin(), stems.end());
  for (std::size_t done = 0; done < stems.size(); ++done) {
    for (const Segmentation::Step& step : segmentation.steps_from(stems[done].first)) {
      for (std::string& form : speller.spell(step.rule, stems[done].second)) {
        if (Segmentation::Place next(step.to, std::move(form));
            is_wanted(next) && reached.insert(next).second) {
          stems.push_back(std::move(next));
        }
      }
    }
  }
  std::vector<std::string> forms;
  for (auto place = reached.begin(); place != reached.end() && place->first == 0; ++place) {
    forms.push_back(place->second);
  }
  return forms;
}

}  // namespace ffddm
