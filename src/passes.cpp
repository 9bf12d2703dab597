#include "src/passes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/reserved.hpp"
#include "src/analysis/explain/ill_formed.hpp"
#include "src/analysis/lint/lint.hpp"
#include "src/analysis/lint/lookers.hpp"
#include "src/compile/reduce/expand.hpp"
#include "src/compile/reduce/restart.hpp"
#include "src/compile/translate/impossible.hpp"
#include "src/syntax/layout.hpp"

namespace ffddm {
namespace {

using syntax::Kind;

void read_pass(Unit& unit) {
  syntax::GrammarReader reader(unit.source->tree, unit.source->report, unit.options.encoding);
  unit.feed(reader);
  reader.finish();
  unit.notation = unit.source->tree.notation();
  for (const syntax::Source& each : unit.source->report.sources()) {
    unit.files.push_back(each.file.name());
  }
}

// A grammar of macros alone is of use in queries, so having no words is only a warning.
void check_pass(Unit& unit) {
  const syntax::Tree& tree = unit.source->tree;
  syntax::Report& report = unit.source->report;
  unit.declarations.emplace(check::check(tree, report));
  if (!report.has_errors() && tree.nodes().empty()) {
    report.add({.file = unit.name, .message = "the grammar is empty"});
  } else if (!report.has_errors() && !tree.has_words() &&
             tree.find(reserved::kAnalysisField) == kNo<syntax::NameId>) {
    report.add(
        {.severity = Diagnostic::Severity::warning,
         .file = unit.name,
         .message = "the grammar has no words; " + advice_on_adding("dog", tree.notation())});
  }
  report.throw_if_errors();
}

void translate_pass(Unit& unit) {
  GrammarSource& source = *unit.source;
  source.translation = translate::translate(source.tree, *unit.declarations, source.report);
  source.report.throw_if_errors();
}

/// A limit is told with the place of the definition that reached it.
Reduction reduce_source(const GrammarSource& source, const CompileOptions& options) {
  const translate::Translation& translation = source.translation;
  const std::size_t max_bytes = options.limits.max_memory_bytes;
  try {
    return options.reduce ? reduce(translation.program, translation.scaffolding, max_bytes)
                          : drop_impossible(translation.program, max_bytes);
  } catch (const ClauseLimit& limit) {
    const syntax::Node* node = translation.origins[limit.clause()].node;
    if (node == nullptr) {
      throw;
    }
    const bool has_name = node->kind < Kind::start;
    throw LimitError(fmt::format("{}: {} is too large: {}", source.report.place_of(node->at),
                                 has_name ? syntax::quote(source.tree.text(node->name)) : "this",
                                 limit.what()));
  }
}

void reduce_pass(Unit& unit) {
  auto& [tree, report, translation, impossible] = *unit.source;
  impossible = unit.reduction.emplace(reduce_source(*unit.source, unit.options)).impossible;
  EmptyTypes& empty = unit.reduction->empty_types;
  if (tree.notation() == Notation::tdl) {
    explain::report_ill_formed(unit.source, unit.declarations->types,
                               std::exchange(empty.clashing, {}));
  }
  translate::report_empty_types(tree, unit.declarations->types, empty, report);
  report.throw_if_errors();
  translate::warn_of_impossible(tree, unit.declarations->types, translation, impossible, report);
  for (const ClauseId clause : impossible) {
    const syntax::Node* form = translation.origins[clause].node;
    if (form != nullptr && form->kind == Kind::word) {
      unit.dropped_words.push_back(fold_case(tree.text(form->name)));
    }
  }
  std::ranges::sort(unit.dropped_words);
}

void lint_pass(Unit& unit) {
  auto& [tree, report, translation, impossible] = *unit.source;
  lint::lint_forms(tree, *unit.declarations, translation, *unit.reduction, report);
  if (tree.has_words()) {
    lint::lint_phrases(tree, translation, *unit.reduction, make_grammar(unit.reduction->program),
                       report);
  }
}

/// Frees the text and the tree, which the passes after the lint do not need.
void release_source(Unit& unit) {
  unit.declarations.reset();
  if (!unit.options.keep_source || unit.options.expand_disjunctions) {
    unit.source.reset();
  }
}

void start_pass(Unit& unit) {
  if (!unit.options.start.empty()) {
    unit.reduction->program = with_start(unit.reduction->program, unit.options.start, unit.name);
  }
}

void expand_pass(Unit& unit) {
  release_source(unit);
  unit.reduction->program = expand_disjunctions(unit.reduction->program);
}

/// It holds on to the source, which for a large grammar is not worth the memory.
FindCondition condition_finder(const Unit& unit) {
  constexpr std::size_t kMaxNodesHeld = 200'000;
  if (!unit.source ||
      (!unit.options.keep_source && unit.source->tree.nodes().size() > kMaxNodesHeld)) {
    return {};
  }
  const Program& program = unit.reduction->program;
  std::vector<std::string> names;
  for (const Rule& rule : program.rules) {
    names.emplace_back(program.name(rule.name));
  }
  return [source = unit.source, names = std::move(names)](RuleId rule, std::string_view features) {
    const auto name =
        rule == kNo<RuleId> ? std::nullopt : std::optional<std::string_view>(names[raw(rule)]);
    return lint::describe_looker(source->tree, source->report, name, features);
  };
}

void index_pass(Unit& unit) {
  FindCondition find_condition = condition_finder(unit);
  if (find_condition && !unit.options.keep_source) {
    unit.source->translation = {};
  }
  release_source(unit);
  unit.grammar = make_grammar(std::move(unit.reduction->program),
                              {.source = unit.source,
                               .dropped_words = std::move(unit.dropped_words),
                               .notation = unit.notation,
                               .is_expanded = unit.options.expand_disjunctions,
                               .find_condition = std::move(find_condition)});
}

struct Pass {
  std::string_view name;
  void (*run)(Unit&);
  /// Null for a pass that always runs.
  bool CompileOptions::*is_wanted = nullptr;
};

constexpr std::array kPasses = {
    Pass{"read", read_pass},
    Pass{"check", check_pass},
    Pass{"translate", translate_pass},
    Pass{"reduce", reduce_pass},
    Pass{"lint", lint_pass, &CompileOptions::lint},
    Pass{"start", start_pass},
    Pass{"expand", expand_pass, &CompileOptions::expand_disjunctions},
    Pass{"index", index_pass},
};

}  // namespace

std::vector<std::string> pass_names() {
  std::vector<std::string> names;
  std::ranges::transform(kPasses, std::back_inserter(names),
                         [](Pass pass) { return std::string(pass.name); });
  return names;
}

void run_passes(Unit& unit, std::string_view last) {
  while (unit.passes_done < kPasses.size()) {
    const Pass& pass = kPasses[unit.passes_done++];
    if (pass.is_wanted == nullptr || unit.options.*pass.is_wanted) {
      pass.run(unit);
    }
    if (unit.source) {
      unit.warnings = unit.source->report.diagnostics();
    }
    if (pass.name == last) {
      break;
    }
  }
}

Compilation compile_source(const std::string& name, const CompileOptions& options,
                           std::function<void(syntax::GrammarReader&)> feed) {
  Unit unit{name, options, std::move(feed)};
  run_passes(unit);
  return {std::move(*unit.grammar), std::move(unit.warnings), std::move(unit.files)};
}

Dump dump_after(std::string_view pass, const std::vector<std::filesystem::path>& files,
                const CompileOptions& options) {
  Unit unit{files.at(0).string(), options, [&](auto& reader) { reader.read_files(files); }};
  within(options.limits, "compiling", [&] { run_passes(unit, pass); });
  if (unit.reduction) {
    return {write_text(unit.grammar ? program_of(*unit.grammar) : unit.reduction->program),
            unit.warnings};
  }
  const GrammarSource& source = *unit.source;
  source.report.throw_if_errors();
  return {pass == "translate"
              ? write_text(source.translation.program)
              : syntax::lay_out(source.tree, fmt::format("After the pass '{}'.", pass)),
          unit.warnings};
}

}  // namespace ffddm
