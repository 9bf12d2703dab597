#include "src/readers/tdl/meaning.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm::tdl {
namespace {

class MeaningFinder {
 public:
  MeaningFinder(Configuration& configuration, Types& types, Names& names, Report& report)
      : configuration_(configuration),
        types_(types),
        names_(names),
        report_(report),
        semantics_(features("semantics-path", "")),
        at_(semantics_.empty() ? configuration.start() : semantics_.front().at) {}

  Meaning find(const Open& open) && {
    if (semantics_.empty()) {
      return {};
    }
    const Words hook = features("hook-path", "HOOK");
    const Words rels = features("mrs-rels-list", "RELS LIST");
    Word variable = configuration_.word("semarg-type", "semarg");
    if (!types_.find(names_.type(variable.text)) && types_.find(names_.type("semarg"))) {
      report_.warning(variable.at,
                      fmt::format("the grammar has no type {}, so 'semarg' is taken in its place",
                                  syntax::quote(variable.text)));
      variable.text = "semarg";
    }
    const Words own_hook = features("hook-path", "");
    const std::optional<Type> variable_type = types_.find(names_.type(variable.text));
    for (const Word& feature : joined(joined(semantics_, rels), own_hook)) {
      if (!exists(feature)) {
        return give_up(feature, "feature");
      }
    }
    Type holder = kTop;
    for (const Word& word : joined(semantics_, rels)) {
      const NameId feature = names_.feature(word.text);
      if (!types_.may_have(holder, feature)) {
        return give_up(word,
                       fmt::format("{} with the feature", names_.quoted(types_.name(holder))));
      }
      holder = types_.feature(feature)->value;
    }
    if (!variable_type || *variable_type == kTop) {
      return give_up(variable, "type");
    }
    types_.add_feature(*variable_type, names_.as_is(reserved::kIdentityFeature),
                       types_.at(*variable_type));
    add(setting::kVariable, {type_named(variable)});
    add_path(setting::kTop, joined(hook, {{"LTOP", at_}}), true);
    add_path(setting::kIndex, joined(hook, {{"INDEX", at_}}), true);
    if (configuration_.is_on("invent-ltop", true)) {
      add(setting::kInventTop, {});
    }
    Words folded{rels.front()};
    add_path(setting::kRels, rels, false);
    add_roles();
    if (const Words hcons = features("mrs-hcons-list", "HCONS LIST");
        add_path(setting::kHcons, hcons, false)) {
      folded.push_back(hcons.front());
      fill({{"HARG", at_}, {"LARG", at_}});
    }
    if (configuration_.is_on("enable-icons", false)) {
      add_icons(folded);
    }
    add(setting::kFold, folded);
    add_mapping(read_vpm(configuration_, open, report_));
    return std::move(meaning_);
  }

 private:
  using Word = Configuration::Word;
  using Words = std::vector<Word>;

  static Words joined(Words front, const Words& back) {
    front.insert(front.end(), back.begin(), back.end());
    return front;
  }

  Words features(std::string_view setting, std::string_view otherwise) {
    const auto given = configuration_.words(setting);
    Words words(given.begin(), given.end());
    if (words.empty() && !otherwise.empty()) {
      std::ranges::transform(split_at(' ', otherwise), std::back_inserter(words),
                             [&](std::string_view each) {
                               return Word{std::string(each), at_};
                             });
    }
    std::ranges::for_each(words, [](Word& word) { word.text = upper_case(word.text); });
    return words;
  }

  bool exists(const Word& feature) {
    return types_.feature(names_.feature(feature.text)) != nullptr;
  }

  Meaning give_up(const Word& missing, std::string_view what) {
    report_.warning(missing.at, fmt::format("the grammar has no {} {}, so its trees have no MRS",
                                            what, syntax::quote(missing.text)));
    return {};
  }

  /// As the type's definition spells it. A word that is no type stays as it is.
  Word type_named(Word word) {
    if (const std::optional<Type> type = types_.find(names_.type(word.text))) {
      meaning_.types.push_back(*type);
      word.text = *type == kTop ? "*" : names_.text(types_.name(*type));
    }
    return word;
  }

  void add(std::string_view name, Words values) {
    meaning_.settings.push_back({name, at_, std::move(values)});
  }

  void fill(const Words& features) {
    for (const Word& feature : features) {
      meaning_.features.insert(names_.feature(feature.text));
    }
  }

  /// False if the grammar lacks one of the features.
  bool add_path(std::string_view name, const Words& path, bool is_variable) {
    if (!std::ranges::all_of(path, [&](const Word& feature) { return exists(feature); })) {
      return false;
    }
    add(name, joined(semantics_, path));
    fill(is_variable ? path : Words());
    return true;
  }

  void add_roles() {
    Words hidden = features("mrs-deleted-roles", "");
    std::erase_if(hidden, [&](const Word& role) { return !exists(role); });
    add(setting::kHide, hidden);
    const Feature* const label = types_.feature(names_.feature("LBL"));
    const Feature* const predicate = types_.feature(names_.feature("PRED"));
    for (Type type = kTop; type < types_.size(); ++type) {
      const auto is_of = [&](const Feature* feature) {
        return feature != nullptr && types_.is_below(type, feature->owner);
      };
      if (is_of(label) || is_of(predicate)) {
        meaning_.features.insert(types_.own_features(type).begin(),
                                 types_.own_features(type).end());
      }
    }
    for (const Word& role : hidden) {
      meaning_.features.erase(names_.feature(role.text));
    }
  }

  void add_icons(Words& folded) {
    const Words list = features("mrs-icons-list", "ICONS LIST");
    const Words roles{features("icons-left", "IC-LEFT").front(),
                      features("icons-right", "IC-RIGHT").front()};
    const Words all = joined(list, roles);
    if (const auto missing =
            std::ranges::find_if(all, [&](const Word& each) { return !exists(each); });
        missing != all.end()) {
      report_.warning(missing->at,
                      fmt::format("the grammar has no feature {}, so an MRS has no ICONS",
                                  syntax::quote(missing->text)));
    } else if (add_path(setting::kIcons, list, false)) {
      add(setting::kIconsRoles, roles);
      fill(roles);
      folded.push_back(list.front());
    }
  }

  /// Empty if the grammar has the feature, or none like it.
  std::string feature_hint(std::string_view name) {
    if (exists({std::string(name), at_})) {
      return {};
    }
    CloseNames close(name);
    for (Type type = kTop; type < types_.size(); ++type) {
      for (const NameId feature : types_.own_features(type)) {
        close.consider(names_.text(feature));
      }
    }
    return syntax::did_you_mean(close.best());
  }

  /// A mapping is often shared by grammars that lack some of its names, so only a near miss is
  /// told.
  void warn_of_typo(const Word& word, const std::string& hint) {
    if (!hint.empty() && word.text != "*" && word.text != "!" && !word.text.starts_with('[')) {
      report_.warning(word.at,
                      fmt::format("the grammar has no {}{}", syntax::quote(word.text), hint));
    }
  }

  void add_mapping(std::vector<Setting> rows) {
    if (rows.empty() || rows.front().name != setting::kSort) {
      for (const std::string_view row : {"event e", "ref-ind x", "individual i", "handle h"}) {
        const auto words = split_at(' ', row);
        add(setting::kSort,
            {type_named({std::string(words[0]), at_}), {"<>", at_}, {std::string(words[1]), at_}});
      }
    }
    for (Setting& row : rows) {
      for (Word& word : row.values) {
        if (word.text == ":" || mapping_of(word.text)) {
          break;
        }
        if (row.name != setting::kProperties) {
          warn_of_typo(word,
                       types_.find(names_.type(word.text)) ? "" : types_.type_hint(word.text));
          word = type_named(word);
          continue;
        }
        word.text = upper_case(word.text);
        for (const std::string_view feature : split_at('.', word.text)) {
          meaning_.features.insert(names_.feature(feature));
          warn_of_typo({std::string(feature), word.at}, feature_hint(feature));
        }
      }
      meaning_.settings.push_back(std::move(row));
    }
  }

  Configuration& configuration_;
  Types& types_;
  Names& names_;
  Report& report_;
  Words semantics_;
  /// For what the configuration leaves to a default.
  Location at_;
  Meaning meaning_;
};

}  // namespace

Meaning find_meaning(Configuration& configuration, Types& types, Names& names, const Open& open,
                     Report& report) {
  return MeaningFinder(configuration, types, names, report).find(open);
}

}  // namespace ffddm::tdl
