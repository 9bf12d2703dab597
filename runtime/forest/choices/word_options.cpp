#include "runtime/forest/choices/word_options.hpp"

#include "runtime/forest/choices/entry_values.hpp"
#include "runtime/forest/choices/whole_words.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/forest/parse_data.hpp"

namespace ffddm {

WordOptions::WordOptions(const AnnotatedForest& whole, const Parse::Data& parse, Circuit& circuit,
                         Budget& budget)
    : facts_(*whole.annotation.facts),
      program_(*whole.annotation.program),
      lexicon_(data_of(parse.grammar).lexicon),
      circuit_(circuit),
      budget_(budget),
      words_(parse.tokens.size() + 1) {
  for (const std::uint32_t fact : possible_facts(whole)) {
    Position& word = words_[facts_[fact].position];
    const Fact::Kind kind = facts_[fact].kind;
    (kind == Fact::Kind::entry ? word.entries
     : kind == Fact::Kind::arc ? word.arcs
                               : word.spans)
        .push_back(fact);
  }
  find_beginnings();
}

void WordOptions::find_beginnings() {
  std::vector<Gates> covering(words_.size());
  for (std::uint32_t position = 1; position < words_.size(); ++position) {
    Position& word = words_[position];
    Gates beginning;
    for (const std::uint32_t entry : word.entries) {
      beginning.push_back(Circuit::fact(entry));
      for (std::uint32_t next = position + 1; next <= facts_[entry].other; ++next) {
        covering[next].push_back(Circuit::fact(entry));
      }
    }
    word.begins = covering[position].empty() ? kTrue : circuit_.any_of(beginning);
    word.is_inside = beginning.empty() ? kTrue : circuit_.any_of(covering[position]);
  }
}

Options WordOptions::word_at(std::uint32_t position) const {
  if (position > tokens()) {
    return {{Option::kMissing, kTrue}};
  }
  Options options{{position, begins(position)}, {Option::kMissing, is_inside(position)}};
  std::erase_if(options, [](const Option& option) { return option.when == kFalse; });
  return options;
}

template <typename ValueOf>
Options WordOptions::follow(const Options& words, std::vector<std::uint32_t> Position::*facts,
                            ValueOf value_of) {
  std::map<std::int64_t, Gates> ways;
  for (const Option& word : words) {
    if (word.value <= 0) {
      ways[Option::kMissing].push_back(word.when);
      continue;
    }
    std::map<std::int64_t, Gates> own;
    for (const std::uint32_t fact : words_[word.value].*facts) {
      own[value_of(facts_[fact])].push_back(Circuit::fact(fact));
      budget_.spend(1);
    }
    for (const auto& [value, stated] : own) {
      ways[value].push_back(
          own.size() == 1 ? word.when : circuit_.all_of({word.when, circuit_.any_of(stated)}));
    }
  }
  Options options;
  for (const auto& [value, conditions] : ways) {
    options.push_back({value, ways.size() == 1 ? kTrue : circuit_.any_of(conditions)});
  }
  return options;
}

std::int64_t WordOptions::value_of(Operand::Kind kind, const Fact& entry) const {
  switch (kind) {
    case Operand::Kind::last:
      return entry.other;
    case Operand::Kind::entry:
      return entry_number(program_, lexicon_, entry.entry);
    case Operand::Kind::form: {
      const WordId word = find_word(program_, lexicon_, spelling_of(entry, program_));
      return word == kNo<WordId> ? text_key(spelling_of(entry, program_))
                                 : raw(lexicon_.words[word].text);
    }
    default:
      if (entry.entry == kNo<EntryId>) {
        return Option::kMissing;
      }
      return kind == Operand::Kind::label ? raw(label_of(program_, entry.entry)) : raw(entry.entry);
  }
}

const Options& WordOptions::of(const Operand& operand, std::uint32_t bound) {
  const auto [known, is_new] = known_.try_emplace({&operand, bound});
  Options& options = known->second;
  if (!is_new) {
    return options;
  }
  if (operand.kind == Operand::Kind::constant) {
    return options = {{operand.values.empty() ? Option::kMissing : operand.values.front(), kTrue}};
  }
  options = operand.variable ? Options{{bound, kTrue}} : word_at(operand.position);
  for (std::uint32_t i = 0; i < operand.governors; ++i) {
    options = follow(options, &Position::arcs, [](const Fact& arc) { return arc.other; });
  }
  if (operand.kind == Operand::Kind::relation) {
    // A rule may be named as the root's relation is.
    options = follow(options, &Position::arcs, [&](const Fact& arc) {
      const bool is_root = arc.name == kNo<SymbolId> || program_.name(arc.name) == kRootRelation;
      return raw(is_root ? kNo<SymbolId> : arc.name);
    });
  } else if (operand.kind != Operand::Kind::position) {
    options = follow(options, &Position::entries,
                     [&](const Fact& entry) { return value_of(operand.kind, entry); });
  }
  for (Option& option : options) {
    option.value += option.value == Option::kMissing ? 0 : operand.offset;
  }
  return options;
}

Gate WordOptions::span(Fact::Kind kind, std::int64_t first, std::int64_t last,
                       const Operand* names) {
  Gates stated;
  if (first >= 1 && first <= tokens()) {
    budget_.spend(words_[first].spans.size());
    for (const std::uint32_t fact : words_[first].spans) {
      if (facts_[fact].kind == kind && facts_[fact].other == last &&
          (names == nullptr || std::ranges::binary_search(names->values, raw(facts_[fact].name)))) {
        stated.push_back(Circuit::fact(fact));
      }
    }
  }
  return circuit_.any_of(stated);
}

}  // namespace ffddm
