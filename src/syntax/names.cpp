#include "src/syntax/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/base/suggest.hpp"

namespace ffddm::check {

using syntax::NameId;
using syntax::Node;
using syntax::quote;

std::string suggestion(const syntax::Tree& tree, NameId name, std::span<const NameId> candidates) {
  CloseNames close(tree.text(name));
  for (const NameId candidate : candidates) {
    close.consider(tree.text(candidate));
  }
  return syntax::did_you_mean(close.best());
}

void report_undeclared(const syntax::Tree& tree, syntax::Report& report, const Node& use,
                       std::string_view what, std::span<const NameId> declared) {
  if (!tree.is_excused(use.name) && !(report.is_full() && report.has_errors())) {
    report.error(use.at, fmt::format("undeclared {} {}{}", what, quote(tree.text(use.name)),
                                     suggestion(tree, use.name, declared)));
  }
}

void report_repeat(const syntax::Tree& tree, syntax::Report& report, const Node& repeat,
                   const Node& first, std::string_view message) {
  report.error(repeat.at, fmt::format(fmt::runtime(message), quote(tree.text(repeat.name))),
               {{first.at, "the first one is here"}});
}

void report_repeats(const syntax::Tree& tree, syntax::Report& report, const Node& parent,
                    syntax::Kind kind, std::string_view message) {
  std::vector<std::pair<NameId, const Node*>> named;
  for (const Node& child : parent.children()) {
    if (child.kind == kind) {
      named.emplace_back(child.name, &child);
    }
  }
  std::ranges::sort(named);
  for (std::size_t first = 0, next = 1; next < named.size(); ++next) {
    if (named[next].first == named[first].first) {
      report_repeat(tree, report, *named[next].second, *named[first].second, message);
    } else {
      first = next;
    }
  }
}

}  // namespace ffddm::check
