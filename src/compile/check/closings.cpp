#include "src/compile/check/closings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <utility>

#include "runtime/program/closings.hpp"

namespace ffddm::check {
namespace {

using syntax::Kind;
using syntax::Node;

class ClosingChecker {
 public:
  ClosingChecker(const syntax::Tree& tree, Types& types, syntax::Report& report)
      : tree_(tree), types_(types), report_(report) {}

  void check_form(const Node& form) {
    for (const Node& child : form.children()) {
      if (form.kind == Kind::rule && is_closing(child.kind)) {
        check_closing(child, form.first_child().name);
        continue;
      }
      for (const Node& node : child.subtree()) {
        if (is_closing(node.kind)) {
          report_.error(node.at, fmt::format("{} can only be a condition of a defrule itself, and "
                                             "not one within (or ...), (and ...) or another form",
                                             sign_of(node.kind)));
          break;
        }
        refuse_types_in(node);
      }
    }
  }

 private:
  void refuse_types_in(const Node& path) {
    if (is_path(path.kind) && path.children().count(Kind::structure) > 0) {
      report_.error(path.at, "only the path to the left of <= can have a type in it");
    }
  }

  void check_closing(const Node& closing, NameId mother) {
    const Node& left = closing.first_child();
    const Node& right = left.next_sibling();
    if (left.kind != Kind::path) {
      report_.error(left.at, fmt::format("the left side of {} must be a path from the mother or a "
                                         "daughter",
                                         sign_of(closing.kind)));
    } else if (closing.kind == Kind::test) {
      refuse_types_in(left);
      for (const Node& node : right.subtree()) {
        if (node.kind == Kind::connective) {
          check_connective(node, &node == &right, left.name == mother);
        }
      }
    } else {
      check_target(left);
      refuse_types_in(right);
      if (right.kind != Kind::path && right.kind != Kind::atom) {
        report_.error(
            right.at,
            "the right side of <= must be an atom, or a path from the mother or a daughter");
      }
    }
  }

  void check_connective(const Node& node, bool is_outermost, bool is_of_mother) {
    const std::string_view name = tree_.text(node.name);
    const auto connectives =
        std::span(TestFormula::kNames).subspan(raw_kind(TestFormula::Kind::negation));
    const auto found = std::ranges::find(connectives, name);
    const bool is_time = std::ranges::count(std::span(Check::kNames).subspan(1), name) > 0;
    const auto kind = is_time || found == connectives.end()
                          ? TestFormula::Kind::negation
                          : static_cast<TestFormula::Kind>(&*found - TestFormula::kNames.data());
    if (!is_time && found == connectives.end()) {
      report_.error(node.at, fmt::format("expected not, and, or, if, iff, always or finally, but "
                                         "found {}",
                                         syntax::quote(name)));
    } else if (!TestFormula::takes(kind, node.children().count())) {
      report_.error(node.at,
                    fmt::format("({} ...) takes {}", name,
                                kind == TestFormula::Kind::negation ? "one test" : "two tests"));
    } else if (is_time && !(is_outermost && is_of_mother)) {
      report_.error(node.at,
                    fmt::format("({} ...) must be the whole of a test of the mother", name));
    }
  }

  void check_target(const Node& path) {
    const Node* type = nullptr;
    bool is_first = true;
    for (const Node& step : path.children()) {
      if (step.kind == Kind::feature) {
        check_step(step, std::exchange(type, nullptr), std::exchange(is_first, false));
      } else if (std::exchange(type, &step) != nullptr) {
        report_.error(step.at, "expected a feature after the type");
      }
    }
    if (is_first || type != nullptr) {
      report_.error(path.at, "the path to the left of <= must end with a feature");
    }
  }

  void check_step(const Node& feature, const Node* type, bool is_first) {
    const TypeSet& holders = types_.holders(feature.name);
    const std::string_view name = tree_.text(feature.name);
    const auto is_of_first_family = [&](TypeId each) {
      return types_[each].family == types_[holders.front()].family;
    };
    if (holders.empty()) {
      if (name == "first" || name == "rest") {
        report_.error(feature.at, "<= cannot change a part of a built-in list");
      }
    } else if (type == nullptr) {
      if (!is_first && !std::ranges::all_of(holders, is_of_first_family)) {
        report_.error(
            feature.at,
            fmt::format("several types have the feature {0}; say which <= is to make if "
                        "it finds none, as in <... [{1}] {2}>",
                        syntax::quote(name), tree_.text(types_[holders.front()].form->name), name));
      }
    } else if (const TypeId named = types_.find(type->name);
               named != kNo<TypeId> && !types_.has(named, feature.name)) {
      report_.error(feature.at,
                    fmt::format("type {} has no feature {}", syntax::quote(tree_.text(type->name)),
                                syntax::quote(name)));
    }
  }

  static constexpr std::size_t raw_kind(TestFormula::Kind kind) {
    return static_cast<std::size_t>(kind);
  }

  const syntax::Tree& tree_;
  Types& types_;
  syntax::Report& report_;
};

}  // namespace

void check_closings(const syntax::Tree& tree, Types& types, syntax::Report& report) {
  ClosingChecker checker(tree, types, report);
  for (const Node& form : tree.forms()) {
    checker.check_form(form);
  }
}

}  // namespace ffddm::check
