#include "runtime/program/closings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <utility>

namespace ffddm {
namespace {

struct BadClosing {
  std::string message;
};

/// Reads the facts one by one. Two things that are written alike have the same key.
class ClosingReader {
 public:
  using Key = std::vector<Cell>;

  ClosingReader(const Program& program, Closings& result) : program_(program), result_(result) {
    for (const Rule& rule : program.rules.rows().first(program.first_lexical_rule())) {
      rules_[rule.name].push_back(&rule);
    }
  }

  void read(Block fact) {
    size_ = 0;
    const Terms parts = items_of(fact.root(0));
    if (fact.goal_count() > 0 || parts.size() != 4) {
      throw BadClosing{"a closing must be a fact with a list of four"};
    }
    rule_ = atom(parts[0]);
    Draft& draft = drafts_[rule_];
    key_.clear();
    const std::string_view action = program_.name(atom(parts[1]));
    if (action == Override::kName) {
      draft.closing.overrides.push_back(read_override(items_of(parts[2]), parts[3]));
      result_.has_overrides = true;
    } else {
      draft.closing.checks.push_back(read_check(action, items_of(parts[2]), parts[3]));
    }
    draft.key.insert(draft.key.end(), key_.begin(), key_.end());
  }

  void finish() && {
    std::map<Key, ClosingId> known;
    for (auto& [rule, draft] : drafts_) {
      const auto [found, is_new] =
          known.try_emplace(std::move(draft.key), static_cast<ClosingId>(known.size()));
      if (is_new) {
        result_.all.push_back(std::move(draft.closing));
      }
      result_.by_rule.emplace(rule, found->second);
    }
  }

 private:
  using Terms = std::vector<Term>;
  struct Draft {
    Closing closing;
    Key key;
  };

  static constexpr std::size_t kMaxItems = 100'000;
  static constexpr std::uint32_t kMaxDepth = 2'000;

  Terms items_of(Term list) {
    Terms items;
    for (; list.is_structure() && list.functor() == kListFunctor; list = list.argument(1)) {
      items.push_back(list.argument(0));
    }
    if (list.cell() != atom_cell(kEmptyList) || items.empty()) {
      throw BadClosing{"a closing has something else where it needs a list with items"};
    }
    if ((size_ += items.size()) > kMaxItems) {
      throw BadClosing{"this closing is too large"};
    }
    key_.push_back(static_cast<Cell>(items.size() << 2));
    return items;
  }

  SymbolId atom(Term term) {
    if (!term.is_atom() || term.symbol() == kEmptyList) {
      throw BadClosing{"a closing has something else where it needs an atom"};
    }
    key_.push_back(term.cell());
    return term.symbol();
  }

  SymbolId feature(Term term) { return *result_.features.insert(atom(term)).first; }

  std::uint32_t node(Term term) {
    const std::string_view text = program_.name(atom(term));
    std::uint32_t number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    bool fits = error == std::errc() && end == text.end();
    for (const Rule* rule : rules_[rule_]) {
      const auto daughters = program_.daughters[rule->daughters];
      fits = fits &&
             (number == 0 || (number <= daughters.size() && daughters[number - 1].is_word == 0));
    }
    if (!fits) {
      throw BadClosing{fmt::format("the rule '{}' has no node '{}'", program_.name(rule_), text)};
    }
    return number;
  }

  std::vector<SymbolId> features_after_node(const Terms& path) {
    std::vector<SymbolId> features;
    for (const Term step : std::span(path).subspan(1)) {
      features.push_back(feature(step));
    }
    return features;
  }

  Override read_override(const Terms& target, Term source) {
    Override made{node(target.front())};
    for (const Term step : std::span(target).subspan(1)) {
      const Terms typed = step.is_atom() ? Terms{step} : items_of(step);
      made.types.push_back(typed.size() > 1 ? atom(typed.front()) : kNo<SymbolId>);
      made.path.push_back(feature(typed.back()));
    }
    if (made.path.empty()) {
      throw BadClosing{"the path that is overridden needs a feature"};
    }
    if (source.is_atom()) {
      made.atom = atom(source);
    } else {
      const Terms path = items_of(source);
      made.source_node = node(path.front());
      made.source_path = features_after_node(path);
    }
    return made;
  }

  Check read_check(std::string_view action, const Terms& path, Term formula) {
    const auto* const when = std::ranges::find(Check::kNames, action);
    if (when == Check::kNames.end()) {
      throw BadClosing{fmt::format("a closing cannot have the action '{}'", action)};
    }
    Check made{static_cast<Check::When>(when - Check::kNames.begin()), node(path.front())};
    if (made.when != Check::When::now && made.node != 0) {
      throw BadClosing{"only the mother can be tested on the finished tree"};
    }
    const auto first = static_cast<std::ptrdiff_t>(key_.size());
    Test test{features_after_node(path), read_formula(formula, 0)};
    const auto [found, is_new] = tests_.try_emplace(Key(key_.begin() + first, key_.end()),
                                                    static_cast<TestId>(tests_.size()));
    if (is_new) {
      result_.tests.push_back(std::move(test));
    }
    made.test = found->second;
    return made;
  }

  TestFormula read_formula(Term term, std::uint32_t depth) {
    using enum TestFormula::Kind;
    const Terms items = items_of(term);
    const auto* const name = std::ranges::find(TestFormula::kNames, program_.name(atom(items[0])));
    TestFormula made{static_cast<TestFormula::Kind>(name - TestFormula::kNames.begin())};
    const std::size_t first = made.kind <= has ? 2 : 1;
    if (name == TestFormula::kNames.end() || items.size() < first || depth > kMaxDepth ||
        !TestFormula::takes(made.kind, items.size() - first)) {
      throw BadClosing{"this test is malformed"};
    }
    if (made.kind <= has) {
      made.name = made.kind == has ? feature(items[1]) : atom(items[1]);
    }
    for (const Term part : std::span(items).subspan(first)) {
      made.parts.push_back(read_formula(part, depth + 1));
    }
    return made;
  }

  const Program& program_;
  Closings& result_;
  tsl::robin_map<SymbolId, std::vector<const Rule*>> rules_;
  std::map<SymbolId, Draft> drafts_;
  std::map<Key, TestId> tests_;

  // The fact at hand.
  SymbolId rule_{};
  Key key_;
  std::size_t size_ = 0;
};

void mark_within(const TestFormula& formula, std::set<SymbolId>& features) {
  if (formula.kind == TestFormula::Kind::has && formula.parts.front().holds_of_nothing()) {
    features.insert(formula.name);
  }
  for (const TestFormula& part : formula.parts) {
    mark_within(part, features);
  }
}

}  // namespace

bool TestFormula::holds_of_nothing() const {
  switch (kind) {
    case Kind::negation:
      return !parts[0].holds_of_nothing();
    case Kind::all:
      return std::ranges::all_of(parts, &TestFormula::holds_of_nothing);
    case Kind::any:
      return std::ranges::any_of(parts, &TestFormula::holds_of_nothing);
    case Kind::conditional:
      return !parts[0].holds_of_nothing() || parts[1].holds_of_nothing();
    case Kind::equivalence:
      return parts[0].holds_of_nothing() == parts[1].holds_of_nothing();
    default:
      return false;
  }
}

bool TestFormula::takes(Kind kind, std::size_t parts) {
  return kind == Kind::all || kind == Kind::any ||
         parts == (kind < Kind::has         ? 0U
                   : kind <= Kind::negation ? 1U
                                            : 2U);
}

bool Closing::mentions(std::uint32_t node) const {
  return std::ranges::count(checks, node, &Check::node) > 0 ||
         std::ranges::any_of(overrides, [&](const Override& each) {
           return each.node == node || (each.atom == kNo<SymbolId> && each.source_node == node);
         });
}

Closings::Closings(const Program& program, PredicateId predicate) {
  ClosingReader reader(program, *this);
  const auto [first, count] = program.predicates[predicate].clauses;
  for (std::uint32_t id = first; id < first + count && !fault; ++id) {
    try {
      reader.read(program.clause(ClauseId{id}));
    } catch (BadClosing& bad) {
      fault = {ClauseId{id}, std::move(bad.message)};
    }
  }
  std::move(reader).finish();
}

void add_features_to_mark(const Test& test, std::set<SymbolId>& features) {
  if (!test.path.empty() && !test.formula.holds_of_nothing()) {
    features.insert(test.path.back());
  }
  mark_within(test.formula, features);
}

}  // namespace ffddm
