// Applies mapping rules to a lattice, whatever its items are.
//
// The rules take their turns in order, and each applies for as long as it has a match that it has
// not had before. Its context is matched first and then its input, each to the oldest item first.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/mapping/item_lattice.hpp"
#include "runtime/program/mapping_rules.hpp"

namespace ffddm {

class Rewriting {
 public:
  Rewriting(const Rewriting&) = delete;
  Rewriting& operator=(const Rewriting&) = delete;
  virtual ~Rewriting() = default;

 protected:
  /// By item of a rule: the item of the lattice that it has matched.
  using Tuple = std::vector<std::uint32_t>;
  /// Equal tokens have the same one.
  using Value = std::uint32_t;

  /// The rules outlive this.
  Rewriting(std::span<const MappingRule> rules, std::uint32_t last_point)
      : rules_(rules), lattice_(last_point) {}

  void add(ItemLattice::Stretch stretch, Value value) {
    lattice_.add(stretch);
    values_.push_back(value);
  }
  /// Throws LimitError if the rules seem never to end.
  void run();

  [[nodiscard]] const ItemLattice& lattice() const { return lattice_; }
  [[nodiscard]] Value value_of(std::uint32_t item) const { return values_[item]; }

 private:
  class Search;

  /// False only if the value cannot be that item of the rule, whatever the others are.
  virtual bool fits(std::uint32_t rule, std::uint32_t item, Value value) = 0;
  /// Whether the rule holds of items that each fit. If so, it appends a value for each output.
  virtual bool holds(std::uint32_t rule, const Tuple& tuple, std::vector<Value>& outputs) = 0;

  /// False if that changes nothing.
  bool apply(const MappingRule& rule, const Tuple& tuple, std::vector<std::uint32_t> points,
             std::span<const Value> outputs);

  std::span<const MappingRule> rules_;
  ItemLattice lattice_;
  /// By item of the lattice.
  std::vector<Value> values_;
};

}  // namespace ffddm
