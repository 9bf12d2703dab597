// LCGR: phrase structure rules, lexical items and a database of Horn clauses (Nakano and Shimazu,
// section 3.3), with the types that are needed to print features by name.
//
// The clauses hold atoms, variables and structures. A type outside any hierarchy is an atom, or a
// functor with one argument for each feature. The types of a hierarchy are atoms too if none of
// them has a feature or a constraint; otherwise they share one *sorted* functor (see
// terms/sorts.hpp), whose first argument is such an atom. "Type t or a subtype" is then a variable
// under a predicate that lists those atoms as facts. Type constraints and differences are
// predicates with reserved names (see reserved.hpp).
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/program/table.hpp"
#include "runtime/program/weight.hpp"
#include "runtime/terms/block.hpp"

namespace ffddm {

enum class TypeId : std::uint32_t {};
enum class ClauseId : std::uint32_t {};
enum class RuleId : std::uint32_t {};
enum class EntryId : std::uint32_t {};

struct Functor {
  SymbolId name;
  std::uint32_t arity;
  /// 1 if the first argument holds the type, else 0.
  std::uint32_t sorted;
};

struct Slot {
  SymbolId feature;
  /// The functor's argument that holds it. Features that no type has together may share one.
  std::uint32_t argument;
};

struct Type {
  SymbolId name;
  /// kNo if the type's values are atoms.
  FunctorId functor;
  /// In Program::slots: all its features, inherited ones first.
  Range slots;
  /// In Program::parents.
  Range parents;
};

struct Predicate {
  /// No two predicates have the same name and arity.
  SymbolId name;
  std::uint32_t arity;
  /// In Program::clauses. A predicate without clauses is false.
  Range clauses;
};

struct TypeConstraint {
  TypeId type;
  /// It has one argument.
  PredicateId predicate;
};

struct Daughter {
  /// The daughter's variable, or the word itself.
  SymbolId name;
  /// 1 for a word, else 0.
  std::uint32_t is_word;
  /// Its relation to the head daughter; kNo for the head, and where the rule's name serves.
  SymbolId relation = kNo<SymbolId>;
};

struct Rule {
  SymbolId name;
  SymbolId label;
  /// In Program::daughters.
  Range daughters;
  /// Which daughter is the head, or kNoHead.
  std::uint32_t head;
  /// Its arguments are the mother and the daughters that are not words.
  PredicateId predicate;
};

inline constexpr std::uint32_t kNoHead = UINT32_MAX;

/// A lexical item. Here and in a Daughter, the tokens of a word are separated by single spaces.
struct Entry {
  SymbolId word;
  SymbolId label;
  /// It has one argument, and one more for each input of a Pattern.
  PredicateId predicate;
};

/// Two affixes (see affix.hpp); or a stem and its irregular form.
struct Respelling {
  SymbolId from;
  SymbolId to;
};

/// What makes a rule of one daughter a lexical rule. The ranges are in Program::respellings.
struct LexicalRule {
  /// A rule that leaves an end of its stem alone has one pair of empty affixes there.
  Range prefixes;
  Range suffixes;
  Range irregulars;
  /// 1 if every pair that fits applies, and 0 if only the longest do.
  std::uint32_t every_pair;
};

struct LetterClass {
  SymbolId name;
  SymbolId letters;
};

/// What makes an entry's word a regular expression.
struct Pattern {
  /// In Program::inputs: what the token gives to each further argument of the entry's predicate.
  /// See token_input.hpp.
  Range inputs;
  /// 1 if it is only for tokens without another analysis, else 0.
  std::uint32_t is_guess;
};

struct Additions;
struct Closings;
struct SolvedTypes;

/// Made with a ProgramBuilder.
struct Program {
  Table<char> characters;
  /// In `characters`, as UTF-8. Symbol 0 is kEmptyList; the others are spelt differently.
  Table<Range, SymbolId> symbols;

  /// The first kBuiltInFunctors rows are reserved, and belong to no type.
  Table<Functor, FunctorId> functors;
  Table<Type, TypeId> types;
  Table<Slot> slots;
  Table<TypeId> parents;

  Table<Predicate, PredicateId> predicates;
  /// In `cells`: a block whose roots are the head's arguments and whose goals are the body.
  Table<Range, ClauseId> clauses;
  Table<Cell> cells;

  Table<Rule, RuleId> rules;
  Table<Daughter> daughters;
  Table<Entry, EntryId> entries;
  /// What a parse's root must satisfy; kNo if any spanning tree counts.
  PredicateId start = kNo<PredicateId>;

  /// One for each of the last rules, and one for each of the last entries.
  Table<LexicalRule> lexical_rules;
  Table<Pattern> patterns;
  Table<Respelling> respellings;
  Table<LetterClass> letter_classes;
  Table<SymbolId> inputs;
  /// Of the rules and entries that have each predicate. It ends with the last that is not 1.
  Table<Weight, PredicateId> weights;

  /// Worked out from the predicates' names by `find_reserved`. See settings.hpp for the second.
  std::vector<TypeConstraint> constraints;
  PredicateId settings = kNo<PredicateId>;
  /// Null unless some rule has an override or a test. See closings.hpp.
  std::shared_ptr<const Closings> closings;
  /// The binary file that `cells` lie in, if they do. Checking them all would slow every start.
  std::string unchecked_file;
  /// Null unless it has type constraints, and was compiled just now.
  std::shared_ptr<const SolvedTypes> solved_types;
  /// Null unless this is a view for one sentence. See additions.hpp.
  std::shared_ptr<const Additions> additions;

  [[nodiscard]] std::string_view name(SymbolId symbol) const {
    if (raw(symbol) >= symbols.size()) [[unlikely]] {
      return added_name(symbol);
    }
    const auto text = characters[symbols[symbol]];
    return {text.data(), text.size()};
  }
  [[nodiscard]] std::string_view added_name(SymbolId symbol) const;

  /// The rules before this one are not lexical, and the entries before this one no patterns.
  [[nodiscard]] std::uint32_t first_lexical_rule() const {
    return rules.size() - lexical_rules.size();
  }
  [[nodiscard]] std::uint32_t first_pattern() const { return entries.size() - patterns.size(); }
  /// Null for any other rule or entry.
  [[nodiscard]] const LexicalRule* lexical_rule(RuleId rule) const {
    return raw(rule) < first_lexical_rule() ? nullptr
                                            : &lexical_rules[raw(rule) - first_lexical_rule()];
  }
  [[nodiscard]] const Pattern* pattern(EntryId entry) const {
    return raw(entry) < first_pattern() || entry == kNo<EntryId>
               ? nullptr
               : &patterns[raw(entry) - first_pattern()];
  }
  [[nodiscard]] Weight weight(PredicateId predicate) const {
    return raw(predicate) < weights.size() ? weights[predicate] : Weight();
  }
  /// Whether it has words besides those that it lists.
  [[nodiscard]] bool has_open_vocabulary() const {
    return !lexical_rules.empty() || !patterns.empty();
  }

  /// Throws InputError if the clause comes from `unchecked_file` and is malformed.
  [[nodiscard]] Block clause(ClauseId id) const;
};

/// Visits the tables of LCGR's first version, and those that the third has added. Each call has
/// that table of every program given.
template <typename Visit, typename... Programs>
void for_each_first_table(Visit visit, Programs&... programs) {
  [&](auto... tables) { ([&](auto table) { visit(programs.*table...); }(tables), ...); }(
      &Program::characters, &Program::symbols, &Program::functors, &Program::types, &Program::slots,
      &Program::parents, &Program::predicates, &Program::clauses, &Program::cells, &Program::rules,
      &Program::daughters, &Program::entries);
}

template <typename Visit, typename... Programs>
void for_each_third_table(Visit visit, Programs&... programs) {
  [&](auto... tables) { ([&](auto table) { visit(programs.*table...); }(tables), ...); }(
      &Program::lexical_rules, &Program::patterns, &Program::respellings, &Program::letter_classes,
      &Program::inputs, &Program::weights);
}

/// The InputError for a binary file that is not as it was written.
[[noreturn]] void throw_damaged(const std::string& file, std::string_view how);

/// Gives the daughters besides the head these relations, in order. False, with nothing done, unless
/// there is one for each.
bool name_relations(std::span<Daughter> daughters, std::uint32_t head,
                    std::span<const SymbolId> relations);

/// What `name_relations` gave to a rule's daughters.
std::vector<SymbolId> named_relations(const Program& program, const Rule& rule);

/// Whether it is named as the compiler names the predicate of an `or`: or0, or1 and so on.
bool is_inline_disjunction(const Program& program, PredicateId predicate);

void set_weight(Program& program, PredicateId predicate, const Weight& weight);

/// kNo if there is none. It reads the name of every predicate.
PredicateId find_predicate(const Program& program, std::string_view name, std::uint32_t arity);
/// Fills in Program::constraints, Program::settings and Program::closings.
void find_reserved(Program& program);
/// The name of the type that a predicate is the constraint of, if it is named as one.
std::optional<std::string_view> constrained_type(const Program& program, PredicateId predicate);
/// Whether its clauses say what its arguments must never become.
bool is_difference(const Program& program, PredicateId predicate);
/// The earliest version of LCGR that can say all that the program does.
std::uint32_t version_for(const Program& program);

/// The label that a parse's root must have, if the start predicate names one (see reserved.hpp).
std::optional<std::string_view> start_label(const Program& program);

/// The predicate of each goal in a predicate's clauses.
std::vector<PredicateId> callees_of(const Program& program, PredicateId predicate);

}  // namespace ffddm
