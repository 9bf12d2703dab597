#include "src/console/image.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ffddm/error.hpp"
#include "runtime/program/full_arity.hpp"
#include "runtime/program/program_builder.hpp"

namespace ffddm::query {
namespace {

/// Each integer that arithmetic comes to is an atom.
constexpr std::size_t kMaxNewAtoms = 4'000'000;

template <typename Row, typename Id>
void copy_rows(const Table<Row, Id>& from, Table<Row, Id>& to) {
  to.add_all(from.rows());
}

}  // namespace

Image::Image(const Program& grammar, std::vector<std::string> labels)
    : types_(grammar),
      max_symbols_(grammar.symbols.size() + kMaxNewAtoms),
      labels_(std::move(labels)) {
  copy_rows(grammar.characters, program_.characters);
  copy_rows(grammar.symbols, program_.symbols);
  copy_rows(grammar.functors, program_.functors);
  copy_rows(grammar.types, program_.types);
  copy_rows(grammar.slots, program_.slots);
  copy_rows(grammar.parents, program_.parents);
  copy_rows(grammar.predicates, program_.predicates);
  BlockCells padded;
  for (std::uint32_t id = 0; id < grammar.clauses.size(); ++id) {
    const Block clause = with_full_arity(grammar.clause(ClauseId{id}), grammar, padded);
    program_.clauses.add(program_.cells.add_all(clause.cells()));
  }
  program_.constraints = grammar.constraints;
  for (std::uint32_t id = 1; id < grammar.symbols.size(); ++id) {
    symbols_.emplace(grammar.name(SymbolId{id}), SymbolId{id});
  }
  for (std::uint32_t id = kBuiltInFunctors; id < grammar.functors.size(); ++id) {
    const Functor& functor = grammar.functors[FunctorId{id}];
    functors_.try_emplace({functor.name, functor.arity}, FunctorId{id});
  }
  for (const std::string& label : labels_) {
    slots_.emplace(label, static_cast<std::uint32_t>(slots_.size()));
  }
  filler_ = atom_cell(add_symbol("{}"));
  record_ = add_functor(symbol_of(filler_), labels_.size() + 1);
}

SymbolId Image::add_symbol(std::string_view name) {
  if (program_.symbols.size() >= max_symbols_) {
    throw LimitError(fmt::format("there are more than {} atoms and integers", kMaxNewAtoms));
  }
  return program_.symbols.add(program_.characters.add_all(name));
}

FunctorId Image::add_functor(SymbolId name, std::size_t arity) {
  if (arity > kMaxArity) {
    throw LimitError(fmt::format("a term or record has more than {} parts", kMaxArity - 1));
  }
  if (program_.functors.size() >= kMaxFunctors) {
    throw LimitError(fmt::format("there are more than {} functors", kMaxFunctors));
  }
  return program_.functors.add({name, static_cast<std::uint32_t>(arity), 0});
}

Cell Image::atom(std::string_view name) {
  std::string text(name);
  if (const auto known = symbols_.find(text); known != symbols_.end()) {
    return atom_cell(known->second);
  }
  const SymbolId symbol = add_symbol(text);
  symbols_.emplace(std::move(text), symbol);
  return atom_cell(symbol);
}

FunctorId Image::functor(std::string_view name, std::size_t arity) {
  const SymbolId symbol = symbol_of(atom(name));
  if (const auto known = functors_.find({symbol, arity}); known != functors_.end()) {
    return known->second;
  }
  return functors_.try_emplace({symbol, arity}, add_functor(symbol, arity)).first->second;
}

PredicateId Image::add_predicate(std::string_view name, std::size_t arity) {
  return program_.predicates.add({symbol_of(atom(name)), static_cast<std::uint32_t>(arity), {}});
}

void Image::add_clause(PredicateId predicate, Block clause) {
  pending_.emplace_back(predicate, program_.cells.add_all(clause.cells()));
}

void Image::commit() {
  std::ranges::stable_sort(pending_, {}, [](const auto& clause) { return clause.first; });
  for (const auto& [predicate, cells] : pending_) {
    append_clause(program_, predicate, cells);
  }
  pending_.clear();
}

PredicateId Image::atom_set(std::vector<Cell> atoms) {
  const auto [set, is_new] = atom_sets_.try_emplace(std::move(atoms));
  if (is_new) {
    set->second = add_predicate("one_of", 1);
    for (const Cell atom : set->first) {
      add_clause(set->second, Block(std::array<Cell, 3>{1, 0, atom}));  // One root and no goals.
    }
  }
  return set->second;
}

Address Image::add_record(Heap& heap, Cell cell) const {
  const Address record = heap.add(header_cell(record_, identity_slot() + 1));
  for (std::uint32_t slot = 0; slot <= identity_slot(); ++slot) {
    heap.add(cell);
  }
  return record;
}

}  // namespace ffddm::query
