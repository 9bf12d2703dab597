// An irregular form is tried as the parser would try it, so a misspelt stem shows as well as one
// that the rule's conditions refuse.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "runtime/base/strings.hpp"
#include "runtime/chart/word_forest.hpp"
#include "runtime/program/affix.hpp"
#include "src/analysis/lint/lint.hpp"

namespace ffddm::lint {
namespace {

void warn_of_letter_classes(const syntax::Tree& tree, syntax::Report& report) {
  std::set<std::string, std::less<>> used;
  for (const syntax::Node& option : tree.nodes()) {
    if (option.kind != syntax::Kind::option) {
      continue;
    }
    for (const syntax::Node& affix : option.children()) {
      for (AffixPart& part : read_affix(tree.text(affix.name))) {
        if (part.is_class) {
          used.insert(std::move(part.text));
        }
      }
    }
  }
  for (const syntax::Node& form : tree.forms()) {
    if (form.kind == syntax::Kind::letters && !used.contains(tree.text(form.name))) {
      report.warning(form.at, fmt::format("letter class {} is never used",
                                          syntax::quote(tree.text(form.name))));
    }
  }
}

/// False only if no stem is spelt so by that rule.
bool may_be_made(const std::string& form, std::string_view rule, const std::string& stem,
                 WordFinder& words) {
  const Program& program = words.program();
  const auto has_step = [&](WordId word) {
    const WordGraph* const graph = word == kNo<WordId> ? nullptr : words.own_graph(word);
    return graph != nullptr && std::ranges::any_of(graph->segmentation.steps, [&](auto step) {
             return step.to == 0 && graph->segmentation.spellings[step.from] == stem &&
                    program.name(program.rules[step.rule].name) == rule;
           });
  };
  try {
    WordFinder::Spelling& spelling = words.at(form);
    return has_step(words.listed(spelling)) || has_step(words.matched(spelling)) ||
           has_step(words.guessed(spelling));
  } catch (const LimitError&) {
    return true;
  }
}

}  // namespace

void warn_of_spellings(const syntax::Tree& tree, const Grammar& grammar, syntax::Report& report) {
  warn_of_letter_classes(tree, report);
  const Grammar::Data& data = data_of(grammar);
  // A pattern that waits for an analyser may give any stem.
  if (std::ranges::any_of(data.program.patterns, [&](const Pattern& pattern) {
        return needs_analysis(data.program, pattern);
      })) {
    return;
  }
  WordFinder words(data.program, data.lexicon, make_judge(data));
  for (const syntax::Node& form : tree.forms()) {
    if (form.kind != syntax::Kind::irregular) {
      continue;
    }
    const syntax::Node& inflected = form.first_child();
    const std::string word = normalize_spaces(tree.text(inflected.name));
    const std::string stem = normalize_spaces(tree.text(inflected.next_sibling().name));
    if (!may_be_made(word, tree.text(form.name), stem, words)) {
      report.warning(
          inflected.at,
          fmt::format(
              "the irregular form {} is never made: no word {} meets the conditions of rule {}",
              syntax::quote(word), syntax::quote(stem), syntax::quote(tree.text(form.name))));
    }
  }
}

}  // namespace ffddm::lint
