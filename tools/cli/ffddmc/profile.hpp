// Reads an [incr tsdb()] profile as a suite. It is a folder with a file for each table, perhaps
// compressed, and a file `relations` that names their columns.
//
// An item must have the readings that the table `parse` has recorded for it. Without those, it must
// parse if it is marked as well-formed, and must not if it is marked as ill-formed.
#pragma once

#include <filesystem>
#include <string_view>

#include "tools/cli/ffddmc/suite.hpp"

namespace ffddm {

/// Throws InputError.
Suite read_profile(const std::filesystem::path& folder, std::string_view encoding);

}  // namespace ffddm
