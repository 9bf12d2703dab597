// `ffddmc paradigm`: a line for each form, with its rules and the features that tell it apart.
//
//   city     city + singular   num = sing
//   cities   city + plural     num = plural
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "runtime/base/unicode.hpp"
#include "tools/cli/ffddmc/commands.hpp"
#include "tools/cli/ffddmc/sources.hpp"
#include "tools/cli/program/grammar_files.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {
namespace {

using ParadigmRow = std::array<std::string, 3>;

ParadigmRow row_of(const Paradigm::Form& form) {
  ParadigmRow row{form.word, form.stem};
  for (const std::string& rule : form.rules) {
    row[1] += " + " + rule;
  }
  for (const auto& [path, value] : form.features) {
    row[2] += fmt::format("{}{} = {}", row[2].empty() ? "" : ", ", path, value);
  }
  std::ranges::transform(row, row.begin(), printable);
  return row;
}

/// In columns for a reader, and with tabs for a program.
std::string table_of(const Paradigm& paradigm, bool is_aligned) {
  constexpr std::size_t kGap = 3;
  std::vector<ParadigmRow> rows;
  std::array<std::size_t, 2> widths{};
  for (const Paradigm::Form& form : paradigm.forms) {
    const ParadigmRow& row = rows.emplace_back(row_of(form));
    widths = {std::max(widths[0], display_width(row[0])),
              std::max(widths[1], display_width(row[1]))};
  }
  std::string text;
  for (const ParadigmRow& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i) {
      text += row[i];
      text += is_aligned ? std::string(widths[i] + kGap - display_width(row[i]), ' ') : "\t";
    }
    text += row.back() + '\n';
  }
  return text;
}

}  // namespace

Exit run(const ParadigmCommand& command, Console& console) {
  const auto [files, words] = split_arguments(command.grammar, command.words);
  CompileOptions compiling = command.options;
  compiling.limits = compiling_limits(command.limits);
  const Grammar grammar = load_grammar(files, compiling, console);
  Exit status = Exit::done;
  for (const std::string& word : words) {
    const Paradigm paradigm = paradigm_of(grammar, word, command.max_forms, command.limits);
    console.write(table_of(paradigm, console.results_on_terminal()));
    const Parse parse = Parser(grammar).parse(word);
    for (const UnknownWord& guessed : parse.guessed_words()) {
      console.remark(describe_guess(guessed));
    }
    if (paradigm.forms.empty()) {
      console.remark(describe(parse.unknown_words().empty() ? UnknownWord{word}
                                                            : parse.unknown_words().front()));
      status = Exit::mismatch;
    } else if (paradigm.has_more) {
      console.remark(fmt::format("\"{}\" has more than these {} forms; use --max-forms N",
                                 printable(word), command.max_forms));
    }
  }
  return status;
}

}  // namespace ffddm
