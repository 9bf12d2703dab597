#include "runtime/program/validate.hpp"

#include <fmt/format.h>
#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/base/regex.hpp"
#include "runtime/program/affix.hpp"
#include "runtime/program/closings.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/program/token_input.hpp"
#include "runtime/terms/sorts.hpp"

namespace ffddm {
namespace {

using Part = ProgramFault::Part;

/// Empty if all is well.
using Complaint = std::string;

Complaint check_word(std::string_view word) {
  if (word.empty()) {
    return "a word cannot be empty";
  }
  if (word.starts_with(' ') || word.ends_with(' ') || word.find("  ") != std::string_view::npos) {
    return fmt::format("the tokens of '{}' must be separated by single spaces", word);
  }
  return {};
}

class Validator {
 public:
  explicit Validator(const Program& program)
      : program_(program), types_with_(program.functors.size()) {
    for (std::uint32_t row = 0; row < program.types.size(); ++row) {
      const Type& type = program.types[TypeId{row}];
      type_named_.try_emplace(type.name, TypeId{row});
      if (type.functor != kNo<FunctorId>) {
        ++types_with_[raw(type.functor)];
      }
    }
  }

  std::optional<ProgramFault> run() {
    check_rows(Part::type, program_.types.size(), &Validator::check_type);
    check_rows(Part::functor, program_.functors.size(), &Validator::check_functor);
    check_hierarchy();
    check_constraints();
    // The engine survives a wrong sort, so a file with a checksum is spared the look at every cell.
    if (program_.unchecked_file.empty()) {
      check_rows(Part::clause, program_.clauses.size(), &Validator::check_clause);
    }
    check_settings();
    if (program_.closings && program_.closings->fault) {
      note(Part::clause, raw(program_.closings->fault->clause), program_.closings->fault->message);
    }
    check_rows(Part::letter_class, program_.letter_classes.size(), &Validator::check_letters);
    check_rows(Part::rule, program_.rules.size(), &Validator::check_rule);
    check_rows(Part::entry, program_.entries.size(), &Validator::check_entry);
    if (program_.start != kNo<PredicateId>) {
      note(Part::start, 0, check_arity(program_.start, 1, "the start predicate"));
    }
    return fault_;
  }

 private:
  void note(Part part, std::uint32_t row, Complaint complaint) {
    if (!fault_ && !complaint.empty()) {
      fault_ = {part, row, std::move(complaint)};
    }
  }

  template <typename Id>
  void check_rows(Part part, std::uint32_t rows, Complaint (Validator::*check)(Id) const) {
    for (std::uint32_t row = 0; row < rows && !fault_; ++row) {
      note(part, row, (this->*check)(Id{row}));
    }
  }

  [[nodiscard]] Complaint check_functor(FunctorId id) const {
    const Functor& functor = program_.functors[id];
    const std::string_view name = program_.name(functor.name);
    if (raw(id) < kBuiltInFunctors) {
      return {};
    }
    if (raw(id) >= kMaxFunctors) {
      return fmt::format("there are more than {} functors", kMaxFunctors - kBuiltInFunctors);
    }
    if (functor.arity == 0 || functor.arity > kMaxArity) {
      return fmt::format("a functor has from 1 to {} arguments", kMaxArity);
    }
    if (types_with_[raw(id)] == 0) {
      return fmt::format("no type has the functor '{}'", name);
    }
    if (types_with_[raw(id)] > 1 && functor.sorted == 0) {
      return fmt::format("several types have the functor '{}', so it must be sorted", name);
    }
    return {};
  }

  [[nodiscard]] Complaint check_type(TypeId id) const {
    const Type& type = program_.types[id];
    if (type_named_.at(type.name) != id) {
      return fmt::format("the type '{}' is declared twice", program_.name(type.name));
    }
    const Complaint complaint = check_slots(type);
    return complaint.empty() ? check_parents(type) : complaint;
  }

  [[nodiscard]] Complaint check_slots(const Type& type) const {
    if (type.functor == kNo<FunctorId>) {
      features_in_.clear();
      return type.slots.count == 0 ? "" : "a type with features needs a functor";
    }
    const Functor& functor = program_.functors[type.functor];
    features_in_.assign(std::min<std::size_t>(functor.arity, kMaxArity + 1), kNo<SymbolId>);
    const auto mark = static_cast<std::uint32_t>(&type - program_.types.rows().data()) + 1;
    for (const auto& [feature, argument] : program_.slots[type.slots]) {
      const auto name = [this, symbol = feature] { return program_.name(symbol); };
      if (argument < functor.sorted || argument >= features_in_.size()) {
        return fmt::format("the feature '{}' must be in one of the arguments {} to {}", name(),
                           functor.sorted + 1, functor.arity);
      }
      if (std::exchange(last_holders_[feature], mark) == mark) {
        return fmt::format("the feature '{}' is listed twice", name());
      }
      if (std::exchange(features_in_[argument], feature) != kNo<SymbolId>) {
        return fmt::format("two features are in argument {}", argument + 1);
      }
    }
    if (functor.sorted == 0 && type.slots.count != functor.arity) {
      return "each argument of a functor that is not sorted needs a feature";
    }
    return {};
  }

  /// Right after `check_slots`.
  [[nodiscard]] Complaint check_parents(const Type& type) const {
    for (const TypeId id : program_.parents[type.parents]) {
      const Type& parent = program_.types[id];
      if (parent.functor != type.functor) {
        return fmt::format("the parent '{}' has another functor", program_.name(parent.name));
      }
      for (const auto& [feature, argument] : program_.slots[parent.slots]) {
        if (argument >= features_in_.size() || features_in_[argument] != feature) {
          return fmt::format("the inherited feature '{}' must be in argument {}",
                             program_.name(feature), argument + 1);
        }
      }
    }
    return {};
  }

  // A depth-first search along the parents, with a stack of its own.
  void check_hierarchy() {
    enum class State { unseen, on_path, done };
    std::vector<State> states(program_.types.size(), State::unseen);
    std::vector<std::uint32_t> stack;
    for (std::uint32_t row = program_.types.size(); row > 0; --row) {
      stack.push_back(row - 1);
    }
    while (!stack.empty() && !fault_) {
      const std::uint32_t row = stack.back();
      if (states[row] != State::unseen) {
        states[row] = State::done;
        stack.pop_back();
        continue;
      }
      states[row] = State::on_path;
      const Type& type = program_.types[TypeId{row}];
      for (const TypeId parent : program_.parents[type.parents]) {
        if (states[raw(parent)] == State::on_path) {
          note(Part::type, row,
               fmt::format("the type '{}' is its own ancestor", program_.name(type.name)));
        }
        stack.push_back(raw(parent));
      }
    }
  }

  void check_constraints() {
    tsl::robin_set<FunctorId> marked;
    for (const TypeConstraint& constraint : program_.constraints) {
      const FunctorId functor = program_.types[constraint.type].functor;
      if (functor == kNo<FunctorId> || program_.functors[functor].sorted == 0 ||
          program_.functors[functor].arity <= kMarkArgument) {
        note(Part::type, raw(constraint.type),
             "a type with a constraint needs a sorted functor of two arguments or more");
      }
      marked.insert(functor);
    }
    for (std::uint32_t row = 0; !marked.empty() && row < program_.types.size(); ++row) {
      const Type& type = program_.types[TypeId{row}];
      if (marked.contains(type.functor) &&
          std::ranges::count(program_.slots[type.slots], kMarkArgument, &Slot::argument) > 0) {
        note(Part::type, row, "in a hierarchy with constraints, argument 2 holds no feature");
      }
    }
    for (std::uint32_t id = 0; id < program_.predicates.size() && program_.unchecked_file.empty();
         ++id) {
      const auto name = constrained_type(program_, PredicateId{id});
      const Range clauses = program_.predicates[PredicateId{id}].clauses;
      if (name && clauses.count > 0 &&
          !std::ranges::binary_search(program_.constraints, PredicateId{id}, {},
                                      &TypeConstraint::predicate)) {
        note(Part::clause, clauses.first, fmt::format("undeclared type '{}'", *name));
      }
    }
  }

  [[nodiscard]] Complaint check_clause(ClauseId id) const {
    for (const Cell& cell : program_.clause(id).cells().subspan(Block::kFirstRoot)) {
      if (!is_header(cell) || program_.functors[functor_of(cell)].sorted == 0) {
        continue;
      }
      const Term sort = Term(&cell).argument(0);
      if (!sort.is_variable() && !is_type_with(sort, functor_of(cell))) {
        return fmt::format("the first argument of '{}' must be one of its types, or a variable",
                           program_.name(program_.functors[functor_of(cell)].name));
      }
    }
    return {};
  }

  [[nodiscard]] bool is_type_with(Term term, FunctorId functor) const {
    const auto type = term.is_atom() ? type_named_.find(term.symbol()) : type_named_.end();
    return type != type_named_.end() && program_.types[type->second].functor == functor;
  }

  [[nodiscard]] Complaint check_rule(RuleId id) const {
    const Rule& rule = program_.rules[id];
    if (rule.head != kNoHead && rule.head >= rule.daughters.count) {
      return fmt::format("the head is daughter {}, but there are only {}", rule.head + 1,
                         rule.daughters.count);
    }
    std::uint32_t categories = 1;
    for (const Daughter& daughter : program_.daughters[rule.daughters]) {
      if (daughter.is_word == 0) {
        ++categories;
      } else if (Complaint complaint = check_word(program_.name(daughter.name));
                 !complaint.empty()) {
        return complaint;
      }
    }
    if (const LexicalRule* const lexical = program_.lexical_rule(id)) {
      Complaint complaint = categories == 2 && rule.daughters.count == 1
                                ? check_spelling(*lexical)
                                : "a lexical rule has one daughter, which is no word";
      if (!complaint.empty()) {
        return complaint;
      }
    }
    return check_arity(rule.predicate, categories, "this rule's predicate");
  }

  [[nodiscard]] Complaint check_letters(std::uint32_t row) const {
    const auto classes = program_.letter_classes.rows();
    return std::ranges::find(classes, classes[row].name, &LetterClass::name) ==
                   classes.begin() + row
               ? ""
               : fmt::format("the letter class '{}' is declared twice",
                             program_.name(classes[row].name));
  }

  [[nodiscard]] Complaint check_spelling(const LexicalRule& rule) const {
    Complaint complaint;
    const auto check = [&](Range pairs, auto check_side) {
      for (const auto [from, to] : program_.respellings[pairs]) {
        for (const SymbolId side : {from, to}) {
          complaint = complaint.empty() ? check_side(program_.name(side)) : complaint;
        }
      }
    };
    check(rule.prefixes, [&](std::string_view affix) { return check_affix(affix); });
    check(rule.suffixes, [&](std::string_view affix) { return check_affix(affix); });
    check(rule.irregulars, check_word);
    return complaint;
  }

  [[nodiscard]] Complaint check_affix(std::string_view affix) const {
    const auto name_of = [&](const LetterClass& each) { return program_.name(each.name); };
    try {
      for (const auto& [text, is_class] : read_affix(affix)) {
        if (is_class && std::ranges::count(program_.letter_classes, text, name_of) == 0) {
          return fmt::format("undeclared letter class '{}'", text);
        }
      }
    } catch (const BadAffix& fault) {
      return fault.what();
    }
    return {};
  }

  [[nodiscard]] Complaint check_pattern(const Entry& entry, const Pattern& pattern) const {
    std::uint32_t groups = 0;
    try {
      groups = Regex(program_.name(entry.word)).group_count();
    } catch (const BadRegex& fault) {
      return fmt::format("bad pattern: {}", fault.what());
    }
    for (const SymbolId name : program_.inputs[pattern.inputs]) {
      if (const auto input = token_input(program_.name(name)); !input || input->group > groups) {
        return fmt::format("this pattern has no input '{}'", program_.name(name));
      }
    }
    return check_arity(entry.predicate, 1 + pattern.inputs.count, "this pattern's predicate");
  }

  void check_settings() {
    if (program_.settings == kNo<PredicateId>) {
      return;
    }
    const auto [first, count] = program_.predicates[program_.settings].clauses;
    for (std::uint32_t id = first; id < first + count; ++id) {
      if (!read_setting(program_.clause(ClauseId{id}), program_)) {
        note(Part::clause, id, "a setting must be a fact with a list of atoms");
      }
    }
    for (SettingFault& fault : find_faults(Settings(program_).all())) {
      note(Part::clause, first + static_cast<std::uint32_t>(fault.index), std::move(fault.message));
    }
  }

  [[nodiscard]] Complaint check_entry(EntryId id) const {
    const Entry& entry = program_.entries[id];
    if (const Pattern* const pattern = program_.pattern(id)) {
      return check_pattern(entry, *pattern);
    }
    const Complaint complaint = check_word(program_.name(entry.word));
    return complaint.empty() ? check_arity(entry.predicate, 1, "a word's predicate") : complaint;
  }

  [[nodiscard]] Complaint check_arity(PredicateId id, std::uint32_t needed,
                                      std::string_view role) const {
    const Predicate& predicate = program_.predicates[id];
    if (predicate.arity == needed) {
      return {};
    }
    return fmt::format("{} must have arity {}, but '{}' has arity {}", role, needed,
                       program_.name(predicate.name), predicate.arity);
  }

  const Program& program_;
  /// By functor.
  std::vector<std::uint32_t> types_with_;
  tsl::robin_map<SymbolId, TypeId> type_named_;
  std::optional<ProgramFault> fault_;
  /// By argument, the features of the type at hand; and by feature, the last type with it, from 1.
  mutable std::vector<SymbolId> features_in_;
  mutable tsl::robin_map<SymbolId, std::uint32_t> last_holders_;
};

}  // namespace

std::optional<ProgramFault> find_fault(const Program& program) { return Validator(program).run(); }

}  // namespace ffddm
