// Programs for the tests of the forms, made without any reader.
#pragma once

#include <string>
#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm::samples {

/// The paper's rule and its entry for "walk".
Program paper();

/// A type hierarchy, lists, words in rules, an empty rule, a false predicate and a start.
Program hierarchy();

/// Names that mean something to Prolog, to JSON, to LCGR or to a Unicode normaliser.
std::vector<std::string> awkward_names();

/// Gives each name every role. The predicates Name/0 to Name/3 are true if all their arguments are
/// `yes`, `calls(N)` calls those of the Nth name, and `spelt(N, Name, Name(x, Name))` holds.
Program named(const std::vector<std::string>& names);

/// `p(T1, T0)`, where each T is f(Next, Next), down to one variable.
Program doubling(int levels);
/// `p(T0, T1, T0)`.
Program doubling_in_head(int levels);
/// `p([a, a, ...])`.
Program long_list(int length);
/// `p(f(f(...a)))`, or `p([[...a]])`.
Program deep(int depth, bool as_lists);
/// One clause whose terms share their parts at random.
Program tangled(unsigned seed);

/// Every table and cell, with symbols spelt out.
std::string describe(const Program& program);

}  // namespace ffddm::samples
