// What `--stats` reports, as `key=value` pairs that a script can read.
#pragma once

#include <string>

#include "tools/cli/ffddm-parse/tally.hpp"

namespace ffddm {

double thread_cpu_seconds();
double process_cpu_seconds();

std::string sentence_statistics(const Statistics& work, double seconds);

/// A whole line, with its end.
std::string total_statistics(const Tally& tally, double load_seconds, double parse_seconds);

}  // namespace ffddm
