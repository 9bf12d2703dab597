// Splits a forest by head word, so that each link states the same facts in every parse that uses
// it.
//
//   before   np[the table] + pp[in the room]
//   after    np[the table, head 2] + pp[in the room, head 3]   states: 3 depends on 2; np is 1-5
//
// The heads are those of runtime/forest/dependencies.hpp. A grammar without any states no arcs.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "ffddm/parser.hpp"
#include "runtime/forest/choices/facts.hpp"
#include "runtime/forest/choices/split.hpp"

namespace ffddm {

/// It belongs with one forest. A parse states each of its entries and arcs once, but a span again
/// if a chain of rules repeats the label.
struct Annotation {
  std::shared_ptr<const Facts> facts;
  /// A list in `facts` for each link.
  std::vector<std::uint32_t> lists;
  /// A scope in `facts` for each node. The top's settles every fact.
  std::vector<std::uint32_t> scopes;
  /// The grammar's, with the entries that the facts name (see whole_words.hpp).
  std::shared_ptr<const Program> program;

  [[nodiscard]] std::span<const std::uint32_t> stated_by(std::uint32_t link) const {
    return facts->list(lists[link]);
  }
  [[nodiscard]] Scope scope_of(std::uint32_t node) const { return facts->scope(scopes[node]); }

  /// To add to. Other forests may share the facts, so they are copied first.
  Facts& own_facts();
};

struct AnnotatedForest {
  Forest forest;
  Annotation annotation;
};

/// For a parse whose status is `parsed`.
AnnotatedForest annotate(const Parse& parse, Budget& budget);

/// Splits an annotated forest further, with an automaton whose marks are the new links' lists.
AnnotatedForest split(const AnnotatedForest& whole, TreeAutomaton& automaton, Budget& budget);

/// The facts that some parse states, in order of their numbers.
std::vector<std::uint32_t> possible_facts(const AnnotatedForest& whole);

}  // namespace ffddm
