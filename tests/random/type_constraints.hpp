// Random `defconstraint`s, as FF-DDM text. None forces an infinite value, as each speaks only of
// values of a simpler sort than its own.
#pragma once

#include "tests/random/model.hpp"
#include "tests/random/sorts.hpp"

namespace oracle {

/// The forms, with those of the macro that they call.
Words random_constraints(const Recipe& recipe, const Sorts& sorts, Dice& dice);

}  // namespace oracle
