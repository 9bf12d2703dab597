#include "src/analysis/realize/token_patterns.hpp"

#include "runtime/program/token_input.hpp"

namespace ffddm::realize {

TokenPatterns::TokenPatterns(const Program& program) {
  for (std::uint32_t id = program.first_pattern(); id < program.entries.size(); ++id) {
    const Pattern& pattern = program.patterns[id - program.first_pattern()];
    std::vector<std::uint32_t> groups;
    for (const SymbolId name : program.inputs[pattern.inputs]) {
      if (const auto input = token_input(program.name(name));
          input && input->kind == TokenInput::Kind::text) {
        groups.push_back(input->group);
      }
    }
    if (groups.size() == pattern.inputs.count) {
      tokens_.push_back({EntryId{id}, pattern.is_guess != 0, groups,
                         PatternWords(program.name(program.entries[EntryId{id}].word), groups)});
    }
  }
}

std::vector<TokenPatterns::Made> TokenPatterns::entries_for(std::span<const std::string> names,
                                                            const EntryIndex& index,
                                                            const meanings::ValueTerms& values,
                                                            meanings::NewAtoms& atoms) {
  std::vector<std::string> unlisted(names.begin(), names.end());
  std::erase_if(unlisted, [&](const std::string& name) { return index.is_listed(name); });
  std::vector<Made> made;
  for (Token& token : tokens_) {
    for (const PatternWords::Word& word : token.words.spell(token.is_guess ? unlisted : names)) {
      const auto groups = token.words.match(word.text);
      if (groups && (!token.is_guess || !word.is_sample)) {
        made.push_back({{.base = token.entry, .word = word.text}, word.is_sample});
        for (const std::uint32_t group : token.groups) {
          made.back().entry.inputs.push_back(values.symbol(groups->at(group), atoms));
        }
      }
    }
  }
  return made;
}

}  // namespace ffddm::realize
