#include "runtime/program/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "runtime/base/regex.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/program/mapping_rules.hpp"

namespace ffddm {
namespace {

/// As many values as may be written.
constexpr std::size_t kAnyNumber = SIZE_MAX;
/// docs/limits.md states it.
constexpr std::size_t kMaxRepeatDepth = 100;

constexpr std::string_view kOnePath = "one path, with dots between its features";

struct KnownSetting {
  std::string_view name;
  std::size_t fewest;
  std::size_t most;
  std::string_view takes;
};

constexpr auto kKnownSettings = std::to_array<KnownSetting>({
    {setting::kLowerCase, 0, 0, "no value"},
    {setting::kSplit, 1, 1, "a pattern"},
    {setting::kReplace, 2, 2, "a pattern and its replacement"},
    {setting::kMask, 1, 1, "a pattern"},
    {setting::kRepeat, 0, 0, "no value"},
    {setting::kEnd, 0, 0, "no value"},
    {setting::kTokenType, 1, 1, "a type"},
    {setting::kTokenForm, 1, 1, kOnePath},
    {setting::kTokenFrom, 1, 1, kOnePath},
    {setting::kTokenTo, 1, 1, kOnePath},
    {setting::kTokenIds, 2, 2, "the paths to a list and to its open end, as in ID.LIST ID.LAST"},
    {setting::kTokenTags, 1, 1, kOnePath},
    {setting::kTokenProbabilities, 1, 1, kOnePath},
    {setting::kTokenLists, 3, 3, "two features and a type, as in FIRST REST null"},
    {setting::kWordTokens, 1, 1, kOnePath},
    {setting::kWordLastToken, 1, 1, kOnePath},
    {setting::kMapTokens, 2, kAnyNumber, "a rule's name and its items, as in join I1 I2 O1"},
    {setting::kMapWords, 2, kAnyNumber, "a rule's name and its items, as in prefer C1 I1"},
    {setting::kMapPosition, 1, 1, R"(one string, such as "I1<I2, O1@I1, O1@I2")"},
    {setting::kMapMatch, 3, 3, "an item, a path with dots and a pattern"},
    {setting::kMapText, 3, 3, "an output, a path with dots and a text"},
    {setting::kMapJump, 1, 1, "the name of a rule"},
    {setting::kMostAffixes, 1, 1, "a whole number"},
    {setting::kDepends, 2, 2, "two paths with dots, as in SYNSEM.NEEDS SYNSEM.KEY"},
    {setting::kWholeSentence, 0, kAnyNumber, "the names of rules"},
    {setting::kOverPhrases, 0, kAnyNumber, "the names of rules"},
    {setting::kLeaveOut, 0, kAnyNumber, "features"},
    {setting::kNeedsRule, 0, 0, "no value"},
    {setting::kAlwaysTrigger, 0, 0, "no value"},
    {setting::kModel, 1, 1, "the path of a file"},
    {setting::kUntyped, 0, kAnyNumber, "the labels of entries"},
    {setting::kIdiomatic, 1, 1, "a pattern"},
    {setting::kFold, 0, kAnyNumber, "features"},
    {setting::kTop, 1, kAnyNumber, "the features of a path"},
    {setting::kInventTop, 0, 0, "no value"},
    {setting::kIndex, 1, kAnyNumber, "the features of a path"},
    {setting::kRels, 1, kAnyNumber, "the features of a path"},
    {setting::kHcons, 1, kAnyNumber, "the features of a path"},
    {setting::kIcons, 1, kAnyNumber, "the features of a path"},
    {setting::kIconsRoles, 2, 2, "two features"},
    {setting::kHide, 0, kAnyNumber, "features"},
    {setting::kVariable, 1, 1, "a type"},
    {setting::kSort, 3, 3, R"(a type, a sign and a sort, as in event "<>" e)"},
    {setting::kProperties, 3, kAnyNumber, R"(paths, a colon and names, as in PNG.PER ":" PERS)"},
    {setting::kValues, 3, kAnyNumber, R"(values, a sign and values, as in 3rd "<>" 3)"},
});

std::optional<std::uint32_t> whole_number(std::string_view text) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number)
                                                                  : std::nullopt;
}

class SettingChecker {
 public:
  std::vector<SettingFault> check(std::span<const Setting> settings) && {
    for (; index_ < settings.size(); ++index_) {
      check(settings[index_]);
    }
    for (const std::size_t index : repeats_) {
      faults_.push_back({index, {}, 0, fmt::format("this has no {}", setting::kEnd)});
    }
    return faults_.empty() ? find_mapping_faults(settings) : std::move(faults_);
  }

 private:
  void complain(std::string message, std::optional<std::size_t> value = {},
                std::size_t offset = 0) {
    faults_.push_back({index_, value, offset, std::move(message)});
  }

  void check(const Setting& given) {
    const auto* const known = std::ranges::find(kKnownSettings, given.name, &KnownSetting::name);
    if (known == kKnownSettings.end()) {
      CloseNames close(given.name);
      std::ranges::for_each(kKnownSettings, [&](const auto& each) { close.consider(each.name); });
      const std::vector<std::string> names = close.best();
      complain(fmt::format("there is no such setting{}",
                           names.empty() ? "" : "; did you mean '" + names.front() + "'?"));
    } else if (given.values.size() < known->fewest || given.values.size() > known->most ||
               !check_values(given)) {
      complain(fmt::format("{} takes {}", known->name, known->takes));
    }
  }

  /// False if they are not of the kind that the setting takes.
  bool check_values(const Setting& given) {
    const auto& [name, values] = given;
    if (name == setting::kSplit || name == setting::kReplace || name == setting::kMask ||
        name == setting::kIdiomatic) {
      check_pattern(values, 0);
    } else if (name == setting::kMapMatch) {
      check_pattern(values, 2);
    } else if (name == setting::kRepeat) {
      repeats_.push_back(index_);
      if (repeats_.size() == kMaxRepeatDepth + 1) {
        complain(fmt::format("repeats are nested more than {} deep", kMaxRepeatDepth));
      }
    } else if (name == setting::kEnd && repeats_.empty()) {
      complain(fmt::format("there is no {} for this to end", setting::kRepeat));
    } else if (name == setting::kEnd) {
      repeats_.pop_back();
    } else if (name == setting::kMostAffixes) {
      return whole_number(values.front()).has_value();
    } else if (name == setting::kSort) {
      return mapping_of(values[1]).has_value();
    } else if (name == setting::kProperties) {
      paths_ = static_cast<std::size_t>(std::ranges::find(values, ":") - values.begin());
      columns_ = values.size();
      return paths_ > 0 && paths_ + 1 < columns_;
    } else if (name == setting::kValues && columns_ == 0) {
      complain("these values come before any properties");
    } else if (name == setting::kValues && paths_ > 0 && paths_ + 1 < columns_ &&
               (values.size() != columns_ || !mapping_of(values[paths_]))) {
      complain(fmt::format("expected {} value{}, a sign such as <>, and {} more", paths_,
                           paths_ == 1 ? "" : "s", columns_ - paths_ - 1));
    }
    return true;
  }

  /// For the pattern at a place among the values, and any replacement after it.
  void check_pattern(std::span<const std::string_view> values, std::size_t place) {
    try {
      const std::uint32_t groups = Regex(values[place], Regex::Extent::part).group_count();
      const Replacement replacement(values.size() > place + 1 ? values[place + 1] : "");
      for (const Replacement::Part& part : replacement.parts) {
        if (part.group.value_or(0) > groups) {
          complain(fmt::format("the pattern has no group {}", *part.group), place + 1);
        }
      }
    } catch (const BadRegex& fault) {
      complain(fmt::format("bad pattern: {}", fault.what()), place, fault.offset());
    }
  }

  std::size_t index_ = 0;
  std::vector<std::size_t> repeats_;
  /// Of the last `mrs.properties`: the values before its colon, and all of them.
  std::size_t paths_ = 0;
  std::size_t columns_ = 0;
  std::vector<SettingFault> faults_;
};

}  // namespace

Settings::Settings(const Program& program) {
  if (program.settings == kNo<PredicateId>) {
    return;
  }
  const auto [first, count] = program.predicates[program.settings].clauses;
  for (std::uint32_t id = first; id < first + count; ++id) {
    all_.push_back(read_setting(program.clause(ClauseId{id}), program).value_or(Setting()));
  }
}

const Setting* Settings::find(std::string_view name) const {
  const auto found = std::ranges::find(all_.rbegin(), all_.rend(), name, &Setting::name);
  return found == all_.rend() ? nullptr : &*found;
}

std::span<const std::string_view> Settings::values(std::string_view name) const {
  const Setting* const found = find(name);
  return found != nullptr ? found->values : std::span<const std::string_view>();
}

std::uint32_t Settings::number(std::string_view name) const {
  const auto given = values(name);
  return given.empty() ? UINT32_MAX : whole_number(given.front()).value_or(UINT32_MAX);
}

std::optional<Setting> read_setting(Block clause, const Program& program) {
  std::vector<std::string_view> texts;
  Term list = clause.root(0);
  for (; list.is_structure() && list.functor() == kListFunctor && list.argument(0).is_atom();
       list = list.argument(1)) {
    texts.push_back(program.name(list.argument(0).symbol()));
  }
  if (texts.empty() || list.cell() != atom_cell(kEmptyList) || clause.goal_count() > 0) {
    return std::nullopt;
  }
  return Setting{texts.front(), {texts.begin() + 1, texts.end()}};
}

std::vector<SettingFault> find_faults(std::span<const Setting> settings) {
  return SettingChecker().check(settings);
}

std::optional<Mapping> mapping_of(std::string_view sign) {
  constexpr std::array kSigns = {"<>", ">>", "<<", "==", "=>", "<="};
  const auto place = std::ranges::find(kSigns, sign) - kSigns.begin();
  return place == std::ssize(kSigns) ? std::nullopt
                                     : std::optional(Mapping{place % 3 != 2, place >= 3});
}

}  // namespace ffddm
