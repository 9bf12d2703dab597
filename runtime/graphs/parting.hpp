// Says where some categories differ, for a report on a crowded chart.
#pragma once

#include <span>
#include <string>

#include "runtime/graphs/sort_table.hpp"
#include "runtime/graphs/values.hpp"

namespace ffddm::graphs {

/// From their tops it follows the feature in which they differ most, for as long as that accounts
/// for most of the difference. The features have spaces between them.
std::string parting_path(std::span<const Value> categories, const Values& values, SortTable& sorts);

}  // namespace ffddm::graphs
