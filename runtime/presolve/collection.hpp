// Gathers an automaton's terms and steps into the tables of a binary file.
#pragma once

#include <cstddef>
#include <vector>

#include "runtime/chart/automaton.hpp"
#include "runtime/chart/portable.hpp"

namespace ffddm {

constexpr bool is_term(PresolvedId id) { return id != kNo<PresolvedId> && id != kUnsolved; }

class Collection {
 public:
  Collection(Automaton& automaton, const Reach& reach);

  /// The term's number in the file: kNo for kNo, and kUnsolved if a file cannot hold it. Numbers
  /// are given out in order.
  PresolvedId add(TermId term);
  /// Does nothing if the result is kUnsolved.
  void add_step(PresolvedId remainder, PresolvedId category, PresolvedId result);

  [[nodiscard]] TermId term(PresolvedId number) const { return terms_[raw(number)]; }
  [[nodiscard]] std::uint32_t size() const { return blocks_.size(); }
  /// About what the file takes for it.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  /// All but the entries and the rules.
  Presolved finish() &&;

 private:
  struct Step {
    PresolvedId remainder;
    PresolvedStep step;
  };

  std::uint32_t add_run(BlockTable& table, std::span<const Cell> cells, std::uint32_t label);
  PresolvedTerm::Acceptance acceptance_of(TermId term);

  Automaton& automaton_;
  Exporter exporter_;
  BlockTable parts_;
  BlockTable blocks_;
  tsl::robin_map<TermId, PresolvedId> numbers_;
  std::vector<TermId> terms_;
  Presolved tables_;
  std::vector<Step> steps_;
  std::size_t bytes_ = 0;
};

}  // namespace ffddm
