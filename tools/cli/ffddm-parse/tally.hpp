// What became of a run of sentences, and the work they took.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "ffddm/parser.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

struct Tally {
  std::uint64_t sentences = 0;
  std::uint64_t parsed = 0;
  /// Those whose words are all known, and that have no parse.
  std::uint64_t unparsed = 0;
  /// Reached while parsing or while unpacking trees.
  std::uint64_t limits = 0;
  std::uint64_t bad_lines = 0;
  /// Sums, except that `cache_bytes` is the largest.
  Statistics work;
  /// The first that has no entry.
  std::string unknown_word;

  void add(const Tally& other) {
    sentences += other.sentences;
    parsed += other.parsed;
    unparsed += other.unparsed;
    limits += other.limits;
    bad_lines += other.bad_lines;
    unknown_word = unknown_word.empty() ? other.unknown_word : unknown_word;
    work.edges += other.work.edges;
    work.items += other.work.items;
    work.links += other.work.links;
    work.unifications += other.work.unifications;
    work.cache_bytes = std::max(work.cache_bytes, other.work.cache_bytes);
  }

  [[nodiscard]] Exit exit_status() const {
    if (bad_lines > 0) {
      return Exit::bad_input;
    }
    if (limits > 0) {
      return Exit::limit;
    }
    return parsed < sentences ? Exit::mismatch : Exit::done;
  }
};

}  // namespace ffddm
