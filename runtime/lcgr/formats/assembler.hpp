// Turns the records of a file, in either form and in any order, into a valid Program.
//
// A functor or predicate gets a provisional number when it is first mentioned. At the end each must
// have been declared, and is renumbered by its declaration, so a program keeps its order. Any
// method may throw Misread.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/lcgr/formats/misread.hpp"
#include "runtime/program/program_builder.hpp"
#include "runtime/program/validate.hpp"

namespace ffddm {

inline constexpr std::uint32_t kFormatVersion = 4;

void check_format_version(std::uint32_t version, Offset at);
/// Decimal digits, as a number below UINT32_MAX.
std::uint32_t read_number(std::string_view digits, Offset at);
/// The index of an argument or a daughter, which files count from 1.
std::uint32_t index_of_position(std::uint32_t position, Offset at);

/// A mention of a functor or a predicate.
struct Indicator {
  std::string_view name;
  std::size_t arity;
  Offset at;
};

struct TypeRecord {
  struct Parent {
    SymbolId name;
    Offset at;
  };

  SymbolId name;
  std::optional<Indicator> functor;
  std::vector<Slot> slots;
  std::vector<Parent> parents;
};

struct RuleRecord {
  SymbolId name;
  SymbolId label;
  std::vector<Daughter> daughters;
  std::uint32_t head = kNoHead;
  Indicator predicate;
};

struct SpellingRecord {
  std::vector<Respelling> prefixes;
  std::vector<Respelling> suffixes;
  std::vector<Respelling> irregulars;
  bool every_pair = false;
};

struct PatternRecord {
  SymbolId pattern;
  SymbolId label;
  std::vector<SymbolId> inputs;
  bool is_guess = false;
  /// Its arity is set from the inputs.
  Indicator predicate;
};

class Assembler {
 public:
  SymbolId symbol(std::string_view text) { return builder_.symbol(text); }

  void declare_functor(const Indicator& functor, bool is_sorted);
  /// Declaring it again changes nothing.
  void declare_predicate(const Indicator& predicate);
  void add_type(const TypeRecord& type, Offset at);
  void add_rule(const RuleRecord& rule, Offset at);
  void add_entry(SymbolId word, SymbolId label, const Indicator& predicate, Offset at);
  void add_lexical_rule(const RuleRecord& rule, const SpellingRecord& spelling, Offset at);
  void add_letter_class(LetterClass letters, Offset at);
  void add_pattern(PatternRecord pattern, Offset at);
  void set_start(const Indicator& predicate);
  /// `number` is the weight as it is written, and `at` its place.
  void add_weight(const Indicator& predicate, std::string_view number, Offset at);

  // The parts of one clause, which `add_clause` ends.
  Address atom(std::string_view name) { return heap_.add_atom(symbol(name)); }
  Address variable(const std::string& name);
  Address anonymous_variable() { return heap_.add_variable(); }
  Address structure(const Indicator& functor, std::span<const Address> arguments);
  /// Without a tail, the list ends after its items.
  Address list(std::span<const Address> items, std::optional<Address> tail);
  void add_goal(const Indicator& predicate, std::span<const Address> arguments);
  /// The two terms are unified at once, and leave no goal.
  void add_equation(Address left, Address right, Offset at);
  void add_clause(const Indicator& predicate, std::span<const Address> head);

  Program finish() &&;

 private:
  static constexpr std::uint32_t kUndeclared = UINT32_MAX;

  /// The functors, or the predicates.
  struct NameSpace {
    struct Name {
      SymbolId symbol;
      std::uint32_t arity;
      Offset first_mention;
      /// Its id in the program.
      std::uint32_t id = kUndeclared;
    };

    std::string_view kind;
    std::size_t max_arity;
    /// By provisional number.
    std::vector<Name> names;
    /// By symbol and arity.
    tsl::robin_map<std::uint64_t, std::uint32_t> numbers;
  };
  struct PendingClause {
    PredicateId predicate;
    Range cells;
    Offset at;
  };

  struct PendingWeight {
    PredicateId predicate;
    Weight weight;
    Offset at;
  };

  std::uint32_t mention(NameSpace& space, const Indicator& indicator);
  FunctorId mention_functor(const Indicator& functor);
  PredicateId mention_predicate(const Indicator& predicate);
  [[nodiscard]] FunctorId settled(FunctorId provisional) const;
  [[nodiscard]] PredicateId settled(PredicateId provisional) const;

  Rule rule_of(const RuleRecord& record);
  void check_declared(const NameSpace& space);
  void settle_types();
  void settle_grammar();
  void settle_weights();
  void settle_clauses();
  [[nodiscard]] Offset place_of(const ProgramFault& fault) const;

  ProgramBuilder builder_;
  NameSpace functors_{"functor", kMaxArity};
  NameSpace predicates_{"predicate", kMaxArity - 1};
  std::vector<TypeRecord::Parent> parents_;
  std::vector<PendingClause> clauses_;
  std::vector<PendingWeight> weights_;
  Table<Cell> cells_;
  /// They come after the other rules and entries.
  std::vector<std::pair<Rule, Offset>> lexical_rules_;
  std::vector<std::pair<Entry, Offset>> patterns_;

  Heap heap_;
  Packer packer_;
  tsl::robin_map<std::string, Address> variables_;
  Addresses goals_;

  // Where each row of the program came from.
  std::vector<Offset> functor_places_ = std::vector<Offset>(kBuiltInFunctors);
  std::vector<Offset> type_places_;
  std::vector<Offset> letter_places_;
  std::vector<Offset> rule_places_;
  std::vector<Offset> entry_places_;
  Offset start_place_ = 0;
};

}  // namespace ffddm
