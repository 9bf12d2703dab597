#include "src/analysis/lint/lookers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "src/syntax/print.hpp"

namespace ffddm::lint {
namespace {

using syntax::Kind;
using syntax::Node;

/// How many of the features a path begins with; none if it then turns another way.
std::optional<std::size_t> steps_along(const syntax::Tree& tree, const Node& path,
                                       std::string_view features) {
  std::size_t steps = 0;
  for (const Node& feature : path.children()) {
    if (features.empty()) {
      break;
    }
    const std::string_view next = features.substr(0, features.find(' '));
    if (tree.text(feature.name) != next) {
      return std::nullopt;
    }
    features.remove_prefix(std::min(features.size(), next.size() + 1));
    ++steps;
  }
  return steps;
}

}  // namespace

// A condition that only hands the value to the mother is the least likely.
const Node* find_looker(const syntax::Tree& tree, const Node& form, std::string_view features) {
  const syntax::NameId mother = is_rule(form.kind) ? form.first_child().name : kNo<syntax::NameId>;
  const Node* best = nullptr;
  std::tuple<bool, std::size_t> best_score;
  for (const Node& condition : form.subtree()) {
    if (!is_infix(condition.kind) && condition.kind != Kind::call) {
      continue;
    }
    const bool is_test = condition.kind != Kind::equation ||
                         std::ranges::none_of(condition.subtree(), [&](const Node& node) {
                           return node.kind == Kind::path && node.name == mother;
                         });
    for (const Node& path : condition.subtree()) {
      const auto steps = path.kind == Kind::path && path.name != mother
                             ? steps_along(tree, path, features)
                             : std::nullopt;
      if (steps && (best == nullptr || std::tuple(is_test, *steps) > best_score)) {
        best = &condition;
        best_score = {is_test, *steps};
      }
    }
  }
  return best;
}

std::string describe_looker(const syntax::Tree& tree, const syntax::Report& report,
                            std::optional<std::string_view> rule, std::string_view features) {
  std::string place;
  for (const Node& form : tree.forms()) {
    if (rule ? is_rule(form.kind) && tree.text(form.name) == *rule : form.kind == Kind::start) {
      if (const Node* condition = find_looker(tree, form, features)) {
        return fmt::format("{} ({})", syntax::quote(print(tree, *condition)),
                           report.place_of(condition->at));
      }
      place = report.place_of(form.at);
    }
  }
  return place;
}

}  // namespace ffddm::lint
