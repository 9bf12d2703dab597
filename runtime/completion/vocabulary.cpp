#include "runtime/completion/vocabulary.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "runtime/program/settings.hpp"
#include "runtime/words/word_finder.hpp"

namespace ffddm {
namespace {

// docs/completion.md states these. A form is a spelling with a category that rules have made.
constexpr std::size_t kMaxForms = 100'000;
constexpr std::size_t kMaxFormsTowards = 10'000;
constexpr std::uint32_t kMaxRulesInForm = 30;
/// The categories that are followed without a spelling, from a pattern or from the limit.
constexpr std::size_t kMaxUnspeltCategories = 1000;

}  // namespace

std::span<const std::uint32_t> WordList::beginning_with(std::string_view key) const {
  const auto first = std::partition_point(by_key.begin(), by_key.end(),
                                          [&](std::uint32_t word) { return keys[word] < key; });
  return {first, std::partition_point(first, by_key.end(), [&](std::uint32_t word) {
            return keys[word].starts_with(key);
          })};
}

class Vocabulary::Lister {
 public:
  using Filter = std::function<bool(std::string_view)>;

  explicit Lister(Vocabulary& vocabulary)
      : vocabulary_(vocabulary),
        most_affixes_(Settings(vocabulary.program_).number(setting::kMostAffixes)) {}

  void add_word(TermId category, std::string_view text) { note(category, number_of(text)); }

  void add_pattern(EntryId pattern, TermId category) {
    for_each_descendant({category}, [&](WordList::Class& own) { own.patterns.push_back(pattern); });
  }

  /// Of the stems and their forms, it takes those whose spelling `is_kept`.
  void add_forms(std::size_t most, const Filter& is_kept) {
    for (const auto [category, text] : vocabulary_.stems_) {
      if (is_kept(text)) {
        add({category, number_of(text), 0, 0});
      }
    }
    most += forms_.size();
    std::size_t done = 0;
    for (; done < forms_.size() && forms_.size() < most && forms_[done].rules < kMaxRulesInForm;
         ++done) {
      apply_rules(forms_[done], is_kept);
      if (done % kFormsBetweenChecks == 0) {
        vocabulary_.checkpoint_();
      }
    }
    std::vector<TermId> beyond;
    for (const Form& form : std::span(forms_).subspan(done)) {
      for (const Step& step : vocabulary_.steps_from(form.category)) {
        beyond.push_back(step.result);
      }
    }
    list_.is_cut = !beyond.empty();
    for_each_descendant(std::move(beyond), [](WordList::Class& own) { own.is_cut = true; });
  }

  WordList finish() && {
    std::vector<std::uint32_t> order(texts_.size());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::sort(order, {},
                      [&](std::uint32_t text) { return std::string_view(texts_[text]); });
    std::vector<std::uint32_t> places(order.size());
    for (const std::uint32_t text : order) {
      places[text] = static_cast<std::uint32_t>(list_.words.size());
      list_.by_key.push_back(places[text]);
      const std::string& word = list_.words.emplace_back(std::move(texts_[text]));
      list_.keys.push_back(folded_key(word));
      list_.most_spaces = std::max<std::size_t>(list_.most_spaces, std::ranges::count(word, ' '));
      list_.bytes += 2 * (sizeof word + word.size());
    }
    std::ranges::stable_sort(
        list_.by_key, {}, [&](std::uint32_t word) { return std::string_view(list_.keys[word]); });
    for (WordList::Class& own : list_.classes) {
      std::ranges::for_each(own.words, [&](std::uint32_t& word) { word = places[word]; });
      list_.bytes += sizeof own + footprint(own.words);
    }
    return std::move(list_);
  }

 private:
  static constexpr std::size_t kFormsBetweenChecks = 256;

  struct Form {
    TermId category;
    std::uint32_t text;
    std::uint32_t rules;
    /// Counted only if they are bounded.
    std::uint32_t affixes;
  };

  std::uint32_t number_of(std::string_view text) {
    if (const auto known = numbers_.find(text); known != numbers_.end()) {
      return known->second;
    }
    const auto number = static_cast<std::uint32_t>(texts_.size());
    return numbers_[texts_.emplace_back(text)] = number;
  }

  WordList::Class& class_of(TermId category) {
    const auto [known, is_new] = list_.class_numbers.try_emplace(category, list_.classes.size());
    return is_new ? list_.classes.emplace_back(WordList::Class{category})
                  : list_.classes[known->second];
  }

  void note(TermId category, std::uint32_t text) { class_of(category).words.push_back(text); }

  void add(const Form& form) {
    const auto [known, is_new] =
        fewest_affixes_.try_emplace(pair_key(raw(form.category), form.text), form.affixes);
    if (is_new) {
      note(form.category, form.text);
    }
    if (is_new || form.affixes < known->second) {
      known.value() = form.affixes;
      forms_.push_back(form);
    }
  }

  void apply_rules(Form form, const Filter& is_kept) {
    const std::uint32_t affixes = most_affixes_ == UINT32_MAX ? 0 : form.affixes + 1;
    for (const auto [rule, result, is_plain] : vocabulary_.steps_from(form.category)) {
      if (is_plain) {
        add({result, form.text, form.rules + 1, form.affixes});
      } else if (affixes <= most_affixes_) {
        for (const std::string& text : vocabulary_.speller_.spell(rule, texts_[form.text])) {
          if (is_kept(text)) {
            add({result, number_of(text), form.rules + 1, affixes});
          }
        }
      }
    }
  }

  /// Visits the classes of these categories, and of all that lexical rules make of them.
  template <typename Visit>
  void for_each_descendant(std::vector<TermId> agenda, Visit visit) {
    const std::size_t most = list_.classes.size() + kMaxUnspeltCategories;
    tsl::robin_set<TermId> seen{kNo<TermId>};
    for (std::size_t done = 0; done < agenda.size(); ++done) {
      if (!seen.insert(agenda[done]).second) {
        continue;
      }
      if (list_.classes.size() >= most) {
        list_.lacks_classes = true;
        return;
      }
      visit(class_of(agenda[done]));
      for (const Step& step : vocabulary_.steps_from(agenda[done])) {
        agenda.push_back(step.result);
      }
    }
  }

  Vocabulary& vocabulary_;
  std::uint32_t most_affixes_;
  WordList list_;
  std::deque<std::string> texts_;
  tsl::robin_map<std::string_view, std::uint32_t> numbers_;
  std::vector<Form> forms_;
  /// By category and text.
  PairMap<std::uint32_t> fewest_affixes_;
};

Vocabulary::Vocabulary(Automaton& automaton, const Speller& speller,
                       const std::function<void()>& checkpoint)
    : automaton_(automaton),
      program_(automaton.grammar().program),
      speller_(speller),
      checkpoint_(checkpoint) {
  constexpr std::uint32_t kEntriesBetweenChecks = 64;
  for (std::uint32_t entry = 0; entry < program_.first_pattern(); ++entry) {
    if (entry % kEntriesBetweenChecks == 0) {
      checkpoint();
    }
    if (const TermId category = automaton.entry(EntryId{entry}); category != kNo<TermId>) {
      stems_.push_back({category, program_.name(program_.entries[EntryId{entry}].word)});
    }
  }
}

const std::vector<Vocabulary::Step>& Vocabulary::steps_from(TermId category) {
  if (const auto known = steps_.find(category); known != steps_.end()) {
    return known->second;
  }
  checkpoint_();
  std::vector<Step> steps;
  for (std::uint32_t id = program_.first_lexical_rule(); id < program_.rules.size(); ++id) {
    const RuleId rule{id};
    if (const TermId result = automaton_.apply_lexical(rule, category); result != kNo<TermId>) {
      steps.push_back({rule, result, is_plain(program_, *program_.lexical_rule(rule))});
    }
  }
  return steps_[category] = std::move(steps);
}

WordList Vocabulary::list_all(bool guesses) {
  Lister lister(*this);
  lister.add_forms(kMaxForms, [](std::string_view /*text*/) { return true; });
  for (const Word& word : automaton_.grammar().lexicon.words) {
    if (word.in_rules != 0) {
      lister.add_word(automaton_.literal(word.text), program_.name(word.text));
    }
  }
  for (std::uint32_t entry = program_.first_pattern(); entry < program_.entries.size(); ++entry) {
    if (const Pattern& pattern = *program_.pattern(EntryId{entry});
        (guesses || pattern.is_guess == 0) && !needs_analysis(program_, pattern)) {
      lister.add_pattern(EntryId{entry}, automaton_.entry(EntryId{entry}));
    }
  }
  return std::move(lister).finish();
}

// The next suffix may still change a form's last letters.
WordList Vocabulary::list_towards(std::span<const std::string> beginnings) {
  std::size_t loose = 0;
  for (const LexicalRule& rule : program_.lexical_rules) {
    for (const Respelling& pair : program_.respellings[rule.suffixes]) {
      loose = std::max(loose, program_.name(pair.from).size());
    }
  }
  std::vector<std::string> keys(beginnings.size());
  std::ranges::transform(beginnings, keys.begin(), folded_key);
  Lister lister(*this);
  lister.add_forms(kMaxFormsTowards, [&](std::string_view text) {
    std::string fixed = folded_key(text);
    fixed.resize(fixed.size() - std::min(loose, fixed.size()));
    return std::ranges::any_of(keys, [&](const std::string& key) {
      return key.starts_with(fixed) || fixed.starts_with(key);
    });
  });
  return std::move(lister).finish();
}

}  // namespace ffddm
