#include "src/readers/patr/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <span>
#include <string>
#include <utility>

#include "src/readers/patr/analyses.hpp"
#include "src/readers/patr/closings.hpp"
#include "src/readers/patr/comments.hpp"
#include "src/readers/patr/entries.hpp"
#include "src/readers/patr/fresh_names.hpp"
#include "src/readers/patr/labels.hpp"
#include "src/syntax/names.hpp"
#include "src/syntax/spelling.hpp"

namespace ffddm::patr {
namespace {

using Kind = Condition::Kind;

/// A remark; empty if there are no defaults.
std::string describe_defaults(const Conditions& conditions, const syntax::Tree& names) {
  std::string text;
  for_each_condition(conditions, [&](const Condition& condition) {
    if (condition.kind == Kind::by_default) {
      text += text.empty() ? "Defaults, which are written into the words that keep them: <" : ", <";
      for (const NameId feature : condition.paths.front().features) {
        text.append(text.back() == '<' ? "" : " ").append(names.text(feature));
      }
      text.append("> = ").append(names.text(condition.names.front()));
    }
  });
  return text;
}

class RuleLowerer {
 public:
  RuleLowerer(const Grammar& grammar, Evaluator& evaluator, syntax::Tree& names,
              syntax::Report& report)
      : grammar_(grammar),
        evaluator_(evaluator),
        names_(names),
        report_(report),
        labels_(grammar.parameters, evaluator, names),
        rule_names_(names),
        macro_names_(names) {}

  std::vector<Form> lower(std::vector<Form> words) && {
    for (const Form& word : words) {
      labels_.add(word);
    }
    std::vector<std::vector<Expansion>> expansions;
    for (const Rule& rule : grammar_.rules) {
      expansions.push_back(expand(rule, grammar_.parameters, evaluator_, names_, report_));
      for (const Expansion& expansion : expansions.back()) {
        labels_.add(expansion);
      }
    }
    for (const Template& definition : grammar_.templates) {
      add_macro(definition);
    }
    for (std::size_t i = 0; i < expansions.size(); ++i) {
      add_rules(grammar_.rules[i], std::move(expansions[i]));
    }
    std::ranges::stable_sort(forms_, {}, [](const Form& form) { return form.name.at; });
    add_start(!words.empty());
    std::vector<Form> analyses =
        analysis_macros(grammar_, words, labels_, evaluator_, names_, report_);
    for (Form& word : words) {
      if (!labels_.is_any(word.variables.front())) {
        labels_.add_named(kSelf, word.name.at, word.conditions);
      }
      add(std::move(word));
    }
    std::ranges::move(analyses, std::back_inserter(forms_));
    return std::move(forms_);
  }

 private:
  void add(Form form) {
    labels_.keep_apart(form);
    forms_.push_back(std::move(form));
  }

  void add_macro(const Template& definition) {
    macro_names_.reserve(definition.name.id);
    Form form{syntax::Kind::macro,
              definition.name,
              {names_.intern("x")},
              without_defaults(definition.conditions),
              definition.remark};
    if (const std::string text = describe_defaults(definition.conditions, names_); !text.empty()) {
      add_remark(form.remark, text);
    }
    forms_.push_back(std::move(form));
  }

  void add_rules(const Rule& rule, std::vector<Expansion> expansions) {
    std::string title = normalize_spaces(rule.title);
    std::ranges::replace(title, ' ', '-');
    title = syntax::nearest_name(title.empty() ? category_of(names_.text(rule.mother.id)) : title);
    const std::size_t first = forms_.size();
    for (Expansion& expansion : expansions) {
      const Name name{rule_names_.take(title), rule.mother.at};
      for (const NameId daughter : std::span(expansion.symbols).subspan(1)) {
        if (!labels_.is_any(daughter)) {
          labels_.add_named(daughter, name.at, expansion.conditions);
        }
      }
      const std::vector<Variant> variants = labels_.variants(expansion, name.at);
      if (variants.size() == 1) {
        add_rule(rule, name, variants.front(), std::move(expansion));
      } else {
        add_rule_for_each(rule, variants, name, std::move(expansion));
      }
    }
    forms_[first].remark = rule.remark;
  }

  /// They share a macro that holds the constraints.
  void add_rule_for_each(const Rule& rule, const std::vector<Variant>& variants, const Name& name,
                         Expansion expansion) {
    const NameId macro = macro_names_.take(names_.text(name.id));
    Condition call{.kind = Kind::call, .at = name.at, .names = {macro}};
    for (const NameId symbol : expansion.symbols) {
      call.paths.push_back({symbol});
    }
    add({syntax::Kind::macro,
         {macro, name.at},
         expansion.symbols,
         std::exchange(expansion.conditions, {call})});
    for (const Variant& variant : variants) {
      const std::string title =
          fmt::format("{}-{}", names_.text(name.id), names_.text(variant.label));
      add_rule(rule, {rule_names_.take(syntax::nearest_name(title)), name.at}, variant, expansion);
    }
  }

  /// The mother's variable is the label, which a daughter may have to give up.
  void add_rule(const Rule& rule, const Name& name, const Variant& variant, Expansion expansion) {
    const NameId label = variant.label;
    std::vector<NameId>& symbols = expansion.symbols;
    Closings closings = closings_of(rule, expansion, label, evaluator_, names_);
    expansion.conditions.insert(expansion.conditions.end(), variant.conditions.begin(),
                                variant.conditions.end());
    if (const auto namesake = std::find(symbols.begin() + 1, symbols.end(), label);
        namesake != symbols.end()) {
      *namesake = fresh_symbol(label, symbols, names_);
      rename(expansion.conditions, closings, label, *namesake);
    }
    rename(expansion.conditions, closings, std::exchange(symbols.front(), label), label);
    add({syntax::Kind::rule, name, std::move(symbols), std::move(expansion.conditions), "",
         std::move(closings)});
  }

  void add_start(bool has_words) {
    const Categories& categories = labels_.categories();
    const Name& given = grammar_.parameters.start;
    const Name& symbol = given.id == kNo<NameId> ? grammar_.rules.front().mother : given;
    if (labels_.is_any(symbol.id)) {
      return;
    }
    const NameId start = names_.intern(category_of(names_.text(symbol.id)));
    if (has_words && !categories.contains(start) &&
        !categories.contains(names_.intern(kAnyCategory))) {
      const std::vector<NameId> known(categories.begin(), categories.end());
      report_.error(symbol.at, fmt::format("no rule or word has the start symbol {}{}",
                                           syntax::quote(names_.text(start)),
                                           check::suggestion(names_, start, known)));
    }
    Form form{syntax::Kind::start,
              {kNo<NameId>, symbol.at},
              {start},
              {has_atom(Path{}.then(grammar_.parameters.category), start, symbol.at)}};
    labels_.add_named(kSelf, symbol.at, form.conditions);
    if (labels_.has_nameless()) {
      form.remark =
          "As in PC-PATR, a phrase that is not named after a category can be no daughter but an X.";
    }
    add(std::move(form));
    std::rotate(forms_.begin(), forms_.end() - 1, forms_.end());
  }

  const Grammar& grammar_;
  Evaluator& evaluator_;
  syntax::Tree& names_;
  syntax::Report& report_;
  Labels labels_;
  FreshNames rule_names_;
  FreshNames macro_names_;
  std::vector<Form> forms_;
};

}  // namespace

std::vector<Form> lower_rules(const Grammar& grammar, std::vector<Form> words, Evaluator& evaluator,
                              syntax::Tree& names, syntax::Report& report) {
  return RuleLowerer(grammar, evaluator, names, report).lower(std::move(words));
}

}  // namespace ffddm::patr
