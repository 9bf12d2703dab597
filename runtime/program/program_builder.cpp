#include "runtime/program/program_builder.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace ffddm {

ProgramBuilder::ProgramBuilder() {
  program_.symbols.add(program_.characters.add_all(std::string_view("[]")));
  for (std::uint32_t functor = 0; functor < kBuiltInFunctors; ++functor) {
    program_.functors.add({kEmptyList, functor == raw(kListFunctor) ? 2U : 0U, 0});
  }
}

ProgramBuilder ProgramBuilder::with_types_of(const Program& other) {
  ProgramBuilder builder;
  for (std::uint32_t symbol = 1; symbol < other.symbols.size(); ++symbol) {
    builder.symbol(other.name(SymbolId{symbol}));
  }
  Program& program = builder.program_;
  program.functors.add_all(other.functors.rows().subspan(kBuiltInFunctors));
  program.types.add_all(other.types.rows());
  program.slots.add_all(other.slots.rows());
  program.parents.add_all(other.parents.rows());
  program.respellings.add_all(other.respellings.rows());
  program.letter_classes.add_all(other.letter_classes.rows());
  program.inputs.add_all(other.inputs.rows());
  return builder;
}

SymbolId ProgramBuilder::symbol(std::string_view text) {
  const SymbolId fresh{program_.symbols.size()};
  const SymbolId symbol = find_or_note(text, fresh);
  if (symbol == fresh) {
    // The text may be a part of `characters`, which is about to grow.
    const std::vector<char> copy(text.begin(), text.end());
    program_.symbols.add(program_.characters.add_all(copy));
  }
  return symbol;
}

SymbolId ProgramBuilder::find_or_note(std::string_view text, SymbolId fresh) {
  for (std::uint64_t hash = std::hash<std::string_view>{}(text);; ++hash) {
    const auto [place, is_new] = symbols_.try_emplace(hash, fresh);
    if (is_new || program_.name(place->second) == text) {
      return place->second;
    }
  }
}

PredicateId ProgramBuilder::add_predicate(SymbolId name, std::uint32_t arity) {
  return program_.predicates.add({name, arity, {}});
}

void ProgramBuilder::add_clause(PredicateId predicate, std::span<const Address> head,
                                std::span<const Address> body) {
  add_clause(predicate, packer_.pack(heap_, head, body));
  heap_.clear();
}

void ProgramBuilder::add_clause(PredicateId predicate, Block clause) {
  clauses_.push_back({predicate, program_.cells.add_all(clause.cells())});
}

void append_clause(Program& program, PredicateId predicate, Range cells) {
  const ClauseId id = program.clauses.add(cells);
  Range& range = program.predicates.edit(predicate).clauses;
  if (range.count++ == 0) {
    range.first = raw(id);
  }
}

Program ProgramBuilder::finish() && {
  std::ranges::stable_sort(clauses_, {}, &PendingClause::predicate);
  for (const auto& [predicate, cells] : clauses_) {
    append_clause(program_, predicate, cells);
  }
  find_reserved(program_);
  return std::move(program_);
}

}  // namespace ffddm
