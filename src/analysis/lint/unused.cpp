// Declarations that could be deleted. A macro is used if a rule, an entry or a defstart leads to
// it. A type is used if it is named, brings in a feature that is, or has a subtype that is used.
#include <fmt/format.h>
#include <tsl/robin_set.h>

#include "runtime/program/reserved.hpp"
#include "src/analysis/lint/lint.hpp"

namespace ffddm::lint {
namespace {

using syntax::Kind;
using syntax::NameId;
using syntax::Node;
using syntax::quote;
using Names = tsl::robin_set<NameId>;

int count_parameters(const Node& macro) {
  int count = 0;
  for (const Node& child : macro.children()) {
    count += child.kind == Kind::variable ? 1 : 0;
  }
  return count;
}

void warn_of_macros(const syntax::Tree& tree, syntax::Report& report) {
  tsl::robin_map<NameId, std::vector<const Node*>> definitions;
  std::vector<const Node*> pending;
  const bool has_words = tree.has_words();
  for (const Node& form : tree.forms()) {
    const bool needs_caller = form.kind == Kind::macro && !reserved::is_macro(tree.text(form.name));
    if (form.kind == Kind::macro && tree.text(form.name).starts_with(reserved::kFieldPrefix) &&
        tree.text(form.name) != reserved::kSpellingIsLemma && count_parameters(form) != 2) {
      report.warning(form.at,
                     fmt::format("macro {} fills no field, as it must take a word and a value",
                                 quote(tree.text(form.name))));
    }
    // It names every template, so that would leave none unused.
    if (form.kind != Kind::macro || tree.text(form.name) != reserved::kAnalysisTemplate ||
        !has_words) {
      (needs_caller ? definitions[form.name] : pending).push_back(&form);
    }
  }
  while (!pending.empty()) {
    const Node* form = pending.back();
    pending.pop_back();
    for (const Node& node : form->subtree()) {
      const auto called = node.kind == Kind::call ? definitions.find(node.name) : definitions.end();
      if (called != definitions.end()) {
        pending.insert(pending.end(), called->second.begin(), called->second.end());
        definitions.erase(called);
      }
    }
  }
  for (const Node& form : tree.forms()) {
    if (form.kind == Kind::macro && definitions.erase(form.name) > 0) {
      report.warning(form.at, fmt::format("{} {} is never used", words_of(tree.notation()).macro,
                                          quote(tree.text(form.name))));
    }
  }
}

struct Mentions {
  Names types;
  Names features;
};

Mentions find_mentions(const syntax::Tree& tree, const check::Lists& lists) {
  Mentions mentions;
  for (const Node& form : tree.forms()) {
    if (form.kind == Kind::type) {
      continue;
    }
    for (const Node& node : form.subtree()) {
      if (node.kind == Kind::feature || node.kind == Kind::pair) {
        mentions.features.insert(node.name);
      } else if (node.kind == Kind::atom || node.kind == Kind::structure) {
        mentions.types.insert(node.name);
      } else if (node.kind == Kind::list) {
        mentions.features.insert({lists.first, lists.rest});
      }
    }
  }
  return mentions;
}

/// A type with several parents is what lets them unify, so it need not be named.
std::vector<bool> find_used_types(const check::Types& types, const Mentions& mentions) {
  const auto is_used = [&](const check::DeclaredType& type) {
    return type.parents.size() > 1 || mentions.types.contains(type.form->name) ||
           std::ranges::any_of(type.form->subtree(), [&](const Node& node) {
             return node.kind == Kind::feature && mentions.features.contains(node.name);
           });
  };
  std::vector<bool> used(types.all().size());
  std::vector<TypeId> pending;
  for (std::uint32_t type = 0; type < used.size(); ++type) {
    if (is_used(types[TypeId{type}])) {
      pending.push_back(TypeId{type});
    }
  }
  while (!pending.empty()) {
    const TypeId type = pending.back();
    pending.pop_back();
    if (!used[raw(type)]) {
      used[raw(type)] = true;
      pending.insert(pending.end(), types[type].parents.begin(), types[type].parents.end());
    }
  }
  return used;
}

}  // namespace

void warn_of_unused(const syntax::Tree& tree, const check::Declarations& declarations,
                    syntax::Report& report) {
  // A grammar in TDL is built on a library of types, such as the Matrix, and uses only some.
  if (tree.notation() == Notation::tdl) {
    return;
  }
  warn_of_macros(tree, report);
  const Mentions mentions = find_mentions(tree, declarations.lists);
  const std::vector<bool> used = find_used_types(declarations.types, mentions);
  for (std::uint32_t type = 0; type < used.size(); ++type) {
    const Node& form = *declarations.types[TypeId{type}].form;
    if (!used[type]) {
      report.warning(form.at, fmt::format("type {} is never used", quote(tree.text(form.name))));
      continue;
    }
    for (const Node& child : form.children()) {
      if (child.kind == Kind::feature && !mentions.features.contains(child.name)) {
        report.warning(child.at,
                       fmt::format("feature {} is never used", quote(tree.text(child.name))));
      }
    }
  }
}

}  // namespace ffddm::lint
