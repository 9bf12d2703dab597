#include "src/compile/translate/impossible.hpp"

#include <fmt/format.h>

#include <algorithm>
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

class ClashFinder {
 public:
  ClashFinder(BodyTester& tester, ClauseId clause, std::span<const Step> steps)
      : tester_(tester), clause_(clause), steps_(steps) {}

  /// In written order; empty if no small clash can be shown.
  ///
  /// The shortest run of steps that fails must end in a culprit. It is found by bisection, and
  /// the search goes on among the steps before it, with the culprits taken for granted.
  std::vector<const Node*> find() {
    if (holds(steps_.size())) {
      return {};
    }
    for (std::size_t failing = steps_.size(); holds(0);) {
      if (culprits_.size() == kMaxClash || failing == 0) {
        return {};
      }
      for (std::size_t holding = 0; holding + 1 < failing;) {
        const std::size_t middle = (holding + failing) / 2;
        (holds(middle) ? holding : failing) = middle;
      }
      culprits_.insert(culprits_.begin(), steps_[--failing]);
    }
    std::vector<const Node*> conditions(culprits_.size());
    std::ranges::transform(culprits_, conditions.begin(), &Step::condition);
    return conditions;
  }

 private:
  /// Whether the first `count` steps hold together with the culprits.
  bool holds(std::size_t count) {
    std::vector<std::uint32_t> goals;
    for (const auto steps : {steps_.first(count), std::span<const Step>(culprits_)}) {
      for (const Step& step : steps) {
        for (std::uint32_t i = 0; i < step.goals.count; ++i) {
          goals.push_back(step.goals.first + i);
        }
      }
    }
    return goals.empty() || tester_.can_hold(clause_, goals);
  }

  BodyTester& tester_;
  ClauseId clause_;
  std::span<const Step> steps_;
  std::vector<Step> culprits_;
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
      return fmt::format("rule {}", quote(tree.text(origin.name)));
    case Kind::word:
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

void warn(const syntax::Tree& tree, const Node& origin, std::span<const Node* const> clash,
          bool is_by_types, syntax::Report& report) {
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
  report.warning(
      origin.at,
      fmt::format("{} can never hold, {}{}{}", subject(tree, origin),
                  origin.kind == Kind::constraint ? "so no value has that type" : "and is dropped",
                  reason, is_by_types ? ", given the constraints on the types" : ""),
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

void warn_of_impossible(const syntax::Tree& tree, const Translation& translation,
                        std::span<const ClauseId> impossible, syntax::Report& report) {
  if (impossible.empty()) {
    return;
  }
  BodyTester tester(translation.program, true);
  BodyTester with_types(translation.program, false);
  for (const ClauseId clause : impossible) {
    const Origin& origin = translation.origins[clause];
    if (origin.node == nullptr || report.is_full()) {
      continue;
    }
    auto clash = ClashFinder(tester, clause, translation.steps[origin.steps]).find();
    bool is_by_types = false;
    if (clash.empty() && !translation.program.constraints.empty()) {
      clash = ClashFinder(with_types, clause, translation.steps[origin.steps]).find();
      is_by_types = !clash.empty();
    }
    // The alternatives of an inner `or` have their own warnings.
    const bool is_passed_on = is_condition(origin.node->kind) && clash.size() == 1 &&
                              clash[0]->kind == Kind::any_of && !clash[0]->is_leaf();
    if (!is_passed_on) {
      warn(tree, *origin.node, clash, is_by_types, report);
    }
  }
}

void report_empty_types(const syntax::Tree& tree, const check::Types& types,
                        const EmptyTypes& empty, syntax::Report& report) {
  const auto name = [&](TypeId type) { return quote(tree.text(types[type].form->name)); };
  const auto note = [&](const Node* form) {
    return syntax::Note{form->at,
                        fmt::format("a constraint on {} is here", quote(tree.text(form->name)))};
  };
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
