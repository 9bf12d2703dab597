#include "runtime/words/analysed.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/input/tokens.hpp"
#include "runtime/words/first_word.hpp"
#include "runtime/words/matching.hpp"
#include "runtime/words/signs.hpp"

namespace ffddm {
namespace {

class AnalysedSentence {
 public:
  AnalysedSentence(const std::vector<Token>& tokens, Tokens splitting, WordFinder& words)
      : tokens_(tokens),
        splitting_(splitting),
        forgives_(splitting != Tokens::exact),
        words_(words),
        forms_(forms_by_point(tokens)),
        is_dropped_(forms_.size()) {
    const auto first = std::ranges::find_if(forms_, can_be_first_word);
    first_word_ = static_cast<std::size_t>((forgives_ ? first : forms_.end()) - forms_.begin());
  }

  Lattice read(bool guesses) && {
    std::vector<bool> is_word;
    for (const Token& token : tokens_) {
      Watch::check();
      is_word.push_back(add_token(token));
    }
    const std::size_t first_of_several = arcs_.size();
    for (const Token& token : tokens_) {
      add_several_from(token);
    }
    for (const Arc& arc : std::span(arcs_).subspan(first_of_several)) {
      for (const Token& token : from_points(arc.start, arc.end)) {
        is_word[&token - tokens_.data()] = is_word[&token - tokens_.data()] || token.end <= arc.end;
      }
    }
    std::vector<const Token*> unknown;
    const std::vector<bool> droppable = find_droppable(is_word);
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      if (droppable[i]) {
        is_dropped_[tokens_[i].start] = true;
      } else if (!is_word[i] && !(guesses && add_guess(tokens_[i]))) {
        unknown.push_back(&tokens_[i]);
      }
    }
    return finish(unknown);
  }

 private:
  /// Those that start at the first point or later, and before the second.
  [[nodiscard]] std::span<const Token> from_points(std::size_t first, std::size_t last) const {
    return {std::ranges::lower_bound(tokens_, first, {}, &Token::start),
            std::ranges::lower_bound(tokens_, last, {}, &Token::start)};
  }

  /// False for kNo.
  bool add(std::size_t start, std::size_t end, WordId word) {
    if (word != kNo<WordId> && added_.emplace(start, end, word).second) {
      arcs_.push_back({static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end), word});
    }
    return word != kNo<WordId>;
  }

  bool add_token(const Token& token) {
    WordFinder::Spelling& spelling = words_.at(token.form);
    const WordId matched = words_.matched(spelling, token.analyses);
    const bool is_listed = add_listed(token.start, token.end, spelling, matched == kNo<WordId>);
    if (matched == kNo<WordId> && token.start == first_word_) {
      for (const std::string& lower : in_lower_case(token.form, words_)) {
        return add(token.start, token.end, words_.matched(words_.at(lower), token.analyses)) ||
               is_listed;
      }
    }
    return add(token.start, token.end, matched) || is_listed;
  }

  bool add_listed(std::size_t start, std::size_t end, WordFinder::Spelling& spelling,
                  bool may_fold) {
    const WordId typed = words_.listed(spelling);
    if (typed == kNo<WordId> && may_fold && forgives_) {
      return add_closest(start, end, spelling);
    }
    bool is_word = add(start, end, typed);
    for (const std::string& lower : start == first_word_ ? in_lower_case(spelling.text(), words_)
                                                         : std::vector<std::string>()) {
      const WordId word = words_.listed(words_.at(lower));
      if (word != kNo<WordId> && (typed == kNo<WordId> || !repeats(word, typed, words_))) {
        is_word = add(start, end, word);
      }
    }
    return is_word;
  }

  bool add_closest(std::size_t start, std::size_t end, WordFinder::Spelling& spelling) {
    std::string letters(spelling.text());
    std::erase(letters, ' ');
    const TextPiece typed{letters};
    std::vector<std::pair<Difference, WordId>> found;
    for (const WordId word : words_.alike(spelling)) {
      if (const auto difference =
              words_.folded().difference({&typed, 1}, words_.spelling_of(word))) {
        found.emplace_back(*difference, word);
      }
    }
    std::ranges::stable_sort(found, {}, &std::pair<Difference, WordId>::first);
    for (const auto& [difference, word] : found) {
      add(start, end, difference == found.front().first ? word : kNo<WordId>);
    }
    return !found.empty();
  }

  void add_several_from(const Token& first) {
    std::set<std::pair<std::size_t, std::string>> met;
    for (std::vector agenda{std::pair(first.end, &words_.at(first.form))}; !agenda.empty();) {
      Watch::check();
      const auto [end, spelling] = agenda.back();
      agenda.pop_back();
      if (!(forgives_ ? words_.goes_on_folded(*spelling) : words_.goes_on(*spelling))) {
        continue;
      }
      for (const Token& next : from_points(end, end + 1)) {
        const auto [longer, is_new] =
            met.emplace(next.end, std::string(spelling->text()) + ' ' + next.form);
        if (is_new) {
          check_room(met.size());
          agenda.emplace_back(next.end, &words_.at(longer->second));
          add_listed(first.start, next.end, *agenda.back().second, true);
        }
      }
    }
  }

  /// Punctuation that is no word, and that every path has.
  [[nodiscard]] std::vector<bool> find_droppable(const std::vector<bool>& is_word) const {
    std::vector<TextPiece> pieces;
    std::size_t reached = 0;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const Token& token = tokens_[i];
      const bool is_alone =
          reached <= token.start && from_points(token.start, token.end).size() == 1;
      pieces.push_back(
          {.text = token.form,
           .droppable = forgives_ && is_alone && !is_word[i] && is_droppable(token.form)});
      reached = std::max(reached, token.end);
    }
    keep_signs(pieces);
    std::vector<bool> droppable(pieces.size());
    // Were all of a sentence dropped, it might parse as the empty one.
    if (!std::ranges::all_of(pieces, &TextPiece::droppable)) {
      for (std::size_t i = 0; i < pieces.size(); ++i) {
        droppable[i] = pieces[i].droppable;
      }
    }
    return droppable;
  }

  bool add_guess(const Token& token) {
    return add(
        token.start, token.end,
        guess_word(token.form, splitting_, token.start == first_word_, words_, token.analyses));
  }

  Lattice finish(const std::vector<const Token*>& unknown) {
    Lattice lattice;
    std::vector<std::uint32_t> positions;
    for (std::size_t point = 0; point <= forms_.size(); ++point) {
      positions.push_back(static_cast<std::uint32_t>(lattice.tokens.size()));
      if (point < forms_.size() && !is_dropped_[point]) {
        lattice.tokens.push_back(forms_[point]);
      }
    }
    for (const Arc& arc : arcs_) {
      lattice.arcs.push_back({positions[arc.start], positions[arc.end], arc.word});
    }
    std::ranges::stable_sort(lattice.arcs, {}, &Arc::start);
    keep_on_paths(lattice.arcs, lattice.tokens.size(), std::identity());
    if (lattice.arcs.empty()) {
      name_unknown(unknown, lattice);
    }
    return lattice;
  }

  /// If every token is a word or part of one, the words of several tokens overlap.
  void name_unknown(const std::vector<const Token*>& unknown, Lattice& lattice) {
    std::set<std::string_view> named;
    for (const Token& token : tokens_) {
      const bool is_unknown = unknown.empty() ? !is_dropped_[token.start] && !has_arc_over(token)
                                              : std::ranges::binary_search(unknown, &token);
      if (is_unknown && named.insert(token.form).second) {
        lattice.unknown_words.push_back({token.form});
      }
    }
  }

  [[nodiscard]] bool has_arc_over(const Token& token) const {
    const auto next = added_.lower_bound({token.start, token.end, WordId{0}});
    return next != added_.end() && std::get<0>(*next) == token.start &&
           std::get<1>(*next) == token.end;
  }

  const std::vector<Token>& tokens_;
  Tokens splitting_;
  bool forgives_;
  WordFinder& words_;
  /// By point.
  std::vector<std::string> forms_;
  std::vector<bool> is_dropped_;
  std::size_t first_word_;
  std::vector<Arc> arcs_;
  std::set<std::tuple<std::size_t, std::size_t, WordId>> added_;
};

}  // namespace

Lattice lattice_of(const std::vector<Token>& tokens, Tokens splitting, bool guesses,
                   WordFinder& words) {
  return AnalysedSentence(tokens, splitting, words).read(guesses);
}

}  // namespace ffddm
