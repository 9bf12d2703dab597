// What a phrase is called, and so which daughters it can be.
//
// PC-PATR names a phrase after its category when the phrase is complete. One that has none by then
// is *nameless*, and so is the phrase of an empty rule for X. It can be a daughter X, but never a
// daughter NP or the root, even if its features would let it. In FF-DDM that takes a feature:
//
//   before   Rule X -> <X cat> = <X slash>       Rule S -> NP X
//   after    (X ->) ... <X named> = -            (S -> NP X) ... <S named> = + <NP named> = +
//
// A grammar without nameless phrases does not have it.
#pragma once

#include <set>
#include <vector>

#include "src/readers/patr/expansions.hpp"

namespace ffddm::patr {

using Categories = std::set<NameId>;

/// An expansion's phrases that have one label. No phrase is of two variants.
struct Variant {
  NameId label;
  /// On the symbols of the expansion.
  Conditions conditions;
};

class Labels {
 public:
  Labels(const Parameters& parameters, Evaluator& evaluator, syntax::Tree& names);

  /// All must be added before any other question is asked.
  void add(const Form& word);
  void add(const Expansion& expansion);

  /// X is among them if the category of some word or phrase is known only in a parse.
  [[nodiscard]] const Categories& categories() const { return categories_; }
  [[nodiscard]] bool has_nameless() const { return has_nameless_; }
  /// Whether it is X, with or without an index.
  [[nodiscard]] bool is_any(NameId symbol) const;

  std::vector<Variant> variants(const Expansion& expansion, Location at);
  /// Says that the symbol is not nameless, if any phrase is.
  void add_named(NameId symbol, Location at, Conditions& conditions) const;
  /// For each rule, word and start, and each macro made of a rule, once it is complete. Where the
  /// grammar equates a whole X, `named` must not be equated with it, and so this moves all the
  /// grammar's own features one level down.
  void keep_apart(Form& form) const;

 private:
  /// Where the mother's category comes from.
  struct Origin {
    enum class Kind : std::uint8_t { rule, daughters, nowhere, unknown };

    Kind kind;
    /// The categories that the rule gives, or the daughters whose category the mother has.
    std::set<NameId> names;
  };

  void keep_apart(Conditions& conditions) const;
  Origin origin(const Expansion& expansion);
  [[nodiscard]] Origin origin(const Expansion& expansion, const Structure& way) const;
  [[nodiscard]] Variant variant(NameId label, NameId mother, Location at) const;
  [[nodiscard]] Condition is_named(NameId symbol, bool value, Location at) const;
  /// Its alternatives exclude each other, so that expanding them adds no parse.
  [[nodiscard]] Condition some_named(const std::set<NameId>& symbols, Location at) const;
  [[nodiscard]] Path category_path(NameId symbol) const { return Path{symbol}.then(category_); }

  Evaluator& evaluator_;
  syntax::Tree& names_;
  NameId category_;
  NameId any_;
  NameId named_;
  NameId own_features_;
  Categories categories_;
  bool has_nameless_ = false;
  bool equates_whole_ = false;
};

}  // namespace ffddm::patr
