// Applies every lexical rule to one stem, breadth first, with nothing left out of the categories.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

#include "ffddm/generate.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/chart/automaton.hpp"
#include "runtime/chart/word_forest.hpp"
#include "runtime/output/choices/contrast.hpp"
#include "runtime/program/mapping_rules.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace generate {
namespace {

Reach& keeping_everything(Reach& reach) {
  reach.keep_everything();
  return reach;
}

class ParadigmFinder {
 public:
  ParadigmFinder(const Grammar::Data& grammar, const Limits& limits)
      : program_(grammar.program),
        limits_(limits),
        words_(program_, grammar.lexicon, make_judge(grammar)),
        reach_(grammar),
        automaton_(grammar, keeping_everything(reach_)) {}

  Paradigm find(std::string_view word, std::size_t max_forms) && {
    add_stems(word);
    std::vector<std::size_t> chosen;
    for (std::size_t next = 0; next < forms_.size() && chosen.size() <= max_forms; ++next) {
      check_limits();
      if (is_usable(forms_[next].category)) {
        chosen.push_back(next);
      }
      apply_rules(next);
    }
    for (const bool takes_all = chosen.empty(); takes_all && chosen.size() < forms_.size();) {
      chosen.push_back(chosen.size());
    }
    Paradigm paradigm{.has_more = chosen.size() > max_forms};
    chosen.resize(std::min(chosen.size(), max_forms));
    describe(chosen, paradigm);
    return paradigm;
  }

 private:
  static constexpr std::size_t kNoDaughter = SIZE_MAX;

  struct Form {
    TermId category;
    AddedEntry entry;
    std::size_t daughter = kNoDaughter;
  };

  void add_stems(std::string_view word) {
    WordFinder::Spelling& spelling = words_.at(word);
    // Where tokens have features, it is those that say which patterns are meant.
    const bool has_patterns = !Settings(program_).has(setting::kTokenForm);
    std::vector<WordId> found{words_.listed(spelling),
                              has_patterns ? words_.matched(spelling) : kNo<WordId>};
    std::erase(found, kNo<WordId>);
    if (found.empty()) {
      found = words_.alike(spelling);
    }
    if (const WordId guess = found.empty() ? words_.guessed(spelling) : kNo<WordId>;
        guess != kNo<WordId>) {
      found.push_back(guess);
    }
    for (const WordId each : found) {
      words_.add_entries(words_.graph_of(each), *additions_);
    }
    std::vector<AddedEntry> stems = std::exchange(additions_->entries, {});
    const bool is_stem = std::ranges::count(stems, word, &AddedEntry::word) > 0;
    for (AddedEntry& stem : stems) {
      stem.stem = stem.word;
      const TermId category = !is_stem || stem.word == word ? automaton_.entry(stem) : kNo<TermId>;
      if (category != kNo<TermId>) {
        forms_.push_back({category, std::move(stem)});
      }
    }
  }

  void apply_rules(std::size_t daughter) {
    for (std::uint32_t id = program_.first_lexical_rule(); id < program_.rules.size(); ++id) {
      const TermId category = automaton_.apply_lexical(RuleId{id}, forms_[daughter].category);
      if (category == kNo<TermId>) {
        continue;
      }
      for (std::string& word :
           words_.segmenter().speller().spell(RuleId{id}, forms_[daughter].entry.word)) {
        Form form{category, forms_[daughter].entry, daughter};
        form.entry.word = std::move(word);
        form.entry.rules.push_back(RuleId{id});
        if (form.entry.rules.size() <= kMaxLexicalRules && !goes_round(form)) {
          bytes_ += 2 * sizeof form + form.entry.word.size() + footprint(form.entry.rules);
          forms_.push_back(std::move(form));
        }
      }
    }
  }

  [[nodiscard]] bool goes_round(const Form& form) const {
    for (std::size_t at = form.daughter; at != kNoDaughter; at = forms_[at].daughter) {
      if (forms_[at].category == form.category && forms_[at].entry.word == form.entry.word) {
        return true;
      }
    }
    return false;
  }

  void check_limits() const {
    Watch::check();
    if (bytes_ + automaton_.bytes() > limits_.max_memory_bytes) {
      throw LimitError(
          fmt::format("the paradigm needs more than {} MB", limits_.max_memory_bytes >> 20));
    }
  }

  bool is_usable(TermId category) {
    const auto [known, is_new] = usable_.try_emplace(category);
    if (is_new) {
      known->second = program_.start != kNo<PredicateId> && automaton_.accepts(category);
      for (std::uint32_t rule = 0; rule < program_.first_lexical_rule() && !known->second; ++rule) {
        known->second = can_be_daughter(category, RuleId{rule});
      }
    }
    return known->second;
  }

  bool can_be_daughter(TermId category, RuleId rule) {
    Solver& solver = automaton_.solver();
    for (std::uint32_t place = 1; place <= program_.rules[rule].daughters.count; ++place) {
      const Block word = automaton_.block(category);
      solver.heap().clear();
      Addresses goals;
      const Addresses terms = add_rule(solver, rule, goals);
      const Heap::Instance copy = solver.heap().load(word);
      copy.append_goals(goals);
      if (solver.heap().unify(copy.root(0), terms[place]) &&
          solver.project({}, goals, Effort::each_goal)) {
        return true;
      }
    }
    return false;
  }

  void describe(const std::vector<std::size_t>& chosen, Paradigm& paradigm) {
    std::vector<EntryId> entries;
    for (const std::size_t index : chosen) {
      entries.push_back(static_cast<EntryId>(program_.entries.size() + entries.size()));
      additions_->entries.push_back(std::move(forms_[index].entry));
    }
    const Program program = with_additions(program_, additions_);
    std::vector<Contrast::Differences> differences = Contrast(program).among(entries);
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const AddedEntry& entry = additions_->entries[i];
      Paradigm::Form& form = paradigm.forms.emplace_back(Paradigm::Form{entry.word, entry.stem});
      for (const RuleId rule : entry.rules) {
        form.rules.emplace_back(program.name(program.rules[rule].name));
      }
      form.label = program.name(label_of(program, entries[i]));
      // A structure's type says little beside its features.
      std::ranges::copy_if(differences[i], std::back_inserter(form.features),
                           [&](const auto& pair) {
                             return std::ranges::none_of(differences[i], [&](const auto& other) {
                               return other.first.starts_with(pair.first + '.');
                             });
                           });
    }
  }

  const Program& program_;
  const Limits& limits_;
  WordFinder words_;
  Reach reach_;
  Automaton automaton_;
  std::shared_ptr<Additions> additions_ = std::make_shared<Additions>();
  std::vector<Form> forms_;
  std::map<TermId, bool> usable_;
  std::size_t bytes_ = 0;
};

}  // namespace
}  // namespace generate

Paradigm paradigm_of(const Grammar& grammar, std::string_view word, std::size_t max_forms,
                     const Limits& limits) {
  const std::string spelling = normalize_spaces(compose(replace_invalid_utf8(word)));
  return within(limits, "listing the paradigm", [&] {
    return spelling.empty()
               ? Paradigm()
               : generate::ParadigmFinder(data_of(grammar), limits).find(spelling, max_forms);
  });
}

}  // namespace ffddm
