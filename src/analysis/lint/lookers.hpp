// Finds the condition of a rule that looks at a path of one of its daughters.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "src/syntax/tree.hpp"

namespace ffddm::lint {

/// In a rule or a `defstart`: the condition whose path from a daughter goes furthest along these
/// features, which have spaces between. Null if none begins with the first.
const syntax::Node* find_looker(const syntax::Tree& tree, const syntax::Node& form,
                                std::string_view features);

/// The condition in quotes, and its place. The rule is given by its name; none means the start.
std::string describe_looker(const syntax::Tree& tree, const syntax::Report& report,
                            std::optional<std::string_view> rule, std::string_view features);

}  // namespace ffddm::lint
