#include "runtime/words/matching.hpp"

#include <algorithm>
#include <tuple>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/words/first_word.hpp"

namespace ffddm {
namespace {

/// The piece that may have lost or gained a capital by its place; past the last if there is none.
std::uint32_t first_word_of(const std::vector<TextPiece>& pieces, Tokens splitting) {
  const auto first = splitting == Tokens::forgiving
                         ? std::ranges::find_if(pieces, can_be_first_word, &TextPiece::text)
                         : pieces.end();
  return static_cast<std::uint32_t>(first - pieces.begin());
}

class Matcher {
 public:
  Matcher(const std::vector<TextPiece>& pieces, Tokens splitting, WordFinder& words)
      : pieces_(pieces), first_word_(first_word_of(pieces, splitting)), words_(words) {}

  void add_from(std::uint32_t start, std::vector<Match>& matches) {
    text_.clear();
    bool is_one_token = true;
    const auto last = std::min<std::size_t>(pieces_.size(), start + kMaxPiecesOfWord);
    for (std::uint32_t end = start + 1; end <= last; ++end) {
      WordFinder::Spelling& spelling = words_.at(text_.append(pieces_[end - 1].text));
      add_over({start, end}, spelling, is_one_token, matches);
      if (pieces_[end - 1].gap == TextPiece::Gap::space) {
        if (end == last || !words_.goes_on_folded(spelling)) {
          return;
        }
        text_ += ' ';
        is_one_token = false;
      }
    }
  }

 private:
  // What is further from the typed text would be left out of the lattice.
  void add_over(Arc arc, WordFinder::Spelling& spelling, bool is_one_token,
                std::vector<Match>& matches) {
    const auto add = [&](WordId word, Difference difference) {
      if (word != kNo<WordId>) {
        matches.push_back({{arc.start, arc.end, word}, difference, false});
      }
    };
    const std::size_t before = matches.size();
    add(words_.listed(spelling), Difference::none);
    add(is_one_token ? words_.matched(spelling) : kNo<WordId>, Difference::none);
    if (matches.size() > before) {
      return;
    }
    if (is_one_token && !is_ascii(text_)) {
      add(words_.matched(words_.at(straighten(text_))), Difference::shape);
    }
    if (is_one_token && arc.start == first_word_) {
      for (const std::string& lower : in_lower_case(text_, words_)) {
        add(words_.matched(words_.at(lower)), Difference::letter_case);
      }
    }
    const auto typed = std::span(pieces_).subspan(arc.start, arc.end - arc.start);
    for (const WordId word : words_.alike(spelling)) {
      if (const auto difference = words_.folded().difference(typed, words_.spelling_of(word))) {
        add(word, *difference);
      }
    }
  }

  const std::vector<TextPiece>& pieces_;
  std::uint32_t first_word_;
  WordFinder& words_;
  std::string text_;
};

/// Not by the words' numbers, which depend on the sentences before.
void sort_matches(std::vector<Match>& matches, const WordFinder& words) {
  const auto key = [&](const Match& match) {
    const WordGraph* const graph = words.own_graph(match.arc.word);
    return std::tuple(match.arc.start, match.arc.end,
                      graph != nullptr ? graph->origin : WordGraph::Origin::listed,
                      words.spelling_of(match.arc.word));
  };
  std::ranges::stable_sort(matches, {}, key);
  const auto are_alike = [&](const Match& left, const Match& right) {
    return key(left) == key(right);
  };
  matches.erase(std::unique(matches.begin(), matches.end(), are_alike), matches.end());
}

/// Adds the guesses over a run of pieces and `extra` more around it. False if there is none.
bool guess_around(Range run, std::uint32_t extra, const std::vector<TextPiece>& pieces,
                  Tokens splitting, bool is_first, WordFinder& words, std::vector<Match>& matches) {
  const std::size_t before = matches.size();
  for (std::uint32_t start = run.first - std::min(extra, run.first); start <= run.first; ++start) {
    const std::uint32_t end = start + run.count + extra;
    if (end <= pieces.size() && pieces[start].chunk == pieces[end - 1].chunk) {
      const std::string_view text = text_of(std::span(pieces).subspan(start, end - start));
      if (const WordId word = guess_word(text, splitting, is_first, words); word != kNo<WordId>) {
        matches.push_back({{start, end, word}, Difference::none, false});
      }
    }
  }
  return matches.size() > before;
}

}  // namespace

std::vector<Match> match_words(const std::vector<TextPiece>& pieces, Tokens splitting,
                               WordFinder& words) {
  std::vector<Match> matches = words.folded().match(pieces);
  if (!words.program().has_open_vocabulary()) {
    return matches;
  }
  for (Match& match : matches) {
    match.arc.word = words.listed(words.at(words.spelling_of(match.arc.word)));
  }
  Matcher matcher(pieces, splitting, words);
  for (std::uint32_t start = 0; start < pieces.size(); ++start) {
    Watch::check();
    matcher.add_from(start, matches);
  }
  std::erase_if(matches, [](const Match& match) { return match.arc.word == kNo<WordId>; });
  sort_matches(matches, words);
  return matches;
}

WordId guess_word(std::string_view token, Tokens splitting, bool is_first, WordFinder& words,
                  std::span<const Analysis> analyses) {
  std::vector<std::string> spellings{std::string(token)};
  if (splitting != Tokens::exact) {
    spellings.push_back(straighten(spellings.front()));
  }
  if (is_first) {
    std::ranges::copy(in_lower_case(token, words), std::back_inserter(spellings));
  }
  for (const std::string& spelling : spellings) {
    if (const WordId word = words.guessed(words.at(spelling), analyses); word != kNo<WordId>) {
      return word;
    }
  }
  return kNo<WordId>;
}

std::vector<std::uint32_t> add_guesses(const std::vector<TextPiece>& pieces, Tokens splitting,
                                       WordFinder& words, std::vector<Match>& matches) {
  const std::uint32_t first_word = first_word_of(pieces, splitting);
  std::vector<std::uint32_t> unknown;
  for (const Range run : unknown_runs(pieces, matches)) {
    const bool is_first = run.first == first_word;
    std::uint32_t extra = 0;
    while (!guess_around(run, extra, pieces, splitting, is_first, words, matches)) {
      if (run.count + ++extra > kMaxPiecesOfWord) {
        unknown.push_back(run.first);
        break;
      }
    }
  }
  sort_matches(matches, words);
  return unknown;
}

}  // namespace ffddm
