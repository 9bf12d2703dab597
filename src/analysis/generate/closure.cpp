#include "src/analysis/generate/closure.hpp"

#include <algorithm>

#include "runtime/base/watch.hpp"

namespace ffddm::generate {
namespace {

constexpr std::uint64_t kUnificationWork = 1000;
constexpr std::uint64_t kSpellingWork = 100;
/// For each of the solver's own checkpoints.
constexpr std::uint64_t kSearchWork = 500'000;
constexpr std::uint64_t kWorkBetweenCheckpoints = 200'000;

/// All phrases are made of the short ones, so thinning leaves more of those.
constexpr std::uint32_t kShortPhrase = 2;
constexpr std::size_t kShortPhraseFactor = 8;
/// Most random pairs fail the quick check, and those do not count against the quota.
constexpr std::size_t kDrawsPerTry = 30;

}  // namespace

std::vector<std::string_view> tokens_of(std::string_view word) {
  std::vector<std::string_view> tokens;
  for (std::size_t start = 0; start <= word.size(); start += tokens.back().size() + 1) {
    tokens.push_back(word.substr(start, word.find(' ', start) - start));
  }
  return tokens;
}

Closure::Closure(const Grammar::Data& grammar, Reach& reach, Checkpoint checkpoint,
                 Thinning thinning, Spelling spelling)
    : automaton_(grammar, reach),
      backbone_(grammar.index.backbone),
      checkpoint_(std::move(checkpoint)),
      thinning_(thinning),
      spelling_(spelling),
      forms_(automaton_, spelling, thinning),
      openers_(backbone_.daughter_classes.size()) {}

void Closure::add_words() {
  const std::uint32_t entries =
      spelling_ == Spelling::exact ? program().first_pattern() : program().entries.size();
  for (std::uint32_t entry = 0; entry < entries; ++entry) {
    spend(kUnificationWork);
    const std::string_view word = entry < program().first_pattern()
                                      ? program().name(program().entries[EntryId{entry}].word)
                                      : kAnySpelling;
    entries_.push_back(automaton_.entry(EntryId{entry}));
    add_word(entries_.back(), word);
    forms_.add_stem(entries_.back(), word);
  }
  forms_.apply_rules([&](TermId category, std::string_view word) { add_word(category, word); },
                     [&] { spend(kSpellingWork); });
  for (const Word& word : automaton_.grammar().lexicon.words) {
    if (word.in_rules != 0) {
      add_word(automaton_.literal(word.text), program().name(word.text));
    }
  }
}

void Closure::add_word(TermId category, std::string_view word) {
  if (category == kNo<TermId>) {
    return;
  }
  records_.resize(automaton_.size());
  records_[raw(category)].words.push_back(word);
  lexical_[static_cast<std::uint32_t>(std::ranges::count(word, ' ') + 1)].push_back(category);
}

void Closure::add_level() {
  const std::uint32_t length = level_count();
  if (length == 0) {
    add_words();
  }
  levels_.emplace_back();
  tried_.assign(backbone_.dots.size(), 0);
  if (length == 0) {
    add_rules();
  }
  if (const auto words = lexical_.find(length); words != lexical_.end()) {
    for (const TermId category : words->second) {
      add(category, kNo<RuleId>, 0);
    }
  }
  for (std::uint32_t left = 1; left < length; ++left) {
    join_levels(levels_[left], levels_[length - left]);
  }
  close_level();
}

bool Closure::is_finished() const {
  const std::uint32_t longest_word = lexical_.empty() ? 0 : lexical_.rbegin()->first;
  return level_count() > 2 * std::max(last_filled_level_, longest_word);
}

void Closure::add_rules() {
  for (std::uint32_t rule = 0; rule < program().first_lexical_rule(); ++rule) {
    spend(kUnificationWork);
    rules_.push_back(automaton_.rule(RuleId{rule}));
    if (rules_.back() != kNo<TermId>) {
      add(rules_.back(), RuleId{rule}, 0);
    }
  }
}

void Closure::join_levels(const Level& left, const Level& right) {
  for (const auto& [dot, remainders] : left.remainders) {
    const auto categories = right.categories.find(backbone_.dots[dot].daughter_class);
    if (categories != right.categories.end()) {
      join(remainders, categories->second);
    }
  }
}

void Closure::join(const Terms& remainders, const Terms& categories) {
  // The level's quota is shared among the ways to divide its words in two.
  std::size_t tries = 1 + quota() / (level_count() - 2);
  if (thinning_.random == nullptr || remainders.size() * categories.size() <= tries) {
    for (const TermId remainder : remainders) {
      for (const TermId category : categories) {
        combine(remainder, category, 0);
      }
    }
    return;
  }
  has_gaps_ = true;
  for (std::size_t draws = kDrawsPerTry * tries; draws > 0 && tries > 0; --draws) {
    const TermId remainder = thinning_.random->pick(remainders);
    tries -= combine(remainder, thinning_.random->pick(categories), 0) ? 1 : 0;
  }
}

// Last in, first out: endless growth then runs into its limit at once. Thinning takes the terms in
// any order, so that all have the same chance before the quota is used up.
void Closure::close_level() {
  while (!agenda_.empty()) {
    if (thinning_.random != nullptr) {
      std::swap(agenda_.back(), agenda_[thinning_.random->below(agenda_.size())]);
    }
    const auto [term, depth] = agenda_.back();
    agenda_.pop_back();
    if (dot(term) == kNo<DotId>) {
      use_category(term, depth + 1);
    } else {
      use_remainder(term, depth + 1);
    }
  }
}

void Closure::use_category(TermId category, std::uint32_t depth) {
  spend(kUnificationWork);
  if (automaton_.accepts(category)) {
    roots_.push_back(category);
  }
  const Signature signature = automaton_.signature(category);
  backbone_.for_each_class_like(signature, [&](std::uint32_t daughter) {
    levels_.back().categories[daughter].push_back(category);
    ++listed_count_;
    for (const TermId remainder : openers_[daughter]) {
      combine_within_quota(remainder, category, depth);
    }
  });
}

void Closure::use_remainder(TermId remainder, std::uint32_t depth) {
  const std::uint32_t daughter = backbone_.dots[dot(remainder)].daughter_class;
  levels_.back().remainders[dot(remainder)].push_back(remainder);
  if (level_count() == 1) {
    openers_[daughter].push_back(remainder);
  }
  const auto empty = levels_.front().categories.find(daughter);
  if (empty != levels_.front().categories.end()) {
    for (const TermId category : empty->second) {
      combine_within_quota(remainder, category, depth);
    }
  }
}

void Closure::combine_within_quota(TermId remainder, TermId category, std::uint32_t depth) {
  std::size_t& tried = tried_[raw(dot(remainder))];
  if (thinning_.random != nullptr && tried >= quota()) {
    has_gaps_ = true;
  } else if (combine(remainder, category, depth)) {
    ++tried;
  }
}

// False if the quick check refused the pair.
bool Closure::combine(TermId remainder, TermId category, std::uint32_t depth) {
  if (!automaton_.signature(remainder).may_unify(automaton_.signature(category))) {
    spend(1);
    return false;
  }
  spend(kUnificationWork);
  TermId result = automaton_.apply(remainder, category);
  if (result == kNo<TermId>) {
    return true;
  }
  const RuleId rule = records_[raw(remainder)].rule;
  endless_rule_ = rule;
  result = automaton_.after_wordless_steps(result, depth);
  endless_rule_ = kNo<RuleId>;
  add(result, rule, depth);
  records_[raw(result)].links.push_back({remainder, category});
  ++link_count_;
  return true;
}

void Closure::add(TermId term, RuleId rule, std::uint32_t depth) {
  records_.resize(automaton_.size());
  Record& record = records_[raw(term)];
  if (record.shortest == kUnbuilt) {
    record.shortest = last_filled_level_ = level_count() - 1;
    record.rule = rule;
    agenda_.emplace_back(term, depth);
  }
}

void Closure::spend(std::uint64_t work) {
  work_ += work;
  if (work_ < next_checkpoint_) {
    return;
  }
  next_checkpoint_ = work_ + kWorkBetweenCheckpoints;
  Watch::check();
  checkpoint_(*this);
  automaton_.solver().begin_task([this] {
    work_ += kSearchWork;
    ++searches_;
    checkpoint_(*this);
  });
}

std::size_t Closure::quota() const {
  return thinning_.quota * (level_count() <= kShortPhrase + 1 ? kShortPhraseFactor : 1);
}

// A growing vector has up to twice the room that it uses.
std::size_t Closure::bytes() const {
  return automaton_.bytes() + forms_.bytes() + records_.capacity() * sizeof(Record) +
         2 * (link_count_ * sizeof(Link) + listed_count_ * sizeof(TermId));
}

}  // namespace ffddm::generate
