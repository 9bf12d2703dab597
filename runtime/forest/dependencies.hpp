// A tree as dependencies between its words. A phrase's head word is that of its head daughter, and
// governs the head words of the other daughters.
//
//   (vp (v put) (np (det the) (n block)))     put <-object- block <-determiner- the
//
// Where a rule names no head, or its head daughter is empty, the first daughter that has a word
// stands in.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "ffddm/tree.hpp"
#include "runtime/forest/derivations.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

inline constexpr std::string_view kRootRelation = "root";

/// The rules with several daughters and no head.
std::vector<RuleId> headless_rules(const Program& program);

/// Whether parses have dependencies: some rule names its head, or none needs to.
bool has_heads(const Program& program);

/// The relation of a daughter that is not the head.
SymbolId relation_of(const Program& program, const Rule& rule, std::uint32_t daughter);

/// Sets the governor and the relation of each word. The tree's nodes are the steps.
void add_dependencies(const Program& program, const Steps& steps, Tree& tree);

}  // namespace ffddm
