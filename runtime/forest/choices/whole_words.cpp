#include "runtime/forest/choices/whole_words.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {

WholeWords::WholeWords(const Parse::Data& parse)
    : parse_(parse),
      additions_(std::make_shared<Additions>(parse.additions ? *parse.additions : Additions())),
      program_(std::make_shared<Program>(with_additions(program_of(parse.grammar), additions_))) {
  if (program_->lexical_rules.empty()) {
    return;
  }
  const Forest& forest = parse.forest;
  is_part_.resize(forest.node_count());
  for (std::uint32_t node = 0; node < forest.top(); ++node) {
    forest.for_each_link(node, [&](const Forest::Link& link) {
      if (link.left.kind() == Piece::Kind::rule &&
          program_->lexical_rule(RuleId{link.left.number()}) != nullptr) {
        is_part_[link.right.number()] = true;
      }
    });
  }
}

WholeWords::ChainId WholeWords::add(Chain chain) {
  const auto [known, is_new] =
      ids_.try_emplace(std::move(chain), static_cast<ChainId>(chains_.size()));
  if (is_new) {
    chains_.push_back(&known->first);
  }
  return known->second;
}

WholeWords::ChainId WholeWords::begin(EntryId stem) { return add({stem}); }

WholeWords::ChainId WholeWords::extend(ChainId chain, RuleId rule) {
  constexpr std::size_t kMaxRules = 1000;
  constexpr std::size_t kMaxChains = 100'000;
  Chain longer = *chains_[raw(chain)];
  longer.rules.push_back(rule);
  if (longer.rules.size() > kMaxRules || chains_.size() > kMaxChains) {
    throw LimitError("lexical rules give the words too many analyses to choose among");
  }
  return add(std::move(longer));
}

EntryId WholeWords::finish(ChainId chain_id, std::uint32_t start, std::uint32_t end) {
  const Chain& chain = *chains_[raw(chain_id)];
  const AddedEntry* const token = added_entry(*program_, chain.stem);
  if (chain.rules.empty() && token == nullptr) {
    return chain.stem;
  }
  AddedEntry entry = token != nullptr ? *token : AddedEntry{chain.stem};
  entry.word = spell(chain, start, end);
  entry.stem = word_of(*program_, chain.stem);
  entry.rules = chain.rules;
  const auto next = static_cast<EntryId>(program_->entries.size() + additions_->entries.size());
  const auto [known, is_new] = entries_.try_emplace({start, entry.word, chain, end}, next);
  if (is_new) {
    additions_->entries.push_back(std::move(entry));
  }
  return known->second;
}

// Of several spellings, the one that is nearest to the tokens.
std::string WholeWords::spell(const Chain& chain, std::uint32_t start, std::uint32_t end) {
  constexpr std::size_t kMaxSpellings = 1000;
  std::vector<std::string> spellings{std::string(word_of(*program_, chain.stem))};
  for (const RuleId rule : chain.rules) {
    const Speller& speller = speller_ ? *speller_ : speller_.emplace(*program_);
    for (const std::string& stem : std::exchange(spellings, {})) {
      std::ranges::move(speller.spell(rule, stem), std::back_inserter(spellings));
    }
    spellings.resize(std::min(spellings.size(), kMaxSpellings));
  }
  std::string typed;
  for (std::uint32_t token = start; token < end; ++token) {
    typed += parse_.tokens[token];
  }
  const auto distance = [&](std::string spelling) {
    std::erase(spelling, ' ');
    return spelling == typed ? 0 : folded_key(spelling) == folded_key(typed) ? 1 : 2;
  };
  return spellings.empty() ? typed : std::ranges::min(spellings, {}, distance);
}

std::shared_ptr<const Program> WholeWords::numbered() && {
  const Lexicon& lexicon = data_of(parse_.grammar).lexicon;
  std::map<std::pair<std::uint32_t, std::string_view>, std::uint32_t> counts;
  for (const auto& [key, entry] : entries_) {
    const std::string& spelling = std::get<std::string>(key);
    AddedEntry& added = additions_->entries[raw(entry) - program_->entries.size()];
    // Where tokens have features, the listed entries are among the added ones.
    const WordId listed = added.tokens ? kNo<WordId> : find_word(*program_, lexicon, spelling);
    added.number = (listed == kNo<WordId> ? 0 : lexicon.words[listed].entries.count) +
                   ++counts[{std::get<0>(key), spelling}];
  }
  return std::move(program_);
}

std::uint32_t entry_number(const Program& program, const Lexicon& lexicon, EntryId entry) {
  if (entry == kNo<EntryId>) {
    return 0;
  }
  if (const AddedEntry* const added = added_entry(program, entry)) {
    return added->number;
  }
  const WordId word = find_word(program, lexicon, word_of(program, entry));
  if (word == kNo<WordId>) {
    throw_damaged(program.unchecked_file, "its words are out of order");
  }
  const std::span<const EntryId> entries = lexicon.entries[lexicon.words[word].entries];
  return static_cast<std::uint32_t>(std::ranges::lower_bound(entries, entry) - entries.begin()) + 1;
}

}  // namespace ffddm
