#include "src/readers/nltk/identities.hpp"

#include <algorithm>
#include <set>

#include "runtime/program/reserved.hpp"
#include "src/readers/nltk/classes.hpp"

namespace ffddm::nltk {
namespace {

bool has_free_variable(const Value& value) {
  return value.form == Form::variable || std::ranges::any_of(value.parts, has_free_variable);
}

class Places {
 public:
  explicit Places(Grammar& grammar)
      : grammar_(grammar),
        feature_(name(std::string(reserved::kAddedPrefix) + "tree-place")),
        own_(name("_place.0")) {}

  void run() {
    const std::vector<bool> is_compared = classify(grammar_);
    for (Production& production : grammar_.productions) {
      for_each_value(production.mother, [&](Value& value) {
        if (!production.is_dropped && logic::is_expression(value.form) &&
            value.class_id != kNo<ClassId> && is_compared[raw(value.class_id)] &&
            has_free_variable(value)) {
          identify(value);
          users_.insert(&production);
          placed_.insert(category_of(production.mother));
        }
      });
    }
    for (std::size_t before = 0; std::exchange(before, placed_.size()) < placed_.size();) {
      for (const Production& production : grammar_.productions) {
        if (count_placed(production) > 0) {
          placed_.insert(category_of(production.mother));
        }
      }
    }
    std::ranges::for_each(grammar_.productions, [&](Production& each) { pass_down(each); });
  }

 private:
  [[nodiscard]] NameId name(std::string_view text) const { return grammar_.tree.intern(text); }

  void identify(Value& expression) const {
    for_each_value(expression, [&](Value& part) {
      if (part.form == Form::variable) {
        part.parts[1].name = own_;
      }
    });
  }

  [[nodiscard]] bool is_placed(const Value& daughter) const {
    return daughter.has_features() && placed_.contains(category_of(daughter));
  }
  [[nodiscard]] std::size_t count_placed(const Production& production) const {
    return std::ranges::count_if(production.daughters,
                                 [&](const Value& each) { return is_placed(each); });
  }

  // A daughter that is the only one to need a place takes its mother's, so that cycles still close.
  void pass_down(Production& production) const {
    const std::size_t needs = count_placed(production) + users_.count(&production);
    if (needs == 0) {
      return;
    }
    const Location at = production.mother.at;
    const Value own{.kind = Kind::variable, .at = at, .name = own_, .feature = feature_};
    production.mother.parts.push_back(own);
    std::size_t number = 0;
    for (Value& daughter : production.daughters) {
      if (!is_placed(daughter)) {
        continue;
      }
      const Value up{.kind = Kind::variable, .at = at, .name = own_, .feature = name("up")};
      const Value n{.kind = Kind::integer,
                    .at = at,
                    .name = name(std::to_string(++number)),
                    .feature = name("n")};
      daughter.parts.push_back(
          needs == 1
              ? own
              : Value{.kind = Kind::structure, .at = at, .feature = feature_, .parts = {up, n}});
    }
  }

  Grammar& grammar_;
  NameId feature_;
  NameId own_;
  /// The productions whose own variables need a place, and the categories that have one.
  std::set<const Production*> users_;
  std::set<NameId> placed_;
};

}  // namespace

void identify_free_variables(Grammar& grammar) {
  if (std::ranges::any_of(grammar.productions, has_free_variable, &Production::mother)) {
    Places(grammar).run();
  }
}

}  // namespace ffddm::nltk
