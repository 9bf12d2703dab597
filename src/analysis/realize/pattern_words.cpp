#include "src/analysis/realize/pattern_words.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "runtime/base/unicode.hpp"

namespace ffddm::realize {

/// Its words are one of `words`, or those of a row of parts, repeated.
struct PatternWords::Part {
  std::vector<Word> words;
  std::vector<std::vector<Part>> rows;
  std::uint32_t least = 1;
  std::uint32_t most = 1;
  /// For a group that the entry takes.
  std::shared_ptr<Regex> group;
  /// It has no such group, so `words` has all its words.
  bool is_fixed = true;
};

namespace {

using PatternPart = PatternWords::Part;
using Spellings = std::vector<PatternWords::Word>;

/// A part with more words than this has only samples.
constexpr std::size_t kMaxSpellings = 256;
constexpr std::size_t kMaxLetters = 10;
/// A group's own words are tried too, since the meaning need not have the group.
constexpr std::size_t kMaxGroupSpellings = 12;

void keep_samples(Spellings& words, std::size_t count) {
  words.resize(std::min(words.size(), count));
  for (PatternWords::Word& word : words) {
    word.is_sample = true;
  }
}

Spellings product_of(const Spellings& left, const Spellings& right) {
  Spellings words;
  for (const PatternWords::Word& one : left) {
    for (const PatternWords::Word& other : right) {
      if (words.size() == kMaxSpellings) {
        keep_samples(words, kMaxSpellings);
        return words;
      }
      words.push_back({one.text + other.text, one.is_sample || other.is_sample});
    }
  }
  return words;
}

Spellings spellings_of(const PatternPart& part, std::span<const std::string> atoms);

Spellings spell_once(const PatternPart& part, std::span<const std::string> atoms) {
  Spellings words = part.words;
  for (const std::vector<PatternPart>& row : part.rows) {
    Spellings own(1);
    for (const PatternPart& each : row) {
      own = product_of(own, spellings_of(each, atoms));
    }
    words.insert(words.end(), own.begin(), own.end());
  }
  if (part.group) {
    for (const std::string& atom : atoms) {
      if (part.group->match(atom)) {
        words.insert(words.begin(), {atom});
      }
    }
  }
  return words;
}

Spellings spellings_of(const PatternPart& part, std::span<const std::string> atoms) {
  constexpr std::uint32_t kMostRepeats = 64;
  constexpr std::uint32_t kFewMoreRepeats = 3;
  if (part.least == 1 && part.most == 1) {
    return spell_once(part, atoms);
  }
  const Spellings once = spell_once(part, atoms);
  const bool is_open = part.most - part.least > kFewMoreRepeats;
  const std::uint32_t most = is_open ? std::max(part.least, part.is_fixed ? 0U : 1U) : part.most;
  Spellings words;
  Spellings repeated(1);
  for (std::uint32_t count = 0; count <= std::min(most, kMostRepeats); ++count) {
    if (count >= part.least) {
      words.insert(words.end(), repeated.begin(), repeated.end());
    }
    repeated = product_of(repeated, once);
  }
  if (is_open) {
    keep_samples(words, part.is_fixed ? 1 : kMaxSpellings);
  }
  return words;
}

/// For a pattern that PCRE2 has accepted.
class PatternReader {
 public:
  PatternReader(std::string_view pattern, std::span<const std::uint32_t> groups)
      : text_(pattern), groups_(groups) {}

  /// Up to the closing bracket, or the end.
  PatternPart read_group(std::optional<std::uint32_t> number) {
    const std::size_t start = at_;
    const std::string flags = flags_;
    PatternPart part{.rows = {{}}};
    while (skip_blanks() < text_.size() && text_[at_] != ')') {
      if (take("|")) {
        part.rows.emplace_back();
      } else {
        PatternPart& item = part.rows.back().emplace_back(read_item());
        read_repeats(item);
        part.is_fixed = part.is_fixed && item.is_fixed;
      }
    }
    const bool is_taken = number && std::ranges::count(groups_, *number) > 0;
    if (part.is_fixed) {
      part = {.words = spell_once(part, {})};
      if (is_taken && part.words.size() > kMaxGroupSpellings) {
        keep_samples(part.words, 1);
      }
    }
    if (is_taken) {
      part.group = compile(flags + std::string(text_.substr(start, at_ - start)));
      part.is_fixed = false;
    }
    flags_ = flags;
    take(")");
    return part;
  }

 private:
  /// A piece that refers to the rest of its pattern is taken to match anything.
  static std::shared_ptr<Regex> compile(const std::string& piece) {
    try {
      return std::make_shared<Regex>(piece);
    } catch (const BadRegex&) {
      return std::make_shared<Regex>(".*");
    }
  }

  static PatternPart nothing() { return {.words = {{}}}; }

  PatternPart read_item() {
    const std::size_t start = at_;
    if (take("(")) {
      return read_bracket();
    }
    if (take("^") || take("$")) {
      return nothing();
    }
    if (take("[")) {
      skip_class();
    } else if (take("\\") && at_ < text_.size()) {
      const char32_t code = next_code_point(text_, at_);
      if (std::u32string_view(U"bBAZz").find(code) != std::string_view::npos) {
        return nothing();
      }
      if ((code == 'p' || code == 'P' || code == 'x') && take("{")) {
        skip_past('}');
      }
    } else if (at_ < text_.size() && next_code_point(text_, at_) != '.') {
      return {.words = {{std::string(text_.substr(start, at_ - start))}}};
    }
    return letters_of(text_.substr(start, at_ - start));
  }

  PatternPart read_bracket() {
    if (take("?=") || take("?!") || take("?<=") || take("?<!")) {
      read_group(std::nullopt);
      return nothing();
    }
    if (take("?<") || take("?P<")) {
      skip_past('>');
    } else if (take("?")) {
      const std::size_t start = at_;
      at_ = std::min(text_.find_first_of(":)>|", at_), text_.size());
      const std::string flags = "(?" + std::string(text_.substr(start, at_ - start)) + ")";
      if (take(")")) {
        flags_ += flags.starts_with("(?#") ? "" : flags;
        return nothing();
      }
      at_ = std::min(at_ + 1, text_.size());
      const std::string outer = std::exchange(flags_, flags_ + flags);
      PatternPart part = read_group(std::nullopt);
      flags_ = outer;
      return part;
    }
    return read_group(++group_count_);
  }

  void skip_class() {
    take("^");
    take("]");
    while (at_ < text_.size() && !take("]")) {
      if (take("[:")) {
        skip_past(']');
      } else {
        at_ = std::min(at_ + (text_[at_] == '\\' ? 2 : 1), text_.size());
      }
    }
  }

  /// Those of a class, among the characters of ASCII and those that it names.
  static PatternPart letters_of(std::string_view piece) {
    std::u32string codes = U"abcdefghijklmnopqrstuvwxyz";
    for (char32_t code = '!'; code <= '~'; ++code) {
      codes += code;
    }
    for (std::size_t at = 0; at < piece.size();) {
      codes += next_code_point(piece, at);
    }
    const std::shared_ptr<Regex> regex = compile(std::string(piece));
    PatternPart part;
    for (std::size_t i = 0; i < codes.size(); ++i) {
      std::string letter;
      append_code_point(letter, codes[i]);
      if (codes.find(codes[i]) == i && regex->match(letter)) {
        part.words.push_back({letter});
      }
    }
    if (part.words.size() > kMaxLetters) {
      keep_samples(part.words, 1);
    }
    return part;
  }

  void read_repeats(PatternPart& part) {
    skip_blanks();
    const std::size_t start = at_;
    const auto number = [&](std::uint32_t otherwise) {
      const char* const end = text_.data() + text_.size();
      at_ = std::from_chars(text_.data() + at_, end, otherwise).ptr - text_.data();
      return otherwise;
    };
    if (take("?") || take("*") || take("+")) {
      part.least = text_[start] == '+' ? 1 : 0;
      part.most = text_[start] == '?' ? 1 : UINT32_MAX;
    } else if (take("{")) {
      const std::uint32_t least = number(UINT32_MAX);
      const std::uint32_t most = take(",") ? number(UINT32_MAX) : least;
      if (least == UINT32_MAX || !take("}")) {
        at_ = start;
        return;
      }
      part.least = least;
      part.most = most;
    }
    if (at_ != start && !take("?")) {
      take("+");
    }
  }

  std::size_t skip_blanks() {
    while (flags_.find('x') != std::string::npos && at_ < text_.size()) {
      if (take("#")) {
        skip_past('\n');
      } else if (!take(" ") && !take("\n") && !take("\t")) {
        break;
      }
    }
    return at_;
  }
  void skip_past(char sign) { at_ = std::min(text_.find(sign, at_), text_.size() - 1) + 1; }
  bool take(std::string_view sign) {
    const bool is_there = text_.substr(at_).starts_with(sign);
    at_ += is_there ? sign.size() : 0;
    return is_there;
  }

  std::string_view text_;
  std::span<const std::uint32_t> groups_;
  std::size_t at_ = 0;
  std::uint32_t group_count_ = 0;
  /// The options in force, such as `(?i)`.
  std::string flags_;
};

}  // namespace

PatternWords::PatternWords(std::string_view pattern, std::span<const std::uint32_t> groups)
    : regex_(pattern),
      root_(std::make_shared<Part>(PatternReader(pattern, groups).read_group(0))) {}

std::vector<PatternWords::Word> PatternWords::spell(std::span<const std::string> atoms) {
  Spellings words;
  for (Word& word : spellings_of(*root_, atoms)) {
    if (!word.text.empty() && std::ranges::count(words, word.text, &Word::text) == 0 &&
        regex_.match(word.text)) {
      words.push_back(std::move(word));
    }
  }
  return words;
}

}  // namespace ffddm::realize
