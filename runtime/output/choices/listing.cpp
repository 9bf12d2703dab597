#include "runtime/output/choices/listing.hpp"

#include <fmt/format.h>

#include <cctype>
#include <map>
#include <set>
#include <tuple>

#include "runtime/base/strings.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/choices/census.hpp"
#include "runtime/forest/choices/repeats.hpp"
#include "runtime/forest/choices/whole_words.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/output/choices/contrast.hpp"

namespace ffddm {
namespace {

void add_constraints(Choice& choice) {
  if (choice.kind == Choice::Kind::span) {
    choice.accept =
        fmt::format("span({}, {}, {})", as_constant(choice.label), choice.position, choice.last);
    choice.reject = "not " + choice.accept;
    return;
  }
  choice.accept = choice.kind == Choice::Kind::entry
                      ? fmt::format("word({0}).form = {1} and word({0}).entry = {2}",
                                    choice.position, as_string(choice.word), choice.entry)
                      : fmt::format("word({0}).governor = {1} and word({0}).relation = {2}",
                                    choice.position, choice.governor, as_constant(choice.relation));
  choice.reject = "not (" + choice.accept + ')';
}

/// The longer of two spans comes first, as in a tree.
auto order_of(const Choice& choice) {
  const bool is_span = choice.kind == Choice::Kind::span;
  return std::tuple(is_span, choice.position, choice.kind, is_span ? ~choice.last : choice.last,
                    std::string_view(choice.word), choice.entry, choice.governor,
                    std::string_view(choice.relation), std::string_view(choice.label));
}

class Lister {
 public:
  Lister(const Parse& parse, const AnnotatedForest& whole)
      : lexicon_(data_of(parse.grammar()).lexicon),
        program_(*whole.annotation.program),
        whole_(whole),
        facts_(*whole.annotation.facts) {
    std::map<std::uint32_t, std::set<std::string_view>> forms;
    for (const std::uint32_t fact : possible_facts(whole)) {
      if (facts_[fact].kind == Fact::Kind::entry) {
        forms[facts_[fact].position].insert(spelling_of(facts_[fact], program_));
      }
    }
    for (const auto& [position, names] : forms) {
      for (const std::string_view name : names) {
        words_[position].append(words_[position].empty() ? "" : "/").append(name);
      }
    }
  }

  std::vector<std::pair<Choice, std::uint32_t>> list(std::vector<OpenFact> open, Budget& budget) {
    const std::vector<bool> of_phrases = stated_by_phrases();
    std::vector<std::pair<Choice, std::uint32_t>> listed;
    std::size_t bytes = 0;
    for (OpenFact& each : open) {
      const Fact::Kind kind = facts_[each.fact].kind;
      if (kind == Fact::Kind::entry || kind == Fact::Kind::arc ||
          (kind == Fact::Kind::span && of_phrases[each.fact])) {
        Choice& choice = listed.emplace_back(choice_of(facts_[each.fact]), each.fact).first;
        choice.count = std::move(each.count);
        add_constraints(choice);
        bytes += 2 * sizeof(Choice) + choice.count.size() + 2 * choice.reject.size();
        budget.hold(Budget::Use::listing, bytes);
      }
    }
    std::ranges::sort(listed, {}, [](const auto& pair) { return order_of(pair.first); });
    return listed;
  }

  /// A rule implies its label's span, so with the same count it is in the same parses. A lexical
  /// rule is a part of an entry.
  [[nodiscard]] std::vector<RuleChoice> list_rules(const std::vector<OpenFact>& open) const {
    const auto is_rule = [&](const OpenFact& each) {
      return facts_[each.fact].kind == Fact::Kind::rule;
    };
    if (std::ranges::none_of(open, is_rule)) {
      return {};
    }
    std::map<SymbolId, SymbolId> labels;
    for (const Rule& rule : program_.rules[Range{0, program_.first_lexical_rule()}]) {
      labels.emplace(rule.name, rule.label);
    }
    std::set<std::tuple<std::uint32_t, std::uint32_t, SymbolId, std::string_view>> spans;
    for (const OpenFact& each : open) {
      if (const Fact& fact = facts_[each.fact]; fact.kind == Fact::Kind::span) {
        spans.emplace(fact.position, fact.other, fact.name, each.count);
      }
    }
    std::vector<RuleChoice> listed;
    for (const OpenFact& each : open) {
      const Fact& fact = facts_[each.fact];
      if (is_rule(each) && labels.contains(fact.name) &&
          !spans.contains({fact.position, fact.other, labels[fact.name], each.count})) {
        listed.push_back({each.fact, labels[fact.name]});
      }
    }
    std::ranges::sort(listed, {}, [&](const RuleChoice& choice) {
      const Fact& fact = facts_[choice.fact];
      return std::tuple(fact.position, ~fact.other, program_.name(fact.name));
    });
    return listed;
  }

  /// Rivals are the entries at one position that have the same label.
  void add_features(Listing& listing, Budget& budget) const {
    std::map<std::pair<std::size_t, std::string_view>, std::vector<std::size_t>> groups;
    for (std::size_t i = 0; i < listing.choices.size(); ++i) {
      if (const Choice& choice = listing.choices[i]; choice.entry != 0) {
        groups[{choice.position, choice.label}].push_back(i);
      }
    }
    std::erase_if(groups, [](const auto& group) { return group.second.size() == 1; });
    if (groups.empty()) {
      return;
    }
    Contrast contrast(program_);
    for (const auto& [key, members] : groups) {
      budget.check();
      std::vector<EntryId> rivals;
      for (const std::size_t i : members) {
        rivals.push_back(facts_[listing.facts[i]].entry);
      }
      std::vector<Contrast::Differences> differences = contrast.among(rivals);
      for (std::size_t i = 0; i < members.size(); ++i) {
        listing.choices[members[i]].features = std::move(differences[i]);
      }
    }
  }

 private:
  [[nodiscard]] std::vector<bool> stated_by_phrases() const {
    std::vector<bool> is_stated(facts_.size());
    for (const std::uint32_t node : find_used_nodes(whole_.forest).bottom_up) {
      for_each_numbered_link(whole_.forest, node, [&](std::uint32_t at, const Forest::Link&) {
        const std::span<const std::uint32_t> stated = whole_.annotation.stated_by(at);
        const bool is_phrase = std::ranges::none_of(
            stated, [&](std::uint32_t fact) { return facts_[fact].kind == Fact::Kind::entry; });
        for (const std::uint32_t fact : stated) {
          is_stated[fact] = is_stated[fact] || is_phrase;
        }
      });
    }
    return is_stated;
  }

  void add_analysis(EntryId entry, Choice& choice) const {
    const AddedEntry* const added = entry == kNo<EntryId> ? nullptr : added_entry(program_, entry);
    if (added != nullptr && !added->rules.empty()) {
      choice.stem = added->stem;
      for (const RuleId rule : added->rules) {
        choice.rules.emplace_back(program_.name(program_.rules[rule].name));
      }
    }
  }

  Choice choice_of(const Fact& fact) {
    Choice choice{.position = fact.position};
    const std::string_view name =
        fact.name == kNo<SymbolId> ? kRootRelation : program_.name(fact.name);
    if (fact.kind == Fact::Kind::arc) {
      choice.kind = Choice::Kind::governor;
      choice.word = words_[fact.position];
      choice.governor = fact.other;
      choice.governor_word = words_[fact.other];
      choice.relation = name;
    } else if (fact.kind == Fact::Kind::span) {
      choice.kind = Choice::Kind::span;
      choice.last = fact.other;
      choice.label = name;
    } else {
      choice.last = fact.other;
      choice.word = spelling_of(fact, program_);
      choice.entry = entry_number(program_, lexicon_, fact.entry);
      choice.label = choice.entry == 0 ? "" : program_.name(label_of(program_, fact.entry));
      add_analysis(fact.entry, choice);
    }
    return choice;
  }

  const Lexicon& lexicon_;
  const Program& program_;
  const AnnotatedForest& whole_;
  const Facts& facts_;
  /// The words that may begin at each position.
  std::map<std::uint32_t, std::string> words_;
};

}  // namespace

// Where a value belongs, the constraints language takes even its keywords as names.
std::string as_constant(std::string_view name) {
  const auto is_plain = [](unsigned char byte) {
    return std::isalnum(byte) != 0 || byte == '_' || byte == '-';
  };
  return !name.empty() && std::ranges::all_of(name, is_plain) ? std::string(name) : as_string(name);
}

Listing list_choices(const Parse& parse, AnnotatedForest whole, Budget& budget) {
  Listing listing{without_repeats(std::move(whole), budget)};
  Lister lister(parse, listing.whole);
  std::vector<OpenFact> open = open_facts(listing.whole, budget);
  listing.rules = lister.list_rules(open);
  std::vector<std::pair<Choice, std::uint32_t>> listed = lister.list(std::move(open), budget);
  listing.ranking = rank(data_of(parse), listing.whole.forest, &listing.whole.annotation, budget);
  const std::optional<std::vector<double>> probabilities =
      data_of(parse).is_weighted() ? fact_probabilities(listing.whole, listing.ranking)
                                   : std::nullopt;
  listing.choices.reserve(listed.size());
  for (auto& [choice, fact] : listed) {
    choice.probability = probabilities ? std::optional((*probabilities)[fact]) : std::nullopt;
    listing.choices.push_back(std::move(choice));
    listing.facts.push_back(fact);
  }
  lister.add_features(listing, budget);
  return listing;
}

std::vector<Choice> choices(const Parse& parse, const Limits& limits) {
  if (parse.status() != Status::parsed || parse.count() == "1") {
    return {};
  }
  Budget budget(limits);
  try {
    return within(limits, "that",
                  [&] { return list_choices(parse, annotate(parse, budget), budget).choices; });
  } catch (const LimitError& error) {
    throw LimitError(std::string("finding the choices: ") + error.what());
  }
}

}  // namespace ffddm
