#include "src/readers/nltk/twins.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "src/readers/nltk/supply.hpp"

namespace ffddm::nltk {
namespace {

constexpr std::size_t kMaxGuards = 100;

/// The values at one place in two productions. At least one is a variable.
using Counterparts = std::vector<std::pair<const Value*, const Value*>>;

bool is_same_atom(const Value& left, const Value& right) {
  const auto is_number = [](Kind kind) { return kind == Kind::integer || kind == Kind::boolean; };
  return left.name == right.name &&
         (left.kind == right.kind || (is_number(left.kind) && is_number(right.kind)));
}

/// False if no values of their variables can make the two equal.
bool align(const Value& left, const Value& right, Counterparts& counterparts) {
  if (left.is_variable() || right.is_variable()) {
    counterparts.emplace_back(&left, &right);
    return true;
  }
  if (left.is_atom() || right.is_atom()) {
    return is_same_atom(left, right);
  }
  if (left.kind != right.kind || left.form != right.form ||
      left.parts.size() != right.parts.size()) {
    return false;
  }
  for (std::size_t i = 0; i < left.parts.size(); ++i) {
    const Value& part = left.parts[i];
    const Value* other =
        right.parts[i].feature == part.feature ? &right.parts[i] : right.find(part.feature);
    if (other == nullptr || !align(part, *other, counterparts)) {
      return false;
    }
  }
  return true;
}

/// Whether unifying `value` with others can give just `goal`.
bool may_grow_into(const Value& value, const Value& goal) {
  if (value.is_variable() || goal.is_variable()) {
    return true;
  }
  if (!value.has_features()) {
    return value.is_atom() ? is_same_atom(value, goal) : goal.kind == Kind::term;
  }
  return value.kind == goal.kind && std::ranges::all_of(value.parts, [&](const Value& part) {
           const Value* other = goal.find(part.feature);
           return other != nullptr && may_grow_into(part, *other);
         });
}

/// When an earlier production comes out the same as a later one, given that the later one applies.
class Comparison {
 public:
  enum class Verdict { never, unless_guard, unknown };

  Comparison(const Production& earlier, Production& later, const Grammar& grammar,
             Supplies& supplies)
      : earlier_(earlier), later_(later), grammar_(grammar), supplies_(supplies) {}

  Verdict judge(const Counterparts& counterparts) {
    std::map<NameId, std::map<std::string, const Value*>> opposite;
    for (const auto& [left, right] : counterparts) {
      if (left->is_variable()) {
        opposite[left->name].emplace(grammar_.text_of(*right), right);
      } else {
        require_equal(*right, *left);
      }
    }
    for (const auto& [variable, values] : opposite) {
      compare_variable(variable, values);
    }
    if (is_impossible_) {
      return Verdict::never;
    }
    return is_unknown_ || earlier_.has_tags() || later_.has_tags() ? Verdict::unknown
                                                                   : Verdict::unless_guard;
  }

  /// The ways in which the two can differ.
  Guard guard() && {
    for (const std::vector<Restriction>& difference : differences_) {
      add_where_known(difference, difference);
    }
    for (const std::vector<Position>& positions : may_be_open_) {
      if (std::ranges::any_of(may_be_open_, [&](const std::vector<Position>& fewer) {
            return fewer != positions && std::ranges::includes(positions, fewer);
          })) {
        continue;
      }
      guard_.emplace_back();
      for (const Position& position : positions) {
        guard_.back().push_back(supplies_.is_known(later_, position, false));
      }
    }
    for (const Position& position : may_be_extra_) {
      guard_.push_back({supplies_.is_known(later_, position, true)});
    }
    return std::move(guard_);
  }

 private:
  /// A restriction is to test a value that a daughter supplied, and never to bind an open one.
  void add_where_known(std::vector<Restriction> alternative, std::span<const Restriction> tests) {
    if (tests.empty()) {
      guard_.push_back(std::move(alternative));
      return;
    }
    const std::vector<Position> positions = later_.positions_of(tests.front().variable);
    if (!supplies_.at(later_, positions).may_be_open) {
      return add_where_known(std::move(alternative), tests.subspan(1));
    }
    for (const Position& position : positions) {
      alternative.push_back(supplies_.is_known(later_, position, true));
      add_where_known(alternative, tests.subspan(1));
      alternative.pop_back();
    }
  }

  Supply require_known(const std::vector<Position>& positions) {
    Supply supply = supplies_.at(later_, positions);
    is_impossible_ |= !supply.may_be_known();
    if (supply.may_be_open) {
      is_unknown_ |= supply.is_entangled;
      may_be_open_.insert(positions);
    }
    return supply;
  }

  /// A variable of the earlier production, and all that stands in its places in the later one.
  void compare_variable(NameId variable, const std::map<std::string, const Value*>& values) {
    const std::vector<Position> positions = earlier_.positions_of(variable);
    const Value& first = *values.begin()->second;
    if (values.size() == 1 && first.is_variable() && later_.positions_of(first.name) == positions) {
      if (first.name != variable) {
        require_known(positions);
      }
      return;
    }
    if (values.size() == 1 && first.has_features()) {
      // NLTK tells one structure in two places of a category from two equal ones.
      for_each_category(earlier_, [&](const Value& category) {
        is_unknown_ |= count_uses(category, variable) > 1;
      });
      return require_exactly(positions, first);
    }
    const Supply supply = require_known(positions);
    for (const auto& [text, value] : values) {
      if (value->is_variable()) {
        require_known(later_.positions_of(value->name));
        is_unknown_ |= supply.has_structures;
      } else {
        require_among(supply, *value);
      }
      if (value != &first) {
        value->is_variable() ? require_equal(*value, first) : require_equal(first, *value);
      }
    }
  }

  /// What the daughters supply at these positions unifies with `value`, and must be no more or
  /// less.
  void require_exactly(const std::vector<Position>& positions, const Value& value) {
    const Supply supply = require_known(positions);
    if (value.is_variable()) {
      is_unknown_ |= later_.positions_of(value.name) != positions || supply.has_structures;
      return;
    }
    if (!value.has_features()) {
      return require_among(supply, value);
    }
    is_unknown_ |= supply.is_varied || supply.is_shared;
    std::set<NameId> others;
    for (const auto& [text, supplied] : supply.values) {
      for (const Value& part : supplied->parts) {
        if (value.find(part.feature) == nullptr) {
          others.insert(part.feature);
        }
      }
    }
    for (const NameId feature : others) {
      require_absent(positions, feature);
    }
    for (const Value& part : value.parts) {
      std::vector<Position> inner = positions;
      for (Position& position : inner) {
        position.path.push_back(part.feature);
      }
      require_exactly(inner, part);
    }
  }

  void require_absent(const std::vector<Position>& positions, NameId feature) {
    for (const Position& position : positions) {
      const Position presence = supplies_.presence_of(position, feature);
      const Supply supply = supplies_.at(later_, {&presence, 1});
      is_impossible_ |= !supply.may_be_open;
      is_unknown_ |= supply.is_entangled;
      if (supply.may_be_known()) {
        may_be_extra_.insert(presence);
      }
    }
  }

  void require_among(const Supply& supply, const Value& value) {
    is_unknown_ |= !is_constant(value);
    const auto may_fit = [&](const auto& entry) { return may_grow_into(*entry.second, value); };
    is_impossible_ |= value.kind == Kind::term ? !supply.has_terms || !is_constant(value)
                                               : !supply.is_varied && !supply.is_entangled &&
                                                     std::ranges::none_of(supply.values, may_fit);
  }

  /// Variables are those of the later production. If only one is a variable, it is `left`.
  void require_equal(const Value& left, const Value& right) {
    if (!left.is_variable()) {
      is_impossible_ |= !may_grow_into(left, right) || is_constant(left) ||
                        !(has_variables(left) || has_variables(right));
      is_unknown_ = true;
      return;
    }
    const Supply supply = require_known(later_.positions_of(left.name));
    if (!right.is_variable()) {
      require_among(supply, right);
      if (is_listable(supply)) {
        add_difference({all_but(left.name, supply, grammar_.text_of(right))});
      }
      return;
    }
    const Supply other = require_known(later_.positions_of(right.name));
    if (is_listable(supply) && is_listable(other)) {
      is_impossible_ |= std::ranges::none_of(
          supply.values, [&](const auto& entry) { return other.values.contains(entry.first); });
      for (const auto& [text, value] : supply.values) {
        add_difference({{left.name, {*value}}, all_but(right.name, other, text)});
      }
    }
  }

  /// Only atoms can be told apart, by listing the others. Two terms are taken to differ.
  bool is_listable(const Supply& supply) {
    is_impossible_ |= supply.has_terms;
    const bool is_complete = !supply.has_structures && !supply.is_varied && !supply.is_entangled;
    is_unknown_ |= !is_complete;
    return is_complete;
  }

  static Restriction all_but(NameId variable, const Supply& supply, const std::string& excluded) {
    Restriction restriction{variable};
    for (const auto& [text, value] : supply.values) {
      if (text != excluded) {
        restriction.values.push_back(*value);
      }
    }
    return restriction;
  }

  void add_difference(std::vector<Restriction> alternative) {
    if (!alternative.back().values.empty()) {
      differences_.push_back(std::move(alternative));
    }
  }

  const Production& earlier_;
  Production& later_;
  const Grammar& grammar_;
  Supplies& supplies_;
  bool is_impossible_ = false;
  bool is_unknown_ = false;
  std::set<std::vector<Position>> may_be_open_;
  std::set<Position> may_be_extra_;
  Guard differences_;
  Guard guard_;
};

void drop_repeats(Grammar& grammar) {
  tsl::robin_map<std::string, Production*> first;
  first.reserve(grammar.productions.size());
  for (Production& production : grammar.productions) {
    const auto [entry, is_new] = first.try_emplace(grammar.text_of(production), &production);
    if (is_new) {
      continue;
    }
    production.is_dropped = true;
    entry->second->probability = std::max(entry->second->probability, production.probability);
    std::vector<Position>& sources = entry->second->category_sources;
    if (production.category_sources.empty() || sources.empty()) {
      sources.clear();
    } else {
      sources.insert(sources.end(), production.category_sources.begin(),
                     production.category_sources.end());
    }
  }
}

/// Productions with the same categories, words and outermost features.
struct Family {
  struct Member {
    Production* production;
    std::size_t variables = 0;
    std::size_t others = 0;
  };
  std::vector<Member> members;
};

std::vector<NameId> outline_of(const Production& production) {
  std::vector<NameId> outline;
  const auto add = [&](const Value& symbol) {
    outline.push_back(symbol.is_atom() ? symbol.name : category_of(symbol));
    const auto start = static_cast<std::ptrdiff_t>(outline.size());
    for (const Value& part : symbol.parts) {
      outline.push_back(part.feature);
    }
    std::sort(outline.begin() + start, outline.end());
    outline.push_back(kNo<NameId>);
  };
  add(production.mother);
  std::ranges::for_each(production.daughters, add);
  return outline;
}

std::map<std::vector<NameId>, Family> find_families(Grammar& grammar) {
  std::map<std::vector<NameId>, Family> families;
  const auto can_bind = [](const Value& daughter) { return daughter.parts.size() > 1; };
  for (Production& production : grammar.productions) {
    if (production.is_dropped || std::ranges::none_of(production.daughters, can_bind)) {
      continue;
    }
    Family::Member member{&production};
    for_each_category(production, [&](const Value& nonterminal) {
      for_each_value(nonterminal, [&](const Value& value) {
        ++(value.is_variable() ? member.variables : member.others);
      });
    });
    families[outline_of(production)].members.push_back(member);
  }
  return families;
}

class Separator {
 public:
  Separator(Grammar& grammar, syntax::Report& report)
      : grammar_(grammar), report_(report), supplies_(grammar) {}

  void run() {
    for (auto& [outline, family] : find_families(grammar_)) {
      separate(family.members);
    }
    for (Production& production : grammar_.productions) {
      if (!production.is_dropped && !production.category_sources.empty()) {
        guard_category(production);
      }
    }
    supplies_.record();
  }

 private:
  // The more general of two goes first, so that it is the other one that may be dropped.
  void separate(std::vector<Family::Member>& members) {
    std::ranges::stable_sort(members, {}, [](const Family::Member& member) {
      return std::pair(member.variables == 0, member.others);
    });
    for (auto later = members.begin(); later != members.end(); ++later) {
      for (auto earlier = members.begin(); earlier != later && earlier->variables > 0; ++earlier) {
        if (!earlier->production->is_dropped &&
            !separate(*earlier->production, *later->production)) {
          break;
        }
      }
    }
  }

  /// False if nothing more is to be done about the later one.
  bool separate(const Production& earlier, Production& later) {
    counterparts_.clear();
    if (!align(earlier.mother, later.mother, counterparts_)) {
      return true;
    }
    for (std::size_t i = 0; i < later.daughters.size(); ++i) {
      if (!align(earlier.daughters[i], later.daughters[i], counterparts_)) {
        return true;
      }
    }
    Comparison comparison(earlier, later, grammar_, supplies_);
    const Comparison::Verdict verdict = comparison.judge(counterparts_);
    if (verdict == Comparison::Verdict::never) {
      return true;
    }
    if (verdict == Comparison::Verdict::unknown || later.guards.size() >= kMaxGuards) {
      return warn(earlier, later);
    }
    later.guards.push_back(std::move(comparison).guard());
    later.is_dropped = later.guards.back().empty();
    return !later.is_dropped;
  }

  bool warn(const Production& earlier, const Production& later) {
    if (warned_.insert(&later).second) {
      report_.warning(later.mother.at,
                      "this production may come out the same as another once their variables are "
                      "bound; NLTK then finds one tree, where two are found here",
                      {{earlier.mother.at, "the other production is here"}});
    }
    return later.guards.size() < kMaxGuards;
  }

  void guard_category(Production& production) {
    if (supplies_.at(production, production.category_sources).may_be_open) {
      production.guards.emplace_back();
      for (const Position& position : production.category_sources) {
        production.guards.back().push_back({supplies_.is_known(production, position, true)});
      }
    }
  }

  Grammar& grammar_;
  syntax::Report& report_;
  Supplies supplies_;
  Counterparts counterparts_;
  std::set<const Production*> warned_;
};

}  // namespace

void separate_twins(Grammar& grammar, syntax::Report& report) {
  drop_repeats(grammar);
  Separator(grammar, report).run();
}

}  // namespace ffddm::nltk
