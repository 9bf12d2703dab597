// What a meaning tells the chart: the words to begin with, and the phrases that may be part of it.
// A guide may let through too much, since every sentence is parsed in the end.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/chart/base_automaton.hpp"

namespace ffddm::realize {

/// The parts of the meaning that a phrase has used up. The first stands for none.
enum class CoverId : std::uint32_t {};

/// One way to take a term.
struct Case {
  TermId term;
  CoverId cover{};
  /// Its own meaning is no part of the whole, so it serves only where a rule drops that.
  bool is_stray = false;
};

/// Entries that have one category.
struct Stems {
  Case category;
  /// Those of `entries` that are not in `others`, which is sorted. Both outlive the chart.
  std::span<const EntryId> entries;
  std::span<const EntryId> others;
  /// For a pattern, the word. It is a sample if the meaning does not spell all of it.
  std::string text;
  bool is_sample = false;
};

class Guide {
 public:
  Guide() = default;
  Guide(const Guide&) = delete;
  Guide& operator=(const Guide&) = delete;
  virtual ~Guide() = default;

  virtual BaseAutomaton& automaton() = 0;
  virtual std::vector<Stems> stems() = 0;
  /// What a rule or a lexical rule adds to a cover: one of these.
  virtual std::span<const CoverId> covers_of(RuleId rule) = 0;
  /// Nothing if together they have more than the meaning.
  virtual std::optional<CoverId> join(CoverId left, CoverId right) = 0;
  /// Appends the cases of a term that a step has made. Only a word can be a stray.
  virtual void add_cases(TermId term, CoverId cover, bool is_word, std::vector<Case>& cases) = 0;
  /// Whether the cover may be that of the whole meaning, and the category a sentence with it.
  [[nodiscard]] virtual bool is_whole(CoverId cover) const = 0;
  virtual bool is_sentence(TermId category) = 0;

  /// Whether a rule's phrase may be a remainder's next daughter; or with kNo, a sentence.
  virtual bool may_take(TermId /*remainder*/, RuleId /*rule*/) { return true; }
  /// Whether lexical rules make strays of strays.
  [[nodiscard]] virtual bool inflects_strays() const { return true; }
  /// What a remainder becomes with any stray as its next daughter. kNo if strays are not used.
  virtual TermId skip_daughter(TermId /*remainder*/) { return kNo<TermId>; }

  /// Given all the phrases and items of a chart without a sentence: which part of the meaning has
  /// none.
  virtual std::string describe_gap(std::span<const Case> phrases) = 0;
};

}  // namespace ffddm::realize
