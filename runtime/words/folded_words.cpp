// From each piece, walks the folded spellings as a trie. Where two pieces touch, the walk forks:
// the word may or may not have a space there.
#include "runtime/words/folded_words.hpp"

#include <algorithm>
#include <span>

#include "runtime/base/unicode.hpp"
#include "runtime/words/prefix.hpp"

namespace ffddm {
namespace {

std::string straighten(std::string text) {
  if (is_ascii(text)) {
    return text;
  }
  std::string straight;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    append_code_point(straight, code == U'’' || code == U'‘' || code == U'ʼ' ? U'\'' : code);
  }
  return straight;
}

std::string key_of(std::string_view text) { return straighten(fold_case(text)); }

Difference difference(std::span<const TextPiece> pieces, std::string_view word) {
  std::string typed;
  for (const TextPiece& piece : pieces) {
    typed += piece.text;
  }
  std::string spelt(word);
  std::erase(spelt, ' ');
  if (typed == spelt) {
    return Difference::none;
  }
  return straighten(typed) == straighten(spelt) ? Difference::apostrophes : Difference::letter_case;
}

/// The words that begin with the pieces before `next`.
struct Walk {
  Prefix prefix;
  std::uint32_t next;
  bool adds_space;
};

}  // namespace

FoldedWords::FoldedWords(const Program& program, const Lexicon& lexicon) {
  rows_.reserve(lexicon.words.size());
  for (const Word& word : lexicon.words) {
    const std::string_view text = program.name(word.text);
    const std::string folded = key_of(text);
    const Range range{static_cast<std::uint32_t>(keys_.size()),
                      static_cast<std::uint32_t>(folded.size())};
    rows_.push_back({range, static_cast<WordId>(rows_.size()), text});
    keys_ += folded;
  }
  // Folding leaves most words as they are, and those are in order already.
  const auto changed = std::stable_partition(rows_.begin(), rows_.end(),
                                             [&](const Row& row) { return key(row) == row.text; });
  const auto before = [&](const Row& left, const Row& right) {
    return key(left) != key(right) ? key(left) < key(right) : left.word < right.word;
  };
  std::sort(changed, rows_.end(), before);
  std::inplace_merge(rows_.begin(), changed, rows_.end(), before);
}

std::vector<Match> FoldedWords::match(const std::vector<TextPiece>& pieces) const {
  std::vector<std::string> keys;
  keys.reserve(pieces.size());
  for (const TextPiece& piece : pieces) {
    keys.push_back(key_of(piece.text));
  }
  const auto spelling = [&](std::uint32_t row) { return key(rows_[row]); };

  std::vector<Match> matches;
  std::vector<Walk> walks;
  for (std::uint32_t start = 0; start < pieces.size(); ++start) {
    walks.push_back({{0, static_cast<std::uint32_t>(rows_.size())}, start, false});
    while (!walks.empty()) {
      const Walk walk = walks.back();
      walks.pop_back();
      Prefix prefix = extend(walk.prefix, keys[walk.next], spelling);
      const std::uint32_t end = walk.next + 1;
      for (; !prefix.empty() && spelling(prefix.first).size() == prefix.length; ++prefix.first) {
        const Row& row = rows_[prefix.first];
        matches.push_back({{start, end, row.word},
                           difference({&pieces[start], end - start}, row.text),
                           walk.adds_space});
      }
      if (!prefix.empty() && end < pieces.size()) {
        const bool touching = pieces[walk.next].gap != TextPiece::Gap::space;
        walks.push_back({extend(prefix, " ", spelling), end, walk.adds_space || touching});
        if (touching) {
          walks.push_back({prefix, end, walk.adds_space});
        }
      }
    }
  }
  return matches;
}

}  // namespace ffddm
