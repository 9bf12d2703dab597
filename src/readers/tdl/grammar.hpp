// A TDL grammar as it is written, before any type is known.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/program/table.hpp"
#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::tdl {

using syntax::Location;
using syntax::NameId;
using syntax::Report;
using syntax::Source;

/// A file's decoded text; null if it cannot be decoded, which has been reported. Throws InputError
/// if it cannot be read.
using Open = std::function<const Source*(const std::filesystem::path&)>;

/// One thing that a definition says of one of its values. Those are numbered in written order, and
/// 0 is the whole. Lists have been spelt out in features.
struct Fact {
  enum class Kind : std::uint8_t { type, string, tag, feature };

  Kind kind;
  std::uint32_t value;
  /// A type or a tag in lower case, a feature in capitals, or a string as it is.
  NameId name;
  Location at;
  /// For a feature: the value that it leads to, which no earlier fact is about.
  std::uint32_t filler = 0;
};

/// A definition or an addendum. Its tags are its own.
struct Part {
  Location at;
  /// In Grammar::facts.
  Range facts;
};

/// A `%prefix` or a `%suffix`.
struct Affix {
  Location at;
  bool is_prefix;
  /// The two sides of each pair, as FF-DDM writes them.
  std::vector<std::string> sides;
};

struct LetterSet {
  Location at;
  std::string name;
  std::string letters;
};

/// What the environment around a definition makes of it.
enum class Status : std::uint8_t {
  type,
  entry,
  generic_entry,
  rule,
  lexical_rule,
  token_rule,
  filter,
  instance,
  unused
};

constexpr bool is_entry(Status status) {
  return status == Status::entry || status == Status::generic_entry;
}
constexpr bool is_mapping(Status status) {
  return status == Status::token_rule || status == Status::filter;
}

struct Definition {
  /// As it is spelt where it is defined; kNo while it has only addenda.
  NameId name = kNo<NameId>;
  NameId key;
  Status status = Status::type;
  /// The first is the definition itself.
  std::vector<Part> parts;
  std::vector<Affix> affixes;

  [[nodiscard]] Location at() const { return parts.front().at; }
};

/// The types or the instances, in written order.
struct Definitions {
  std::vector<Definition> all;
  tsl::robin_map<NameId, std::uint32_t> by_key;
  /// An entry may have the name of a rule or a root, as it is often named after its word.
  tsl::robin_map<NameId, std::uint32_t> entries_by_key;
  tsl::robin_map<NameId, std::uint32_t> mappings_by_key;

  /// Null if there is none, or only an entry or a mapping rule.
  [[nodiscard]] const Definition* find(NameId key) const {
    return by_key.contains(key) ? &all[by_key.at(key)] : nullptr;
  }
};

struct Grammar {
  std::vector<Fact> facts;
  Definitions types;
  Definitions instances;
  std::vector<LetterSet> letter_sets;
  /// Among the instances; nothing unless idioms are checked.
  std::optional<Range> idioms;
  /// Among the instances too: the trigger rules.
  Range triggers{};

  [[nodiscard]] std::span<const Fact> facts_of(const Part& part) const {
    return std::span(facts).subspan(part.facts.first, part.facts.count);
  }
};

/// Letter case makes no difference to a name, so each kind has its one spelling.
class Names {
 public:
  explicit Names(syntax::Tree& tree) : tree_(tree) {}

  NameId type(std::string_view written);
  NameId feature(std::string_view written);
  NameId as_is(std::string_view written) { return tree_.intern(written); }
  [[nodiscard]] std::string_view text(NameId name) const { return tree_.text(name); }
  [[nodiscard]] std::string quoted(NameId name) const { return syntax::quote(text(name)); }

 private:
  syntax::Tree& tree_;
};

/// The types and features that `< a >` and `<! a !>` stand for.
struct Lists {
  NameId list;
  NameId cons;
  NameId null;
  NameId diff_list;
  NameId first;
  NameId rest;
  NameId items;
  NameId last;
};

/// The text of a string in double quotes. A backslash makes any character stand for itself.
std::string string_text(std::string_view quoted);

}  // namespace ffddm::tdl
