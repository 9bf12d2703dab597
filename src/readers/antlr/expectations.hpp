// What a parser expected where it stopped, in a grammar writer's words.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string_view>

#include "src/readers/antlr/antlr_streams.hpp"

namespace ffddm::syntax {

/// Stands for whatever a rule of the parser has no more exact words for.
inline constexpr std::size_t kOther = 0;

struct Expectation {
  std::size_t rule;
  std::size_t token;
  std::string_view words;
};

/// A rule without words of its own, such as one for names, has those of the rule that called it.
inline std::string_view expectation(const SyntaxFault& fault, std::span<const Expectation> known) {
  for (const antlr4::tree::ParseTree* node = fault.context; node != nullptr; node = node->parent) {
    const std::size_t rule = static_cast<const antlr4::RuleContext*>(node)->getRuleIndex();
    for (const std::size_t token : {fault.expected, kOther}) {
      const auto found = std::ranges::find_if(
          known, [&](const Expectation& each) { return each.rule == rule && each.token == token; });
      if (found != known.end()) {
        return found->words;
      }
    }
  }
  return "something else";
}

}  // namespace ffddm::syntax
