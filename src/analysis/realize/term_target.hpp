// A meaning that is a nested term, and the test of whether a value can become a part of it.
//
// A value *fits* if some part of the meaning is an instance of it. A structure that rules take
// apart (see sites.hpp) fits if its arguments do, and so does a logic expression, which is reduced
// only in the end. Then the value must also have no atom more often than the meaning does.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/output/features/uses.hpp"
#include "runtime/output/logic/reserved_terms.hpp"
#include "src/analysis/meanings/value_terms.hpp"
#include "src/analysis/realize/sites.hpp"

namespace ffddm::realize {

/// In the place of a meaning that is no part of the whole.
inline constexpr Cell kForeign = atom_cell(SymbolId{(1U << 29) - 1});

class TermTarget {
 public:
  /// `cells` are one case of the value. All the rest outlives this.
  TermTarget(BlockCells cells, const Value& value, meanings::NewAtoms& atoms,
             const meanings::ValueTerms& terms, const Habits& habits, const TypeSystem& types,
             Domains& domains);
  TermTarget(const TermTarget&) = delete;
  TermTarget& operator=(const TermTarget&) = delete;

  /// The names of its atoms.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// With `fillable`, any other variable of the value stays as it is.
  bool fits(Term value, const std::vector<const Cell*>* fillable = nullptr);
  /// Whether the value may be the whole meaning. Goals may yet give values to `undecided`.
  bool is_whole(Term value, const std::vector<const Cell*>& undecided);
  /// Nothing unless rules take the structure apart; else a bit for each argument that they drop.
  std::optional<std::uint64_t> dropped_from(Term structure);

  /// Names the smallest part that none of the values has in full. `path` leads to the meaning.
  std::string describe_gap(std::span<const Term> values, const std::string& path);

 private:
  struct Part {
    Term term;
    std::string path;
  };
  /// By atom, or by the number of a form of logic.
  using Counts = std::map<Cell, std::size_t>;

  void add_parts(Term term, const std::string& path, std::size_t depth);
  void add_formula(const Value& value, meanings::NewAtoms& atoms);
  bool is_part(Term value, std::size_t depth);
  bool matches_some_part(Term value);
  bool match(Term value, Term part);
  bool match_structure(Term value, Term part);
  bool covers(Cell sort, Cell part);
  bool is_same(Term left, Term right);
  /// False if the value is too large to count.
  bool count(Term value, Counts& counts, std::vector<Cell>& bound, bool is_logic);
  bool is_within_counts(Term value);
  void mark_whole_parts(Term value, Term part, std::vector<const Cell*>& whole);
  [[nodiscard]] bool is_reserved(Term value) const {
    return reserved_.form_of(value) != logic::Form::none;
  }
  [[nodiscard]] std::string name_of(Cell atom) const;

  BlockCells cells_;
  const meanings::NewAtoms& atoms_;
  const meanings::ValueTerms& terms_;
  const Habits& habits_;
  const TypeSystem& types_;
  Domains& domains_;
  logic::ReservedTerms reserved_;
  ArgumentFeatures features_;
  Uses uses_;
  /// Each after its own parts.
  std::vector<Part> parts_;
  /// The variables that a type's constraint has yet to decide.
  std::vector<const Cell*> loose_;
  std::size_t depth_ = 0;
  Counts counts_;
  std::vector<std::string> names_;

  // The state of one test.
  std::vector<std::pair<const Cell*, Term>> bindings_;
  /// Null unless a variable must match a variable, or be one of these.
  const std::vector<const Cell*>* undecided_ = nullptr;
  /// A list must end where the meaning's does.
  bool is_exact_ = false;
  bool needs_counts_ = false;
  std::size_t visits_ = 0;
};

}  // namespace ffddm::realize
