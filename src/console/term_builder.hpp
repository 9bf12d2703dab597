// Builds the terms of one clause in a heap.
//
// A record whose labels are features of the grammar is one of the grammar's structures, as
// `[num: sing]` is in FF-DDM. Where several types have those features, it is a variable with a
// constraint that lists them.
#pragma once

#include <tsl/robin_map.h>

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/console/clause.hpp"
#include "src/console/image.hpp"

namespace ffddm::query {

/// Appends the `label/value` pairs of the records in a term that are not the grammar's structures.
/// Throws Misread if a record is malformed.
void find_free_pairs(const PrologTerm& term, const TypeSystem& types,
                     std::vector<const PrologTerm*>& pairs);

/// The predicates that list the structures with some features. They are made once.
using Shapes = std::map<std::pair<TypeSystem::Set, std::vector<std::string>>, PredicateId>;

class TermBuilder {
 public:
  TermBuilder(Image& image, Shapes& shapes, Heap& heap)
      : image_(image), shapes_(shapes), heap_(heap) {}

  /// As in FF-DDM, the name of a type without features covers its subtypes. Throws Misread.
  Address build(const PrologTerm& term);
  Addresses build_all(std::span<const PrologTerm> terms);

  /// The same, but no variable occurs twice: a new one takes its place, and the two are appended to
  /// `equal`.
  Addresses build_linear(std::span<const PrologTerm> terms, Addresses& equal);

  /// The arguments of a call, of which the one at `exact` is built by `build_exact`.
  Addresses build_arguments(std::span<const PrologTerm> terms, std::size_t exact);
  /// An atom, or the atoms of a list, taken as just those atoms.
  Address build_exact(const PrologTerm& term);

  /// The constraint so far.
  Addresses& goals() { return goals_; }
  Heap& heap() { return heap_; }

 private:
  using Features = std::span<const std::string_view>;

  Address variable(const std::string& name);
  Cell atomic(const PrologTerm& term);
  Address atom(const PrologTerm& term);
  Address list(Addresses items, bool is_open);
  Address record(const PrologTerm& term, const PrologTerm* tag);
  TypeSystem::Set types_of(const PrologTerm& term, const PrologTerm* tag, Features features);
  Address typed(const TypeSystem::Set& types, Features features, const Addresses& values,
                Address sort);
  Address constrained(PredicateId predicate, Addresses arguments);
  PredicateId shape(const TypeSystem::Set& types, Features features);
  PredicateId names_of(const TypeSystem::Set& types);

  Image& image_;
  Shapes& shapes_;
  Heap& heap_;
  tsl::robin_map<std::string, Address> variables_;
  Addresses goals_;
  Addresses* equal_ = nullptr;
};

}  // namespace ffddm::query
