#include "tests/fuzz/exercise.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <random>

#include "ffddm/explain.hpp"
#include "ffddm/generate.hpp"
#include "ffddm/render.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/choices/forest_json.hpp"

namespace ffddm::fuzz {
namespace {

constexpr std::size_t kSentencesOfAKind = 3;

/// Some that it generates, and some rows of its words.
std::vector<std::string> sentences_of(const Grammar& grammar) {
  std::vector<std::string> sentences;
  try {
    const auto take = [&](std::string_view sentence) {
      sentences.emplace_back(sentence);
      return sentences.size() < kSentencesOfAKind;
    };
    generate_sentences(grammar, take, {.max_words = 4, .limits = small_limits()});
  } catch (const LimitError&) {
  }
  const Grammar::Data& data = data_of(grammar);
  const std::uint32_t words = data.lexicon.words.size();
  std::minstd_rand random(words);
  std::string row;
  for (std::size_t i = 0; i < kSentencesOfAKind && words > 0; ++i) {
    const auto word = static_cast<WordId>(random() % words);
    sentences.push_back(row.append(data.program.name(data.lexicon.words[word].text)));
    row += ' ';
  }
  sentences.push_back("Z" + row + '.');
  return sentences;
}

}  // namespace

Limits small_limits() {
  return {.timeout_seconds = 0.1, .max_memory_bytes = std::size_t{32} << 20};
}

void show(const Parse& parse) {
  try {
    if (parse.status() == Status::no_parse && !data_of(parse).is_inconsistent) {
      const Explanation explanation = explain_failure(parse, small_limits());
      to_text(explanation);
      to_json(explanation);
    }
    Trees trees = parse.trees({.max_readings = 4, .derivation = true}, small_limits());
    std::optional<Tree> tree;
    for (int shown = 0; shown < 2 && (tree = trees.next()); ++shown) {
      to_text(*tree);
      to_json(*tree);
      to_brackets(*tree);
      if (const std::optional<Features>& features = tree->nodes.front().features) {
        to_text(*features, "root");
        std::ignore = features->at("");
      }
    }
    if (parse.status() == Status::parsed && parse.count() != "1") {
      to_text(choices(parse, small_limits()), parse);
      forest_json(parse, small_limits());
    }
  } catch (const LimitError&) {
  }
}

void exercise(const Grammar& grammar) {
  Parser parser(grammar, {.limits = small_limits()});
  for (const std::string& sentence : sentences_of(grammar)) {
    show(parser.parse(sentence));
  }
}

void expect_same_counts(const Grammar& grammar, const Grammar& other) {
  Parser parser(grammar, {.limits = small_limits()});
  Parser other_parser(other, {.limits = small_limits()});
  for (const std::string& sentence : sentences_of(grammar)) {
    const Parse parse = parser.parse(sentence);
    const Parse other_parse = other_parser.parse(sentence);
    // One of them may have dropped a word that can never hold, and then splits in another way.
    if (parse.count() != other_parse.count() && parse.tokens() == other_parse.tokens() &&
        parse.status() != Status::limit && other_parse.status() != Status::limit) {
      fmt::print(stderr, "{} parses, but then {}: {}\n", parse.count(), other_parse.count(),
                 sentence);
      std::abort();
    }
  }
}

}  // namespace ffddm::fuzz
