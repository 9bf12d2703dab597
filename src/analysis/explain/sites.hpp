// Loads clauses into a heap, and remembers for each cell which condition of the source wrote it,
// through which macro calls, and for which node of a derivation.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ffddm/explanation.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/additions.hpp"
#include "runtime/terms/heap.hpp"
#include "src/analysis/explain/quoting.hpp"

namespace ffddm::explain {

enum class SiteId : std::uint32_t {};

/// The daughter index of what the failing rule says itself.
inline constexpr std::uint32_t kOfRule = UINT32_MAX;

/// A node of a derivation.
struct Speaker {
  /// `rule clause`, `word "he"`, `defstart`.
  std::string owner;
  std::string words;
  /// Which daughter of the failing rule it is in.
  std::uint32_t daughter = kOfRule;
};

struct Task {
  Address goal;
  SiteId site;
};

class Sites {
 public:
  /// The program is the translation if the grammar has its source, and else the grammar's own.
  explicit Sites(const Grammar::Data& grammar, std::shared_ptr<const Additions> additions = {});

  [[nodiscard]] const Program& program() const { return program_; }
  [[nodiscard]] Notation notation() const { return notation_; }
  [[nodiscard]] NotationWords words() const { return words_of(notation_); }
  [[nodiscard]] PredicateId predicate(RuleId rule) const { return rules_[raw(rule)]; }
  [[nodiscard]] PredicateId predicate(EntryId entry) const { return entries_[raw(entry)]; }
  /// Its clauses are the types that have a feature, not alternatives that someone wrote.
  [[nodiscard]] bool is_feature(PredicateId predicate) const;
  /// Empty for an `or`.
  [[nodiscard]] std::string macro(PredicateId predicate) const;

  /// For a macro or the constraint on a type: `macro not3s`, `constraint on finite`.
  [[nodiscard]] std::string owner(PredicateId predicate) const;

  /// The site from which a node's rule or entry is called. An entry of an analysis has kNo.
  SiteId add_speaker(Speaker speaker, PredicateId predicate);
  /// For the rule of a speaker: the site of its override of that number.
  SiteId add_override(SiteId rule, std::size_t number);
  Heap::Instance load(Heap& heap, PredicateId predicate, ClauseId clause, SiteId caller,
                      std::vector<Task>& body);
  /// Any cells before it that are not accounted for get the site too.
  Address add_cell(Heap& heap, Cell cell, SiteId site);

  [[nodiscard]] SiteId of_cell(Address at) const { return cells_[at]; }
  [[nodiscard]] const Speaker& speaker(SiteId site) const {
    return speakers_[sites_[raw(site)].speaker];
  }
  [[nodiscard]] Explanation::Source source(SiteId site, Focus focus = {}) const;
  /// The site, and the macro calls that led to it.
  [[nodiscard]] std::vector<Explanation::Source> sources(SiteId site, Focus focus) const;
  /// The first path in the site's condition, if it has one.
  [[nodiscard]] std::string first_path(SiteId site) const;
  /// The variable that the site's form declares first.
  [[nodiscard]] std::string first_variable(SiteId site, const std::string& otherwise) const;

 private:
  struct Site {
    /// Null without the source.
    const syntax::Node* node;
    /// The macro or type constraint that it is in; kNo if it is in the speaker's own definition.
    PredicateId macro;
    SiteId caller;
    std::uint32_t speaker;
  };

  SiteId add(const Site& site);
  void claim(const Heap& heap, Address goal, SiteId site, SiteId unclaimed);

  const GrammarSource* source_;
  Program program_;
  Notation notation_;
  /// By the compiled grammar's ids.
  std::vector<PredicateId> rules_;
  std::vector<PredicateId> entries_;
  std::vector<Site> sites_;
  std::vector<Speaker> speakers_;
  std::vector<SiteId> cells_;
};

}  // namespace ffddm::explain
