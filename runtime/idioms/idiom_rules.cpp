#include "runtime/idioms/idiom_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <set>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/output/mrs/properties.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

using FeaturePath = std::span<const std::string_view>;

/// docs/limits.md states it.
constexpr std::size_t kMaxTrialsForTree = 1'000'000;

/// A part of a rule is an MRS, and so has only the end of a path that begins at a phrase.
FeaturePath end_within(Term part, std::string_view setting, const Meanings& meanings) {
  FeaturePath path = meanings.settings().values(setting);
  while (!path.empty() && !meanings.terms().at(part, path)) {
    path = path.subspan(1);
  }
  return path;
}

void append_items(Term holder, const Meanings& meanings, std::vector<MrsItem>& items) {
  for (const std::string_view list : {setting::kRels, setting::kHcons}) {
    for (const Term item : meanings.terms().items_at(holder, end_within(holder, list, meanings))) {
      items.push_back({item, meanings.name_of(item), list == setting::kRels});
    }
  }
}

bool can_be_named(const MrsItem& wanted, const RelationName& name, Meanings& meanings) {
  return wanted.pattern ? wanted.pattern->match(name.name).has_value()
                        : meanings.can_agree(wanted.name, name);
}

/// Finds the ways in which one rule fits what is left of an MRS. The heap tests values, but two
/// variables of the MRS would unify there, so which one a rule's variable stands for is kept here.
class IdiomMatcher {
 public:
  using Taken = std::vector<bool>;

  IdiomMatcher(const IdiomRule& rule, Block phrase, std::span<const MrsItem> items,
               Meanings& meanings, std::size_t& trials)
      : rule_(rule),
        pattern_(rule.cells),
        phrase_(phrase),
        items_(items),
        meanings_(meanings),
        terms_(meanings.terms()),
        heap_(meanings.solver().heap()),
        trials_(trials) {}

  /// What is gone after each of them.
  std::vector<Taken> apply(Taken taken) && {
    used_ = std::move(taken);
    std::vector<Taken> results;
    if (!has_names()) {
      return results;
    }
    heap_.clear();
    pattern_copy_ = heap_.load(pattern_);
    phrase_copy_ = heap_.load(phrase_);
    const auto with_context = [&] {
      const Taken after = used_;
      if (search(rule_.taken, rule_.needed, [&] { return holds(); })) {
        results.push_back(after);
      }
      return false;
    };
    if (bind_hooks()) {
      search(0, rule_.taken, with_context);
    }
    return results;
  }

 private:
  bool has_names() {
    return std::ranges::all_of(std::span(rule_.items).first(rule_.needed), [&](const auto& wanted) {
      return std::ranges::any_of(items_, [&](const MrsItem& item) { return may_be(wanted, item); });
    });
  }

  bool may_be(const MrsItem& wanted, const MrsItem& item) {
    return !used_[static_cast<std::size_t>(&item - items_.data())] &&
           item.is_relation == wanted.is_relation && can_be_named(wanted, item.name, meanings_);
  }

  /// Matches the rule's items from `next` up to `end`, in each way until `is_enough` says so.
  bool search(std::size_t next, std::size_t end, const std::function<bool()>& is_enough) {
    if (next == end) {
      return is_enough();
    }
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (!may_be(rule_.items[next], items_[i])) {
        continue;
      }
      count_trial();
      const Trial trial(heap_);
      const auto bound = std::ssize(bindings_);
      used_[i] = true;
      const bool is_done = fits(rule_.items[next], items_[i]) && search(next + 1, end, is_enough);
      used_[i] = false;
      bindings_.erase(bindings_.begin() + bound, bindings_.end());
      if (is_done) {
        return true;
      }
    }
    return false;
  }

  void count_trial() {
    constexpr std::size_t kTrialsBetweenChecks = 1024;
    if (++trials_ > kMaxTrialsForTree) {
      throw LimitError("the idioms fit one tree in too many ways");
    }
    if (trials_ % kTrialsBetweenChecks == 0) {
      Watch::check();
    }
  }

  /// A role that the relation lacks asks nothing of it.
  bool fits(const MrsItem& wanted, const MrsItem& item) {
    const bool is_named = wanted.pattern || wanted.name.is_text != item.name.is_text;
    return std::ranges::all_of(terms_.slots_of(wanted.term), [&](Slot slot) {
      const std::string_view role = terms_.name_of(slot);
      const std::optional<Term> value = terms_.at(item.term, role);
      if (slot.argument >= wanted.term.arity() || !value) {
        return true;
      }
      const Term own = wanted.term.argument(slot.argument);
      return role == "PRED" ? is_named || unify(own, *value) : bind(own, *value);
    });
  }

  bool bind_hooks() {
    for (const std::string_view name : {"INPUT", "CONTEXT"}) {
      const std::optional<Term> part = terms_.at(pattern_.root(0), name);
      for (const std::string_view hook : {setting::kTop, setting::kIndex}) {
        const auto own = part ? terms_.at(*part, end_within(*part, hook, meanings_)) : part;
        const auto value = terms_.at(phrase_.root(0), meanings_.settings().values(hook));
        if (own && value && !bind(*own, *value)) {
          return false;
        }
      }
    }
    return true;
  }

  [[nodiscard]] std::optional<Term> value_of(Term own) const {
    const auto found = std::ranges::find(bindings_, own.identity(), &Binding::own);
    return found == bindings_.end() ? std::nullopt : std::optional(found->value);
  }

  bool bind(Term own, Term value) {
    const std::optional<Term> earlier = value_of(own);
    const auto is_constant = [&](Term term) { return term.is_atom() || terms_.text_of(term); };
    if (!earlier) {
      bindings_.push_back({own.identity(), value});
    } else if (earlier->identity() != value.identity() &&
               !(is_constant(*earlier) && is_constant(value))) {
      return false;
    }
    return unify(own, value);
  }

  bool unify(Term own, Term value) {
    const auto address = [](Term term, Block block, Heap::Instance copy) {
      return copy.first_root +
             static_cast<Address>(term.identity() - &block.cells()[Block::kFirstRoot]);
    };
    return heap_.unify(address(own, pattern_, pattern_copy_),
                       address(value, phrase_, phrase_copy_));
  }

  /// What is asked of a whole match.
  bool holds() {
    const auto is_found = [] { return true; };
    return has_sorts("EQUAL") && has_sorts("SUBSUME") && meets_conditions() &&
           (rule_.needed == rule_.items.size() ||
            !search(rule_.needed, rule_.items.size(), is_found));
  }

  /// The variables in a list of FLAGS must be there, and of the rule's own sort or below it.
  [[nodiscard]] bool has_sorts(std::string_view flag) const {
    const std::array<std::string_view, 2> path{"FLAGS", flag};
    const auto sort_of = [&](Term variable) {
      return sort_of_variable(variable, meanings_.settings(), terms_);
    };
    return std::ranges::all_of(terms_.items_at(pattern_.root(0), path), [&](Term own) {
      const std::optional<Term> value = value_of(own);
      return value && (sort_of(*value) == sort_of(own) ||
                       (flag == "SUBSUME" && terms_.is_below(*value, terms_.name_of(own))));
    });
  }

  bool meets_conditions() {
    const Trial trial(heap_);
    Addresses goals;
    pattern_copy_.append_goals(goals);
    return goals.empty() || (heap_.settle() && meanings_.solver().satisfiable(goals));
  }

  struct Binding {
    const Cell* own;
    Term value;
  };

  const IdiomRule& rule_;
  Block pattern_;
  Block phrase_;
  std::span<const MrsItem> items_;
  Meanings& meanings_;
  const NamedTerms& terms_;
  Heap& heap_;
  std::size_t& trials_;
  Heap::Instance pattern_copy_{};
  Heap::Instance phrase_copy_{};
  Taken used_;
  std::vector<Binding> bindings_;
};

}  // namespace

IdiomRules::IdiomRules(Meanings& meanings, Mentions& mentions)
    : meanings_(meanings), mentions_(mentions) {
  Solver& solver = meanings.solver();
  const PredicateId macro = find_predicate(solver.database().program(), reserved::kIdiomRule, 1);
  for (const Block definition :
       macro == kNo<PredicateId> ? std::vector<Block>() : solver.database()[macro].clauses) {
    solver.heap().clear();
    solver.begin_task(Watch::check);
    const Address rule = solver.heap().add_variable();
    if (Addresses goals;
        solver.reducer().unfold(solver.heap().add_goal(macro, {&rule, 1}), definition, goals)) {
      add(meanings.solve({&rule, 1}, goals));
    }
  }
}

void IdiomRules::add(BlockCells cells) {
  if (cells.empty()) {
    return;
  }
  IdiomRule& rule = all_.emplace_back(IdiomRule{std::move(cells)});
  const auto append = [&](std::string_view name) {
    if (const std::optional<Term> part = meanings_.terms().at(Block(rule.cells).root(0), name)) {
      append_items(*part, meanings_, rule.items);
    }
    return rule.items.size();
  };
  rule.taken = append("INPUT");
  rule.needed = append("CONTEXT");
  append("FILTER");
  for (MrsItem& item : rule.items) {
    if (const std::string_view name = item.name.name; item.name.is_text && name.starts_with('~')) {
      try {
        item.pattern = std::make_shared<Regex>(name.substr(1), Regex::Extent::part);
      } catch (const BadRegex& fault) {
        throw LimitError(fmt::format("an idiom has the bad pattern {}: {}", name, fault.what()));
      }
    } else if (item.name.is_text && &item < rule.items.data() + rule.needed) {
      strings_.insert(rule.strings.emplace_back(name));
    }
  }
}

void IdiomRules::select(const Mentions::Names& strings) {
  selected_.clear();
  for (const IdiomRule& rule : all_) {
    if (rule.taken > 0 &&
        std::ranges::all_of(rule.strings, [&](auto each) { return strings.contains(each); })) {
      selected_.push_back(&rule);
    }
  }
}

std::vector<const IdiomRule*> IdiomRules::takers_of(const RelationName& name) {
  std::vector<const IdiomRule*> takers = selected_;
  std::erase_if(takers, [&](const IdiomRule* rule) {
    return std::ranges::none_of(std::span(rule->items).first(rule->taken), [&](const auto& item) {
      return item.is_relation && can_be_named(item, name, meanings_);
    });
  });
  return takers;
}

bool IdiomRules::pass(Block phrase) {
  std::vector<MrsItem> items;
  append_items(phrase.root(0), meanings_, items);
  std::vector<std::size_t> idiomatic;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].is_relation && mentions_.is_idiomatic(items[i].name.name)) {
      idiomatic.push_back(i);
    }
  }
  constexpr std::array<std::string_view, 2> kOptional{"FLAGS", "OPTIONAL"};
  using State = std::pair<std::size_t, IdiomMatcher::Taken>;
  std::set<State> seen;
  std::size_t trials = 0;
  for (std::vector<State> agenda{{0, IdiomMatcher::Taken(items.size())}}; !agenda.empty();) {
    const State state = std::move(agenda.back());
    agenda.pop_back();
    if (std::ranges::all_of(idiomatic, [&](std::size_t i) { return state.second[i]; })) {
      return true;
    }
    if (state.first == selected_.size() || !seen.insert(state).second) {
      continue;
    }
    const IdiomRule& rule = *selected_[state.first];
    std::vector<IdiomMatcher::Taken> results =
        IdiomMatcher(rule, phrase, items, meanings_, trials).apply(state.second);
    const std::optional<Term> flag = meanings_.terms().at(Block(rule.cells).root(0), kOptional);
    if (results.empty() || (flag && meanings_.terms().name_of(*flag) == "+")) {
      agenda.emplace_back(state.first + 1, state.second);
    }
    for (IdiomMatcher::Taken& taken : results) {
      agenda.emplace_back(state.first, std::move(taken));
    }
  }
  return false;
}

}  // namespace ffddm
