#include "tools/cli/ffddm-parse/statistics.hpp"

#include <fmt/format.h>

#include <ctime>

namespace ffddm {
namespace {

double seconds_of(clockid_t clock) {
  timespec time = {};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

std::string describe(const Statistics& work) {
  return fmt::format("edges={} items={} links={} unifications={} cache_bytes={}", work.edges,
                     work.items, work.links, work.unifications, work.cache_bytes);
}

}  // namespace

double thread_cpu_seconds() { return seconds_of(CLOCK_THREAD_CPUTIME_ID); }

double process_cpu_seconds() { return seconds_of(CLOCK_PROCESS_CPUTIME_ID); }

std::string sentence_statistics(const Statistics& work, double seconds) {
  return fmt::format("{} seconds={:.6f}", describe(work), seconds);
}

std::string total_statistics(const Tally& tally, double load_seconds, double parse_seconds) {
  return fmt::format(
      "total: sentences={} parsed={} limits={} {} load_seconds={:.6f} parse_seconds={:.6f}\n",
      tally.sentences, tally.parsed, tally.limits, describe(tally.work), load_seconds,
      parse_seconds);
}

}  // namespace ffddm
