#include "tools/cli/ffddmc/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "src/analysis/explain/sites.hpp"

namespace ffddm {
namespace {

/// `file:line: `, or nothing for a compiled grammar.
template <typename Id>
std::string place_of(Id definition, explain::Sites& sites) {
  const Explanation::Source source =
      sites.source(sites.add_speaker({}, sites.predicate(definition)));
  return source.file.empty() ? "" : fmt::format("{}:{}: ", printable(source.file), source.line);
}

std::string describe_rule(const Program& program, const Rule& rule) {
  std::string text =
      fmt::format("unused rule: {} ({} ->", program.name(rule.name), program.name(rule.label));
  for (const Daughter& daughter : program.daughters[rule.daughters]) {
    const std::string_view mark = daughter.is_word != 0 ? "\"" : "";
    text += fmt::format(" {0}{1}{0}", mark, program.name(daughter.name));
  }
  return printable(text) + ")\n";
}

std::string describe_word(const Grammar::Data& grammar, const Word& word,
                          const std::vector<bool>& used, explain::Sites& sites) {
  const Program& program = grammar.program;
  const auto entries = grammar.lexicon.entries[word.entries];
  const auto is_used = [&](EntryId entry) { return used[raw(entry)]; };
  if (std::ranges::all_of(entries, is_used)) {
    return "";
  }
  const std::string spelling = printable(program.name(word.text));
  if (std::ranges::none_of(entries, is_used)) {
    return fmt::format("{}unused word: {}\n", place_of(entries.front(), sites), spelling);
  }
  std::string text;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!is_used(entries[i])) {
      text += fmt::format("{}unused entry: {} ({}, entry {} of {})\n", place_of(entries[i], sites),
                          spelling, printable(program.name(program.entries[entries[i]].label)),
                          i + 1, entries.size());
    }
  }
  return text;
}

}  // namespace

Coverage::Coverage(Grammar grammar)
    : grammar_(std::move(grammar)),
      rules_(program_of(grammar_).rules.size()),
      entries_(program_of(grammar_).entries.size()) {}

void Coverage::add(const Parse& parse) {
  const Forest& forest = data_of(parse).forest;
  const Program program = with_additions(program_of(grammar_), data_of(parse).additions);
  std::vector<std::uint32_t> nodes = find_used_nodes(forest).bottom_up;
  // The top's links name a rule that is not theirs.
  nodes.pop_back();
  for (const std::uint32_t node : nodes) {
    forest.for_each_link(node, [&](const Forest::Link& link) {
      if (link.left.kind() == Piece::Kind::rule) {
        rules_[link.left.number()] = true;
      } else if (link.left.kind() == Piece::Kind::entry) {
        entries_[raw(base_of(program, EntryId{link.left.number()}))] = true;
      }
    });
  }
}

std::string Coverage::describe() const {
  const Grammar::Data& data = data_of(grammar_);
  explain::Sites sites(data);
  std::string text;
  for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) {
    if (!rules_[rule]) {
      text += place_of(RuleId{rule}, sites) +
              describe_rule(data.program, data.program.rules[RuleId{rule}]);
    }
  }
  for (const Word& word : data.lexicon.words) {
    text += describe_word(data, word, entries_, sites);
  }
  for (std::uint32_t entry = data.program.first_pattern(); entry < entries_.size(); ++entry) {
    if (!entries_[entry]) {
      text += fmt::format("{}unused pattern: {}\n", place_of(EntryId{entry}, sites),
                          printable(word_of(data.program, EntryId{entry})));
    }
  }
  return text + fmt::format("coverage: {} of {} rules, {} of {} entries\n",
                            std::count(rules_.begin(), rules_.end(), true), rules_.size(),
                            std::count(entries_.begin(), entries_.end(), true), entries_.size());
}

}  // namespace ffddm
