#include "src/readers/patr/analyses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "runtime/program/reserved.hpp"
#include "src/readers/patr/entries.hpp"

namespace ffddm::patr {
namespace {

/// The templates that the grammar uses only for a part of a word, such as its agreement. Taking
/// them for words too would give that part all the features of a word.
std::set<NameId> find_partial(const Grammar& grammar, std::span<const Form> words) {
  std::set<NameId> partial;
  std::set<NameId> whole;
  const auto note_calls = [&](const Conditions& conditions, bool is_of_part, bool is_of_word) {
    for_each_condition(conditions, [&](const Condition& call) {
      const bool is_call = call.kind == Condition::Kind::call;
      if (is_call && (is_of_part || !call.paths.front().features.empty())) {
        partial.insert(call.names.front());
      }
      if (is_call && is_of_word && call.paths.front().features.empty()) {
        whole.insert(call.names.front());
      }
    });
  };
  for (const Form& word : words) {
    note_calls(word.conditions, false, true);
  }
  for (const Rule& rule : grammar.rules) {
    note_calls(rule.conditions, false, true);
  }
  for (auto each = grammar.templates.rbegin(); each != grammar.templates.rend(); ++each) {
    const bool is_of_part = partial.contains(each->name.id);
    note_calls(each->conditions, is_of_part, !is_of_part || whole.contains(each->name.id));
  }
  std::erase_if(partial, [&](NameId name) { return words.empty() || whole.contains(name); });
  return partial;
}

class AnalysisWriter {
 public:
  AnalysisWriter(const Labels& labels, syntax::Tree& names)
      : labels_(labels), names_(names), word_(names.intern("word")) {}

  void add_field(std::string_view field, NameId feature, Location at) {
    if (feature == kNo<NameId>) {
      return;
    }
    const NameId value = names_.intern("value");
    Conditions conditions{{Condition::Kind::same, at, {{word_, false, {feature}}, {value}}}};
    if (forms_.empty()) {
      labels_.add_named(word_, at, conditions);
    }
    Form& form = add(reserved::kAnalysisField, {names_.intern(field), at}, value, conditions);
    form.conditions[1].paths.back() = {value};
  }

  void add_template(const Name& name, Evaluator& evaluator) {
    const Condition call{Condition::Kind::call, name.at, {Path()}, {name.id}};
    Structures ways(1);
    bool is_spelt_out = false;
    if (evaluator.has_defaults(name.id)) {
      ways = evaluator.evaluate({call}, Detail::categories_and_defaults);
      is_spelt_out = ways.size() > 1;
    }
    if (is_spelt_out) {
      ways = evaluator.evaluate({call}, Detail::everything);
    }
    const NameId defaults = names_.intern("defaults");
    for (Structure way : ways) {
      const Conditions all =
          evaluator.has_defaults(name.id) && way.tidy() ? way.describe(name.at) : Conditions();
      Conditions conditions = is_spelt_out ? without_defaults(all) : Conditions{call};
      for (Condition& condition : conditions) {
        std::ranges::for_each(condition.paths, [&](Path& path) { path.root = word_; });
      }
      for (const Condition& each : all) {
        if (each.kind == Condition::Kind::by_default) {
          conditions.push_back(has_atom({defaults, false, each.paths.front().features},
                                        each.names.front(), name.at));
        }
      }
      add(reserved::kAnalysisTemplate, name, defaults, std::move(conditions));
    }
  }

  std::vector<Form> finish() && {
    forms_.front().remark = "These macros make entries of the words in AMPLE's analysis files.";
    return std::move(forms_);
  }

 private:
  Form& add(std::string_view macro, const Name& key, NameId third, Conditions conditions) {
    const NameId name = names_.intern("name");
    Form& form = forms_.emplace_back(Form{syntax::Kind::macro,
                                          {names_.intern(macro), key.at},
                                          {name, word_, third},
                                          std::move(conditions)});
    labels_.keep_apart(form);
    form.conditions.insert(form.conditions.begin(), has_atom({name}, key.id, key.at));
    return form;
  }

  const Labels& labels_;
  syntax::Tree& names_;
  NameId word_;
  std::vector<Form> forms_;
};

}  // namespace

std::vector<Form> analysis_macros(const Grammar& grammar, std::span<const Form> words,
                                  const Labels& labels, Evaluator& evaluator, syntax::Tree& names,
                                  syntax::Report& report) {
  const Parameters& parameters = grammar.parameters;
  const Location at = grammar.rules.front().mother.at;
  const std::array<std::pair<std::string_view, NameId>, 8> fields{{
      {"category", parameters.category},
      {"form", parameters.lexical},
      {"gloss", parameters.gloss},
      {"root-gloss", parameters.root_gloss},
      {"decomposition", names.find("decomposition")},
      {"underlying", names.find("underlyingForm")},
      {"descriptors", names.find("featureDescriptors")},
      {"properties", names.find("properties")},
  }};
  AnalysisWriter writer(labels, names);
  for (const auto& [field, feature] : fields) {
    writer.add_field(field, feature, at);
  }
  const std::set<NameId> partial = find_partial(grammar, words);
  for (const Template& definition : grammar.templates) {
    try {
      if (!partial.contains(definition.name.id)) {
        writer.add_template(definition.name, evaluator);
      }
    } catch (const TooLarge&) {
      report.warning(
          definition.name.at,
          "this template has too many disjuncts with defaults for an analysis to name it");
    }
  }
  return std::move(writer).finish();
}

}  // namespace ffddm::patr
