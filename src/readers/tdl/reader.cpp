#include "src/readers/tdl/reader.hpp"

#include <fmt/format.h>

#include <optional>
#include <set>
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/settings.hpp"
#include "src/readers/tdl/chart_settings.hpp"
#include "src/readers/tdl/generic_writer.hpp"
#include "src/readers/tdl/idioms.hpp"
#include "src/readers/tdl/instance_writer.hpp"
#include "src/readers/tdl/mapping_writer.hpp"
#include "src/readers/tdl/meaning.hpp"
#include "src/readers/tdl/ranking_settings.hpp"
#include "src/readers/tdl/statements.hpp"
#include "src/readers/tdl/token_settings.hpp"
#include "src/readers/tdl/type_writer.hpp"

namespace ffddm::tdl {
namespace {

Lists lists_of(Configuration& configuration, Names& names) {
  const auto type = [&](std::string_view setting, std::string_view otherwise) {
    return names.type(configuration.word(setting, otherwise).text);
  };
  return {type("list-type", "list"), type("cons-type", "cons"),
          type("null-type", "null"), type("diff-list-type", "diff-list"),
          names.feature("FIRST"),    names.feature("REST"),
          names.feature("LIST"),     names.feature("LAST")};
}

/// Parsing needs no trigger rules, so a grammar with a fault in them is read again without.
struct Triggers {
  std::set<std::string> files;
  std::optional<Diagnostic> fault;
};

Grammar read_definitions(Configuration& configuration, const Lists& lists, Names& names,
                         const Open& open, Report& report, Triggers& triggers) {
  Grammar grammar;
  Statements statements(grammar, lists, names, open, report);
  const std::vector<Configuration::File> top = configuration.files("grammar-top");
  if (top.size() != 1) {
    report.error(top.empty() ? configuration.start() : top[1].at,
                 "the configuration must name one file that includes the rest, as in grammar-top "
                 ":= \"../english.tdl\".");
    return grammar;
  }
  statements.include(top.front().path, top.front().at, Status::type);
  for (const auto& [file, at] : configuration.type_files()) {
    statements.include(file, at, Status::type);
  }
  for (const auto& [file, at] :
       configuration.optional_files("parse-node-labels", "it gives no node a label")) {
    statements.include(file, at, Status::instance);
  }
  read_idioms(configuration, statements, grammar, report);
  if (!triggers.fault) {
    std::size_t source = report.sources().size();
    read_triggers(configuration, statements, grammar);
    for (; source < report.sources().size(); ++source) {
      triggers.files.insert(report.sources()[source].file.name());
    }
  }
  for (const auto& [at, status] : statements.unused()) {
    report.warning(
        at, fmt::format("the instances of the status {} are ignored", syntax::quote(status)));
  }
  return grammar;
}

/// What ACE does with any grammar, and the most affixes that it allows.
std::vector<Setting> usual_settings(Configuration& configuration) {
  const Location at = configuration.start();
  std::vector<Setting> settings{{setting::kLowerCase, at}, {setting::kNeedsRule, at}};
  if (const auto most = configuration.words("ortho-max-rules"); !most.empty()) {
    settings.push_back({setting::kMostAffixes, most.front().at, {most.begin(), most.end()}});
  }
  return settings;
}

/// Stops after the first step that finds errors, since the next would only repeat them.
void read_configured(const Source& source, syntax::Tree& tree, Report& report, const Open& open,
                     Triggers& triggers) {
  Names names(tree);
  Configuration configuration(source, open, report);
  if (report.has_errors()) {
    return;
  }
  const Lists lists = lists_of(configuration, names);
  const Grammar grammar = read_definitions(configuration, lists, names, open, report, triggers);
  if (report.has_errors()) {
    return;
  }
  std::optional<Types> types =
      Types::of(grammar, names.type(configuration.word("top-type", "*top*").text), names, report);
  if (!types) {
    return;
  }
  Meaning meaning = find_meaning(configuration, *types, names, open, report);
  write_settings(usual_settings(configuration), tree);
  write_settings(read_chart_settings(configuration, grammar, *types, names, report), tree);
  write_settings(read_repp(configuration, open, report), tree);
  const TokenSettings tokens = read_token_settings(configuration, *types, lists, names, report);
  if (report.has_errors()) {
    return;
  }
  const bool maps_tokens = !tokens.settings.empty();
  write_settings(tokens.settings, tree);
  meaning.types.insert(meaning.types.end(), tokens.types.begin(), tokens.types.end());
  write_settings(meaning.settings, tree);
  write_settings(read_ranking_settings(configuration, grammar, names), tree);
  ValueWriter values(*types, std::move(meaning.features), tree);
  write_types(grammar, *types, meaning.types, names, values, tree, report);
  if (report.has_errors()) {
    return;
  }
  write_instances(grammar, *types, lists, configuration, names, values, tree, report);
  write_generic_entries(grammar, *types, configuration, maps_tokens, names, values, tree, report);
  write_mapping_rules(grammar, *types, lists, configuration, maps_tokens, names, values, tree,
                      report);
  if (report.has_errors()) {
    return;
  }
  write_settings(write_idioms(configuration, grammar, names, tree, report), tree);
  write_triggers(grammar, names, tree, report);
  write_irregular_forms(grammar, configuration, open, tree, report);
  configuration.warn_of_ignored();
}

void read_with_sound_triggers(const Source& source, syntax::Tree& tree, Report& report,
                              const Open& open) {
  const std::size_t nodes = tree.nodes().size();
  const std::size_t messages = report.message_count();
  const bool was_sound = !report.has_errors();
  Triggers triggers;
  read_configured(source, tree, report, open, triggers);
  if (!was_sound || !report.has_errors()) {
    return;
  }
  for (Diagnostic& each : report.diagnostics()) {
    if (each.severity == Diagnostic::Severity::error && triggers.files.contains(each.file)) {
      tree.keep_first(nodes);
      report.keep_first(messages);
      each.severity = Diagnostic::Severity::warning;
      each.message += "; the trigger rules are left out";
      report.add(*(triggers.fault = std::move(each)));
      read_configured(source, tree, report, open, triggers);
      return;
    }
  }
}

}  // namespace

void read(const Source& source, syntax::Tree& tree, Report& report, const Open& open) {
  if (Configuration::is_one(source)) {
    read_with_sound_triggers(source, tree, report, open);
  } else {
    report.add({.file = source.file.name(),
                .line = 1,
                .column = 1,
                .message = "this is not ACE's configuration; a DELPH-IN grammar is loaded by the "
                           "file that sets grammar-top, which is usually ace/config.tdl"});
  }
  if (report.has_errors()) {
    tree.excuse_all();
  }
}

std::string declared_encoding(std::string_view bytes) {
  constexpr std::string_view kMark = "coding:";
  const std::string line = fold_case(replace_invalid_utf8(bytes.substr(0, bytes.find('\n'))));
  const std::size_t mark = line.find(kMark);
  if (!line.starts_with(';') || mark == std::string::npos ||
      first_invalid_utf8(bytes) == std::string_view::npos) {
    return {};
  }
  const std::string_view rest = trim(std::string_view(line).substr(mark + kMark.size()));
  const std::string name(rest.substr(0, rest.find_first_of(" \t;")));
  return name == "utf-8" ? "" : name;
}

}  // namespace ffddm::tdl
