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
#include "runtime/words/folded_words.hpp"
#include "runtime/words/lattice.hpp"
#include "runtime/words/pieces.hpp"
#include "runtime/words/prefix.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxSentenceBytes = std::size_t{1} << 20;
constexpr std::size_t kMaxRememberedBytes = std::size_t{16} << 20;
/// About what a remembered word takes beyond its letters, with its suggestions.
constexpr std::size_t kBytesPerRemembered = 200;

void check_length(std::size_t bytes) {
  if (bytes > kMaxSentenceBytes) {
    throw LimitError("the sentence is longer than 1 MB");
  }
}

/// Has each chunk in a script without spaces segmented, unless a word covers all of it but its
/// punctuation. False if there is none.
bool segment_unmatched(std::vector<Chunk>& chunks, const std::vector<TextPiece>& pieces,
                       const std::vector<Match>& matches) {
  bool any = false;
  std::uint32_t covered = 0;
  auto match = matches.begin();
  for (std::uint32_t piece = 0; piece < pieces.size(); ++piece) {
    for (; match != matches.end() && match->arc.start == piece; ++match) {
      covered = std::max(covered, match->arc.end);
    }
    if (covered <= piece && has_unspaced_script(pieces[piece].text)) {
      chunks[pieces[piece].chunk].cut = Chunk::Cut::characters;
      any = true;
    }
  }
  return any;
}

}  // namespace

struct Tokenizer::State {
  [[nodiscard]] std::string_view spelling(std::uint32_t row) const {
    return program.name(lexicon.words[static_cast<WordId>(row)].text);
  }

  /// Marks the chunks that none of the arcs covers.
  std::vector<Arc> arcs_as_typed() {
    const auto spell = [this](std::uint32_t row) { return spelling(row); };
    std::vector<Arc> arcs;
    arcs.reserve(chunks.size());
    std::uint32_t covered = 0;
    for (std::uint32_t start = 0; start < chunks.size(); ++start) {
      Prefix prefix{0, lexicon.words.size()};
      for (std::uint32_t end = start + 1; end <= chunks.size() && !prefix.empty(); ++end) {
        prefix = extend(prefix, chunks[end - 1].text, spell);
        if (!prefix.empty() && spelling(prefix.first).size() == prefix.length) {
          arcs.push_back({start, end, static_cast<WordId>(prefix.first++)});
          covered = std::max(covered, end);
        }
        prefix = extend(prefix, " ", spell);
      }
      chunks[start].cut = start < covered ? Chunk::Cut::none : Chunk::Cut::punctuation;
    }
    return arcs;
  }

  std::optional<Lattice> split_as_typed() {
    Lattice lattice{.arcs = arcs_as_typed()};
    keep_on_paths(lattice.arcs, chunks.size(), std::identity());
    if (lattice.arcs.empty() && !chunks.empty()) {
      return std::nullopt;
    }
    lattice.tokens.reserve(chunks.size());
    for (const Chunk& chunk : chunks) {
      lattice.tokens.emplace_back(chunk.text);
    }
    return lattice;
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
    return make_lattice(pieces, matches);
  }

  std::vector<std::string> search_close_words(std::string_view word) {
    for (auto row = static_cast<std::uint32_t>(sketches.size()); row < lexicon.words.size();
         ++row) {
      sketches.push_back(sketch_name(spelling(row)));
    }
    CloseNames close(word);
    for (std::uint32_t row = 0; row < sketches.size(); ++row) {
      if (close.may_be_close(sketches[row])) {
        close.consider(spelling(row));
      }
    }
    return close.best();
  }

  const Program& program;
  const Lexicon& lexicon;
  std::vector<Chunk> chunks;

  /// These are made on first need.
  std::optional<FoldedWords> folded;
  std::vector<NameSketch> sketches;
  tsl::robin_map<std::string, std::vector<std::string>> suggestions;
  std::size_t remembered_bytes = 0;
};

Tokenizer::Tokenizer(const Program& program, const Lexicon& lexicon)
    : state_(std::make_unique<State>(State{program, lexicon})) {}

Tokenizer::~Tokenizer() = default;

Lattice Tokenizer::split(std::string_view sentence) {
  check_length(sentence.size());
  std::string composed;
  if (!is_ascii(sentence)) {
    composed = compose(replace_invalid_utf8(sentence));
    sentence = composed;
  }
  std::vector<Chunk>& chunks = state_->chunks;
  split_at_spaces(sentence, chunks);
  if (chunks.size() == 1 && has_unspaced_script(chunks[0].text)) {
    chunks[0].cut = Chunk::Cut::characters;
  } else if (std::optional<Lattice> lattice = state_->split_as_typed()) {
    return std::move(*lattice);
  }
  return state_->split_forgivingly();
}

Lattice Tokenizer::look_up(const std::vector<std::string>& tokens) {
  const auto spell = [this](std::uint32_t row) { return state_->spelling(row); };
  Lattice lattice;
  std::size_t bytes = 0;
  tsl::robin_set<std::string> unknown;
  for (const std::string& token : tokens) {
    const auto start = static_cast<std::uint32_t>(lattice.tokens.size());
    check_room(start);
    check_length((bytes += token.size()) + start);
    const std::string& word = lattice.tokens.emplace_back(compose(replace_invalid_utf8(token)));
    const Prefix prefix = extend({0, state_->lexicon.words.size()}, word, spell);
    if (!prefix.empty() && spell(prefix.first).size() == prefix.length) {
      lattice.arcs.push_back({start, start + 1, static_cast<WordId>(prefix.first)});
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
