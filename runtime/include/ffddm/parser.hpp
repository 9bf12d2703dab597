// Parsing sentences.
//
//   ffddm::Parser parser(ffddm::Grammar::load("english.lcgr"));
//   const ffddm::Parse parse = parser.parse("he walks");
//   for (auto trees = parse.trees(); auto tree = trees.next();) { ... }
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/error.hpp"
#include "ffddm/grammar.hpp"
#include "ffddm/input.hpp"
#include "ffddm/limits.hpp"
#include "ffddm/model.hpp"
#include "ffddm/tree.hpp"

namespace ffddm {

enum class Status { parsed, no_parse, unknown_word, limit };

struct UnknownWord {
  std::string word;
  /// Close words that the grammar has, best first.
  std::vector<std::string> suggestions;
  /// The grammar's source has the word, but none of its entries can hold.
  bool is_dropped = false;
};

/// The work that one sentence took. The figures may change from one version to the next.
struct Statistics {
  std::uint64_t edges = 0;         ///< Finished phrases in the chart.
  std::uint64_t items = 0;         ///< Rules waiting for more daughters.
  std::uint64_t links = 0;         ///< Ways to make an edge or an item.
  std::uint64_t unifications = 0;  ///< Daughters tried that the cache had no answer for.
  std::uint64_t cache_bytes = 0;   ///< The size of the parser's cache afterwards.
  /// If very many phrases cover the same words: the path that keeps them apart, and what looks at
  /// it.
  std::string crowding;
};

/// How much of each tree to work out.
struct TreeOptions {
  enum class Nodes { none, root, all };

  /// The nodes that get their features.
  Nodes features = Nodes::all;
  /// How many of Tree::readings to list.
  std::size_t max_readings = 0;
  /// Whether words get their governors and relations.
  bool dependencies = true;
  /// Whether to find Node::fields, and Tree::ties.
  bool fields = false;
  bool ties = false;
  /// Whether a tree gets its weight and probability even if all trees weigh the same.
  bool weights = false;
  /// Whether to find Node::category, and Tree::derivation.
  bool categories = true;
  bool derivation = false;
};

/// A sentence's trees, unpacked one at a time. Heavier trees come first, and then those with fewer
/// nodes. The order depends on nothing but the grammar, the model, the sentence and any
/// preferences. There is no end when the count is `inf`.
class Trees {
 public:
  /// Throws LimitError if the tree passes a limit. Another call then gives the tree after it.
  std::optional<Tree> next();

  Trees(Trees&& other) noexcept;
  Trees& operator=(Trees&& other) noexcept;
  ~Trees();

 private:
  friend class Parse;
  struct State;
  explicit Trees(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

/// The result for one sentence. It stays valid whatever becomes of its parser.
class Parse {
 public:
  [[nodiscard]] const Grammar& grammar() const;
  [[nodiscard]] const std::string& sentence() const;
  [[nodiscard]] Status status() const;
  /// The number of parses in decimal, or `inf`, or `?` after a limit.
  [[nodiscard]] const std::string& count() const;
  /// The sentence as it was split. Text without spaces has a token for each character.
  [[nodiscard]] const std::vector<std::string>& tokens() const;
  [[nodiscard]] const std::vector<UnknownWord>& unknown_words() const;
  /// The words for which the grammar had only its `:unknown` patterns.
  [[nodiscard]] const std::vector<UnknownWord>& guessed_words() const;
  /// Which limit was reached; empty if none was.
  [[nodiscard]] const std::string& limit() const;
  [[nodiscard]] const Statistics& statistics() const;
  /// The time in `limits` is for each tree.
  [[nodiscard]] Trees trees(const TreeOptions& options = {}, const Limits& limits = {}) const;

  /// Opaque.
  struct Data;

 private:
  friend struct Internals;
  explicit Parse(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

enum class Method {
  projection,   ///< Constraint projection (Nakano 1991).
  unification,  ///< Constraint unification, which keeps the daughters' variables: a baseline.
};

/// How a sentence is split into words. docs/input.md has the details.
enum class Tokens {
  forgiving,   ///< At spaces; punctuation and letter case give way where there is no such word.
  exact,       ///< At spaces, and each token is taken just as it is typed.
  characters,  ///< Between any two characters, in every way that gives words.
};

struct ParserOptions {
  Method method = Method::projection;
  /// The cache is emptied between sentences once it has grown past this, or past half of the
  /// limit on memory. With very large feature structures it is also kept to 256 KB for each word
  /// parsed so far.
  std::size_t cache_bytes = std::size_t{256} << 20;
  /// For each sentence.
  Limits limits;
  Tokens tokens = Tokens::forgiving;
  /// Fills in Statistics::crowding for every sentence, and not only after a limit.
  bool reports_crowding = false;
  /// Whether the grammar's `:unknown` patterns are used.
  bool guess = true;
  /// Its weights multiply the grammar's.
  Model model;
};

/// In ffddm/completion.hpp.
struct Completion;

/// Owns a cache that makes later sentences faster. Use one parser for each thread.
class Parser {
 public:
  /// Throws std::invalid_argument if the model was loaded for another grammar.
  explicit Parser(Grammar grammar, const ParserOptions& options = {});

  /// `sentence` is UTF-8, and is split into words as docs/input.md says. Reaching a limit is a
  /// status of the result, not an exception.
  Parse parse(std::string_view sentence);

  /// For a sentence that is split already: each token is one word, just as the grammar spells it.
  Parse parse_tokens(std::vector<std::string> tokens);

  /// For a sentence or a lattice from an analyser. Throws std::invalid_argument if a token is
  /// blank or ends before it starts, or if no row of them leads from the first point to the last.
  Parse parse_analysed(std::vector<Token> tokens);

  /// What can come after the beginning of a sentence. White space at its end says that the last
  /// word is finished. Throws LimitError, after which the parser can still be used.
  Completion complete(std::string_view prefix);

  Parser(Parser&& other) noexcept;
  Parser& operator=(Parser&& other) noexcept;
  ~Parser();

  /// Opaque.
  struct Shortcuts;

 private:
  friend struct Internals;
  struct State;
  Parser(Grammar grammar, const ParserOptions& options, const Shortcuts& shortcuts);

  std::unique_ptr<State> state_;
};

}  // namespace ffddm
