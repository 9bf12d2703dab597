#include "runtime/lcgr/formats/assembler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace ffddm {

void check_format_version(std::uint32_t version, Offset at) {
  if (version > kFormatVersion) {
    throw Misread(at, fmt::format("this is LCGR version {}, from a newer ffddm; this one reads "
                                  "up to version {}, so upgrade it or compile the grammar again",
                                  version, kFormatVersion));
  }
  if (version == 0) {
    throw Misread(at, "there is no LCGR version 0");
  }
}

std::uint32_t read_number(std::string_view digits, Offset at) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error != std::errc() || end != digits.data() + digits.size() || number == UINT32_MAX) {
    throw Misread(at, fmt::format("expected a whole number from 0 to {}", UINT32_MAX - 1));
  }
  return number;
}

std::uint32_t index_of_position(std::uint32_t position, Offset at) {
  if (position == 0) {
    throw Misread(at, "positions count from 1");
  }
  return position - 1;
}

std::uint32_t Assembler::mention(NameSpace& space, const Indicator& indicator) {
  if (indicator.arity > space.max_arity) {
    throw Misread(indicator.at,
                  fmt::format("a {} has at most {} arguments", space.kind, space.max_arity));
  }
  const SymbolId name = symbol(indicator.name);
  const auto arity = static_cast<std::uint32_t>(indicator.arity);
  // The hash of an integer is itself, and the table looks at its low bits.
  const std::uint64_t key = std::uint64_t{arity} << 32 | (raw(name) + arity * 0x9E3779B9U);
  const auto [place, is_new] = space.numbers.try_emplace(key, space.names.size());
  if (is_new) {
    space.names.push_back({name, arity, indicator.at});
  }
  return place->second;
}

FunctorId Assembler::mention_functor(const Indicator& functor) {
  const std::uint32_t number = kBuiltInFunctors + mention(functors_, functor);
  if (number >= kMaxFunctors) {
    throw Misread(functor.at,
                  fmt::format("there are more than {} functors", kMaxFunctors - kBuiltInFunctors));
  }
  return FunctorId{number};
}

PredicateId Assembler::mention_predicate(const Indicator& predicate) {
  return PredicateId{mention(predicates_, predicate)};
}

void Assembler::declare_functor(const Indicator& functor, bool is_sorted) {
  auto& name = functors_.names[raw(mention_functor(functor)) - kBuiltInFunctors];
  if (name.id != kUndeclared) {
    throw Misread(functor.at, fmt::format("the functor '{}' is declared twice", functor.name));
  }
  name.id = raw(builder_.program().functors.add({name.symbol, name.arity, is_sorted ? 1U : 0U}));
  functor_places_.push_back(functor.at);
}

void Assembler::declare_predicate(const Indicator& predicate) {
  auto& name = predicates_.names[raw(mention_predicate(predicate))];
  if (name.id == kUndeclared) {
    name.id = raw(builder_.add_predicate(name.symbol, name.arity));
  }
}

void Assembler::add_type(const TypeRecord& type, Offset at) {
  const FunctorId functor = type.functor ? mention_functor(*type.functor) : kNo<FunctorId>;
  const Range parents{static_cast<std::uint32_t>(parents_.size()),
                      static_cast<std::uint32_t>(type.parents.size())};
  parents_.insert(parents_.end(), type.parents.begin(), type.parents.end());
  Program& program = builder_.program();
  program.types.add({type.name, functor, program.slots.add_all(type.slots), parents});
  type_places_.push_back(at);
}

Rule Assembler::rule_of(const RuleRecord& record) {
  return {record.name, record.label, builder_.program().daughters.add_all(record.daughters),
          record.head, mention_predicate(record.predicate)};
}

void Assembler::add_rule(const RuleRecord& rule, Offset at) {
  builder_.program().rules.add(rule_of(rule));
  rule_places_.push_back(at);
}

void Assembler::add_lexical_rule(const RuleRecord& rule, const SpellingRecord& spelling,
                                 Offset at) {
  Table<Respelling>& pairs = builder_.program().respellings;
  builder_.program().lexical_rules.add(
      {pairs.add_all(spelling.prefixes), pairs.add_all(spelling.suffixes),
       pairs.add_all(spelling.irregulars), spelling.every_pair ? 1U : 0U});
  lexical_rules_.emplace_back(rule_of(rule), at);
}

void Assembler::add_letter_class(LetterClass letters, Offset at) {
  builder_.program().letter_classes.add(letters);
  letter_places_.push_back(at);
}

void Assembler::add_pattern(PatternRecord pattern, Offset at) {
  Program& program = builder_.program();
  program.patterns.add({program.inputs.add_all(pattern.inputs), pattern.is_guess ? 1U : 0U});
  pattern.predicate.arity = 1 + pattern.inputs.size();
  patterns_.emplace_back(
      Entry{pattern.pattern, pattern.label, mention_predicate(pattern.predicate)}, at);
}

void Assembler::add_entry(SymbolId word, SymbolId label, const Indicator& predicate, Offset at) {
  builder_.program().entries.add({word, label, mention_predicate(predicate)});
  entry_places_.push_back(at);
}

void Assembler::set_start(const Indicator& predicate) {
  if (builder_.program().start != kNo<PredicateId>) {
    throw Misread(predicate.at, "there is a start predicate already; give that one more clauses");
  }
  builder_.program().start = mention_predicate(predicate);
  start_place_ = predicate.at;
}

void Assembler::add_weight(const Indicator& predicate, std::string_view number, Offset at) {
  const std::optional<Weight> weight = read_weight(number);
  if (!weight) {
    throw Misread(at, std::string(kExpectedWeight));
  }
  weights_.push_back({mention_predicate(predicate), *weight, at});
}

Address Assembler::variable(const std::string& name) {
  const auto known = variables_.find(name);
  return known != variables_.end() ? known->second : variables_[name] = heap_.add_variable();
}

Address Assembler::structure(const Indicator& functor, std::span<const Address> arguments) {
  return heap_.add_structure(mention_functor(functor), arguments);
}

Address Assembler::list(std::span<const Address> items, std::optional<Address> tail) {
  Address rest = tail ? *tail : heap_.add_atom(kEmptyList);
  for (std::size_t i = items.size(); i > 0; --i) {
    rest = heap_.add_structure(kListFunctor, std::array{items[i - 1], rest});
  }
  return rest;
}

void Assembler::add_goal(const Indicator& predicate, std::span<const Address> arguments) {
  goals_.push_back(heap_.add_goal(mention_predicate(predicate), arguments));
}

void Assembler::add_equation(Address left, Address right, Offset at) {
  if (!heap_.unify(left, right)) {
    throw Misread(at, "this equation can never hold");
  }
}

void Assembler::add_clause(const Indicator& predicate, std::span<const Address> head) {
  if (!heap_.settle()) {
    throw Misread(predicate.at, "the equations of this clause make a term contain itself");
  }
  clauses_.push_back({mention_predicate(predicate),
                      cells_.add_all(packer_.pack(heap_, head, goals_).cells()), predicate.at});
  heap_.clear();
  goals_.clear();
  // Clearing would visit every bucket that the largest clause so far needed.
  variables_ = decltype(variables_)();
}

FunctorId Assembler::settled(FunctorId provisional) const {
  if (provisional == kNo<FunctorId> || raw(provisional) < kBuiltInFunctors) {
    return provisional;
  }
  return FunctorId{functors_.names[raw(provisional) - kBuiltInFunctors].id};
}

PredicateId Assembler::settled(PredicateId provisional) const {
  if (provisional == kNo<PredicateId>) {
    return provisional;
  }
  return PredicateId{predicates_.names[raw(provisional)].id};
}

void Assembler::check_declared(const NameSpace& space) {
  const auto missing = std::ranges::find(space.names, kUndeclared, &NameSpace::Name::id);
  if (missing == space.names.end()) {
    return;
  }
  std::string message = fmt::format("undeclared {} '{}' of arity {}", space.kind,
                                    builder_.program().name(missing->symbol), missing->arity);
  const auto namesake = std::ranges::find_if(space.names, [&](const NameSpace::Name& name) {
    return name.id != kUndeclared && name.symbol == missing->symbol;
  });
  if (namesake != space.names.end()) {
    message += fmt::format("; there is one of arity {}", namesake->arity);
  }
  throw Misread(missing->first_mention, message);
}

void Assembler::settle_types() {
  Program& program = builder_.program();
  tsl::robin_map<SymbolId, TypeId> type_named;
  for (std::uint32_t row = 0; row < program.types.size(); ++row) {
    Type& type = program.types.edit(TypeId{row});
    type.functor = settled(type.functor);
    type_named.try_emplace(type.name, TypeId{row});
  }
  for (const auto& [name, at] : parents_) {
    if (!type_named.contains(name)) {
      throw Misread(at, fmt::format("undeclared type '{}'", program.name(name)));
    }
    program.parents.add(type_named.at(name));
  }
}

void Assembler::settle_grammar() {
  Program& program = builder_.program();
  for (const auto& [rule, at] : lexical_rules_) {
    program.rules.add(rule);
    rule_places_.push_back(at);
  }
  for (const auto& [entry, at] : patterns_) {
    program.entries.add(entry);
    entry_places_.push_back(at);
  }
  for (std::uint32_t row = 0; row < program.rules.size(); ++row) {
    PredicateId& predicate = program.rules.edit(RuleId{row}).predicate;
    predicate = settled(predicate);
  }
  for (std::uint32_t row = 0; row < program.entries.size(); ++row) {
    PredicateId& predicate = program.entries.edit(EntryId{row}).predicate;
    predicate = settled(predicate);
  }
  program.start = settled(program.start);
}

void Assembler::settle_weights() {
  Program& program = builder_.program();
  std::vector<bool> lacks_weight(program.predicates.size());
  for (const Rule& rule : program.rules) {
    lacks_weight[raw(rule.predicate)] = true;
  }
  for (const Entry& entry : program.entries) {
    lacks_weight[raw(entry.predicate)] = true;
  }
  for (const auto& [predicate, weight, at] : weights_) {
    if (!lacks_weight[raw(settled(predicate))]) {
      throw Misread(at, "only the predicate of a rule or an entry can have a weight, and only one");
    }
    lacks_weight[raw(settled(predicate))] = false;
    set_weight(program, settled(predicate), weight);
  }
}

// A block's layout does not depend on the ids in it, so it is canonical after renumbering too.
void Assembler::settle_clauses() {
  for (PendingClause& clause : clauses_) {
    clause.predicate = settled(clause.predicate);
    const auto [first, count] = clause.cells;
    for (std::uint32_t at = first + Block::kFirstRoot; at < first + count; ++at) {
      const Cell cell = cells_[at];
      if (is_header(cell) && functor_of(cell) == kGoalFunctor) {
        const PredicateId called = settled(Goal(Term(&cells_[at])).predicate());
        cells_.edit(at + 1) = atom_cell(SymbolId{raw(called)});
      } else if (is_header(cell)) {
        cells_.edit(at) = header_cell(settled(functor_of(cell)), arity_of(cell));
      }
    }
  }
  // In the program's order, so that a ClauseId finds its place in the file.
  std::ranges::stable_sort(clauses_, {}, &PendingClause::predicate);
  for (const PendingClause& clause : clauses_) {
    builder_.add_clause(clause.predicate, Block(cells_[clause.cells]));
  }
}

Offset Assembler::place_of(const ProgramFault& fault) const {
  switch (fault.part) {
    case ProgramFault::Part::functor:
      return functor_places_[fault.row];
    case ProgramFault::Part::type:
      return type_places_[fault.row];
    case ProgramFault::Part::clause:
      return clauses_[fault.row].at;
    case ProgramFault::Part::letter_class:
      return letter_places_[fault.row];
    case ProgramFault::Part::rule:
      return rule_places_[fault.row];
    case ProgramFault::Part::entry:
      return entry_places_[fault.row];
    case ProgramFault::Part::start:
      break;
  }
  return start_place_;
}

Program Assembler::finish() && {
  check_declared(functors_);
  check_declared(predicates_);
  settle_types();
  settle_grammar();
  settle_weights();
  settle_clauses();
  Program program = std::move(builder_).finish();
  if (const auto fault = find_fault(program)) {
    throw Misread(place_of(*fault), fault->message);
  }
  return program;
}

}  // namespace ffddm
