// The names that a grammar gives a constraint to use. One that could never match is a Fault, with
// any close names: a typo would otherwise keep, or remove, every parse.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "runtime/forest/choices/entry_values.hpp"
#include "src/readers/constraints/written.hpp"

namespace ffddm::constraints {

class Vocabulary {
 public:
  enum class Kind { form, entry_label, node_label, relation, feature, rule };

  explicit Vocabulary(const Program& program) : program_(program), types_(program) {}

  /// Adds the symbols that a name stands for.
  void look_up(Kind kind, const Name& name, std::vector<std::int64_t>& values);

  /// Some entry must have the path.
  Path path_of(const std::vector<Name>& features);

  /// Adds an atom, or a type and its subtypes. Some entry must give one of them at the path; with
  /// `may_be`, it is enough if one leaves room for it.
  void look_up_value(const Path& path, const Name& name, bool may_be,
                     std::vector<std::int64_t>& values);

  /// Whether some entry has a structure with features at the path.
  bool has_structures(const Path& path);

  /// How many the rule of that name has.
  [[nodiscard]] std::uint32_t daughters_of(SymbolId rule) const;

  void require_heads(const Name& use) const;

 private:
  using Names = tsl::robin_map<std::string_view, std::int64_t>;

  const Names& names_of(Kind kind);
  template <typename Test>
  bool any_entry(const Path& path, Test test);
  [[nodiscard]] std::vector<std::int64_t> with_subtypes(std::string_view name) const;

  const Program& program_;
  TypeSystem types_;
  std::map<Kind, Names> names_;
  /// With an entry for all that each lexical rule can make.
  Program with_mothers_;
  std::optional<EntryValues> entries_;
};

}  // namespace ffddm::constraints
