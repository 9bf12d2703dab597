// From each piece, walks the folded spellings as a trie. Where two pieces touch, the walk forks:
// the word may or may not have a space there.
#include "runtime/words/folded_words.hpp"

#include <algorithm>
#include <span>

#include "runtime/base/unicode.hpp"
#include "runtime/words/signs.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxBytesOfBeginnings = std::size_t{2} << 20;
constexpr std::size_t kBytesPerBeginning = 128;

std::u32string kinds_of_i(std::string_view text) {
  std::u32string letters;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    letters.append(std::u32string_view(U"iIıİ").find(code) == std::u32string::npos ? 0 : 1, code);
  }
  return letters;
}

bool has_turkish_letter(std::string_view text) {
  return text.find("ı") != text.npos || text.find("İ") != text.npos;
}

/// The words that begin with the pieces before `next`.
struct Walk {
  Prefix prefix;
  std::uint32_t next;
  bool adds_space;
};

}  // namespace

std::string straighten(std::string text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    if (const char32_t code = next_code_point(text, offset);
        is_apostrophe(code) || is_minus(code)) {
      text.replace(start, offset - start, 1, is_apostrophe(code) ? '\'' : '-');
      offset = start + 1;
    }
  }
  return text;
}

std::string folded_key(std::string_view text) {
  if (is_ascii(text)) {
    return fold_case(text);
  }
  std::string key = straighten(fold_case(text));
  for (const std::string_view letter : {"ı", "i\u0307"}) {
    for (std::size_t at = key.find(letter); at != std::string::npos; at = key.find(letter, at)) {
      key.replace(at, letter.size(), "i");
    }
  }
  return key;
}

FoldedWords::FoldedWords(const Program& program, const Lexicon& lexicon) {
  rows_.reserve(lexicon.words.size());
  for (const Word& word : lexicon.words) {
    const std::string_view text = program.name(word.text);
    const std::string folded = folded_key(text);
    const Range range{static_cast<std::uint32_t>(keys_.size()),
                      static_cast<std::uint32_t>(folded.size())};
    rows_.push_back({range, static_cast<WordId>(rows_.size()), text});
    keys_ += folded;
    is_turkish_ = is_turkish_ || has_turkish_letter(text);
  }
  for (const Respelling& pair : program.respellings) {
    is_turkish_ = is_turkish_ || has_turkish_letter(program.name(pair.to));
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

Prefix FoldedWords::rows_from(std::string_view folded) const {
  return extend({0, static_cast<std::uint32_t>(rows_.size())}, folded,
                [&](std::uint32_t row) { return key(rows_[row]); });
}

std::vector<std::string_view> FoldedWords::with_key(std::string_view folded) const {
  std::vector<std::string_view> words;
  for (Prefix rows = rows_from(folded); !rows.empty() && key(rows_[rows.first]) == folded;) {
    words.push_back(rows_[rows.first++].text);
  }
  return words;
}

std::optional<Difference> FoldedWords::difference(std::span<const TextPiece> pieces,
                                                  std::string_view word) const {
  if (pieces.size() == 1 && pieces.front().text == word && word.find(' ') == word.npos) {
    return Difference::none;
  }
  std::string typed;
  for (const TextPiece& piece : pieces) {
    typed += piece.text;
  }
  std::string spelt(word);
  std::erase(spelt, ' ');
  if (typed == spelt) {
    return Difference::none;
  }
  if (straighten(typed) == straighten(spelt)) {
    return Difference::shape;
  }
  Difference found = Difference::letter_case;
  const std::u32string left = kinds_of_i(typed);
  const std::u32string right = kinds_of_i(spelt);
  for (std::size_t i = 0; left.size() == right.size() && i < left.size(); ++i) {
    const std::u32string pair{std::min(left[i], right[i]), std::max(left[i], right[i])};
    if (pair == U"Ii" && is_turkish_) {
      found = Difference::dot;
    } else if (left[i] != right[i] && pair != U"Ii" && pair != U"Iı" && pair != U"iİ") {
      return std::nullopt;
    }
  }
  return found;
}

const FoldedWords::Beginning& FoldedWords::beginning(std::string_view piece) {
  const auto [known, is_new] = beginnings_.try_emplace(std::string(piece));
  Beginning& found = known->second;
  if (is_new) {
    remembered_bytes_ += kBytesPerBeginning + 2 * piece.size();
    found.key = folded_key(piece);
    found.rows = rows_from(found.key);
  }
  return found;
}

std::vector<Match> FoldedWords::match(const std::vector<TextPiece>& pieces) {
  if (remembered_bytes_ > kMaxBytesOfBeginnings) {
    beginnings_.clear();
    remembered_bytes_ = 0;
  }
  std::vector<const Beginning*> beginnings(pieces.size());
  std::ranges::transform(pieces, beginnings.begin(),
                         [&](const TextPiece& piece) { return &beginning(piece.text); });
  const auto spelling = [&](std::uint32_t row) { return key(rows_[row]); };

  std::vector<Match> matches;
  matches.reserve(2 * pieces.size());
  std::vector<Walk> walks;
  for (std::uint32_t start = 0; start < pieces.size(); ++start) {
    walks.push_back({{}, start, false});
    while (!walks.empty()) {
      const Walk walk = walks.back();
      walks.pop_back();
      Prefix prefix = walk.next == start
                          ? beginnings[start]->rows
                          : extend(walk.prefix, beginnings[walk.next]->key, spelling);
      const std::uint32_t end = walk.next + 1;
      for (; !prefix.empty() && spelling(prefix.first).size() == prefix.length; ++prefix.first) {
        const Row& row = rows_[prefix.first];
        if (const auto distance = difference({&pieces[start], end - start}, row.text)) {
          matches.push_back({{start, end, row.word}, *distance, walk.adds_space});
        }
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
