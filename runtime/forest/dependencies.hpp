// A tree as dependencies between its words. A phrase's head word is that of its head daughter, and
// governs the head words of the other daughters.
//
//   (vp (v put) (np (det the) (n block)))     put <-object- block <-determiner- the
//
// Where a rule names no head, or its head daughter is empty, the first daughter that has a word
// stands in.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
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

/// Finds a phrase's head word as its daughters come, one by one. The word 0 is none.
struct PhraseHeads {
  std::uint32_t daughters = 0;
  std::uint32_t head_word = 0;
  /// For each daughter that waits for it, the daughter's number and its own head word.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> waiting;

  /// Takes the next daughter's head word. Once the phrase's own is known, calls
  /// `on_dependent(daughter, word)` for each of the others.
  template <typename OnDependent>
  void add(const Rule& rule, std::uint32_t word, OnDependent on_dependent) {
    const std::uint32_t daughter = daughters++;
    if (word != 0 && daughter == rule.head) {
      head_word = word;
    } else if (word != 0) {
      waiting.emplace_back(daughter, word);
    }
    const bool head_may_follow = rule.head != kNoHead && rule.head > daughter;
    if (head_word == 0 && !head_may_follow && !waiting.empty()) {
      head_word = waiting.front().second;
      waiting.erase(waiting.begin());
    }
    if (head_word != 0) {
      for (const auto& [index, dependent] : std::exchange(waiting, {})) {
        on_dependent(index, dependent);
      }
    }
  }

  /// As the end of a table's key, and back.
  void append_to(std::vector<std::uint32_t>& key) const;
  static PhraseHeads from(std::span<const std::uint32_t> key);
};

/// Sets the governor and the relation of each word. The tree's nodes are the steps.
void add_dependencies(const Program& program, const Steps& steps, Tree& tree);

}  // namespace ffddm
