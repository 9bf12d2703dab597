#include "runtime/forest/dependencies.hpp"

#include <algorithm>

namespace ffddm {
namespace {

bool is_headless(const Rule& rule) { return rule.head == kNoHead && rule.daughters.count > 1; }

bool has_words(const Step& step) { return step.start < step.end; }

/// For a phrase that has words.
std::size_t head_step(const Rule& rule, const Step& phrase, const Steps& steps) {
  if (rule.head != kNoHead && has_words(steps[phrase.children[rule.head]])) {
    return phrase.children[rule.head];
  }
  return *std::ranges::find_if(phrase.children,
                               [&](std::size_t child) { return has_words(steps[child]); });
}

}  // namespace

std::vector<RuleId> headless_rules(const Program& program) {
  std::vector<RuleId> rules;
  for (std::uint32_t rule = 0; rule < program.rules.size(); ++rule) {
    if (is_headless(program.rules[RuleId{rule}])) {
      rules.push_back(RuleId{rule});
    }
  }
  return rules;
}

bool has_heads(const Program& program) {
  return std::ranges::any_of(program.rules,
                             [](const Rule& rule) { return rule.head != kNoHead; }) ||
         std::ranges::none_of(program.rules, is_headless);
}

SymbolId relation_of(const Program& program, const Rule& rule, std::uint32_t daughter) {
  const SymbolId named = program.daughters[rule.daughters][daughter].relation;
  return named == kNo<SymbolId> ? rule.name : named;
}

void PhraseHeads::append_to(std::vector<std::uint32_t>& key) const {
  key.insert(key.end(), {daughters, head_word});
  for (const auto& [daughter, word] : waiting) {
    key.insert(key.end(), {daughter, word});
  }
}

PhraseHeads PhraseHeads::from(std::span<const std::uint32_t> key) {
  PhraseHeads heads{key[0], key[1]};
  for (std::size_t i = 2; i < key.size(); i += 2) {
    heads.waiting.emplace_back(key[i], key[i + 1]);
  }
  return heads;
}

void add_dependencies(const Program& program, const Steps& steps, Tree& tree) {
  std::vector<std::size_t> head_words(steps.size());
  for (std::size_t i = steps.size(); i-- > 0;) {
    const Step& step = steps[i];
    if (step.source.kind() != Piece::Kind::rule || !has_words(step)) {
      head_words[i] = i;
      continue;
    }
    const Rule& rule = program.rules[RuleId{step.source.number()}];
    const std::size_t head = head_step(rule, step, steps);
    head_words[i] = head_words[head];
    for (std::uint32_t daughter = 0; daughter < step.children.size(); ++daughter) {
      if (const std::size_t child = step.children[daughter];
          child != head && has_words(steps[child])) {
        Node& word = tree.nodes[head_words[child]];
        word.governor = steps[head_words[i]].start + 1;
        word.relation = program.name(relation_of(program, rule, daughter));
      }
    }
  }
  if (has_words(steps.front())) {
    tree.nodes[head_words.front()].relation = kRootRelation;
  }
}

}  // namespace ffddm
