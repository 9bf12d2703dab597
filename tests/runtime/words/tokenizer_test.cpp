// Sentences against small lexicons. A path is written as its words with `|` between them.
#include "runtime/words/tokenizer.hpp"

#include <algorithm>
#include <random>
#include <set>

#include "runtime/program/program_builder.hpp"
#include "tests/drivers/catch.hpp"

namespace ffddm {
namespace {

using Strings = std::vector<std::string>;

Program program_with(const Strings& words) {
  ProgramBuilder builder;
  for (const std::string& word : words) {
    const SymbolId symbol = builder.symbol(word);
    builder.program().entries.add({symbol, symbol, PredicateId{}});
  }
  return std::move(builder).finish();
}

class Words {
 public:
  explicit Words(const Strings& words)
      : program_(program_with(words)),
        lexicon_(index_words(program_)),
        tokenizer_(program_, lexicon_) {}

  Lattice split(std::string_view sentence) { return tokenizer_.split(sentence); }
  Strings suggest(const std::string& word) { return tokenizer_.suggest(word); }

  /// Sorted, and with repeats if an arc is repeated. Checks that every arc is on one of them.
  Strings paths(std::string_view sentence) {
    const Lattice lattice = split(sentence);
    std::vector<Strings> upto(lattice.tokens.size() + 1);
    upto[0] = {""};
    for (const Arc& arc : lattice.arcs) {
      REQUIRE_FALSE(upto[arc.start].empty());
      REQUIRE((arc.end == lattice.tokens.size() ||
               std::ranges::count(lattice.arcs, arc.end, &Arc::start) > 0));
      const std::string word(program_.name(lexicon_.words[arc.word].text));
      for (const std::string& path : upto[arc.start]) {
        upto[arc.end].push_back(path);
        upto[arc.end].back().append(path.empty() ? "" : "|").append(word);
      }
    }
    REQUIRE(upto.back().empty() != lattice.unknown_words.empty());
    std::ranges::sort(upto.back());
    return upto.back();
  }

  Strings unknown(std::string_view sentence) {
    Strings words;
    for (const UnknownWord& unknown : split(sentence).unknown_words) {
      words.push_back(unknown.word);
    }
    return words;
  }

 private:
  Program program_;
  Lexicon lexicon_;
  Tokenizer tokenizer_;
};

TEST_CASE("the lexicon is sorted by bytes, keeps entries in order, and has the words of rules") {
  Program program = program_with({"é", "b", "a", "b", "to"});
  const SymbolId b = program.entries[EntryId{1}].word;
  const SymbolId to = program.entries[EntryId{4}].word;
  program.entries = Table<Entry, EntryId>({program.entries.begin(), program.entries.end() - 1});
  program.daughters = Table<Daughter>({{to, 1}, {b, 0}});
  program.rules.add({.daughters = {0, 2}});

  const Lexicon lexicon = index_words(program);
  Strings found;
  for (const Word& word : lexicon.words) {
    found.emplace_back(program.name(word.text));
    for (const EntryId entry : lexicon.entries[word.entries]) {
      found.back() += std::to_string(static_cast<int>(entry));
    }
    found.back() += word.in_rules != 0 ? "r" : "";
  }
  CHECK(found == Strings{"a2", "b13", "tor", "é0"});
}

TEST_CASE("any white space separates tokens, and accents are composed") {
  Words words({"a", "café"});
  CHECK(words.split(" a\ta\u00A0a\u3000cafe\u0301\n").tokens == Strings{"a", "a", "a", "café"});
  CHECK(words.paths(" \t") == Strings{""});
}

TEST_CASE("entries of several words are found in every way") {
  Words words({"new", "york", "times", "new york", "york times", "new york city"});
  CHECK(words.paths("new  york times") ==
        Strings{"new york|times", "new|york times", "new|york|times"});
  CHECK(words.paths("New York.") == Strings{"new york", "new|york"});
  CHECK(words.paths("(new York city)") == Strings{"new york city"});
  CHECK(words.paths("new, york") == Strings{"new|york"});
}

TEST_CASE("a token that is a word as typed is neither split nor folded") {
  Words words({"dr.", "dr", ".", "US", "us", "New York", "new", "york"});
  CHECK(words.paths("dr. US us") == Strings{"dr.|US|us"});
  CHECK(words.paths("dr. US us!") == Strings{"dr.|US|us"});
  CHECK(words.paths("New York") == Strings{"New York"});
  CHECK(words.paths("New York!") == Strings{"New York"});
}

TEST_CASE("punctuation is split off as little as possible, and kept if it is a word") {
  Words words({"dr.", "dr", ".", "...", "?", "go", "yes , sir", "yes", ",", "sir"});
  CHECK(words.paths("dr.,") == Strings{"dr.|,"});
  CHECK(words.paths("“Go?!” -- go...") == Strings{"go|?|go|..."});
  CHECK(words.split("(Dr.) go?").tokens == Strings{"Dr.", "go", "?"});
  CHECK(words.paths("yes, sir") == Strings{"yes , sir", "yes|,|sir"});
}

TEST_CASE("signs that carry meaning are never dropped, nor is a whole sentence") {
  Words words({"5", "a"});
  CHECK(words.unknown("5% a & a + -5 .5") == Strings{"%", "&", "+", "-5", ".5"});
  CHECK(words.unknown("?!") == Strings{"?!"});
}

TEST_CASE("letter case is folded both ways, to every word that fits") {
  Words words({"John", "he", "Bill", "bill", "straße", "он"});
  CHECK(words.paths("john He STRASSE Он") == Strings{"John|he|straße|он"});
  CHECK(words.paths("BILL") == Strings{"Bill", "bill"});
  CHECK(words.paths("he Bill.") == Strings{"he|Bill"});
}

TEST_CASE("curly and straight apostrophes give the same result") {
  Words words({"I'm", "i'm", "l’eau", "dogs'", "dogs", "'s"});
  CHECK(words.paths("I’m l'eau dogs’ ’s") == Strings{"I'm|l’eau|dogs'|'s"});
}

TEST_CASE("text without spaces is segmented in every way, even if it is one word") {
  Words words({"東", "京", "東京", "京都", "都", "東京都", "へ"});
  CHECK(words.split("東京都").tokens == Strings{"東", "京", "都"});
  CHECK(words.paths("東京都") == Strings{"東|京|都", "東|京都", "東京|都", "東京都"});
  CHECK(words.paths("「東、京都」。") == Strings{"東|京|都", "東|京都"});
}

TEST_CASE("in a sentence with spaces only what is not a word is segmented") {
  Words words({"東", "京", "東京", "へ", "行く", "行", "く"});
  CHECK(words.paths("東京 へ 行く。") == Strings{"東京|へ|行く"});
  CHECK(words.paths("東京へ　行く") == Strings{"東|京|へ|行く", "東京|へ|行く"});
}

TEST_CASE("runs of Latin letters and digits, and marks with their base, stay whole") {
  Words words({"Ken", "K", "en", "が", "3.5", "3", "5", "Tシャツ", "。", "กิน", "น้ำ"});
  CHECK(words.paths("kenか\u30993.5がTシャツ。") == Strings{"Ken|が|3.5|が|Tシャツ|。"});
  CHECK(words.split("กินน้ำ").tokens == Strings{"กิ", "น", "น้ำ"});
  CHECK(words.paths("กิน\u200Bน้ำ") == Strings{"กิน|น้ำ"});
}

TEST_CASE("punctuation is dropped when the only word that has it leads nowhere") {
  CHECK(Words({"話す", "す。"}).paths("話す。") == Strings{"話す"});
}

TEST_CASE("unknown words are named as typed, each once") {
  Words words({"the", "健", "が", "new york", "york times", "東京", "京都"});
  CHECK(words.unknown("The Wug, the blick the Wug.") == Strings{"Wug", "blick"});
  CHECK(words.unknown("健が走るが。") == Strings{"走る"});
  CHECK(words.unknown("東京都") == Strings{"都"});
  CHECK(words.unknown("new york times") == Strings{"times"});
  CHECK(words.unknown("the \xFF\xE3\x81") == Strings{"\uFFFD\uFFFD\uFFFD"});
  CHECK(Words({}).unknown("a") == Strings{"a"});
}

TEST_CASE("near matches are the same when asked for again") {
  Words words({"walk", "walks", "talks", "wakes", "zebra"});
  CHECK(words.suggest("wlaks") == Strings{"walks", "wakes", "walk"});
  CHECK(words.suggest("wlaks") == Strings{"walks", "wakes", "walk"});
  CHECK(words.suggest("xyzzy").empty());
}

TEST_CASE("a sentence may have 10,000 tokens and no more") {
  Words words({"a", "あ"});
  for (const std::string token : {"a ", "A ", "あ"}) {
    std::string sentence;
    for (int count = 0; count < 10'000; ++count) {
      sentence += token;
    }
    CHECK(words.split(sentence).arcs.size() == 10'000);
    CHECK_THROWS_AS(words.split(sentence + token), LimitError);
  }
  CHECK_THROWS_AS(words.split(std::string(std::size_t{10} << 20, 'a')), LimitError);
}

/// Tries every word at every place.
void segment(std::string_view rest, const std::set<std::string>& words, const std::string& path,
             Strings& paths) {
  if (rest.empty()) {
    paths.push_back(path.substr(1));
  }
  for (const std::string& word : words) {
    if (rest.starts_with(word)) {
      segment(rest.substr(word.size()), words, std::string(path).append("|").append(word), paths);
    }
  }
}

TEST_CASE("the paths of random sentences are those that a brute-force search finds") {
  const Strings letters = GENERATE(Strings{"あ", "い"}, Strings{"a ", "ab "});
  std::mt19937 random(1);
  const auto text = [&](std::size_t most) {
    std::string made;
    for (std::size_t count = 1 + random() % most; count > 0; --count) {
      made += letters[random() % 2];
    }
    return made;
  };
  const auto unpadded = [](std::string word) { return word.erase(word.find_last_not_of(' ') + 1); };
  for (int round = 0; round < 500; ++round) {
    std::set<std::string> padded;
    Strings entries;
    for (int count = 0; count < 7; ++count) {
      entries.push_back(unpadded(*padded.insert(text(3)).first));
    }
    const std::string sentence = text(9);
    Strings expected;
    segment(sentence, padded, "", expected);
    for (std::string& path : expected) {
      for (std::size_t space = 0; (space = path.find(" |")) != std::string::npos;) {
        path.erase(space, 1);
      }
      path = unpadded(path);
    }
    std::ranges::sort(expected);
    CAPTURE(entries, sentence);
    Words words(entries);
    REQUIRE(words.paths(sentence) == expected);
    REQUIRE(words.paths(unpadded(sentence) + ".") == expected);
  }
}

}  // namespace
}  // namespace ffddm
