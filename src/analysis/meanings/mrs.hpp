// A Minimal Recursion Semantics as plain data: read from SimpleMRS, and compared.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/diagnostic.hpp"

namespace ffddm::meanings {

struct Mrs {
  struct Variable {
    std::string name;
    std::string sort;
    /// Names are in upper case, and values case-folded.
    std::map<std::string, std::string> properties;
  };

  struct Relation {
    /// See `predicate_key`.
    std::string predicate;
    /// As places in `variables`. A label is the role LBL.
    std::map<std::string, std::size_t> roles;
    std::map<std::string, std::string> constants;
    /// The predicate as it was written.
    std::string written;
  };

  std::vector<Variable> variables;
  std::vector<Relation> relations;
  /// Each has the roles LEFT and RIGHT.
  std::vector<Relation> handle_constraints;
  std::vector<Relation> individual_constraints;
  /// It has the roles TOP and INDEX, if they are given.
  Relation hook;
  bool has_icons = false;
  /// The byte of its text at which it begins.
  std::size_t offset = 0;
};

/// Without quotes, letter case and the ending `_rel`, none of which tells two predicates apart.
std::string predicate_key(std::string_view predicate);

/// All that the text has. Throws InputError.
std::vector<Mrs> read_mrs(const SourceFile& source);

/// Whether they are equal but for the names of variables and the order of their parts. If `wanted`
/// has no properties at all, no ICONS, no top or no index, then those are not compared.
bool is_same_mrs(const Mrs& wanted, const Mrs& found);

}  // namespace ffddm::meanings
