// Works out the structures that conditions describe, one for each way to take their disjunctions.
//
// Mostly the question is only which category and which defaults a word has. Then a disjunction
// that can bear on neither is passed over, so that an entry may have any number of those.
#pragma once

#include <tsl/robin_set.h>

#include <array>
#include <optional>
#include <vector>

#include "src/readers/patr/definitions.hpp"
#include "src/readers/patr/structure.hpp"

namespace ffddm::patr {

using Structures = std::vector<Structure>;

enum class Detail : std::uint8_t { categories_and_defaults, everything };

class Evaluator {
 public:
  Evaluator(const Grammar& grammar, const Definitions& definitions);

  /// Lexical rules are not applied. Throws TooLarge.
  Structures evaluate(const Conditions& conditions, Detail detail);
  /// The places of the conditions that cannot hold along with the others before them.
  std::vector<std::size_t> find_clashes(const Conditions& conditions, Detail detail);
  /// Whether a template has a default, or uses one that does.
  [[nodiscard]] bool has_defaults(NameId name) const { return with_defaults_.contains(name); }

 private:
  void note_telling_features(const Conditions& conditions);
  [[nodiscard]] bool is_telling(const Conditions& conditions) const;
  void evaluate_templates(Detail detail);
  void add(const Conditions& conditions, Detail detail, Structures& structures) const;
  void add_disjunction(const Condition& disjunction, Detail detail, Structures& structures) const;
  void add_call(const Condition& call, Detail detail, Structures& structures) const;

  const Grammar& grammar_;
  const Definitions& definitions_;
  /// The features that may lead to a category or to a default.
  tsl::robin_set<NameId> telling_features_;
  tsl::robin_set<NameId> telling_templates_;
  tsl::robin_set<NameId> with_defaults_;
  /// By detail and by template, once they are needed. None for a template that is too large.
  std::array<std::vector<std::optional<Structures>>, 2> values_;
};

/// Makes each tidy, and drops those that contain themselves or are there twice.
void tidy(Structures& structures);

}  // namespace ffddm::patr
