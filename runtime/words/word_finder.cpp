#include "runtime/words/word_finder.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <utility>

#include "runtime/program/reserved.hpp"
#include "runtime/program/token_input.hpp"
#include "runtime/words/prefix.hpp"

namespace ffddm {
namespace {

/// About what each takes beyond its letters, with the chart's own record of it.
constexpr std::size_t kBytesPerSpelling = 160;
constexpr std::size_t kBytesPerStem = 400;

std::size_t spaces_in(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, ' '));
}

/// No text has the byte that sets its parts apart.
std::string with_analyses(std::string text, std::span<const Analysis> analyses) {
  for (const auto& [lemma, tags] : analyses) {
    text.append("\xFF").append(lemma);
    for (const std::string& tag : tags) {
      text.append("\xFE").append(tag);
    }
  }
  return text;
}

/// As in AddedEntry. `groups` begin with the whole match.
std::vector<std::string> inputs_of(const Program& program, const Pattern& pattern,
                                   std::span<const std::string_view> groups,
                                   const Analysis& analysis) {
  std::vector<std::string> inputs;
  bool has_tags = false;
  for (const SymbolId name : program.inputs[pattern.inputs]) {
    const auto [kind, group] = token_input(program.name(name)).value_or(TokenInput());
    if (kind == TokenInput::Kind::tags) {
      has_tags = true;
    } else {
      inputs.emplace_back(kind == TokenInput::Kind::lemma ? analysis.lemma : groups[group]);
    }
  }
  if (has_tags) {
    inputs.insert(inputs.end(), analysis.tags.begin(), analysis.tags.end());
  }
  return inputs;
}

void keep_stems(WordGraph& graph, const std::vector<bool>& is_kept) {
  std::vector<WordGraph::Stem> all = std::exchange(graph.stems, {});
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (is_kept[i]) {
      graph.stems.push_back(std::move(all[i]));
    }
  }
  keep_reached(graph);
}

}  // namespace

bool needs_analysis(const Program& program, const Pattern& pattern) {
  return std::ranges::any_of(program.inputs[pattern.inputs], [&](SymbolId name) {
    return token_input(program.name(name)).value_or(TokenInput()).kind != TokenInput::Kind::text;
  });
}

WordFinder::WordFinder(const Program& program, const Lexicon& lexicon, Judge judge)
    : program_(program), lexicon_(lexicon), judge_(std::move(judge)) {}

FoldedWords& WordFinder::folded() {
  return folded_ ? *folded_ : folded_.emplace(program_, lexicon_);
}

Segmenter& WordFinder::segmenter() {
  return segmenter_ ? *segmenter_ : segmenter_.emplace(program_);
}

Segmenter& WordFinder::folded_segmenter() {
  return folded_segmenter_ ? *folded_segmenter_ : folded_segmenter_.emplace(program_, folded_key);
}

bool WordFinder::keeps_capital() {
  if (!keeps_capital_) {
    keeps_capital_ = find_predicate(program_, reserved::kKeepCapital, 0) != kNo<PredicateId>;
  }
  return *keeps_capital_;
}

WordFinder::Spelling& WordFinder::at(std::string_view text) {
  if (const auto known = by_text_.find(text); known != by_text_.end()) {
    return *known->second;
  }
  Spelling& spelling = spellings_.emplace_back(text);
  by_text_.emplace(spelling.text_, &spelling);
  bytes_ += kBytesPerSpelling + text.size();
  return spelling;
}

void WordFinder::forget() {
  by_text_ = {};
  spellings_ = {};
  graphs_ = {};
  narrowed_ = {};
  bytes_ = 0;
}

const Segmentation& WordFinder::segmentation_of(std::string_view text) {
  if (segmentation_.spellings.empty() || segmentation_.spellings.front() != text) {
    segmentation_ = segmenter().segment(text, Fit::exact);
  }
  return segmentation_;
}

WordId WordFinder::listed(Spelling& spelling) {
  if (!spelling.listed_) {
    spelling.listed_ = find_listed(spelling.text_);
  }
  return *spelling.listed_;
}

WordId WordFinder::find_listed(std::string_view text) {
  if (!segmentation_of(text).steps.empty()) {
    WordGraph graph = with_listed_stems(segmentation_);
    keep_allowed(graph);
    if (!graph.stems.empty() && !graph.segmentation.steps.empty()) {
      return add(std::move(graph));
    }
  }
  return find_word(program_, lexicon_, text);
}

WordGraph WordFinder::with_listed_stems(Segmentation segmentation) const {
  WordGraph graph{.segmentation = std::move(segmentation)};
  for (std::uint32_t i = 0; i < graph.segmentation.spellings.size(); ++i) {
    const WordId row = find_word(program_, lexicon_, graph.segmentation.spellings[i]);
    if (row == kNo<WordId>) {
      continue;
    }
    const Word& word = lexicon_.words[row];
    for (const EntryId entry : lexicon_.entries[word.entries]) {
      graph.stems.push_back({i, entry});
    }
    if (i == 0 && word.in_rules != 0) {
      graph.literal = word.text;
    }
  }
  return graph;
}

WordId WordFinder::matched(Spelling& spelling, std::span<const Analysis> analyses) {
  std::optional<WordId>& known =
      (analyses.empty() ? spelling : at(with_analyses(spelling.text_, analyses))).matched_;
  if (!known) {
    known = find_by_pattern(spelling, analyses, WordGraph::Origin::matched);
  }
  return *known;
}

WordId WordFinder::guessed(Spelling& spelling, std::span<const Analysis> analyses) {
  std::optional<WordId>& known =
      (analyses.empty() ? spelling : at(with_analyses(spelling.text_, analyses))).guessed_;
  if (!known) {
    known = find_by_pattern(spelling, analyses, WordGraph::Origin::guessed);
  }
  return *known;
}

WordId WordFinder::find_by_pattern(Spelling& spelling, std::span<const Analysis> analyses,
                                   WordGraph::Origin origin) {
  const std::uint32_t is_guess = origin == WordGraph::Origin::guessed ? 1 : 0;
  if (std::ranges::count(program_.patterns, is_guess, &Pattern::is_guess) == 0) {
    return kNo<WordId>;
  }
  while (patterns_.size() < program_.patterns.size()) {
    const auto entry = static_cast<EntryId>(program_.first_pattern() + patterns_.size());
    patterns_.emplace_back(program_.name(program_.entries[entry].word));
  }
  WordGraph graph{origin, segmentation_of(spelling.text_)};
  for (std::uint32_t i = 0; i < graph.segmentation.spellings.size(); ++i) {
    add_matches(i, analyses, graph);
  }
  keep_allowed(graph);
  return graph.stems.empty() ? kNo<WordId> : add(std::move(graph));
}

void WordFinder::add_matches(std::uint32_t spelling, std::span<const Analysis> analyses,
                             WordGraph& graph) {
  const Analysis none;
  for (std::uint32_t row = 0; row < patterns_.size(); ++row) {
    const Pattern& pattern = program_.patterns[row];
    if ((pattern.is_guess != 0) != (graph.origin == WordGraph::Origin::guessed)) {
      continue;
    }
    const auto each = needs_analysis(program_, pattern) ? analyses : std::span(&none, 1);
    const auto groups =
        each.empty() ? std::nullopt : patterns_[row].match(graph.segmentation.spellings[spelling]);
    if (!groups) {
      continue;
    }
    for (const Analysis& analysis : each) {
      graph.stems.push_back(
          {spelling, EntryId{program_.first_pattern() + row},
           inputs_of(program_, pattern, *groups, analysis),
           &analysis == &none ? kNoAnalysis : static_cast<std::uint32_t>(&analysis - each.data())});
    }
  }
}

void WordFinder::keep_allowed(WordGraph& graph) {
  keep_reached(graph);
  const bool is_listed = graph.origin == WordGraph::Origin::listed;
  if (graph.stems.empty() || (is_listed && graph.segmentation.steps.empty())) {
    return;
  }
  Additions additions;
  if (!is_listed) {
    add_entries(graph, additions);
  }
  const std::vector<bool> is_allowed = judge_(graph, additions.entries);
  if (std::ranges::count(is_allowed, false) > 0) {
    keep_stems(graph, is_allowed);
  }
}

WordId WordFinder::add(WordGraph graph) {
  bytes_ += graph.stems.size() * (kBytesPerStem + 2 * graph.spelling().size()) +
            graph.segmentation.steps.size() * (kBytesPerSpelling + graph.spelling().size());
  graphs_.push_back(std::move(graph));
  return static_cast<WordId>(lexicon_.words.size() + graphs_.size() - 1);
}

// The folded text is taken apart by the folded affixes, and the real stems are then spelt forwards.
const std::vector<WordId>& WordFinder::alike(Spelling& spelling) {
  if (spelling.alike_) {
    return *spelling.alike_;
  }
  const Segmentation keys = folded_segmenter().segment(folded_key(spelling.text_), Fit::loose);
  std::vector<Segmentation::Place> stems;
  for (std::uint32_t i = 0; i < keys.spellings.size(); ++i) {
    for (const std::string_view stem : folded().with_key(keys.spellings[i])) {
      stems.emplace_back(i, stem);
    }
  }
  const auto has_its_key = [&](const Segmentation::Place& place) {
    return folded_key(place.second) == keys.spellings[place.first];
  };
  std::vector<WordId> words;
  for (const std::string& form : respell(keys, segmenter().speller(), stems, has_its_key)) {
    if (const WordId word = listed(at(form)); word != kNo<WordId>) {
      words.push_back(word);
    }
  }
  return spelling.alike_.emplace(std::move(words));
}

bool WordFinder::goes_on(Spelling& spelling) {
  if (!spelling.goes_on_) {
    const auto spell = [&](std::uint32_t row) { return spelling_of(WordId{row}); };
    spelling.goes_on_ = may_go_on(segmenter(), spelling.text_, [&](std::string_view beginning) {
      return !extend({0, lexicon_.words.size()}, beginning, spell).empty();
    });
  }
  return *spelling.goes_on_;
}

bool WordFinder::goes_on_folded(Spelling& spelling) {
  if (!spelling.goes_on_folded_) {
    spelling.goes_on_folded_ =
        may_go_on(folded_segmenter(), folded_key(spelling.text_),
                  [&](std::string_view beginning) { return folded().begins_key(beginning); });
  }
  return *spelling.goes_on_folded_;
}

// No affix has a space in it, so only prefixes can have changed the tokens before the last.
bool WordFinder::may_go_on(const Segmenter& segmenter, const std::string& tokens,
                           const std::function<bool(std::string_view)>& begins_word) {
  // Reading the whole lexicon for its spaces pays only once many words have been met.
  constexpr std::size_t kWordsPerSearch = 100;
  if (spellings_.size() * kWordsPerSearch > lexicon_.words.size() &&
      spaces_in(tokens) >= most_spaces()) {
    return false;
  }
  if (const auto beginnings = segmenter.beginnings(tokens + ' ')) {
    return std::ranges::any_of(*beginnings, [&](const std::string& beginning) {
      return begins_word(beginning) || segmenter.speller().begins_irregular(beginning);
    });
  }
  return spaces_in(tokens) < most_spaces();
}

std::size_t WordFinder::most_spaces() {
  if (!most_spaces_) {
    std::size_t most = 0;
    for (const Word& word : lexicon_.words) {
      most = std::max(most, spaces_in(program_.name(word.text)));
    }
    for (const Respelling& pair : program_.respellings) {
      most = std::max(most, spaces_in(program_.name(pair.to)));
    }
    most_spaces_ = most;
  }
  return *most_spaces_;
}

std::string_view WordFinder::spelling_of(WordId word) const {
  const WordGraph* const graph = own_graph(word);
  return graph != nullptr ? graph->spelling() : program_.name(lexicon_.words[word].text);
}

const WordGraph* WordFinder::own_graph(WordId word) const {
  return raw(word) < lexicon_.words.size() ? nullptr : &graphs_[raw(word) - lexicon_.words.size()];
}

WordGraph WordFinder::graph_of(WordId word) const {
  const WordGraph* const graph = own_graph(word);
  return graph != nullptr ? *graph : with_listed_stems({{std::string(spelling_of(word))}});
}

void WordFinder::add_entries(const WordGraph& word, Additions& additions) const {
  for (const WordGraph::Stem& stem : word.stems) {
    AddedEntry entry{stem.entry, word.segmentation.spellings[stem.spelling]};
    entry.analysis = stem.analysis;
    for (const std::string& input : stem.inputs) {
      entry.inputs.push_back(atom_for(input, additions));
    }
    additions.entries.push_back(std::move(entry));
  }
}

WordId WordFinder::for_tokens(WordId word, const std::vector<bool>& is_kept) {
  if (const auto known = narrowed_.find({word, is_kept}); known != narrowed_.end()) {
    return known->second;
  }
  WordGraph graph = graph_of(word);
  graph.literal = kNo<SymbolId>;
  if (graph.origin != WordGraph::Origin::guessed) {
    graph.origin = WordGraph::Origin::mapped;
  }
  keep_stems(graph, is_kept);
  return narrowed_[{word, is_kept}] = add(std::move(graph));
}

WordId WordFinder::with_open_stems(std::string_view text, std::size_t count) {
  Spelling& key = at(fmt::format("{}\n{}", text, count));
  if (!key.listed_) {
    key.listed_ =
        add({WordGraph::Origin::mapped, {{std::string(text)}}, {count, {0, kNo<EntryId>}}});
  }
  return *key.listed_;
}

WordId WordFinder::as_literal(WordId word) {
  const WordGraph* const own = own_graph(word);
  const SymbolId literal = own != nullptr                       ? own->literal
                           : lexicon_.words[word].in_rules != 0 ? lexicon_.words[word].text
                                                                : kNo<SymbolId>;
  if (literal == kNo<SymbolId>) {
    return kNo<WordId>;
  }
  const auto [known, is_new] = narrowed_.try_emplace({word, {}});
  if (is_new) {
    known->second = add({.segmentation = {{std::string(spelling_of(word))}}, .literal = literal});
  }
  return known->second;
}

bool WordFinder::allows(const WordGraph& word, std::span<const AddedEntry> entries) {
  return std::ranges::count(judge_(word, entries), true) > 0;
}

SymbolId WordFinder::atom_for(const std::string& text, Additions& additions) const {
  const auto name = [&](SymbolId atom) { return program_.name(atom); };
  const auto own = std::ranges::lower_bound(lexicon_.atoms, std::string_view(text), {}, name);
  if (own != lexicon_.atoms.end() && name(*own) == text) {
    return *own;
  }
  const auto number = static_cast<std::uint32_t>(std::ranges::find(additions.atoms, text) -
                                                 additions.atoms.begin());
  if (number == additions.atoms.size()) {
    additions.atoms.push_back(text);
  }
  return SymbolId{kFirstAddedSymbol + number};
}

}  // namespace ffddm
