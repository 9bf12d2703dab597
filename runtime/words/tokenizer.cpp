// A sentence is first looked up as typed, straight in the lexicon. Only if that gives no path are
// the chunks that were not found cut into pieces and matched against the folded words.
#include "runtime/words/tokenizer.hpp"

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/input/tokens.hpp"
#include "runtime/words/analysed.hpp"
#include "runtime/words/first_word.hpp"
#include "runtime/words/mapped.hpp"
#include "runtime/words/matching.hpp"
#include "runtime/words/prefix.hpp"
#include "runtime/words/preprocessor.hpp"
#include "runtime/words/suggestions.hpp"
#include "runtime/words/templates.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxRememberedWords = 30'000;

/// The pieces that no match covers.
std::vector<std::uint32_t> unmatched(const std::vector<TextPiece>& pieces,
                                     const std::vector<Match>& matches) {
  std::vector<std::uint32_t> found;
  std::uint32_t covered = 0;
  auto match = matches.begin();
  for (std::uint32_t piece = 0; piece < pieces.size(); ++piece) {
    for (; match != matches.end() && match->arc.start == piece; ++match) {
      covered = std::max(covered, match->arc.end);
    }
    if (covered <= piece) {
      found.push_back(piece);
    }
  }
  return found;
}

/// Has each chunk in a script without spaces segmented, unless a word covers all of it but its
/// punctuation. False if there is none.
bool segment_unmatched(std::vector<Chunk>& chunks, const std::vector<TextPiece>& pieces,
                       const std::vector<Match>& matches) {
  bool any = false;
  for (const std::uint32_t piece : unmatched(pieces, matches)) {
    if (Chunk& chunk = chunks[pieces[piece].chunk];
        chunk.cut < Chunk::Cut::characters && has_unspaced_script(pieces[piece].text)) {
      chunk.cut = Chunk::Cut::characters;
      any = true;
    }
  }
  return any;
}

/// Cuts each of some pieces at its apostrophes, if `match` then finds nothing but words: `doesn't`
/// may be `does` and `n't`. False if there is none.
template <typename FindMatches>
bool split_clitics(std::vector<TextPiece>& pieces, const std::vector<std::uint32_t>& chosen,
                   const FindMatches& match) {
  const std::size_t before = pieces.size();
  std::size_t added = 0;
  for (const std::uint32_t piece : chosen) {
    const auto place = pieces.begin() + static_cast<std::ptrdiff_t>(piece + added);
    std::vector<TextPiece> parts = cut_at_apostrophes(*place);
    std::vector<Match> found = parts.size() > 1 ? match(parts, piece) : std::vector<Match>();
    keep_on_paths(found, parts.size(), [](const Match& each) { return each.arc; });
    if (!found.empty()) {
      added += parts.size() - 1;
      check_room(before + added - 1);
      pieces.insert(pieces.erase(place), parts.begin(), parts.end());
    }
  }
  return added > 0;
}

}  // namespace

struct Tokenizer::State {
  State(const Program& given_program, const Lexicon& given_lexicon, Judge judge, Guessing guessing,
        const Settings& settings)
      : program(given_program),
        lexicon(given_lexicon),
        guesses(guessing == Guessing::on &&
                std::ranges::any_of(program.patterns, &Pattern::is_guess)),
        words(program, lexicon, std::move(judge)),
        preprocessor(settings),
        lowers_case(settings.has(setting::kLowerCase)),
        maps_tokens(TokenMapper::is_wanted(settings)) {}

  [[nodiscard]] std::string_view spelling(std::uint32_t row) const {
    return program.name(lexicon.words[static_cast<WordId>(row)].text);
  }

  /// Words are remembered, since a text has the same ones again and again.
  Lookup look_up(std::string_view token) {
    if (const auto known = words_met.find(token); known != words_met.end()) {
      return known->second;
    }
    const Lookup found = look_up_token({0, lexicon.words.size()}, token,
                                       [this](std::uint32_t row) { return spelling(row); });
    if (found.word && words_met.size() < kMaxRememberedWords) {
      words_met.emplace(spelling(*found.word), found);
    }
    return found;
  }

  /// Calls `visit(end, word)` for each word that is the chunks from `start` up to some `end`.
  template <typename Visit>
  void for_each_word_as_typed(std::uint32_t start, Visit visit) {
    const auto token = [this](std::uint32_t at) { return chunks[at].text; };
    if (!program.has_open_vocabulary()) {
      for_each_word_from(
          start, look_up(token(start)), chunks.size(), token,
          [this](std::uint32_t row) { return spelling(row); },
          [&](std::uint32_t end, std::uint32_t row) { visit(end, WordId{row}); });
      return;
    }
    WordFinder::Spelling& first = words.at(token(start));
    for_each_listed_from(start, first, chunks.size(), token, words, visit);
    if (const WordId word = words.matched(first); word != kNo<WordId>) {
      visit(start + 1, word);
    }
  }

  /// Marks the chunks that none of the arcs covers.
  std::vector<Arc> arcs_as_typed() {
    std::vector<Arc> arcs;
    arcs.reserve(chunks.size());
    std::uint32_t covered = 0;
    for (std::uint32_t start = 0; start < chunks.size(); ++start) {
      for_each_word_as_typed(start, [&](std::uint32_t end, WordId word) {
        arcs.push_back({start, end, word});
        covered = std::max(covered, end);
      });
      chunks[start].cut = start < covered ? Chunk::Cut::none : Chunk::Cut::punctuation;
    }
    return arcs;
  }

  std::optional<Lattice> split_as_typed() {
    Lattice lattice{.arcs = arcs_as_typed()};
    keep_on_paths(lattice.arcs, chunks.size(), std::identity());
    if (lattice.arcs.empty()) {
      return std::nullopt;
    }
    lattice.tokens.reserve(chunks.size());
    for (const Chunk& chunk : chunks) {
      lattice.tokens.emplace_back(chunk.text);
    }
    return lattice;
  }

  Lattice split_exactly() {
    std::vector<Match> matches;
    for (const Arc& arc : arcs_as_typed()) {
      matches.push_back({arc, Difference::none, false});
    }
    std::ranges::for_each(chunks, [](Chunk& chunk) { chunk.cut = Chunk::Cut::none; });
    const std::vector<TextPiece> pieces = cut_into_pieces(chunks);
    if (guesses) {
      add_guesses(pieces, Tokens::exact, words, matches);
    }
    return make_lattice(pieces, matches);
  }

  Lattice split_forgivingly(Tokens splitting) {
    std::vector<TextPiece> pieces = cut_into_pieces(chunks);
    std::vector<Match> matches = match_words(pieces, splitting, words);
    if (chunks.size() > 1 && segment_unmatched(chunks, pieces, matches)) {
      pieces = cut_into_pieces(chunks);
      matches = match_words(pieces, splitting, words);
    }
    // Only at the start of the sentence do the parts begin with its first word.
    const auto way_at = [&](std::uint32_t piece) {
      return piece == 0 ? splitting : Tokens::characters;
    };
    const auto match_parts = [&](const std::vector<TextPiece>& parts, std::uint32_t piece) {
      return match_words(parts, way_at(piece), words);
    };
    if (split_clitics(pieces, unmatched(pieces, matches), match_parts)) {
      matches = match_words(pieces, splitting, words);
    }
    Lattice lattice = make_lattice(pieces, matches);
    if (lattice.unknown_words.empty() || !guesses) {
      return lattice;
    }
    const auto guess_first_part = [&](const std::vector<TextPiece>& parts, std::uint32_t piece) {
      std::vector<Match> found = match_parts(parts, piece);
      const WordId word = guess_word(parts.front().text, splitting, piece == 0, words);
      if (word != kNo<WordId>) {
        found.insert(found.begin(), {{0, 1, word}, Difference::none, false});
      }
      return found;
    };
    if (split_clitics(pieces, add_guesses(pieces, splitting, words, matches), guess_first_part)) {
      matches = match_words(pieces, splitting, words);
      add_guesses(pieces, splitting, words, matches);
    }
    return make_lattice(pieces, matches);
  }

  Lattice split(Tokens splitting) {
    if (chunks.empty()) {
      return {};
    }
    if (splitting == Tokens::exact) {
      return split_exactly();
    }
    if (splitting == Tokens::characters) {
      std::ranges::for_each(chunks, [](Chunk& chunk) { chunk.cut = Chunk::Cut::letters; });
      return split_forgivingly(splitting);
    }
    std::optional<Lattice> lattice;
    if (chunks.size() == 1 && has_unspaced_script(chunks[0].text)) {
      chunks[0].cut = Chunk::Cut::characters;
    } else {
      lattice = split_as_typed();
    }
    if (!lattice) {
      lattice = split_forgivingly(splitting);
    }
    add_first_word_in_lower_case(*lattice, words);
    return std::move(*lattice);
  }

  /// For a grammar whose settings say what its tokens are. Nothing is forgiven.
  Lattice split_as_set(std::string_view sentence, Tokens splitting) {
    std::vector<std::string> typed;
    if (splitting == Tokens::forgiving) {
      std::ranges::transform(preprocessor.split(sentence), std::back_inserter(typed), &Token::form);
    } else {
      std::ranges::for_each(chunks, [&](const Chunk& chunk) { typed.emplace_back(chunk.text); });
    }
    std::string spelt;
    for (const std::string& token : typed) {
      spelt.append(as_looked_up(token)).append(" ");
    }
    split_at_spaces(spelt, chunks);
    Lattice lattice = split(Tokens::exact);
    for (UnknownWord& unknown : lattice.unknown_words) {
      const auto token = std::ranges::find(lattice.tokens, unknown.word);
      unknown.word =
          token != lattice.tokens.end() ? typed[token - lattice.tokens.begin()] : unknown.word;
    }
    lattice.tokens = std::move(typed);
    return lattice;
  }

  /// For a grammar whose tokens have features. Between any two characters, each listed stem is a
  /// token, and so is each character.
  std::vector<Token> split_for_mapping(std::string_view sentence, Tokens splitting) {
    if (splitting == Tokens::forgiving) {
      return preprocessor.split(sentence);
    }
    std::vector<std::string_view> parts;
    if (splitting == Tokens::exact) {
      std::ranges::transform(chunks, std::back_inserter(parts), &Chunk::text);
      return tokens_in(sentence, parts);
    }
    std::ranges::for_each(chunks, [](Chunk& chunk) { chunk.cut = Chunk::Cut::letters; });
    const std::vector<TextPiece> pieces = cut_into_pieces(chunks);
    std::ranges::transform(pieces, std::back_inserter(parts), &TextPiece::text);
    std::vector<Token> tokens = tokens_in(sentence, parts);
    for (const Match& match : words.folded().match(pieces)) {
      const std::size_t start = match.arc.start;
      const std::size_t end = match.arc.end;
      if (pieces[start].chunk == pieces[end - 1].chunk) {
        const std::string form(text_of(std::span(pieces).subspan(start, end - start)));
        tokens.push_back({form, {}, start, end, tokens[start].from, tokens[end - 1].to});
      }
    }
    return normalize(std::move(tokens));
  }

  Lattice map(std::span<const Token> tokens) {
    return mapped_lattice(tokens, mapper ? *mapper : mapper.emplace(program),
                          {lowers_case, guesses}, words);
  }

  [[nodiscard]] std::string as_looked_up(const std::string& token) const {
    return lowers_case ? lower_case(token) : token;
  }

  /// Adds the entries that patterns have made, and names the words that were guessed.
  Lattice finish(Lattice lattice) {
    lattice.words = &words;
    if (program.patterns.empty()) {
      return lattice;
    }
    Additions additions;
    for (Arc& arc : lattice.arcs) {
      const WordGraph* const graph = words.own_graph(arc.word);
      if (graph == nullptr || graph->origin == WordGraph::Origin::listed) {
        continue;
      }
      arc.first_added = static_cast<std::uint32_t>(additions.entries.size());
      words.add_entries(*graph, additions);
      if (graph->origin == WordGraph::Origin::guessed &&
          std::ranges::count(lattice.guessed_words, graph->spelling(), &UnknownWord::word) == 0) {
        lattice.guessed_words.push_back({graph->spelling()});
      }
    }
    if (!additions.entries.empty()) {
      lattice.additions = std::make_shared<const Additions>(std::move(additions));
    }
    return lattice;
  }

  const Program& program;
  const Lexicon& lexicon;
  bool guesses;
  WordFinder words;
  Preprocessor preprocessor;
  bool lowers_case;
  bool maps_tokens;
  /// Made on first need.
  std::optional<TokenMapper> mapper;
  std::optional<AnalysisTemplates> templates;
  Suggestions suggestions{words};
  std::vector<Chunk> chunks;
  /// The keys lie in the program.
  tsl::robin_map<std::string_view, Lookup> words_met;
};

Tokenizer::Tokenizer(const Program& program, const Lexicon& lexicon, Judge judge, Guessing guessing)
    : state_(std::make_unique<State>(program, lexicon, std::move(judge), guessing,
                                     Settings(program))) {}

Tokenizer::~Tokenizer() = default;

Lattice Tokenizer::split(std::string_view sentence, Tokens splitting) {
  check_length(sentence.size());
  std::string composed;
  if (!is_ascii(sentence)) {
    composed = compose(replace_invalid_utf8(sentence));
    sentence = composed;
  }
  split_at_spaces(sentence, state_->chunks);
  if (state_->maps_tokens) {
    return state_->map(state_->split_for_mapping(sentence, splitting));
  }
  const bool is_set = state_->preprocessor.is_wanted() || state_->lowers_case;
  return state_->finish(is_set && splitting != Tokens::characters
                            ? state_->split_as_set(sentence, splitting)
                            : state_->split(splitting));
}

Lattice Tokenizer::look_up(const std::vector<std::string>& tokens) {
  if (state_->maps_tokens) {
    std::vector<Token> row;
    row.reserve(tokens.size());
    for (const std::string& token : tokens) {
      row.push_back({compose(replace_invalid_utf8(token)), {}, row.size(), row.size() + 1});
    }
    return take(row, Tokens::exact);
  }
  WordFinder& words = state_->words;
  Lattice lattice;
  std::size_t bytes = 0;
  tsl::robin_set<std::string> unknown;
  for (const std::string& token : tokens) {
    const auto start = static_cast<std::uint32_t>(lattice.tokens.size());
    check_room(start);
    check_length((bytes += token.size()) + start);
    const std::string& text = lattice.tokens.emplace_back(compose(replace_invalid_utf8(token)));
    WordFinder::Spelling& spelling = words.at(state_->as_looked_up(text));
    std::array found{words.listed(spelling), text.empty() ? kNo<WordId> : words.matched(spelling)};
    if (found == std::array{kNo<WordId>, kNo<WordId>} && state_->guesses && !text.empty()) {
      found.back() = words.guessed(spelling);
    }
    for (const WordId word : found) {
      if (word != kNo<WordId>) {
        lattice.arcs.push_back({start, start + 1, word});
      }
    }
    if ((lattice.arcs.empty() || lattice.arcs.back().start < start) &&
        unknown.insert(text).second) {
      lattice.unknown_words.push_back({text});
    }
  }
  if (!unknown.empty()) {
    lattice.arcs.clear();
  }
  return state_->finish(std::move(lattice));
}

Lattice Tokenizer::take(const std::vector<Token>& tokens, Tokens splitting) {
  std::size_t bytes = 0;
  for (const Token& token : tokens) {
    check_room(static_cast<std::size_t>(&token - tokens.data()));
    check_length(bytes += token.form.size());
  }
  if (AnalysisTemplates::are_wanted(state_->program, tokens)) {
    std::optional<AnalysisTemplates>& templates = state_->templates;
    return (templates ? *templates : templates.emplace(state_->words)).lattice_of(tokens);
  }
  return state_->maps_tokens
             ? state_->map(with_characters(tokens))
             : state_->finish(lattice_of(tokens, splitting, state_->guesses, state_->words));
}

std::vector<std::string> Tokenizer::suggest(const std::string& word) {
  return state_->suggestions.close_to(word);
}

WordFinder& Tokenizer::words() { return state_->words; }

}  // namespace ffddm
