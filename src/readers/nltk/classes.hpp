// Sorts a grammar's values into classes, such that only two of one class can ever be unified.
//
// All the mothers and daughters of one category are a class. So are the values of one feature in
// one class, and a variable joins the classes of all its places.
#pragma once

#include <vector>

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// Sets `class_id` on each value outside the logic expressions. Returns for each class whether two
/// of its values may be compared, as opposed to being only passed upward.
std::vector<bool> classify(Grammar& grammar);

}  // namespace ffddm::nltk
