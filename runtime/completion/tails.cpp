#include "runtime/completion/tails.hpp"

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/words/pieces.hpp"

namespace ffddm {
namespace {

/// The finest cut that the tokenizer may make.
Chunk::Cut finest_cut(std::string_view chunk, Tokens splitting) {
  if (splitting != Tokens::forgiving) {
    return splitting == Tokens::exact ? Chunk::Cut::none : Chunk::Cut::letters;
  }
  return has_unspaced_script(chunk) ? Chunk::Cut::characters : Chunk::Cut::punctuation;
}

}  // namespace

std::vector<Tail> tails_of(std::string_view text, Tokens splitting, std::size_t most_spaces) {
  std::vector<Chunk> chunks;
  split_at_spaces(text, chunks);
  chunks.erase(chunks.begin(), chunks.end() - static_cast<std::ptrdiff_t>(
                                                  std::min(chunks.size(), most_spaces + 1)));
  for (Chunk& chunk : chunks) {
    chunk.cut = finest_cut(chunk.text, splitting);
  }
  std::vector<Tail> tails;
  const auto add = [&](const TextPiece& first) {
    const std::string_view last = chunks.back().text;
    const std::string_view tail(first.text.begin(), last.end());
    tails.push_back({{text.begin(), tail.begin()},
                     normalize_spaces(tail),
                     tail.size() < last.size() ? tail : last});
  };
  for (const TextPiece& piece : cut_into_pieces(chunks)) {
    if (splitting == Tokens::exact) {
      add(piece);
    } else {
      std::ranges::for_each(cut_at_apostrophes(piece), add);
    }
  }
  return tails;
}

}  // namespace ffddm
