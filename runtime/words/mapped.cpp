#include "runtime/words/mapped.hpp"

#include <tsl/robin_map.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"

namespace ffddm {
namespace {

class MappedSentence {
 public:
  MappedSentence(std::span<const Token> given, TokenMapper& mapper, LookUp look_up,
                 WordFinder& words)
      : given_(given), mapper_(mapper), look_up_(look_up), words_(words) {}

  Lattice read() && {
    tokens_ = mapper_.map(
        given_, [this](const std::string& name) { return atom_for(name); }, additions_);
    name_points();
    for (const MappedToken& token : tokens_) {
      if (!token.form.empty()) {
        add_listed_from(token);
        add_by_pattern(token, &WordFinder::matched);
      }
    }
    if (look_up_.guesses) {
      add_guesses();
    }
    std::ranges::stable_sort(lattice_.arcs, {}, &Arc::start);
    const std::vector<Arc> all = lattice_.arcs;
    keep_on_paths(lattice_.arcs, lattice_.tokens.size(), std::identity());
    if (lattice_.arcs.empty()) {
      name_unknown(all);
    }
    lattice_.additions = std::make_shared<const Additions>(std::move(additions_));
    lattice_.words = &words_;
    return std::move(lattice_);
  }

 private:
  using Row = std::vector<const MappedToken*>;
  using ByPattern = WordId (WordFinder::*)(WordFinder::Spelling&, std::span<const Analysis>);

  SymbolId atom_for(const std::string& name) {
    const auto [known, is_new] = atoms_.try_emplace(name);
    return is_new ? known.value() = words_.atom_for(name, additions_) : known->second;
  }

  [[nodiscard]] std::span<const MappedToken> starting(std::uint32_t point) const {
    return {std::ranges::lower_bound(tokens_, point, {}, &MappedToken::start),
            std::ranges::upper_bound(tokens_, point, {}, &MappedToken::start)};
  }

  [[nodiscard]] std::string as_looked_up(const MappedToken& token) const {
    return look_up_.lowers_case ? lower_case(token.form) : token.form;
  }

  /// Each gets the form of one of its shortest tokens: as it was typed, if one of them was.
  void name_points() {
    // Rules join only a few tokens, so the next one that was typed is not far ahead.
    constexpr std::size_t kMostSought = 8;
    const std::uint32_t last =
        tokens_.empty() ? 0 : std::ranges::max_element(tokens_, {}, &MappedToken::end)->end;
    std::span<const Token> ahead = given_;
    for (std::uint32_t point = 0; point < last; ++point) {
      check_room(point);
      const std::span<const MappedToken> here = starting(point);
      const auto shortest = std::ranges::min_element(here, {}, &MappedToken::end);
      const auto sought = ahead.first(std::min(ahead.size(), kMostSought));
      const auto typed = std::ranges::find_if(sought, [&](const Token& given) {
        return std::ranges::any_of(here, [&](const MappedToken& token) {
          return token.end == shortest->end && lower_case(token.form) == lower_case(given.form);
        });
      });
      if (typed != sought.end()) {
        lattice_.tokens.push_back(typed->form);
        ahead = ahead.subspan(static_cast<std::size_t>(typed - sought.begin()) + 1);
      } else {
        lattice_.tokens.push_back(here.empty() ? "" : shortest->form);
      }
    }
  }

  void add_listed_from(const MappedToken& first) {
    std::vector agenda{std::pair(Row{&first}, &words_.at(as_looked_up(first)))};
    for (std::size_t rows = 0; !agenda.empty(); check_room(rows++)) {
      Watch::check();
      const auto [row, spelling] = std::move(agenda.back());
      agenda.pop_back();
      if (const WordId word = words_.listed(*spelling); word != kNo<WordId>) {
        add(row, word);
        add_literal(row, word);
      }
      if (!words_.goes_on(*spelling)) {
        continue;
      }
      for (const MappedToken& next : starting(row.back()->end)) {
        const std::string longer = std::string(spelling->text()) + ' ' + as_looked_up(next);
        agenda.emplace_back(row, &words_.at(longer)).first.push_back(&next);
      }
    }
  }

  /// It has no features, so it is the same for all the tokens with its form.
  void add_literal(const Row& row, WordId word) {
    const Arc arc{row.front()->start, row.back()->end, words_.as_literal(word)};
    const auto is_same = [&](const Arc& each) {
      return each.start == arc.start && each.end == arc.end && each.word == arc.word;
    };
    if (arc.word != kNo<WordId> && std::ranges::none_of(lattice_.arcs, is_same)) {
      lattice_.arcs.push_back(arc);
    }
  }

  bool add_by_pattern(const MappedToken& token, ByPattern find) {
    const WordId word = (words_.*find)(words_.at(as_looked_up(token)), {});
    return word != kNo<WordId> && add({&token}, word);
  }

  /// False if the tokens suit none of the word's entries.
  bool add(const Row& row, WordId word) {
    const std::shared_ptr<const EntryTokens> tokens = mapper_.for_entry(row);
    const WordGraph* const own = words_.own_graph(word);
    std::vector<bool> is_kept(
        own != nullptr ? own->stems.size() : words_.lexicon().words[word].entries.count, true);
    if (own != nullptr && own->origin != WordGraph::Origin::listed) {
      for (std::size_t i = 0; i < is_kept.size(); ++i) {
        is_kept[i] = mapper_.may_take(own->stems[i].entry, *tokens);
      }
    }
    if (std::ranges::count(is_kept, true) == 0) {
      return false;
    }
    const Arc arc{row.front()->start, row.back()->end, words_.for_tokens(word, is_kept),
                  static_cast<std::uint32_t>(additions_.entries.size())};
    const WordGraph& graph = *words_.own_graph(arc.word);
    words_.add_entries(graph, additions_);
    const std::span added = std::span(additions_.entries).subspan(arc.first_added);
    std::ranges::for_each(added, [&](AddedEntry& entry) { entry.tokens = tokens; });
    if (!words_.allows(graph, added)) {
      additions_.entries.resize(arc.first_added);
      return false;
    }
    lattice_.arcs.push_back(arc);
    return true;
  }

  /// By point: whether some arc goes on from it or passes over it.
  [[nodiscard]] std::vector<bool> find_covered(std::span<const Arc> arcs) const {
    std::vector<bool> is_covered(lattice_.tokens.size());
    for (const Arc& arc : arcs) {
      std::fill(is_covered.begin() + arc.start, is_covered.begin() + arc.end, true);
    }
    return is_covered;
  }

  void add_guesses() {
    const std::vector<bool> is_covered = find_covered(lattice_.arcs);
    for (const MappedToken& token : tokens_) {
      if (!is_covered[token.start] && !token.form.empty() &&
          add_by_pattern(token, &WordFinder::guessed)) {
        name(token.form, lattice_.guessed_words);
      }
    }
  }

  static void name(const std::string& word, std::vector<UnknownWord>& named) {
    if (std::ranges::count(named, word, &UnknownWord::word) == 0) {
      named.push_back({word});
    }
  }

  /// The tokens that no word covers, or else the one at which the words break off. Where the rules
  /// have left no token at all, those that were typed.
  void name_unknown(std::span<const Arc> arcs) {
    std::vector<UnknownWord>& named = lattice_.unknown_words;
    const std::vector<bool> is_covered = find_covered(arcs);
    for (std::size_t point = 0; point < is_covered.size(); ++point) {
      if (!is_covered[point] && !lattice_.tokens[point].empty()) {
        name(lattice_.tokens[point], named);
      }
    }
    std::vector<bool> is_reached(lattice_.tokens.size() + 1);
    is_reached.front() = true;
    std::size_t furthest = 0;
    for (const Arc& arc : arcs) {
      is_reached[arc.end] = is_reached[arc.end] || is_reached[arc.start];
      furthest = std::max<std::size_t>(furthest, is_reached[arc.end] ? arc.end : 0);
    }
    if (named.empty() && furthest < is_covered.size() && !lattice_.tokens[furthest].empty()) {
      name(lattice_.tokens[furthest], named);
    }
    if (!named.empty()) {
      return;
    }
    for (const Token& token : given_) {
      if (std::ranges::count(lattice_.tokens, token.form) == 0) {
        name(token.form, named);
      }
    }
    if (named.empty() && !given_.empty()) {
      name(given_.front().form, named);
    }
  }

  std::span<const Token> given_;
  TokenMapper& mapper_;
  LookUp look_up_;
  WordFinder& words_;
  Additions additions_;
  tsl::robin_map<std::string, SymbolId> atoms_;
  std::vector<MappedToken> tokens_;
  Lattice lattice_;
};

}  // namespace

Lattice mapped_lattice(std::span<const Token> tokens, TokenMapper& mapper, LookUp look_up,
                       WordFinder& words) {
  return MappedSentence(tokens, mapper, look_up, words).read();
}

}  // namespace ffddm
