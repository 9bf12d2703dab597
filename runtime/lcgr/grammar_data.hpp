// What stands behind a Grammar.
#pragma once

#include <functional>

#include "ffddm/grammar.hpp"
#include "runtime/base/internals.hpp"
#include "runtime/lcgr/index/index.hpp"
#include "runtime/lcgr/index/lexicon.hpp"
#include "runtime/lcgr/index/presolved.hpp"
#include "runtime/lcgr/notation.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

/// Known only to the compiler.
struct GrammarSource;

/// Given a rule, or kNo for the start, and features with spaces between: the condition that most
/// likely looks at that path of a daughter, with its file and line. Empty if there is none.
using FindCondition = std::function<std::string(RuleId, std::string_view)>;

struct Grammar::Data {
  /// The memory that the tables lie in, if they do not own it.
  std::shared_ptr<const void> storage;
  Program program;
  Lexicon lexicon;
  Index index;
  /// Empty unless the grammar was loaded from the binary form.
  Presolved presolved;
  /// Null unless the compiler was asked to keep it.
  std::shared_ptr<const GrammarSource> source;
  /// The words of the entries that the compiler dropped, case folded and sorted. LCGR has none.
  std::vector<std::string> dropped_words;
  Notation notation = Notation::lcgr;
  /// Its disjunctions were expanded just now.
  bool is_expanded = false;
  /// Null unless the grammar was compiled from source just now.
  FindCondition find_condition;
};

/// Works out the lexicon and the index from the program.
void add_indexes(Grammar::Data& data);

/// Indexes a program for parsing. `rest` has what else is known of the grammar.
Grammar make_grammar(Program program, Grammar::Data rest = {});

inline const Program& program_of(const Grammar& grammar) { return data_of(grammar).program; }

}  // namespace ffddm
