#include "src/compile/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "runtime/base/unicode.hpp"
#include "runtime/program/settings.hpp"
#include "src/compile/check/closings.hpp"
#include "src/compile/check/spellings.hpp"
#include "src/syntax/names.hpp"

namespace ffddm::check {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::quote;

/// A goal's first argument is its predicate.
constexpr std::uint32_t kMaxVariables = kMaxArity - 1;
constexpr std::size_t kMaxNamesShown = 6;

std::string arguments(std::uint32_t count) {
  return fmt::format("{} argument{}", count, count == 1 ? "" : "s");
}

Lists find_lists(const syntax::Tree& tree, const Types& types) {
  Lists lists{tree.find("first"), tree.find("rest")};
  lists.cells = intersection(types.holders(lists.first), types.holders(lists.rest));
  const auto needs_cell = [&](const Node& node) {
    if (node.kind == Kind::feature || node.kind == Kind::pair) {
      return (node.name == lists.first || node.name == lists.rest) &&
             types.holders(node.name).empty();
    }
    return node.kind == Kind::list && !node.is_leaf();
  };
  lists.are_built_in = lists.cells.empty() && std::ranges::any_of(tree.nodes(), needs_cell);
  return lists;
}

class Checker {
 public:
  Checker(const syntax::Tree& tree, Declarations& declarations, syntax::Report& report)
      : tree_(tree),
        types_(declarations.types),
        lists_(declarations.lists),
        report_(report),
        variables_(tree.name_count()) {}

  void check() {
    list_features();
    for (const Node& form : tree_.forms()) {
      if (form.kind == Kind::macro) {
        declare_macro(form);
      } else if (is_rule(form.kind)) {
        declare_rule(form);
      }
    }
    for (const Node& form : tree_.forms()) {
      if (form.kind != Kind::type) {
        check_definition(form);
      }
    }
  }

 private:
  struct Macro {
    const Node* first;
    std::uint32_t arity;
    /// Its definitions disagree on the arity, so no call is blamed.
    bool is_disputed = false;
  };

  /// What a name means in the last form that has it as a variable.
  struct Variable {
    const Node* form = nullptr;
    const Node* first = nullptr;
    /// A second node of that name, until its ambiguity has been reported.
    const Node* second = nullptr;
  };

  [[nodiscard]] std::string name(const Node& node) const { return quote(tree_.text(node.name)); }

  void list_features() {
    feature_names_.assign(types_.features().begin(), types_.features().end());
    for (const NameId built_in : {lists_.first, lists_.rest}) {
      if (built_in != kNo<NameId>) {
        feature_names_.push_back(built_in);
      }
    }
  }

  void declare_macro(const Node& form) {
    const std::uint32_t arity = form.children().count(Kind::variable);
    const auto [known, is_new] = macros_.try_emplace(form.name, Macro{&form, arity});
    if (is_new) {
      macro_names_.push_back(form.name);
      if (const std::string word = fold_case(tree_.text(form.name));
          word == "or" || word == "and") {
        report_.error(form.at, fmt::format("a macro cannot be named {}, as ({} ...) is a condition "
                                           "of its own",
                                           name(form), word));
      }
    } else if (known->second.arity != arity) {
      known.value().is_disputed = true;
      report_.error(form.at,
                    fmt::format("this definition of macro {} takes {}, but the first takes {}",
                                name(form), arguments(arity), known->second.arity),
                    {{known->second.first->at, "the first definition is here"}});
    }
  }

  void declare_rule(const Node& form) {
    auto& rivals = form.kind == Kind::rule && is_over_phrases(form.name) ? twins_ : rules_;
    if (const auto [known, is_new] = rivals.try_emplace(form.name, &form); !is_new) {
      report_repeat(tree_, report_, form, *known->second, "there is already a rule named {}");
    }
  }

  /// Such a rule may have the name of a lexical rule, as the two never meet the same daughter.
  bool is_over_phrases(NameId rule) {
    if (!over_phrases_) {
      over_phrases_.emplace();
      for (const Node& form : tree_.forms()) {
        if (form.kind == Kind::setting && tree_.text(form.name) == setting::kOverPhrases) {
          over_phrases_->clear();
          for (const Node& value : form.children()) {
            over_phrases_->push_back(value.name);
          }
        }
      }
    }
    return std::ranges::count(*over_phrases_, rule) > 0;
  }

  void check_definition(const Node& form) {
    form_ = &form;
    variable_names_.clear();
    for (const Node& node : form.subtree()) {
      check_node(node);
    }
    if (variable_names_.size() > kMaxVariables) {
      report_.error(form.at, fmt::format("a rule or macro can have at most {} variables, not {}",
                                         kMaxVariables, variable_names_.size()));
    }
  }

  void check_node(const Node& node) {
    switch (node.kind) {
      case Kind::word:
      case Kind::terminal:
        return check_word(node);
      case Kind::constraint:
        return check_constrained_type(node);
      case Kind::option:
        return check_without(node);
      case Kind::variable:
        return declare_variable(node);
      case Kind::head:
        check_relations(node);
        return check_head(node);
      case Kind::path:
        return check_variable(node);
      case Kind::call:
        return check_call(node);
      case Kind::structure:
        return check_structure(node);
      case Kind::feature:
      case Kind::pair:
        return check_feature(node);
      default:
        return;
    }
  }

  void check_constrained_type(const Node& form) {
    if (types_.find(form.name) == kNo<TypeId>) {
      report_undeclared(tree_, report_, form, "type", types_.names());
    }
  }

  void check_without(const Node& option) {
    if (tree_.text(option.name) == syntax::options::kWithout &&
        syntax::Tree::typed_mother(*form_) == nullptr) {
      report_.error(option.at, fmt::format("a rule with :without must give its mother a type, as "
                                           "in (<{}> = [phrase])",
                                           tree_.text(form_->first_child().name)));
    }
  }

  void check_word(const Node& word) {
    if (trim(tree_.text(word.name)).empty()) {
      report_.error(word.at,
                    "a word cannot be empty; an empty category is a rule with no daughters, as in "
                    "(defrule gap (np ->))");
    }
  }

  void declare_variable(const Node& node) {
    variable_names_.push_back(node.name);
    Variable& variable = variables_[raw(node.name)];
    if (variable.form != form_) {
      variable = {form_, &node};
    } else if (form_->kind == Kind::macro && tree_.text(node.name) != "_") {
      report_repeat(tree_, report_, node, *variable.first,
                    "this macro has two variables named {}; rename one, and equate the two if "
                    "they are to be the same");
    } else if (variable.second == nullptr) {
      variable.second = &node;
    }
  }

  // Each fault is reported at its first use in the form.
  void check_variable(const Node& path) {
    Variable& variable = variables_[raw(path.name)];
    if (variable.form != form_) {
      variable = {form_};
      report_.error(path.at, fmt::format("undeclared variable {}{}", name(path),
                                         hint(path.name, variable_names_, "this form has")));
    } else if (variable.second != nullptr) {
      report_.error(
          path.at,
          fmt::format("{} names more than one variable of this form; give each its own "
                      "name, such as {} and {}",
                      name(path), quote(fmt::format("{}1", tree_.text(path.name))),
                      quote(fmt::format("{}2", tree_.text(path.name)))),
          {{variable.first->at, "one is here"}, {variable.second->at, "another is here"}});
      variable.second = nullptr;
    }
  }

  void check_head(const Node& head) {
    const auto daughters = std::span(variable_names_).subspan(1);
    const auto count = std::ranges::count(daughters, head.name);
    if (count == 0) {
      report_.error(head.at, fmt::format("the head {} is not a daughter of this rule{}", name(head),
                                         hint(head.name, daughters, "its daughters are")));
    } else if (count > 1) {
      report_.error(head.at, fmt::format("the head {} names more than one daughter; give each its "
                                         "own name",
                                         name(head)));
    }
  }

  void check_relations(const Node& head) {
    const auto parts = form_->children();
    const std::size_t relations = parts.count(Kind::relation);
    const std::size_t nodes = parts.count(Kind::variable) + parts.count(Kind::terminal);
    for (const Node& part : parts) {
      if (part.kind == Kind::relation && tree_.text(part.name).empty()) {
        report_.error(part.at, "a relation's name cannot be empty");
      }
    }
    if (relations > 0 && nodes <= 2) {
      report_.error(head.next_sibling().at,
                    "this rule has no daughter besides its head, and so no relation");
    } else if (relations > 1 && relations != nodes - 2) {
      report_.error(head.next_sibling().at,
                    fmt::format("expected one relation, or one for each daughter besides the head "
                                "({}), but found {}",
                                nodes - 2, relations));
    }
  }

  void check_call(const Node& call) {
    const auto found = macros_.find(call.name);
    if (found == macros_.end() && fold_case(tree_.text(call.name)) == "not") {
      report_.error(call.at, std::string(syntax::kNoNegation));
      return;
    }
    if (found == macros_.end()) {
      report_undeclared(tree_, report_, call, "macro", macro_names_);
      return;
    }
    const Macro& macro = found->second;
    if (const std::uint32_t given = call.children().count();
        given != macro.arity && !macro.is_disputed) {
      report_.error(call.at,
                    fmt::format("macro {} takes {}, but is given {}", name(call),
                                arguments(macro.arity), given),
                    {{macro.first->at, "it is defined here"}});
    }
  }

  [[nodiscard]] bool is_feature(NameId name) const {
    return !types_.holders(name).empty() || name == lists_.first || name == lists_.rest;
  }

  void check_feature(const Node& feature) {
    if (!is_feature(feature.name)) {
      report_undeclared(tree_, report_, feature, "feature", feature_names_);
    }
  }

  void check_structure(const Node& structure) {
    report_repeats(tree_, report_, structure, Kind::pair,
                   "feature {} is given twice in this structure");
    if (structure.name == kNo<NameId>) {
      return;
    }
    const TypeId type = types_.find(structure.name);
    if (type == kNo<TypeId>) {
      report_undeclared(tree_, report_, structure, "type", types_.names());
      return;
    }
    for (const Node& pair : structure.children()) {
      if (is_feature(pair.name) && !types_.has(type, pair.name)) {
        check_feature_of_subtypes(structure, type, pair);
      }
    }
  }

  void check_feature_of_subtypes(const Node& structure, TypeId type, const Node& pair) {
    if (types_.family_of(type).is_faulty || tree_.is_excused(pair.name) ||
        !intersection(types_.subtypes(type), types_.holders(pair.name)).empty()) {
      return;
    }
    const DeclaredType& declared = types_[type];
    report_.error(pair.at,
                  fmt::format("type {} has no feature {}{}{}", name(structure), name(pair),
                              declared.children.empty() ? "" : ", nor has any of its subtypes",
                              hint(pair.name, declared.features, "it has")),
                  {{declared.form->at, "the type is declared here"}});
  }

  /// The close names among those that would do, or else all of them if they are few.
  [[nodiscard]] std::string hint(NameId wrong, std::span<const NameId> right,
                                 std::string_view lead) const {
    if (report_.is_full()) {
      return {};
    }
    std::string close = suggestion(tree_, wrong, right);
    if (!close.empty() || right.empty() || right.size() > kMaxNamesShown) {
      return close;
    }
    std::vector<std::string> names;
    for (const NameId candidate : right) {
      names.push_back(quote(tree_.text(candidate)));
    }
    return fmt::format("; {} {}", lead, join(names, "and"));
  }

  const syntax::Tree& tree_;
  Types& types_;
  const Lists& lists_;
  syntax::Report& report_;
  tsl::robin_map<NameId, Macro> macros_;
  std::vector<NameId> macro_names_;
  std::vector<NameId> feature_names_;
  tsl::robin_map<NameId, const Node*> rules_;
  tsl::robin_map<NameId, const Node*> twins_;
  std::optional<std::vector<NameId>> over_phrases_;

  const Node* form_ = nullptr;
  std::vector<NameId> variable_names_;
  /// By name.
  std::vector<Variable> variables_;
};

}  // namespace

Declarations check(const syntax::Tree& tree, syntax::Report& report) {
  Declarations declarations{Types(tree, report)};
  declarations.lists = find_lists(tree, declarations.types);
  Checker(tree, declarations, report).check();
  check_spellings(tree, declarations.types, report);
  check_closings(tree, declarations.types, report);
  return declarations;
}

}  // namespace ffddm::check
