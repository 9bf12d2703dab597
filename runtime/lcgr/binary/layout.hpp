// How the binary format is laid out: a header, a directory of tables, and the tables, each on a
// multiple of eight bytes. The program's tables come first and are the format proper. The rest are
// worked out from them, and are worked out afresh if they were written under another kIndexVersion.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm::binary {

/// Its line end, NUL and high byte show damage by a transfer in text mode.
inline constexpr std::string_view kMagic("\x89LCGRB\n\0", 8);
inline constexpr std::uint32_t kByteOrder = 0x01020304;
inline constexpr std::uint32_t kVersion = 4;
/// Earlier files have no tables for lexical rules, patterns and weights.
inline constexpr std::uint32_t kVersionWithWords = 3;
/// Raise it with any change to the shape or the meaning of a Lexicon, an Index or a Presolved.
inline constexpr std::uint32_t kIndexVersion = 5;

struct Header {
  std::array<char, 8> magic;
  std::uint32_t byte_order;
  std::uint32_t version;
  std::uint64_t file_bytes;
  /// XXH3 of all that follows it.
  std::uint64_t checksum;
  std::uint32_t index_version;
  std::uint32_t table_count;
  PredicateId start;
  std::uint32_t mother_count;
};

struct Extent {
  std::uint64_t offset;
  std::uint64_t bytes;
};

template <typename Data, typename Visit>
void for_each_program_table(Data& data, std::uint32_t version, Visit visit) {
  for_each_first_table(visit, data.program);
  if (version >= kVersionWithWords) {
    for_each_third_table(visit, data.program);
  }
}

template <typename Data, typename Visit>
void for_each_index_table(Data& data, std::uint32_t version, Visit visit) {
  auto& index = data.index;
  auto& b = index.backbone;
  [&](auto&... tables) { (visit(tables), ...); }(
      data.lexicon.words, data.lexicon.entries, index.tested_features, index.quick_check.probes,
      index.quick_check.branches, b.daughter_classes, b.dots, b.first_dots, b.empty_rules,
      b.rules_by_first, b.opening_rules, b.nullable, b.predicted_rows, b.begun_rows,
      b.following_rows);
  if (version >= kVersionWithWords) {
    visit(data.lexicon.atoms);
  }
}

template <typename Tables, typename Visit>
void for_each_presolved_table(Tables& presolved, Visit visit) {
  auto& p = presolved;
  [&](auto&... tables) { (visit(tables), ...); }(p.parts.cells, p.parts.runs, p.parts.slots,
                                                 p.blocks.cells, p.blocks.runs, p.blocks.slots,
                                                 p.terms, p.steps, p.entries, p.rules);
}

/// What a file's checksum should be. It has at least a header.
std::uint64_t checksum_of(std::string_view file);

}  // namespace ffddm::binary
