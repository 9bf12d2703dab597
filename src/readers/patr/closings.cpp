#include "src/readers/patr/closings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "src/syntax/names.hpp"

namespace ffddm::patr {
namespace {

class TemplateResolver {
 public:
  TemplateResolver(const Definitions& definitions, syntax::Tree& names, syntax::Report& report)
      : definitions_(definitions), names_(names), report_(report) {}

  /// Later tests can name it.
  void define(ConstraintTemplate& definition) {
    resolve(definition.test);
    if (const auto [first, is_new] = constraints_.emplace(definition.name.id, &definition);
        is_new) {
      constraint_names_.push_back(definition.name.id);
    } else {
      report_.error(definition.name.at, fmt::format("{} is defined twice", name_of(first->first)),
                    {{first->second->name.at, "the first definition is here"}});
    }
  }

  void resolve(Test& test) {
    size_ = 0;
    try {
      resolve_within(test, 0);
    } catch (const TooLarge&) {
      report_.error(test.at, "this logical constraint is too large with its templates written out");
      test = {syntax::Kind::anything, test.at};
    }
  }

 private:
  static constexpr std::size_t kMaxNodes = 10'000;

  [[nodiscard]] std::string name_of(NameId name) const { return syntax::quote(names_.text(name)); }

  void grow(std::size_t depth) {
    if (++size_ > kMaxNodes || depth > 4 * kMaxNesting) {
      throw TooLarge{};
    }
  }

  void resolve_within(Test& test, std::size_t depth) {
    grow(depth);
    if (test.kind == syntax::Kind::call) {
      test = test_of({{Condition::Kind::call, test.at, {Path()}, {test.name}}}, test.at, depth);
    } else if (test.kind == syntax::Kind::all_of && constraints_.contains(test.name)) {
      const Location at = test.at;
      test = constraints_.at(test.name)->test;
      test.at = at;
    } else if (test.kind == syntax::Kind::all_of) {
      if (!names_.is_excused(test.name)) {
        report_.error(test.at,
                      fmt::format("{} is no Constraint; to test for an atom, write <path> == "
                                  "[feature: atom]{}",
                                  name_of(test.name),
                                  check::suggestion(names_, test.name, constraint_names_)));
      }
      test = {syntax::Kind::anything, test.at};
    }
    for (Test& part : test.parts) {
      resolve_within(part, depth + 1);
    }
  }

  /// That a value has all that the conditions say, but for what they share.
  Test test_of(const Conditions& conditions, Location at, std::size_t depth) {
    Test all{syntax::Kind::connective, at, names_.intern("and")};
    for (const Condition& condition : conditions) {
      grow(depth);
      if (condition.paths.empty()) {
        all.parts.push_back({syntax::Kind::choice, at});
        for (const Condition& way : condition.parts) {
          all.parts.back().parts.push_back(test_of(way.parts, at, depth + 2));
        }
      }
      for (const Path& path : condition.paths) {
        Test value = value_in(condition, at, depth + 2 * path.features.size() + 1);
        for (std::size_t i = path.features.size(); i-- > 0;) {
          Test pair{syntax::Kind::pair, at, path.features[i], {std::move(value)}};
          value = {syntax::Kind::structure, at, kNo<NameId>, {std::move(pair)}};
        }
        if (!path.is_reference) {
          all.parts.push_back(std::move(value));
        }
      }
    }
    return all.parts.size() == 1 ? std::move(all.parts.front()) : all;
  }

  Test value_in(const Condition& condition, Location at, std::size_t depth) {
    if (condition.kind == Condition::Kind::call) {
      const Template* const definition = definitions_.find_template(condition.names.front());
      if (definition != nullptr) {
        return test_of(definition->conditions, at, depth);
      }
      report_.error(at, fmt::format("undefined template {}", name_of(condition.names.front())));
    }
    Test choice{condition.names.empty() ? syntax::Kind::anything : syntax::Kind::choice, at};
    for (const NameId atom : condition.names) {
      choice.parts.push_back({syntax::Kind::atom, at, atom});
    }
    return choice.parts.size() == 1 ? choice.parts.front() : choice;
  }

  const Definitions& definitions_;
  syntax::Tree& names_;
  syntax::Report& report_;
  tsl::robin_map<NameId, const ConstraintTemplate*> constraints_;
  std::vector<NameId> constraint_names_;
  std::size_t size_ = 0;
};

/// How far a path leads through structures in each of these.
std::size_t count_sure_steps(const Path& path, const Structures& ways) {
  Path part{path.root};
  for (const NameId feature : path.features) {
    part.features.push_back(feature);
    if (ways.empty() || std::ranges::any_of(ways, [&](const Structure& way) {
          return !way.has_value(part) || !way.atoms(part).empty();
        })) {
      return part.features.size() - 1;
    }
  }
  return path.features.size();
}

}  // namespace

void resolve_templates(Grammar& grammar, const Definitions& definitions, syntax::Tree& names,
                       syntax::Report& report) {
  TemplateResolver resolver(definitions, names, report);
  for (ConstraintTemplate& definition : grammar.constraint_templates) {
    resolver.define(definition);
  }
  for (Rule& rule : grammar.rules) {
    for (Closing& closing : rule.closings) {
      if (closing.test) {
        resolver.resolve(*closing.test);
      }
    }
  }
}

// PC-PATR closes no rule that has no daughters, but it does test its phrase in the finished tree.
Closings closings_of(const Rule& rule, const Expansion& expansion, NameId label,
                     Evaluator& evaluator, syntax::Tree& names) {
  const NameId mother = expansion.symbols.front();
  const auto is_there = [&](const Path& path) {
    return expansion.symbols.size() > 1 && expansion.written.contains(path.root);
  };
  const auto at_time = [&](Closing closing, std::string_view time) {
    Test test{syntax::Kind::connective, closing.at, names.intern(time)};
    test.parts.push_back(std::move(closing.test).value());
    return Closing{closing.at, {mother, false, closing.left.features}, std::move(test)};
  };
  Structures ways;
  try {
    if (std::ranges::any_of(rule.closings,
                            [](const Closing& each) { return each.source.has_value(); })) {
      ways = evaluator.evaluate(expansion.conditions, Detail::categories_and_defaults);
    }
  } catch (const TooLarge&) {
    ways.clear();
  }
  Closings kept;
  for (const Closing& closing : rule.closings) {
    const bool is_late = closing.test && closing.left.root == label &&
                         (mother == label || category_of(names.text(mother)) == kAnyCategory);
    if (is_late && closing.left.root == mother && is_there(closing.left)) {
      kept.push_back(at_time(closing, "always"));
      continue;
    }
    if (is_there(closing.left) && (!closing.source || is_there(*closing.source)) &&
        (closing.test || !closing.left.features.empty())) {
      kept.push_back(closing);
      kept.back().sure_steps = count_sure_steps(closing.left, ways);
    }
    if (is_late) {
      kept.push_back(at_time(closing, "finally"));
    }
  }
  return kept;
}

}  // namespace ffddm::patr
