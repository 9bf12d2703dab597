#include "tools/cli/editing/hover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

#include "ffddm/render.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/features/describe.hpp"
#include "runtime/solver/rule_terms.hpp"
#include "src/compile/source.hpp"
#include "src/compile/translate/kept_forms.hpp"
#include "tools/cli/editing/inference.hpp"

namespace ffddm::editing {
namespace {

constexpr std::size_t kMostFormsShown = 40;
constexpr std::size_t kMostLinesOfForm = 60;
constexpr std::size_t kMostLinesOfEntry = 600;
constexpr std::size_t kMostNamesShown = 12;
constexpr double kSecondsForEntry = 2;

std::string fenced(std::string_view language, std::string_view text, std::size_t most_lines) {
  std::vector<std::string_view> lines = split_at('\n', text);
  std::string block = fmt::format("```{}\n", language);
  for (std::size_t i = 0; i < std::min(lines.size(), most_lines); ++i) {
    block.append(lines[i]).append(lines[i].empty() && i + 1 == lines.size() ? "" : "\n");
  }
  return block + (lines.size() > most_lines ? "...\n```\n\n" : "```\n\n");
}

/// With the lines of comment just above it.
std::string source_of(const Form& form) {
  const Document& document = *form.member->document;
  Span span = form.span();
  for (std::size_t line = document.position_of(span.begin).line;
       line > 0 && document.line(line).begin == span.begin &&
       document.text(document.line(line - 1)).starts_with(';');) {
    span.begin = document.line(--line).begin;
  }
  return fenced(document.language() == Language::tdl ? "tdl" : "ffddm", document.text(span),
                kMostLinesOfForm);
}

std::string sources_of(const std::vector<Form>& forms) {
  std::string text;
  for (std::size_t i = 0; i < std::min(forms.size(), kMostFormsShown); ++i) {
    text += source_of(forms[i]);
  }
  return forms.size() > kMostFormsShown
             ? text + fmt::format("And {} more.\n\n", forms.size() - kMostFormsShown)
             : text;
}

std::vector<Form> forms_of(const std::vector<Occurrence>& occurrences) {
  std::vector<Form> forms;
  forms.reserve(occurrences.size());
  for (const Occurrence& each : occurrences) {
    forms.push_back(each.form);
  }
  return forms;
}

std::string type_names(const Catalog& catalog, const std::vector<TypeId>& types,
                       std::string_view conjunction) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(types.size(), kMostNamesShown); ++i) {
    const std::string_view name = catalog.name(types[i]);
    names.push_back(name.empty() ? "a list" : fmt::format("`{}`", name));
  }
  if (types.size() > kMostNamesShown) {
    names.push_back(fmt::format("{} more", types.size() - kMostNamesShown));
  }
  return join(names, conjunction);
}

std::string describe_type(Catalog& catalog, const Symbol& symbol) {
  const TypeId type = catalog.type(symbol.name);
  if (type == kNo<TypeId>) {
    return {};
  }
  std::vector<TypeId> above = catalog.ancestors(type);
  std::string text = sources_of(forms_of(catalog.definitions(symbol)));
  if (above.size() > 1) {
    text +=
        fmt::format("Below {}.\n\n", type_names(catalog, {above.begin() + 1, above.end()}, "and"));
  }
  const check::DeclaredType& declared = catalog.types()[type];
  if (!declared.children.empty()) {
    text += fmt::format("Above {}.\n\n", type_names(catalog, declared.children, "and"));
  }
  Inference inference(catalog);
  text += declared.features.empty() ? "" : "**Features**\n\n";
  for (const NameId feature : declared.features) {
    text += fmt::format("- `{}`", catalog.text(feature));
    if (const Possible value = inference.value_of(type, catalog.text(feature));
        value && !value->empty()) {
      text += ": " + type_names(catalog, catalog.most_general(*value), "or");
    }
    TypeSet owners = catalog.most_general(catalog.types().holders(feature));
    std::erase_if(
        owners, [&](TypeId each) { return each == type || std::ranges::count(above, each) == 0; });
    text += owners.empty() ? "\n" : fmt::format(", from {}\n", type_names(catalog, owners, "and"));
  }
  // A definition in TDL has been shown, and is no constraint if it names only parents.
  std::vector<Form> constraints;
  for (const TypeId each : std::span(above).subspan(catalog.is_tdl() ? 1 : 0)) {
    std::ranges::copy_if(
        catalog.constraints(each), std::back_inserter(constraints),
        [](const Form& form) { return form.node->size > form.node->children().count() + 1; });
  }
  return constraints.empty() ? text : text + "\n**Constraints**\n\n" + sources_of(constraints);
}

/// kNo if no entry was compiled from this very text.
EntryId find_entry(const GrammarSource& source, const Occurrence& entry) {
  const Document& document = *entry.form.member->document;
  const std::string_view written =
      document.text({entry.mention->span.begin, entry.form.span().end});
  const auto forms = translate::kept_forms(source.translation.program.entries, source.translation,
                                           source.impossible);
  const auto found = std::ranges::find_if(forms, [&](const Node* form) {
    const std::string_view text = source.report.text_at(form->at);
    return text.starts_with(written);
  });
  return found == forms.end() ? kNo<EntryId> : static_cast<EntryId>(found - forms.begin());
}

std::string solve(const Program& program, EntryId entry) {
  const TypeSystem types(program);
  Solver solver(program, Preserve::readings);
  solver.begin_task(Watch::check);
  Addresses goals;
  const Address term = add_entry(solver, types, entry, goals);
  const BlockCells value = solver.project({&term, 1}, goals, Effort::finite).copy();
  solver.heap().clear();
  if (value.empty()) {
    return "This entry can never hold.";
  }
  const Features features = ffddm::describe(Block(value), solver, types);
  return fenced("text",
                to_text(features, program.name(program.entries[entry].label), {.width = 80}),
                kMostLinesOfEntry);
}

std::string describe_entry(const Occurrence& occurrence, const Compiled& compiled) {
  const GrammarSource* const source =
      compiled.grammar ? data_of(*compiled.grammar).source.get() : nullptr;
  const EntryId entry = source != nullptr ? find_entry(*source, occurrence) : kNo<EntryId>;
  if (entry == kNo<EntryId>) {
    return compiled.is_outdated ? "This entry will be solved once the grammar has compiled."
                                : "This entry is not in the compiled grammar.";
  }
  try {
    const Limits limits{.timeout_seconds = kSecondsForEntry};
    return within(limits, "solving it",
                  [&] { return solve(program_of(*compiled.grammar), entry); }) +
           (compiled.is_outdated ? "This is from the last time that the grammar compiled." : "");
  } catch (const LimitError& limit) {
    return fmt::format("This entry cannot be shown: {}.", limit.what());
  }
}

}  // namespace

bool is_entry(const Occurrence& occurrence) {
  const Mention& mention = *occurrence.mention;
  return mention.defines && (mention.role == Role::word || mention.role == Role::entry);
}

std::string describe(Catalog& catalog, const Occurrence& occurrence, const Compiled& compiled) {
  const Symbol symbol = catalog.symbol_of(occurrence);
  std::string body;
  std::string count;
  if (is_entry(occurrence)) {
    body = describe_entry(occurrence, compiled);
  } else if (symbol.role == Role::type) {
    body = describe_type(catalog, symbol);
  } else if (symbol.role == Role::feature && !catalog.holders(symbol.name).empty()) {
    const TypeSet owners = catalog.most_general(catalog.holders(symbol.name));
    body = fmt::format("Of {}.\n\n", type_names(catalog, owners, "or")) +
           sources_of(forms_of(catalog.definitions(symbol)));
  } else if (symbol.form == nullptr) {
    const std::vector<Form> forms = forms_of(catalog.definitions(symbol));
    if (symbol.role == Role::macro && forms.size() > 1) {
      count = fmt::format(", with {} alternatives", forms.size());
    }
    body = sources_of(forms);
  }
  return body.empty() ? body
                      : fmt::format("{} `{}`{}\n\n{}", word_for(symbol.role), symbol.name, count,
                                    trim(body));
}

}  // namespace ffddm::editing
