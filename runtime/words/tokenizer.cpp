// A sentence is first looked up as typed, straight in the lexicon. Only if that gives no path are
// the chunks that were not found cut into pieces and matched against the folded words.
#include "runtime/words/tokenizer.hpp"

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <functional>
#include <optional>

#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/words/first_word.hpp"
#include "runtime/words/folded_words.hpp"
#include "runtime/words/lattice.hpp"
#include "runtime/words/pieces.hpp"
#include "runtime/words/prefix.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxSentenceBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxRememberedWords = 30'000;
constexpr std::size_t kMaxRememberedBytes = std::size_t{16} << 20;
/// About what a remembered word takes beyond its letters, with its suggestions.
constexpr std::size_t kBytesPerRemembered = 200;

void check_length(std::size_t bytes) {
  if (bytes > kMaxSentenceBytes) {
    throw LimitError("the sentence is longer than 1 MB");
  }
}

/// Whether a word that is few typos away may have been meant. Another number never is, nor is
/// another word of one or two letters.
bool is_plausible(std::string_view typed, std::string_view word) {
  const auto digits_of = [](std::string_view text) {
    std::string digits(text);
    std::erase_if(digits, [](char byte) { return byte < '0' || byte > '9'; });
    return digits;
  };
  const std::string digits = digits_of(typed);
  const std::size_t length = count_code_points(typed);
  if (digits_of(word).empty() ? 2 * digits.size() >= length
                              : digits_of(word) != digits || digits.size() == word.size()) {
    return false;
  }
  return length > 2 || fold_case(word).find(fold_case(typed)) != std::string::npos ||
         std::ranges::is_permutation(fold_case(typed), fold_case(word));
}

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

/// Cuts each piece that is no word at its apostrophes, if that gives nothing but words: `doesn't`
/// may be `does` and `n't`. False if there is none.
bool split_clitics(std::vector<TextPiece>& pieces, const std::vector<Match>& matches,
                   FoldedWords& words) {
  const std::size_t before = pieces.size();
  std::size_t added = 0;
  for (const std::uint32_t piece : unmatched(pieces, matches)) {
    const auto place = pieces.begin() + static_cast<std::ptrdiff_t>(piece + added);
    std::vector<TextPiece> parts = cut_at_apostrophes(*place);
    std::vector<Match> found = parts.size() > 1 ? words.match(parts) : std::vector<Match>();
    keep_on_paths(found, parts.size(), [](const Match& match) { return match.arc; });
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

  /// Marks the chunks that none of the arcs covers.
  std::vector<Arc> arcs_as_typed() {
    const auto spell = [this](std::uint32_t row) { return spelling(row); };
    const auto token = [this](std::uint32_t at) { return chunks[at].text; };
    std::vector<Arc> arcs;
    arcs.reserve(chunks.size());
    std::uint32_t covered = 0;
    for (std::uint32_t start = 0; start < chunks.size(); ++start) {
      for_each_word_from(start, look_up(token(start)), chunks.size(), token, spell,
                         [&](std::uint32_t end, std::uint32_t row) {
                           arcs.push_back({start, end, WordId{row}});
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
    return make_lattice(cut_into_pieces(chunks), matches);
  }

  Lattice split_forgivingly() {
    if (!folded) {
      folded.emplace(program, lexicon);
    }
    std::vector<TextPiece> pieces = cut_into_pieces(chunks);
    std::vector<Match> matches = folded->match(pieces);
    if (chunks.size() > 1 && segment_unmatched(chunks, pieces, matches)) {
      pieces = cut_into_pieces(chunks);
      matches = folded->match(pieces);
    }
    if (split_clitics(pieces, matches, *folded)) {
      matches = folded->match(pieces);
    }
    return make_lattice(pieces, matches);
  }

  std::vector<std::string> search_close_words(std::string_view word) {
    for (auto row = static_cast<std::uint32_t>(sketches.size()); row < lexicon.words.size();
         ++row) {
      sketches.push_back(sketch_name(spelling(row)));
    }
    CloseNames close(word);
    for (std::uint32_t row = 0; row < sketches.size(); ++row) {
      if (close.may_be_close(sketches[row]) && is_plausible(word, spelling(row))) {
        close.consider(spelling(row));
      }
    }
    return close.best();
  }

  const Program& program;
  const Lexicon& lexicon;
  std::vector<Chunk> chunks;
  /// The keys lie in the program.
  tsl::robin_map<std::string_view, Lookup> words_met;

  /// These are made on first need.
  std::optional<FoldedWords> folded;
  std::vector<NameSketch> sketches;
  tsl::robin_map<std::string, std::vector<std::string>> suggestions;
  std::size_t remembered_bytes = 0;
};

Tokenizer::Tokenizer(const Program& program, const Lexicon& lexicon)
    : state_(std::make_unique<State>(State{program, lexicon})) {}

Tokenizer::~Tokenizer() = default;

Lattice Tokenizer::split(std::string_view sentence, Tokens splitting) {
  check_length(sentence.size());
  std::string composed;
  if (!is_ascii(sentence)) {
    composed = compose(replace_invalid_utf8(sentence));
    sentence = composed;
  }
  std::vector<Chunk>& chunks = state_->chunks;
  split_at_spaces(sentence, chunks);
  if (chunks.empty()) {
    return {};
  }
  if (splitting == Tokens::exact) {
    return state_->split_exactly();
  }
  if (splitting == Tokens::characters) {
    std::ranges::for_each(chunks, [](Chunk& chunk) { chunk.cut = Chunk::Cut::letters; });
    return state_->split_forgivingly();
  }
  std::optional<Lattice> lattice;
  if (chunks.size() == 1 && has_unspaced_script(chunks[0].text)) {
    chunks[0].cut = Chunk::Cut::characters;
  } else {
    lattice = state_->split_as_typed();
  }
  if (!lattice) {
    lattice = state_->split_forgivingly();
  }
  add_first_word_in_lower_case(*lattice, state_->program, state_->lexicon);
  return std::move(*lattice);
}

Lattice Tokenizer::look_up(const std::vector<std::string>& tokens) {
  Lattice lattice;
  std::size_t bytes = 0;
  tsl::robin_set<std::string> unknown;
  for (const std::string& token : tokens) {
    const auto start = static_cast<std::uint32_t>(lattice.tokens.size());
    check_room(start);
    check_length((bytes += token.size()) + start);
    const std::string& word = lattice.tokens.emplace_back(compose(replace_invalid_utf8(token)));
    if (const auto row = state_->look_up(word).word) {
      lattice.arcs.push_back({start, start + 1, WordId{*row}});
    } else if (unknown.insert(word).second) {
      lattice.unknown_words.push_back({word});
    }
  }
  if (!unknown.empty()) {
    lattice.arcs.clear();
  }
  return lattice;
}

std::vector<std::string> Tokenizer::suggest(const std::string& word) {
  State& state = *state_;
  if (const auto known = state.suggestions.find(word); known != state.suggestions.end()) {
    return known->second;
  }
  if (state.remembered_bytes > kMaxRememberedBytes) {
    state.suggestions.clear();
    state.remembered_bytes = 0;
  }
  state.remembered_bytes += word.size() + kBytesPerRemembered;
  return state.suggestions[word] = state.search_close_words(word);
}

}  // namespace ffddm
