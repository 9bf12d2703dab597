#include "src/readers/patr/entries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include "runtime/base/watch.hpp"

namespace ffddm::patr {
namespace {

using Kind = Condition::Kind;
using syntax::quote;

/// Each lexical rule of an entry doubles its words.
constexpr std::size_t kMaxLexicalRules = 12;

bool say_the_same(const Condition& left, const Condition& right) {
  return left.kind == right.kind && left.paths == right.paths && left.names == right.names;
}

/// What all the descriptions say, and then a disjunction of the rest of each.
Conditions factor(std::vector<Conditions> descriptions, Location at) {
  using Key = std::pair<std::vector<Path>, std::vector<NameId>>;
  std::map<Key, std::size_t> counts;
  for (const Conditions& description : descriptions) {
    for (const Condition& condition : description) {
      ++counts[{condition.paths, condition.names}];
    }
  }
  const auto is_in_all = [&](const Condition& condition) {
    return counts[{condition.paths, condition.names}] == descriptions.size();
  };
  Conditions whole;
  std::ranges::copy_if(descriptions.front(), std::back_inserter(whole), is_in_all);
  if (descriptions.size() > 1) {
    whole.push_back({Kind::any_of, at});
    for (Conditions& description : descriptions) {
      std::erase_if(description, is_in_all);
      whole.back().parts.push_back({.kind = Kind::all_of, .at = at, .parts = description});
    }
  }
  return whole;
}

class EntryLowerer {
 public:
  EntryLowerer(const Parameters& parameters, const Definitions& definitions, Evaluator& evaluator,
               syntax::Tree& names, syntax::Report& report)
      : parameters_(parameters),
        category_path_(Path{}.then(parameters.category)),
        definitions_(definitions),
        evaluator_(evaluator),
        names_(names),
        report_(report) {}

  void add(Entry entry) {
    Watch::check();
    entry_ = std::move(entry);
    try {
      const std::vector<const LexicalRule*> rules = take_lexical_rules();
      add_implied_conditions();
      leave_out_clashes();
      add_plain_words();
      if (!rules.empty()) {
        add_derived_words(rules);
      }
    } catch (const TooLarge&) {
      report_.error(at(), fmt::format("the entry for {} is too large to work out its category, "
                                      "defaults and lexical rules; it has too many disjuncts, or "
                                      "is nested too deeply",
                                      word()));
    }
  }

  std::vector<Form> finish() && { return std::move(words_); }

 private:
  [[nodiscard]] Location at() const { return entry_.word.at; }
  [[nodiscard]] std::string word() const { return quote(names_.text(entry_.word.id)); }

  std::vector<const LexicalRule*> take_lexical_rules() {
    std::vector<const LexicalRule*> rules;
    std::erase_if(entry_.conditions, [&](const Condition& condition) {
      const LexicalRule* const rule = condition.kind == Kind::call
                                          ? definitions_.find_lexical_rule(condition.names.front())
                                          : nullptr;
      if (rule != nullptr && std::ranges::find(rules, rule) == rules.end()) {
        rules.push_back(rule);
      }
      return rule != nullptr;
    });
    if (rules.size() > kMaxLexicalRules) {
      throw TooLarge{};
    }
    return rules;
  }

  /// What the fields other than \c and \f say.
  [[nodiscard]] Conditions field_conditions() const {
    Conditions conditions;
    for (const auto& [feature, atom] : {std::pair(parameters_.lexical, entry_.word.id),
                                        std::pair(parameters_.gloss, entry_.gloss),
                                        std::pair(parameters_.root_gloss, entry_.root_gloss)}) {
      if (atom != kNo<NameId>) {
        conditions.push_back(has_atom(Path{}.then(feature), atom, at()));
      }
    }
    return conditions;
  }

  /// The fields, and the template that has the name of the category.
  void add_implied_conditions() {
    if (entry_.category == kNo<NameId>) {
      const std::set<NameId> own = categories(evaluate(Detail::categories_and_defaults));
      entry_.category = own.size() == 1 ? *own.begin() : kNo<NameId>;
    }
    Conditions implied = field_conditions();
    const Condition call{Kind::call, at(), {Path{}}, {entry_.category}};
    if (definitions_.find_template(entry_.category) != nullptr) {
      implied.push_back(call);
    }
    entry_.conditions.insert(entry_.conditions.begin(), implied.begin(), implied.end());
  }

  /// As in PC-PATR, what clashes with all before it is passed over.
  void leave_out_clashes() {
    const auto find_clashes = [&](Detail detail) {
      return evaluator_.find_clashes(entry_.conditions, detail);
    };
    std::vector<std::size_t> clashes;
    try {
      clashes = find_clashes(Detail::everything);
    } catch (const TooLarge&) {
      clashes = find_clashes(Detail::categories_and_defaults);
    }
    for (std::size_t i = 0; i < clashes.size(); ++i) {
      const auto clash = entry_.conditions.begin() + static_cast<std::ptrdiff_t>(clashes[i] - i);
      report_.warning(
          clash->at, fmt::format("{} clashes with what comes before it in the entry for {}, and is "
                                 "left out of it, as in PC-PATR",
                                 clash->kind == Kind::call
                                     ? "the template " + quote(names_.text(clash->names.front()))
                                     : "this",
                                 word()));
      entry_.conditions.erase(clash);
    }
  }

  /// The \c field counts only where no feature gives the category.
  Structures evaluate(Detail detail) {
    Structures structures = evaluator_.evaluate(entry_.conditions, detail);
    if (entry_.category != kNo<NameId>) {
      fill_in(structures, {Kind::by_default, at(), {category_path_}, {entry_.category}});
    }
    tidy(structures);
    return structures;
  }

  static void fill_in(Structures& structures, const Condition& condition) {
    for (Structure& structure : structures) {
      // This cannot fail, as the path has one feature and no value.
      if (!structure.has_value(condition.paths.front()) && !structure.add(condition)) {
        throw std::logic_error("a missing feature cannot be filled in");
      }
    }
  }

  /// kNo stands for a structure that has none.
  [[nodiscard]] std::set<NameId> categories(const Structures& structures) const {
    std::set<NameId> found;
    for (const Structure& structure : structures) {
      const std::vector<NameId> atoms = structure.atoms(category_path_);
      found.insert(atoms.begin(), atoms.end());
      if (atoms.empty()) {
        found.insert(kNo<NameId>);
      }
    }
    return found;
  }

  [[nodiscard]] Conditions defaults_of(const Structure& structure) const {
    Conditions defaults = structure.describe(at());
    std::erase_if(defaults, [](const Condition& one) { return one.kind != Kind::by_default; });
    return defaults;
  }

  void add_plain_words() {
    const Structures structures = evaluate(Detail::categories_and_defaults);
    if (structures.empty()) {
      // The compiler will drop it, and say which equations clash.
      add_word(entry_.category, without_defaults(entry_.conditions));
      return;
    }
    const Conditions defaults = defaults_of(structures.front());
    const std::set<NameId> all = categories(structures);
    const bool are_alike = std::all_of(structures.begin() + 1, structures.end(), [&](auto& other) {
      return std::ranges::equal(defaults_of(other), defaults, say_the_same);
    });
    if (!are_alike || (all.size() > 1 && all.contains(kNo<NameId>))) {
      add_in_full(finished(evaluate(Detail::everything)));
      return;
    }
    Conditions conditions = without_defaults(entry_.conditions);
    for (const Condition& kept : defaults) {
      if (kept.paths.front() != category_path_) {
        conditions.push_back(has_atom(kept.paths.front(), kept.names.front(), at()));
      }
    }
    for (const NameId category : all) {
      add_word(category, conditions);
    }
  }

  static Structures finished(Structures structures) {
    for (Structure& structure : structures) {
      structure.promote_defaults();
    }
    tidy(structures);
    return structures;
  }

  /// Each rule applies to the entry, and to all that the rules before it have made.
  void add_derived_words(const std::vector<const LexicalRule*>& rules) {
    std::vector<std::pair<std::string, Structures>> made;
    made.emplace_back("", finished(evaluate(Detail::everything)));
    std::set<Structure> seen(made.front().second.begin(), made.front().second.end());
    for (const LexicalRule* rule : rules) {
      for (std::size_t i = 0, inputs = made.size(); i < inputs; ++i) {
        const std::string history =
            made[i].first + (i > 0 ? ", then " : "") + std::string(names_.text(rule->name.id));
        Structures outputs = apply(*rule, made[i].second);
        made.emplace_back(history, outputs);
        std::erase_if(outputs, [&](const Structure& one) { return !seen.insert(one).second; });
        entry_.remark = fmt::format("By the lexical rule {}.", history);
        add_in_full(outputs);
      }
    }
  }

  Structures apply(const LexicalRule& rule, Structures structures) {
    for (Structure& structure : structures) {
      structure.rewrite(rule.assignments);
    }
    if (std::ranges::any_of(structures, [](Structure copy) { return !copy.tidy(); })) {
      report_.warning(at(), fmt::format("lexical rule {} makes a structure that contains itself "
                                        "of {}, and that is dropped",
                                        quote(names_.text(rule.name.id)), word()));
    }
    Conditions fields = field_conditions();
    if (entry_.category != kNo<NameId>) {
      fields.push_back(has_atom(category_path_, entry_.category, at()));
    }
    for (const Condition& field : fields) {
      fill_in(structures, field);
    }
    tidy(structures);
    return structures;
  }

  void add_in_full(const Structures& structures) {
    for (const NameId category : categories(structures)) {
      std::vector<Conditions> descriptions;
      for (const Structure& structure : structures) {
        if (categories({structure}).contains(category)) {
          descriptions.push_back(structure.describe(at()));
        }
      }
      add_word(category, factor(std::move(descriptions), at()));
    }
  }

  void add_word(NameId category, Conditions conditions) {
    if (category == kNo<NameId>) {
      report_.warning(at(), fmt::format("{} has no category here, so it can stand for any; give "
                                        "it one, as in <{}> = N",
                                        word(), names_.text(parameters_.category)));
    } else {
      const Condition own = has_atom(category_path_, category, at());
      std::erase_if(conditions, [&](const Condition& other) { return say_the_same(own, other); });
      conditions.insert(conditions.begin(), own);
    }
    words_.push_back({syntax::Kind::word,
                      entry_.word,
                      {category == kNo<NameId> ? names_.intern(kAnyCategory) : category},
                      std::move(conditions),
                      std::exchange(entry_.remark, {})});
  }

  const Parameters& parameters_;
  Path category_path_;
  const Definitions& definitions_;
  Evaluator& evaluator_;
  syntax::Tree& names_;
  syntax::Report& report_;
  Entry entry_;
  std::vector<Form> words_;
};

}  // namespace

std::vector<Form> lower_entries(Grammar& grammar, const Definitions& definitions,
                                Evaluator& evaluator, syntax::Tree& names, syntax::Report& report) {
  EntryLowerer lowerer(grammar.parameters, definitions, evaluator, names, report);
  for (Entry& entry : std::exchange(grammar.entries, {})) {
    lowerer.add(std::move(entry));
  }
  return std::move(lowerer).finish();
}

Conditions without_defaults(Conditions conditions) {
  for (Condition& condition : conditions) {
    if (condition.kind == Kind::by_default) {
      condition.kind = Kind::exists;
      condition.names.clear();
    }
    condition.parts = without_defaults(std::move(condition.parts));
  }
  return conditions;
}

}  // namespace ffddm::patr
