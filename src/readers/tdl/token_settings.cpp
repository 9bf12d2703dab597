#include "src/readers/tdl/token_settings.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "runtime/program/mapping_rules.hpp"

namespace ffddm::tdl {
namespace {

/// ACE's names, and ours.
constexpr auto kTokenPaths = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"token-form-path", setting::kTokenForm},
    {"token-from-path", setting::kTokenFrom},
    {"token-to-path", setting::kTokenTo},
    {"token-id-path", setting::kTokenIds},
    {"token-postags-path", setting::kTokenTags},
    {"token-posprobs-path", setting::kTokenProbabilities},
    {"lexicon-tokens-path", setting::kWordTokens},
    {"lexicon-last-token-path", setting::kWordLastToken},
    {"lexicon-tokens-last-path", setting::kWordLastToken},
});

}  // namespace

std::string dotted(std::span<const NameId> path, const Names& names) {
  std::string text;
  for (const NameId feature : path) {
    text.append(text.empty() ? "" : ".").append(names.text(feature));
  }
  return text;
}

TokenSettings read_token_settings(Configuration& configuration, Types& types, const Lists& lists,
                                  Names& names, Report& report) {
  TokenSettings read;
  if (!configuration.is_on("token-mapping", false)) {
    return read;
  }
  const Location at = configuration.word("token-mapping", "").at;
  if (configuration.words("token-form-path").empty()) {
    report.error(at,
                 "token mapping needs the path of a token's form, as in token-form-path := +FORM.");
  }
  const Type token =
      types.find(names.type(configuration.word("token-type", "").text)).value_or(kTop);
  const Feature* const spelling =
      types.feature(names.feature(configuration.word("orth-path", "STEM").text));
  const Type sign = spelling != nullptr ? spelling->owner : kTop;
  for (const auto& [theirs, ours] : kTokenPaths) {
    const auto words = configuration.words(theirs);
    std::vector<NameId> path;
    Type holder = theirs.starts_with("token-") ? token : sign;
    for (const Configuration::Word& word : words) {
      const Feature* const feature = types.feature(path.emplace_back(names.feature(word.text)));
      if (feature == nullptr) {
        report.error(word.at, "the grammar has no feature " + names.quoted(path.back()));
      } else if (!types.may_have(holder, path.back())) {
        report.error(word.at,
                     fmt::format("this path leads through a value of the type {}, which "
                                 "cannot have the feature {}",
                                 names.quoted(types.name(holder)), names.quoted(path.back())));
      }
      holder = feature != nullptr ? feature->value : kTop;
    }
    if (path.empty()) {
      continue;
    }
    const Configuration::Word whole{dotted(path, names), words.front().at};
    const auto below = [&](NameId feature) {
      return Configuration::Word{fmt::format("{}.{}", whole.text, names.text(feature)), whole.at};
    };
    read.settings.push_back({ours, whole.at,
                             ours == setting::kTokenIds
                                 ? std::vector{below(lists.items), below(lists.last)}
                                 : std::vector{whole}});
  }
  const auto spelt = [&](NameId name, Location where) {
    return Configuration::Word{std::string(names.text(name)), where};
  };
  const auto type_named = [&](NameId key, Location where) {
    const std::optional<Type> type = types.find(key);
    if (type) {
      read.types.push_back(*type);
    } else {
      report.error(where, fmt::format("token mapping needs the type {}, which is not defined{}",
                                      names.quoted(key), types.type_hint(names.text(key))));
    }
    return spelt(type ? types.name(*type) : key, where);
  };
  read.settings.push_back(
      {setting::kTokenLists,
       at,
       {spelt(lists.first, at), spelt(lists.rest, at), type_named(lists.null, at)}});
  if (const auto words = configuration.words("token-type"); !words.empty()) {
    const auto& [text, where] = words.front();
    read.settings.push_back({setting::kTokenType, where, {type_named(names.type(text), where)}});
  }
  return read;
}

}  // namespace ffddm::tdl
