#include "src/readers/patr/expansions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "src/readers/patr/entries.hpp"
#include "src/syntax/names.hpp"

namespace ffddm::patr {
namespace {

using Kind = Condition::Kind;
using Symbols = std::set<NameId>;
using syntax::quote;

/// Those that speak of no other symbols. An alternative that loses all its conditions is true.
Conditions applicable(const Conditions& conditions, const Symbols& present) {
  Conditions kept;
  for (const Condition& condition : conditions) {
    if (condition.paths.empty()) {
      Conditions parts = applicable(condition.parts, present);
      if (condition.kind == Kind::all_of ||
          std::ranges::any_of(parts, [](const Condition& way) { return !way.parts.empty(); })) {
        kept.push_back({.kind = condition.kind, .at = condition.at, .parts = std::move(parts)});
      }
    } else if (std::ranges::all_of(condition.paths, [&](const Path& path) {
                 return path.is_reference || present.contains(path.root);
               })) {
      kept.push_back(condition);
    }
  }
  return kept;
}

class Expander {
 public:
  Expander(const Rule& rule, const Parameters& parameters, syntax::Tree& names,
           syntax::Report& report)
      : rule_(rule),
        parameters_(parameters),
        names_(names),
        report_(report),
        conditions_(without_defaults(rule.conditions)),
        written_{rule.mother.id} {
    for (const auto& daughters : rule.expansions) {
      for (const Name& daughter : daughters) {
        written_.insert(daughter.id);
      }
    }
  }

  void check_constraints(const Evaluator& evaluator) {
    for_each_condition(rule_.conditions, [&](const Condition& condition) {
      if (condition.kind == Kind::by_default ||
          (condition.kind == Kind::call && evaluator.has_defaults(condition.names.front()))) {
        report_default(condition);
      }
      for (const Path& path : condition.paths) {
        if (!path.is_reference && mentioned_.insert(path.root).second) {
          check_symbol(path.root, condition.at);
        }
      }
    });
    for (const Closing& closing : rule_.closings) {
      for (const NameId symbol : {closing.left.root, closing.source.value_or(closing.left).root}) {
        if (mentioned_.insert(symbol).second) {
          check_symbol(symbol, closing.at);
        }
      }
      if (!closing.test && closing.left.features.empty()) {
        report_.warning(closing.at,
                        "a priority union into a whole symbol is left out: in PC-PATR "
                        "it does not change the phrase");
      }
    }
  }

  Expansion expand(const std::vector<Name>& daughters) {
    Expansion expansion{{rule_.mother.id}};
    Symbols present{rule_.mother.id};
    add_category(rule_.mother, expansion);
    for (Name daughter : daughters) {
      if (!present.insert(daughter.id).second) {
        daughter.id = rename_repeat(daughter);
      }
      expansion.symbols.push_back(daughter.id);
      add_category(daughter, expansion);
    }
    warn_if_seen(daughters);
    const Conditions own = applicable(conditions_, present);
    expansion.conditions.insert(expansion.conditions.end(), own.begin(), own.end());
    next_indices_.clear();
    expansion.written = std::move(present);
    return expansion;
  }

 private:
  /// A default gives way to everything, so it can bear on a parse only as the category of an X.
  void report_default(const Condition& condition) {
    const Path& path = condition.paths.front();
    if (category_of(names_.text(path.root)) == kAnyCategory &&
        (path.features.empty() || path.features.back() == parameters_.category)) {
      report_.error(condition.at,
                    "a default for the category of X is not unification, and is not supported");
    } else {
      report_.warning(condition.at,
                      "a default in a rule is left out: it never stops a parse, but the features "
                      "shown will lack it");
    }
  }

  void check_symbol(NameId symbol, Location at) {
    if (!written_.contains(symbol) && !report_.is_full()) {
      const std::vector<NameId> candidates(written_.begin(), written_.end());
      report_.warning(at, fmt::format("{} is no symbol of this rule, so the constraints on it are "
                                      "left out{}",
                                      quote(names_.text(symbol)),
                                      check::suggestion(names_, symbol, candidates)));
    }
  }

  void add_category(const Name& symbol, Expansion& expansion) {
    if (const std::string_view category = category_of(names_.text(symbol.id));
        category != kAnyCategory) {
      expansion.conditions.push_back(
          has_atom(Path{symbol.id}.then(parameters_.category), names_.intern(category), symbol.at));
    }
  }

  NameId rename_repeat(const Name& daughter) {
    if (mentioned_.contains(daughter.id) && warned_.insert(daughter.id).second) {
      report_.warning(daughter.at,
                      fmt::format("{} is in this rule twice, and the constraints apply only to the "
                                  "first; tell them apart by an index, as in NP_1",
                                  quote(names_.text(daughter.id))));
    }
    const std::string_view category = category_of(names_.text(daughter.id));
    NameId fresh = daughter.id;
    while (written_.contains(fresh)) {
      fresh = names_.intern(fmt::format("{}_{}", category, ++next_indices_[category]));
    }
    return fresh;
  }

  void warn_if_seen(const std::vector<Name>& daughters) {
    std::string production = fmt::format("{} ->", names_.text(rule_.mother.id));
    for (const Name& daughter : daughters) {
      production.append(" ").append(names_.text(daughter.id));
    }
    if (++productions_[production] == 2) {
      report_.warning(rule_.mother.at,
                      fmt::format("this rule stands for {} in more than one way, and each gives "
                                  "parses of its own",
                                  quote(production)));
    }
  }

  const Rule& rule_;
  const Parameters& parameters_;
  syntax::Tree& names_;
  syntax::Report& report_;
  Conditions conditions_;
  Symbols written_;
  Symbols mentioned_;
  Symbols warned_;
  tsl::robin_map<std::string_view, std::size_t> next_indices_;
  tsl::robin_map<std::string, std::size_t> productions_;
};

}  // namespace

std::string_view category_of(std::string_view symbol) {
  return symbol.substr(0, symbol.find('_', 1));
}

std::vector<Expansion> expand(const Rule& rule, const Parameters& parameters,
                              const Evaluator& evaluator, syntax::Tree& names,
                              syntax::Report& report) {
  Expander expander(rule, parameters, names, report);
  expander.check_constraints(evaluator);
  std::vector<Expansion> expansions;
  expansions.reserve(rule.expansions.size());
  for (const auto& daughters : rule.expansions) {
    expansions.push_back(expander.expand(daughters));
  }
  return expansions;
}

void rename(Conditions& conditions, Closings& closings, NameId from, NameId to) {
  const auto rename_root = [&](Path& path) {
    path.root = path.root == from && !path.is_reference ? to : path.root;
  };
  for_each_path(closings, rename_root);
  Closings none;
  for (Condition& condition : conditions) {
    std::ranges::for_each(condition.paths, rename_root);
    rename(condition.parts, none, from, to);
  }
}

NameId fresh_symbol(NameId symbol, const std::vector<NameId>& taken, syntax::Tree& names) {
  const Symbols all(taken.begin(), taken.end());
  const std::string_view category = category_of(names.text(symbol));
  for (std::size_t index = 1; all.contains(symbol); ++index) {
    symbol = names.intern(fmt::format("{}_{}", category, index));
  }
  return symbol;
}

}  // namespace ffddm::patr
