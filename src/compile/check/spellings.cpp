#include "src/compile/check/spellings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "runtime/base/regex.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/affix.hpp"
#include "runtime/program/mapping_rules.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/program/token_input.hpp"
#include "runtime/program/weight.hpp"
#include "src/syntax/names.hpp"

namespace ffddm::check {
namespace {

class SpellingChecker {
 public:
  using Kind = syntax::Kind;
  using Node = syntax::Node;

  SpellingChecker(const syntax::Tree& tree, const Types& types, syntax::Report& report)
      : tree_(tree), types_(types), report_(report) {}

  void check() {
    for (const Node& form : tree_.forms()) {
      if (form.kind == Kind::letters) {
        declare_letters(form);
      } else if (form.kind == Kind::lexical_rule) {
        lexical_rules_.push_back(form.name);
      } else if (form.kind == Kind::rule) {
        phrase_rules_.insert(form.name);
      } else if (form.kind == Kind::macro) {
        arities_[tree_.text(form.name)] = form.children().count(Kind::variable);
      }
    }
    for (const Node& form : tree_.forms()) {
      if (is_rule(form.kind) || form.kind == Kind::word) {
        check_options(form);
      } else if (form.kind == Kind::token) {
        check_options(form);
        check_pattern(form);
      } else if (form.kind == Kind::irregular) {
        check_irregular(form);
      }
    }
    check_settings();
  }

 private:
  void check_settings() {
    std::vector<const Node*> forms;
    std::vector<Setting> settings;
    for (const Node& form : tree_.forms()) {
      if (form.kind == Kind::setting) {
        forms.push_back(&form);
        settings.push_back({tree_.text(form.name)});
        for (const Node& value : form.children()) {
          settings.back().values.push_back(tree_.text(value.name));
          if ((settings.back().name == setting::kWholeSentence ||
               settings.back().name == setting::kOverPhrases) &&
              !phrase_rules_.contains(value.name) && !tree_.is_excused(value.name)) {
            report_.error(value.at,
                          "there is no rule named " + syntax::quote(tree_.text(value.name)));
          }
        }
      }
    }
    std::vector<SettingFault> faults = find_faults(settings);
    if (faults.empty()) {
      faults = find_undeclared(settings, declared_names());
    }
    for (auto& [index, value, offset, message] : faults) {
      const Node& form = *forms[index];
      report_.error(value ? within_string(form.subtree()[1 + *value].at, offset) : form.at,
                    std::move(message));
    }
  }

  [[nodiscard]] DeclaredNames declared_names() const {
    return {[this](std::string_view name) { return types_.find(tree_.find(name)) != kNo<TypeId>; },
            [this](std::string_view name) {
              return name == "first" || name == "rest" || !types_.holders(tree_.find(name)).empty();
            },
            [this](std::string_view name) {
              return arities_.contains(name) ? std::optional(arities_.at(name)) : std::nullopt;
            }};
  }

  void declare_letters(const Node& form) {
    if (const auto [known, is_new] = classes_.emplace(tree_.text(form.name), &form); !is_new) {
      report_repeat(tree_, report_, form, *known->second,
                    "there is already a letter class named {}");
    }
    const std::string_view letters = tree_.text(form.first_child().name);
    bool is_blank = letters.empty();
    for (std::size_t offset = 0; offset < letters.size();) {
      is_blank = is_space(next_code_point(letters, offset)) || is_blank;
    }
    if (is_blank) {
      report_.error(form.first_child().at,
                    "expected one or more letters with no space between them, as in \"aeiou\"");
    }
  }

  void check_options(const Node& form) {
    if (form.children().count(Kind::option) > 1) {
      report_repeats(tree_, report_, form, Kind::option, "the option {} is given twice");
    }
    for (const Node& option : form.children()) {
      if (option.kind != Kind::option || tree_.text(option.name) == syntax::options::kWithout) {
        continue;
      }
      for (const Node& text : option.children()) {
        if (tree_.text(option.name) != syntax::options::kWeight) {
          check_affix(text);
        } else if (!read_weight(tree_.text(text.name))) {
          report_.error(text.at, std::string(kExpectedWeight));
        }
      }
    }
  }

  void check_affix(const Node& affix) {
    try {
      for (const auto& [text, is_class] : read_affix(tree_.text(affix.name))) {
        if (is_class && !classes_.contains(text) && !tree_.is_excused(tree_.find(text))) {
          CloseNames close(text);
          std::ranges::for_each(classes_, [&](const auto& each) { close.consider(each.first); });
          report_.error(affix.at, fmt::format("undeclared letter class {}{}", syntax::quote(text),
                                              syntax::did_you_mean(close.best())));
        }
      }
    } catch (const BadAffix& fault) {
      report_.error(affix.at, fault.what());
    }
  }

  void check_irregular(const Node& form) {
    if (phrase_rules_.contains(form.name)) {
      report_.error(form.at, fmt::format("{} is no lexical rule, so it has no irregular forms",
                                         syntax::quote(tree_.text(form.name))));
    } else if (std::ranges::find(lexical_rules_, form.name) == lexical_rules_.end()) {
      report_undeclared(tree_, report_, form, "lexical rule", lexical_rules_);
    }
    for (const Node& word : form.children()) {
      if (trim(tree_.text(word.name)).empty()) {
        report_.error(word.at, "a word cannot be empty");
      }
    }
  }

  void check_pattern(const Node& form) {
    if (tree_.text(form.name).empty()) {
      report_.error(form.at, "this pattern is empty, and so matches no token");
      return;
    }
    try {
      const std::uint32_t groups = Regex(tree_.text(form.name)).group_count();
      for (const Node* local : tree_.inputs_of(form)) {
        if (token_input(tree_.text(local->name)).value_or(TokenInput()).group > groups) {
          report_.error(local->at,
                        fmt::format("?{} stands for a group of the pattern, which has {}",
                                    tree_.text(local->name),
                                    groups == 0 ? "none" : fmt::format("only {}", groups)));
        }
      }
    } catch (const BadRegex& fault) {
      report_.error(within_string(form.at, fault.offset()),
                    fmt::format("bad pattern: {}", fault.what()));
    }
  }

  /// Where a string that begins at `quote` has so many bytes behind it.
  [[nodiscard]] syntax::Location within_string(syntax::Location quote, std::size_t bytes) const {
    const std::string_view text = report_.text_at(quote);
    if (!text.starts_with('"')) {
      return quote;
    }
    std::uint32_t at = 1;
    for (; bytes > 0 && at + 1 < text.size(); --bytes) {
      const bool is_escape = text[at] == '\\' && std::string_view("\"\\nrt").find(text[at + 1]) !=
                                                     std::string_view::npos;
      at += is_escape ? 2 : 1;
    }
    return syntax::Location{raw(quote) + at};
  }

  const syntax::Tree& tree_;
  const Types& types_;
  syntax::Report& report_;
  /// Of the macros.
  std::map<std::string_view, std::size_t> arities_;
  std::map<std::string_view, const Node*> classes_;
  std::vector<syntax::NameId> lexical_rules_;
  std::set<syntax::NameId> phrase_rules_;
};

}  // namespace

void check_spellings(const syntax::Tree& tree, const Types& types, syntax::Report& report) {
  SpellingChecker(tree, types, report).check();
}

}  // namespace ffddm::check
