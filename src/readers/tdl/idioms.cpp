#include "src/readers/tdl/idioms.hpp"

#include <fmt/format.h>

#include "runtime/base/regex.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/program/settings.hpp"
#include "src/readers/tdl/instance_writer.hpp"

namespace ffddm::tdl {
namespace {

/// What ACE and the LKB take for an idiomatic predicate.
constexpr std::string_view kIdiomaticEnding = "[_-]i(_rel)?$";

void write_as(std::string_view macro, const Definition& instance, const Names& names,
              syntax::Tree& tree) {
  const Location at = instance.at();
  tree.open(syntax::Kind::macro, at, tree.intern(macro));
  tree.leaf(syntax::Kind::variable, at, tree.intern("x"));
  tree.open(syntax::Kind::call, at,
            tree.intern(std::string(reserved::kRootPrefix).append(names.text(instance.name))));
  tree.leaf(syntax::Kind::path, at, tree.intern("x"));
  tree.close();
  tree.close();
}

void check_patterns(const Definition& idiom, const Grammar& grammar, const Names& names,
                    Report& report) {
  for (const Part& part : idiom.parts) {
    for (const Fact& fact : grammar.facts_of(part)) {
      try {
        if (fact.kind == Fact::Kind::string && names.text(fact.name).starts_with('~')) {
          const Regex pattern(names.text(fact.name).substr(1));
        }
      } catch (const BadRegex& fault) {
        report.error(fact.at, fmt::format("bad pattern: {}", fault.what()));
      }
    }
  }
}

void write_transfer_rules(std::string_view macro, Range rules, const Grammar& grammar,
                          const Names& names, syntax::Tree& tree, Report& report) {
  for (const Definition& rule :
       std::span(grammar.instances.all).subspan(rules.first, rules.count)) {
    if (rule.status == Status::instance) {
      check_patterns(rule, grammar, names, report);
      write_as(macro, rule, names, tree);
    }
  }
}

}  // namespace

void read_idioms(Configuration& configuration, Statements& statements, Grammar& grammar,
                 Report& report) {
  if (configuration.words("non-idiom-root").empty()) {
    if (const auto files = configuration.words("idiom-rules"); !files.empty()) {
      report.warning(files.front().at, "no non-idiom-root is set, so no idioms are checked");
    }
    return;
  }
  const auto first = static_cast<std::uint32_t>(grammar.instances.all.size());
  const auto files = configuration.optional_files("idiom-rules", "no idioms are checked");
  for (const auto& [file, at] : files) {
    statements.include(file, at, Status::instance);
  }
  if (files.size() == configuration.words("idiom-rules").size()) {
    grammar.idioms = {first, static_cast<std::uint32_t>(grammar.instances.all.size()) - first};
  }
}

std::vector<Setting> write_idioms(Configuration& configuration, const Grammar& grammar,
                                  Names& names, syntax::Tree& tree, Report& report) {
  if (!grammar.idioms) {
    return {};
  }
  const Configuration::Word name = configuration.word("non-idiom-root", "");
  const Definition* const root = find_root(name, grammar, names, report);
  if (root == nullptr) {
    return {};
  }
  write_as(reserved::kIdiomExempt, *root, names, tree);
  write_transfer_rules(reserved::kIdiomRule, *grammar.idioms, grammar, names, tree, report);
  return {{setting::kIdiomatic, name.at, {{std::string(kIdiomaticEnding), name.at}}}};
}

void read_triggers(Configuration& configuration, Statements& statements, Grammar& grammar) {
  const auto first = static_cast<std::uint32_t>(grammar.instances.all.size());
  for (const auto& [file, at] : configuration.optional_files(
           "generation-trigger-rules", "generation tries every word that has no meaning")) {
    statements.include(file, at, Status::instance);
  }
  grammar.triggers = {first, static_cast<std::uint32_t>(grammar.instances.all.size()) - first};
}

void write_triggers(const Grammar& grammar, const Names& names, syntax::Tree& tree,
                    Report& report) {
  write_transfer_rules(reserved::kTriggerRule, grammar.triggers, grammar, names, tree, report);
}

}  // namespace ffddm::tdl
