#include "src/readers/tdl/chart_settings.hpp"

#include <fmt/format.h>

#include <sstream>

#include "runtime/program/settings.hpp"

namespace ffddm::tdl {
namespace {

void add_unless_empty(std::vector<Setting>& settings, std::string_view name,
                      std::vector<Configuration::Word> values) {
  if (!values.empty()) {
    const Location at = values.front().at;
    settings.push_back({name, at, std::move(values)});
  }
}

std::vector<Configuration::Word> spanning_rules(Configuration& configuration,
                                                const Grammar& grammar, Names& names,
                                                Report& report) {
  std::vector<Configuration::Word> rules;
  for (const auto& [text, at] : configuration.words("spanning-only-rules")) {
    const Definition* const rule = grammar.instances.find(names.type(text));
    if (rule != nullptr && rule->status == Status::rule && rule->affixes.empty()) {
      rules.push_back({std::string(names.text(rule->name)), at});
    } else {
      report.warning(at, "the grammar has no phrase rule " + syntax::quote(text));
    }
  }
  return rules;
}

/// With dots between its features. Empty if no value has such a path, which gets a warning.
std::string dotted_path(const Configuration::Word& written, Types& types, Names& names,
                        Report& report) {
  std::string path;
  std::istringstream words(written.text);
  Type holder = kTop;
  for (std::string word; words >> word;) {
    const NameId feature = names.feature(word);
    if (types.feature(feature) == nullptr || !types.may_have(holder, feature)) {
      report.warning(written.at,
                     fmt::format("the grammar has no feature {}{}, so this dependency is ignored",
                                 names.quoted(feature), path.empty() ? "" : " at " + path));
      return {};
    }
    holder = types.feature(feature)->value;
    path.append(path.empty() ? "" : ".").append(names.text(feature));
  }
  return path;
}

}  // namespace

std::vector<Setting> read_chart_settings(Configuration& configuration, const Grammar& grammar,
                                         Types& types, Names& names, Report& report) {
  std::vector<Setting> settings;
  add_unless_empty(settings, setting::kWholeSentence,
                   spanning_rules(configuration, grammar, names, report));

  std::vector<Configuration::Word> features;
  for (const auto& [text, at] : configuration.words("parsing-packing-restrictor")) {
    if (const NameId feature = names.feature(text); types.feature(feature) != nullptr) {
      features.push_back({std::string(names.text(feature)), at});
    }
  }
  add_unless_empty(settings, setting::kLeaveOut, std::move(features));

  constexpr std::string_view kBefore = "process-chart-dependencies-before-lexical-parsing";
  if (configuration.is_on(kBefore, false)) {
    report.warning(configuration.word(kBefore, "").at,
                   "chart dependencies are always checked after the lexical rules");
  }
  const auto paths = configuration.words("chart-dependencies");
  if (paths.size() % 2 != 0) {
    report.error(paths.back().at,
                 "chart dependencies come in pairs of paths, and this path has no partner");
  }
  for (std::size_t i = 0; i + 1 < paths.size(); i += 2) {
    std::string needs = dotted_path(paths[i], types, names, report);
    std::string gives = dotted_path(paths[i + 1], types, names, report);
    if (!needs.empty() && !gives.empty()) {
      add_unless_empty(settings, setting::kDepends,
                       {{std::move(needs), paths[i].at}, {std::move(gives), paths[i + 1].at}});
    }
  }
  return settings;
}

}  // namespace ffddm::tdl
