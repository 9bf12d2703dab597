#include "src/compile/translate/impossible.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "src/compile/reduce/reduce.hpp"
#include "src/syntax/print.hpp"

namespace ffddm::translate {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::quote;

/// A longer list of conditions would explain nothing.
constexpr std::size_t kMaxClash = 8;

/// The search for the types that are to blame starts a solver at each step.
constexpr std::size_t kMaxClashesWithTypes = 20;

using Positions = std::vector<std::uint32_t>;

/// A smallest choice of `count` things that do not hold together, in order; empty if no small one
/// can be shown.
///
/// The shortest run that fails must end in a culprit. It is found by bisection, and the search goes
/// on among the things before it, with the culprits taken for granted.
template <typename Holds>
Positions find_culprits(std::size_t count, Holds holds_together) {
  Positions culprits;
  const auto holds = [&](std::size_t first) {
    Positions chosen(first);
    std::iota(chosen.begin(), chosen.end(), 0);
    chosen.insert(chosen.end(), culprits.begin(), culprits.end());
    return holds_together(chosen);
  };
  if (holds(count)) {
    return {};
  }
  for (std::size_t failing = count; holds(0);) {
    if (culprits.size() == kMaxClash || failing == 0) {
      return {};
    }
    for (std::size_t holding = 0; holding + 1 < failing;) {
      const std::size_t middle = (holding + failing) / 2;
      (holds(middle) ? holding : failing) = middle;
    }
    culprits.insert(culprits.begin(), static_cast<std::uint32_t>(--failing));
  }
  return culprits;
}

struct Clash {
  std::vector<const Node*> conditions;
  bool is_by_types = false;
  /// Those whose constraints it takes, if they are known.
  std::vector<TypeId> types;
};

class ClashFinder {
 public:
  explicit ClashFinder(const Translation& translation)
      : translation_(translation), program_(translation.program), plain_(program_, {}) {}

  Clash find(ClauseId clause) {
    clause_ = clause;
    steps_ = translation_.steps[translation_.origins[clause].steps];
    Clash clash;
    Positions steps = find_steps(plain_);
    if (steps.empty() && !program_.constraints.empty()) {
      steps = find_steps(with_types());
      clash.is_by_types = !steps.empty();
    }
    for (const std::uint32_t step : steps) {
      clash.conditions.push_back(steps_[step].condition);
    }
    if (clash.is_by_types && ++clashes_with_types_ <= kMaxClashesWithTypes) {
      clash.types = find_types(steps);
    }
    return clash;
  }

 private:
  BodyTester& with_types() {
    if (!with_types_) {
      Positions all(program_.constraints.size());
      std::iota(all.begin(), all.end(), 0);
      with_types_.emplace(program_, all);
    }
    return *with_types_;
  }

  bool holds(BodyTester& tester, const Positions& steps) const {
    Positions goals;
    for (const std::uint32_t step : steps) {
      for (std::uint32_t i = 0; i < steps_[step].goals.count; ++i) {
        goals.push_back(steps_[step].goals.first + i);
      }
    }
    return goals.empty() || tester.can_hold(clause_, goals);
  }

  Positions find_steps(BodyTester& tester) const {
    return find_culprits(steps_.size(),
                         [&](const Positions& steps) { return holds(tester, steps); });
  }

  [[nodiscard]] std::vector<TypeId> find_types(const Positions& steps) const {
    const auto holds_under = [&](const Positions& constraints) {
      BodyTester tester(program_, constraints);
      return holds(tester, steps);
    };
    std::vector<TypeId> types;
    for (const std::uint32_t position : find_culprits(program_.constraints.size(), holds_under)) {
      types.push_back(std::next(program_.constraints.begin(), position)->type);
    }
    return types;
  }

  const Translation& translation_;
  const Program& program_;
  BodyTester plain_;
  std::optional<BodyTester> with_types_;
  std::size_t clashes_with_types_ = 0;
  ClauseId clause_{};
  std::span<const Step> steps_;
};

bool begins_with(const Node& path, const Node& prefix) {
  return path.size >= prefix.size &&
         std::ranges::equal(
             prefix.subtree(), path.subtree().first(prefix.size),
             [](const Node& a, const Node& b) { return a.kind == b.kind && a.name == b.name; });
}

/// Whether equating the two plainly puts a value inside itself: `<x>` and `<x f>` or `[f: <x>]`.
bool is_circular(const Node& path, const Node& other) {
  if (!is_path(path.kind)) {
    return false;
  }
  if (is_path(other.kind)) {
    return other.size > path.size && begins_with(other, path);
  }
  return other.kind != Kind::choice && std::ranges::any_of(other.subtree(), [&](const Node& part) {
           return is_path(part.kind) && begins_with(path, part);
         });
}

std::string_view why_alone(const Node& condition) {
  if (condition.kind == Kind::call) {
    return "fits no definition of the macro that can hold";
  }
  if (condition.kind == Kind::any_of) {
    return "has no alternative that can hold";
  }
  const Node& left = condition.first_child();
  const Node& right = left.next_sibling();
  return condition.kind == Kind::equation && (is_circular(left, right) || is_circular(right, left))
             ? "would make a structure contain itself"
             : "is true of no value";
}

std::string subject(const syntax::Tree& tree, const Node& origin) {
  switch (origin.kind) {
    case Kind::rule:
    case Kind::lexical_rule:
      return fmt::format("rule {}", quote(tree.text(origin.name)));
    case Kind::word:
    case Kind::token:
      return fmt::format("this entry for {}", quote(tree.text(origin.name)));
    case Kind::macro:
      return fmt::format("this definition of {} {}", words_of(tree.notation()).macro,
                         quote(tree.text(origin.name)));
    case Kind::constraint:
      return fmt::format("this constraint on {}", quote(tree.text(origin.name)));
    case Kind::start:
      return tree.notation() == Notation::patr
                 ? "the start symbol"
                 : fmt::format("this {}", words_of(tree.notation()).start);
    default:
      return "this alternative";
  }
}

syntax::Note constraint_note(const syntax::Tree& tree, const Node& form) {
  return {form.at, fmt::format("a constraint on {} is here", quote(tree.text(form.name)))};
}

void warn(const syntax::Tree& tree, const check::Types& types, const Node& origin,
          const Clash& found, syntax::Report& report) {
  const std::vector<const Node*>& clash = found.conditions;
  std::vector<std::string> texts;
  std::vector<syntax::Note> notes;
  for (const Node* condition : clash) {
    texts.push_back(quote(print(tree, *condition)));
    if (condition != &origin) {
      notes.push_back({condition->at, fmt::format("{} is here", texts.back())});
    }
  }
  std::string reason;
  if (clash.size() == 1) {
    reason = fmt::format(": {} {}", texts[0], why_alone(*clash[0]));
  } else if (clash.size() == 2) {
    reason = fmt::format(": {} clashes with {}", texts[0], texts[1]);
  } else if (!clash.empty()) {
    reason = fmt::format(": {} cannot all hold", join(texts, "and"));
  }
  std::vector<std::string> names;
  for (const TypeId type : found.types) {
    names.push_back(quote(tree.text(types[type].form->name)));
    for (const Node* form : types[type].constraints) {
      notes.push_back(constraint_note(tree, *form));
    }
  }
  if (found.is_by_types) {
    reason += fmt::format(", given the constraint{} on {}", names.size() == 1 ? "" : "s",
                          names.empty() ? "the types" : join(names, "and"));
  }
  report.warning(
      origin.at,
      fmt::format("{} can never hold, {}{}", subject(tree, origin),
                  origin.kind == Kind::constraint ? "so no value has that type" : "and is dropped",
                  reason),
      notes);
}

/// Those of the type and its ancestors, nearest first.
std::vector<const Node*> constraints_on(TypeId type, const check::Types& types) {
  std::vector<const Node*> forms;
  std::vector<TypeId> above{type};
  for (std::size_t done = 0; done < above.size() && forms.size() < kMaxClash; ++done) {
    const check::DeclaredType& next = types[above[done]];
    forms.insert(forms.end(), next.constraints.begin(), next.constraints.end());
    std::ranges::copy_if(next.parents, std::back_inserter(above),
                         [&](TypeId parent) { return std::ranges::count(above, parent) == 0; });
  }
  return forms;
}

}  // namespace

void warn_of_impossible(const syntax::Tree& tree, const check::Types& types,
                        const Translation& translation, std::span<const ClauseId> impossible,
                        syntax::Report& report) {
  if (impossible.empty()) {
    return;
  }
  ClashFinder finder(translation);
  for (const ClauseId clause : impossible) {
    const Origin& origin = translation.origins[clause];
    if (origin.node == nullptr || report.is_full()) {
      continue;
    }
    const Clash found = finder.find(clause);
    const std::vector<const Node*>& clash = found.conditions;
    // The alternatives of an inner `or` have their own warnings.
    const bool is_passed_on = is_condition(origin.node->kind) && clash.size() == 1 &&
                              clash[0]->kind == Kind::any_of && !clash[0]->is_leaf();
    if (!is_passed_on) {
      warn(tree, types, *origin.node, found, report);
    }
  }
}

void report_empty_types(const syntax::Tree& tree, const check::Types& types,
                        const EmptyTypes& empty, syntax::Report& report) {
  const auto name = [&](TypeId type) { return quote(tree.text(types[type].form->name)); };
  const auto note = [&](const Node* form) { return constraint_note(tree, *form); };
  for (const std::vector<TypeId>& loop : empty.loops) {
    std::string text = fmt::format("every {}", name(loop.front()));
    std::vector<syntax::Note> notes;
    for (const TypeId type :
         std::span(loop).subspan(1).first(std::min(loop.size() - 1, kMaxClash))) {
      text += fmt::format(" holds a value of type {}, which", name(type));
      notes.push_back(note(constraints_on(type, types).front()));
    }
    report.error(
        constraints_on(loop.front(), types).front()->at,
        fmt::format("this constraint forces an infinite value: {}{} holds another {}", text,
                    loop.size() - 1 > kMaxClash ? " in the end" : "", name(loop.front())),
        notes);
  }
  for (const TypeId type : empty.clashing) {
    std::vector<syntax::Note> notes;
    std::ranges::transform(constraints_on(type, types), std::back_inserter(notes), note);
    if (notes.size() > 1) {
      report.warning(
          types[type].form->at,
          fmt::format("no value can have the type {}, as its constraints clash", name(type)),
          notes);
    }
  }
}

}  // namespace ffddm::translate
