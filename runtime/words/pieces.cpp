// Cuts fall only between grapheme clusters, so a mark always stays with its base.
#include "runtime/words/pieces.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "ffddm/error.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/words/signs.hpp"

namespace ffddm {
namespace {

constexpr std::array<std::pair<char32_t, char32_t>, 18> kUnspacedBlocks = {{
    {0x0E00, 0x109F},    // Thai, Lao, Tibetan, Myanmar
    {0x1780, 0x17FF},    // Khmer
    {0x1950, 0x1AAF},    // Tai Le, New Tai Lue, Buginese, Tai Tham
    {0x1B00, 0x1B7F},    // Balinese
    {0x2E80, 0x2FDF},    // Han radicals
    {0x3001, 0x312F},    // CJK punctuation, kana, Bopomofo
    {0x3190, 0x9FFF},    // more kana, Han
    {0xA000, 0xA4CF},    // Yi
    {0xA980, 0xA9FF},    // Javanese, more Myanmar
    {0xAA60, 0xAADF},    // more Myanmar, Tai Viet
    {0xF900, 0xFAFF},    // Han compatibility ideographs
    {0xFF01, 0xFF01},    // full-width !
    {0xFF08, 0xFF09},    // full-width parentheses
    {0xFF0C, 0xFF0C},    // full-width comma
    {0xFF1F, 0xFF1F},    // full-width ?
    {0xFF61, 0xFF9F},    // half-width katakana
    {0x1AFF0, 0x1B16F},  // historic kana
    {0x20000, 0x3FFFF},  // more Han
}};

/// Punctuation to Unicode, but dropping one would change what a sentence says.
constexpr std::u32string_view kSigns = U"#%&*/@\\_§‰‱٪′″‴＃％＆＊／＠";
/// Not punctuation to Unicode: the backquote, and invisible marks of word breaks and direction.
constexpr std::u32string_view kLikePunctuation = U"`\u200B\u200E\u200F\u2060\uFEFF";

bool is_unspaced(char32_t code) {
  return code >= kUnspacedBlocks.front().first &&
         std::ranges::any_of(kUnspacedBlocks, [&](const auto& block) {
           return code >= block.first && code <= block.second;
         });
}

bool is_punctuation(char32_t code) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  return (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_PO) ||
         kLikePunctuation.find(code) != std::u32string_view::npos;
}

bool may_be_dropped(char32_t code) {
  return is_punctuation(code) && kSigns.find(code) == std::u32string_view::npos;
}

struct Grapheme {
  std::string_view text;
  char32_t base;
};

void find_graphemes(std::string_view text, std::vector<Grapheme>& graphemes) {
  graphemes.clear();
  utf8proc_int32_t state = 0;
  utf8proc_int32_t previous = 0;
  std::size_t begin = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t code = next_code_point(text, offset);
    const auto current = static_cast<utf8proc_int32_t>(code);
    if (start == 0 || utf8proc_grapheme_break_stateful(previous, current, &state)) {
      begin = start;
      graphemes.push_back({{}, code});
    }
    graphemes.back().text = text.substr(begin, offset - begin);
    previous = current;
  }
}

class Cutter {
 public:
  Cutter() {
    constexpr std::size_t kUsualSentence = 24;
    pieces_.reserve(kUsualSentence);
    graphemes_.reserve(kUsualSentence);
  }

  void cut(const Chunk& chunk, std::size_t index) {
    chunk_ = index;
    gap_ = chunk.cut >= Chunk::Cut::characters ? TextPiece::Gap::cut : TextPiece::Gap::possible_cut;
    if (chunk.cut == Chunk::Cut::none) {
      add(chunk.text, false);
    } else {
      find_graphemes(chunk.text, graphemes_);
      if (chunk.cut == Chunk::Cut::letters) {
        add_each(graphemes_);
      } else if (chunk.cut == Chunk::Cut::characters) {
        cut_characters(graphemes_);
      } else {
        cut_punctuation(graphemes_);
      }
    }
    pieces_.back().gap = TextPiece::Gap::space;
  }

  std::vector<TextPiece> pieces() && { return std::move(pieces_); }

 private:
  using Graphemes = std::span<const Grapheme>;

  void add(std::string_view text, bool droppable) {
    check_room(pieces_.size());
    pieces_.push_back({text, chunk_, gap_, droppable});
  }

  void add_each(Graphemes graphemes) {
    for (const auto& [text, base] : graphemes) {
      add(text, may_be_dropped(base));
    }
  }

  /// The sign of -5 and the point of .5 belong to the number.
  static bool starts_number(Graphemes rest) {
    return rest.size() > 1 && (rest[0].base == '-' || rest[0].base == '.') && rest[1].base >= '0' &&
           rest[1].base <= '9';
  }

  void cut_punctuation(Graphemes run) {
    std::size_t first = 0;
    std::size_t last = run.size();
    while (first < last && is_punctuation(run[first].base) && !starts_number(run.subspan(first))) {
      ++first;
    }
    while (first < last && is_punctuation(run[last - 1].base)) {
      --last;
    }
    add_each(run.first(first));
    if (first < last) {
      add({run[first].text.begin(), run[last - 1].text.end()}, false);
    }
    add_each(run.subspan(last));
  }

  /// A run in another script, such as `Ken` or `3.5`, is cut as if it had spaces around it.
  void cut_characters(Graphemes rest) {
    while (!rest.empty()) {
      const Graphemes run(rest.begin(), std::ranges::find_if(rest, is_unspaced, &Grapheme::base));
      if (run.empty()) {
        add_each(rest.first(1));
      } else {
        cut_punctuation(run);
      }
      rest = rest.subspan(std::max<std::size_t>(run.size(), 1));
    }
  }

  std::vector<TextPiece> pieces_;
  std::vector<Grapheme> graphemes_;
  std::size_t chunk_ = 0;
  TextPiece::Gap gap_ = TextPiece::Gap::space;
};

}  // namespace

void check_length(std::size_t bytes) {
  constexpr std::size_t kMaxSentenceBytes = std::size_t{1} << 20;
  if (bytes > kMaxSentenceBytes) {
    throw LimitError("the sentence is longer than 1 MB");
  }
}

void check_room(std::size_t tokens) {
  if (tokens >= kMaxTokens) {
    throw LimitError(fmt::format("the sentence has more than {} tokens", kMaxTokens));
  }
}

void split_at_spaces(std::string_view sentence, std::vector<Chunk>& chunks) {
  chunks.clear();
  std::size_t begin = 0;
  const auto end_chunk = [&](std::size_t end) {
    if (end > begin) {
      check_room(chunks.size());
      chunks.push_back({sentence.substr(begin, end - begin)});
    }
  };
  for (std::size_t offset = 0; offset < sentence.size();) {
    const std::size_t start = offset;
    const auto byte = static_cast<unsigned char>(sentence[offset]);
    if (byte > ' ' && byte < 0x80) {
      ++offset;
    } else if (is_space(next_code_point(sentence, offset))) {
      end_chunk(start);
      begin = offset;
    }
  }
  end_chunk(sentence.size());
}

std::vector<TextPiece> cut_into_pieces(const std::vector<Chunk>& chunks) {
  Cutter cutter;
  for (std::size_t index = 0; index < chunks.size(); ++index) {
    cutter.cut(chunks[index], index);
  }
  std::vector<TextPiece> pieces = std::move(cutter).pieces();
  keep_signs(pieces);
  return pieces;
}

std::vector<TextPiece> cut_at_apostrophes(const TextPiece& piece) {
  const std::string_view text = piece.text;
  std::vector<TextPiece> parts;
  std::size_t begin = 0;
  const auto cut = [&](std::size_t at) {
    if (at > begin) {
      parts.push_back({text.substr(begin, at - begin), piece.chunk, TextPiece::Gap::possible_cut});
      begin = at;
    }
  };
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    if (is_apostrophe(next_code_point(text, offset))) {
      const bool is_negation = start > 0 && (text[start - 1] | 0x20) == 'n' &&
                               offset < text.size() && (text[offset] | 0x20) == 't';
      cut(is_negation ? start - 1 : start);
      cut(start);
      cut(offset);
    }
  }
  cut(text.size());
  parts.back().gap = piece.gap;
  return parts;
}

bool is_droppable(std::string_view token) {
  for (std::size_t offset = 0; offset < token.size();) {
    if (!may_be_dropped(next_code_point(token, offset))) {
      return false;
    }
  }
  return true;
}

bool has_unspaced_script(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    if (is_unspaced(code) && !is_punctuation(code)) {
      return true;
    }
  }
  return false;
}

}  // namespace ffddm
