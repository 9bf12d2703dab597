// The two kinds of job. Each posts findings as it goes, and last with Stage::finished, unless it is
// stopped. Neither throws.
#pragma once

#include <optional>

#include "tools/cli/editing/grammars.hpp"
#include "tools/cli/editing/job.hpp"

namespace ffddm::editing {

/// What `ffddmc check` says.
void check_grammar(const Roots& roots, Job& job);

/// What `ffddmc test --explain` says. Without a grammar, it says that the suite cannot be run.
void check_suite(const Path& suite, const Roots& roots, const std::optional<Grammar>& grammar,
                 Job& job);

}  // namespace ffddm::editing
