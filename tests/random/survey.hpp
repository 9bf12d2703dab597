// Questions about what a grammar's text contains.
#pragma once

#include "tests/random/model.hpp"

namespace oracle {

bool has_differences(const Model& model);
bool has_calls(const Definition& definition);

/// Whether the variable is a local that the definition uses only within this value of its own, and
/// never to begin a longer path.
bool is_confined(VariableId variable, const Value& value, const Definition& definition);

}  // namespace oracle
