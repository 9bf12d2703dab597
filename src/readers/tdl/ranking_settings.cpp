#include "src/readers/tdl/ranking_settings.hpp"

#include <algorithm>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm::tdl {
namespace {

/// PET gives such an entry a type of its own, which no model knows, and not the parents' meet.
bool has_several_parents(const Definition& instance, const Grammar& grammar) {
  std::ptrdiff_t parents = 0;
  for (const Part& part : instance.parts) {
    parents += std::ranges::count_if(grammar.facts_of(part), [](const Fact& fact) {
      return fact.kind == Fact::Kind::type && fact.value == 0;
    });
  }
  return parents > 1;
}

}  // namespace

std::vector<Setting> read_ranking_settings(Configuration& configuration, const Grammar& grammar,
                                           const Names& names) {
  std::vector<Setting> settings;
  for (const auto& [file, at] :
       configuration.optional_files("maxent-model", "no model ranks the trees")) {
    const std::string path = replace_invalid_utf8(identity_of(file).string());
    settings.push_back({setting::kModel, at, {{path, at}}});
  }
  Setting untyped{setting::kUntyped, configuration.start()};
  for (const Definition& instance : grammar.instances.all) {
    if ((instance.status == Status::entry || instance.status == Status::generic_entry) &&
        has_several_parents(instance, grammar)) {
      untyped.values.push_back({std::string(names.text(instance.name)), instance.at()});
    }
  }
  if (!untyped.values.empty()) {
    settings.push_back(std::move(untyped));
  }
  return settings;
}

}  // namespace ffddm::tdl
