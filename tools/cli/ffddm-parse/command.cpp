#include "tools/cli/ffddm-parse/command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/choices/constraint.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/mrs/simple_mrs.hpp"
#include "src/passes.hpp"
#include "src/readers/examples.hpp"
#include "tools/cli/dialogue/dialogue.hpp"
#include "tools/cli/ffddm-parse/built_in.hpp"
#include "tools/cli/ffddm-parse/jobs.hpp"
#include "tools/cli/ffddm-parse/page.hpp"
#include "tools/cli/ffddm-parse/prompt.hpp"
#include "tools/cli/ffddm-parse/sentences.hpp"
#include "tools/cli/ffddm-parse/statistics.hpp"
#include "tools/cli/program/grammar_files.hpp"
#include "tools/cli/program/interruption.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {
namespace {

/// None for the built-in grammar.
std::vector<std::string> choose_grammar(const ParseCommand& command, const Console& console) {
  if (command.grammars.size() == 1 && command.grammars.front() == kBuiltInName &&
      syntax::names_example(kBuiltInName)) {
    return {};
  }
  if (!command.grammars.empty()) {
    return command.grammars;
  }
  if (const char* file = std::getenv("FFDDM_GRAMMAR"); file != nullptr && *file != '\0') {
    console.remark(std::string("using the grammar in $FFDDM_GRAMMAR, ") + file);
    return {file};
  }
  console.remark("using the built-in English grammar; choose another with -g FILE");
  return {};
}

Grammar load_built_in(const ParseCommand& command) {
  const CompileOptions options = {.keep_source = true, .start = command.start};
  if (wants_explanations(command)) {
    const SourceText source = syntax::find_example(kBuiltInName);
    return compile_source(std::string(source.name), options,
                          [&](syntax::GrammarReader& reader) { reader.read_example(source); })
        .grammar;
  }
  return compile_text(built_in_grammar(), options, "<built-in English grammar>").grammar;
}

/// Calls `parse`, and writes what the format has before and after all the sentences.
template <typename ParseAll>
Tally in_document(const ParseCommand& command, Console& console, ParseAll parse) {
  const bool page = command.format == Format::html;
  console.write(page ? page_opening() : "");
  interruption::set_closing(page ? page_closing() : "");
  Tally tally = parse();
  const interruption::Hold hold;
  interruption::set_closing("");
  console.write(page ? page_closing() : "");
  return tally;
}

/// `ffddm-parse he walks` is two sentences of one word each.
bool looks_unquoted(const std::vector<std::string>& arguments) {
  return arguments.size() > 1 && std::ranges::all_of(arguments, [](const std::string& argument) {
           return is_ascii(argument) && argument.find(' ') == std::string::npos;
         });
}

void check_heads(const ParseCommand& command, const Program& program, const Console& console) {
  if (!has_heads(program)) {
    if (command.format == Format::conllu) {
      throw file_error(command.grammars.empty() ? "$FFDDM_GRAMMAR" : command.grammars.front(),
                       "--format conllu needs dependencies, but no rule has a :head");
    }
  } else if (const std::vector<RuleId> rules = headless_rules(program); !rules.empty()) {
    console.remark(fmt::format(
        "rule '{}'{} no :head; the first daughter is taken for it",
        program.name(program.rules[rules.front()].name),
        rules.size() == 1 ? " has" : fmt::format(" and {} more have", rules.size() - 1)));
  }
}

}  // namespace

Constraints prepare(ParseCommand& command, const Grammar& grammar, const Console& console) {
  if (!command.model.empty()) {
    command.parser.model = load_model(command.model, grammar, console);
  } else if ((command.format != Format::count || command.dialogue) && !command.complete) {
    command.parser.model = own_model(grammar, console);
  }
  if (command.format == Format::mrs && !has_mrs(Settings(program_of(grammar)))) {
    throw file_error(command.grammars.empty() ? "the grammar" : command.grammars.front(),
                     "--format mrs needs to know where the meanings lie: a DELPH-IN grammar says "
                     "so with semantics-path, and FF-DDM with (defsetting mrs.rels ...)");
  }
  if (command.format == Format::ana && command.input_format != InputFormat::ana) {
    throw file_error("--format ana",
                     "this writes an analysis file back, so the input must be one; "
                     "name it with --input, or add --input-format ana");
  }
  if (command.format == Format::conllu || command.choices || command.dialogue ||
      !command.constraints.empty()) {
    check_heads(command, program_of(grammar), console);
  }
  if (command.constraints.empty()) {
    return {};
  }
  Constraints constraints = read_constraints(
      {command.constraints.begin(), command.constraints.end()}, grammar, command.encoding);
  console.tell(data_of(constraints).warnings);
  return constraints;
}

CompileOptions compile_options(const ParseCommand& command) {
  return {.encoding = command.encoding,
          .keep_source = wants_explanations(command),
          .limits = compiling_limits(command.parser.limits),
          .start = command.start};
}

Exit run(ParseCommand command, Console& console) {
  Sentences sentences(command);
  const std::vector<std::string> files = choose_grammar(command, console);
  if (wants_prompt(command)) {
    const auto built_in = [&] { return load_built_in(command); };
    in_document(command, console, [&] { return run_prompt(command, files, built_in, console); });
    return Exit::done;
  }
  const Grammar grammar = files.empty() ? load_built_in(command)
                                        : load_grammar(files, compile_options(command), console);
  const Constraints constraints = prepare(command, grammar, console);
  if (command.dialogue) {
    LineReader input(command.input, "UTF-8");
    hold_dialogue(grammar, command.parser, constraints, input, command.every_line,
                  [&](std::string_view reply) {
                    console.write(reply);
                    return !console.closed();
                  });
    return Exit::done;
  }
  if (sentences.typed()) {
    console.remark(command.input_format ? "type the analysed sentences; Ctrl-D ends"
                                        : "type one sentence a line; Ctrl-D ends");
  }
  const double load_seconds = process_cpu_seconds();
  const Tally tally = in_document(command, console, [&] {
    return parse_all(command, grammar, constraints, sentences, console);
  });
  if (tally.parsed == 0 && !command.input_format && command.format == Format::text &&
      looks_unquoted(command.sentences)) {
    console.remark("each argument is a sentence; put quotes around one of several words");
  } else if (tally.unparsed > 0 && !wants_explanations(command) && !sentences.typed() &&
             !console.closed()) {
    console.remark(kExplainHint);
  }
  if (!tally.unknown_word.empty() && !sentences.typed() && !console.closed()) {
    console.remark(how_to_add(tally.unknown_word, grammar));
  }
  if (command.statistics && !console.closed()) {
    Console::tell(total_statistics(tally, load_seconds, process_cpu_seconds() - load_seconds));
  }
  return tally.exit_status();
}

}  // namespace ffddm
