// What a lexical entry, by itself, says about a path of features: the values that its readings have
// there.
//
//   (defword on (p) (or (<p head> = [preposition]) (<p head> = [marker])))     head: preposition,
//   marker
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/program/type_system.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

using Path = std::vector<std::string>;

/// In the place of a symbol's number, for a text that only a sentence has. It is above all of
/// those.
inline std::int64_t text_key(std::string_view text) {
  return static_cast<std::int64_t>(hash_bytes(text) >> 2 | std::uint64_t{1} << 62);
}

struct PathValues {
  /// Atoms, and the types of structures, as the numbers of their symbols or as text keys. Sorted.
  std::vector<std::int64_t> names;
  /// Some reading allows any value.
  bool is_free = false;
  /// Some reading has no such path, or a list there.
  bool has_other = false;
  /// Some reading spells out the whole path, and some has a list or features at its end.
  bool is_reached = false;
  bool has_structure = false;

  [[nodiscard]] bool is_within(std::span<const std::int64_t> allowed) const;
  [[nodiscard]] bool meets(std::span<const std::int64_t> wanted) const;
};

class EntryValues {
 public:
  explicit EntryValues(const Program& program)
      : program_(program), types_(program), solver_(program, Preserve::readings) {}

  /// The reference stays valid. Throws LimitError.
  const PathValues& at(EntryId entry, const Path& path);

 private:
  /// Constrained terms, which together allow what the entry does.
  using Cases = std::set<BlockCells>;

  Cases resolve(Cases cases);
  /// The first goal that does not wait.
  std::optional<std::uint32_t> first_to_unfold(Block block);
  void unfold(Block block, Cases& out);
  void follow(Block block, std::string_view feature, PathValues& values, Cases& out);
  std::vector<Cell> types_of(Block structure);
  /// `type` is what a sorted structure is to have, or kUnbound.
  void add_argument(Block structure, Cell type, std::uint32_t argument, Cases& out);
  void add_case(Address term, Addresses& goals, Cases& out);
  void add_names(Block block, PathValues& values);

  const Program& program_;
  TypeSystem types_;
  Solver solver_;
  std::map<std::pair<EntryId, Path>, PathValues> known_;
};

}  // namespace ffddm
