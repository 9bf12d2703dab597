// Makes a test, as it was written, into a formula: tells variables from constants,
// checks that the two sides are of one kind, and looks up the names.
//
//   before   3 >= X.governor             X.form not in {in on}
//   after    less(governor of X, 3 + 1)  not(equal(form of X, {in, on}))
#pragma once

#include <string>
#include <vector>

#include "runtime/base/diagnostic.hpp"
#include "runtime/forest/choices/constraint.hpp"
#include "src/readers/constraints/vocabulary.hpp"

namespace ffddm::constraints {

enum class Comparator { equal, unequal, less, at_most, greater, at_least, must_be, may_be };

Formula negation_of(Formula formula);

/// Each function throws Fault.
class Tests {
 public:
  /// `variables` are those in scope at the time, the outermost first.
  Tests(Vocabulary& vocabulary, const SourceFile& file, const std::vector<std::string>& variables)
      : vocabulary_(vocabulary), file_(file), variables_(variables) {}

  Formula comparison(const Side& left, Comparator how, const Side& right);
  Formula span(const std::vector<Side>& arguments);
  /// `rule(...)` or `derivation(...)`.
  Formula call(const Name& name, const std::vector<Side>& arguments);

 private:
  /// A constant's values are left to `add_values`.
  Operand operand_of(const Side& side);
  void add_steps(const Side& side, Operand& operand);
  Operand number_of(const Side& side);
  void add_values(const Side& side, const Operand& subject, bool may_be, Operand& constant);
  /// The last two arguments are the tokens, and any before them has the names.
  Formula covering(Formula::Kind kind, const std::vector<Side>& arguments);
  Formula derivation(const std::vector<Side>& arguments);
  Formula order(const Side& left, const Side& right, std::int64_t slack);
  Formula identity(const Side& left, Comparator how, const Side& right);

  Vocabulary& vocabulary_;
  const SourceFile& file_;
  const std::vector<std::string>& variables_;
};

}  // namespace ffddm::constraints
