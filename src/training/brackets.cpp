// Bracketed trees, as `--format brackets` and the Penn Treebank write them. If some parses are just
// that tree, they fit. Otherwise those do that have all its brackets, and more.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/choices/refine.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/output/render/brackets.hpp"
#include "runtime/output/render/spacing.hpp"
#include "src/training/treebank.hpp"

namespace ffddm::training {
namespace {

constexpr std::string_view kAnyLabel = "_";

/// A bracket, or a word.
struct Bracket {
  /// Empty for a word.
  std::string label;
  /// The words from `first` up to `last`.
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::vector<std::size_t> children;
};

struct Bracketing {
  /// In preorder.
  std::vector<Bracket> nodes;
  std::vector<std::string> words;
};

/// The parser's tokens in a bracket's words.
Range tokens_in(const Bracket& bracket, std::span<const std::uint32_t> owners) {
  const auto first = std::ranges::lower_bound(owners, bracket.first);
  return {static_cast<std::uint32_t>(first - owners.begin()),
          static_cast<std::uint32_t>(std::ranges::lower_bound(owners, bracket.last) - first)};
}

/// Keeps the parses that are one tree. A *shape* is a word of some tokens, a row of shapes, or such
/// a row under a label. A state is a shape, with a rule and a count for a phrase not yet finished.
class TreeMatcher : public TreeAutomaton {
 public:
  TreeMatcher(const Bracketing& tree, std::span<const std::uint32_t> owners,
              const Parse::Data& parse)
      : forest_(parse.forest),
        program_(with_additions(program_of(parse.grammar), parse.additions)) {
    states_.intern({});
    std::vector<std::uint32_t> shapes(tree.nodes.size(), kNoShape);
    for (std::size_t i = shapes.size(); i-- > 0;) {
      const Bracket& node = tree.nodes[i];
      const std::uint32_t tokens = tokens_in(node, owners).count;
      if (tokens == 0 && node.first < node.last) {
        continue;
      }
      std::uint32_t row = kEmptyRow;
      for (const std::size_t child : node.children) {
        row = shapes[child] == kNoShape ? row : add({kRow, row, shapes[child]});
      }
      const auto next = static_cast<std::uint32_t>(labels_.size());
      shapes[i] = node.label.empty()
                      ? add({kWord, tokens, 0})
                      : add({kPhrase, row, labels_.try_emplace(node.label, next).first->second});
    }
    goal_ = shapes.front();
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const auto [source, part, next] = forest_.link(link);
    if (node == forest_.top()) {
      return states_[right][0] == goal_ ? std::optional(Move{kBlank, 0}) : std::nullopt;
    }
    std::uint32_t shape = part.is_node() ? states_[right][0] : find({kWord, part.number(), 0});
    if (source.kind() == Piece::Kind::text) {
      return move_to({shape, 0, 0});
    }
    if (source.kind() == Piece::Kind::entry) {
      const SymbolId label = label_of(program_, EntryId{source.number()});
      return move_to({under(label, find({kRow, kEmptyRow, shape})), 0, 0});
    }
    const Key before = source.is_node() ? Key{states_[left][0], states_[left][1], states_[left][2]}
                                        : Key{kEmptyRow, source.number(), 0};
    const Rule& rule = program_.rules[RuleId{before[1]}];
    shape = part.is_node() ? find({kRow, before[0], shape}) : kEmptyRow;
    return before[2] + 1 < rule.daughters.count ? move_to({shape, before[1], before[2] + 1})
                                                : move_to({under(rule.label, shape), 0, 0});
  }

 private:
  using Key = std::array<std::uint32_t, 3>;
  enum ShapeKind : std::uint32_t { kWord, kRow, kPhrase };
  static constexpr std::uint32_t kNoShape = UINT32_MAX;
  static constexpr std::uint32_t kEmptyRow = UINT32_MAX - 1;

  std::uint32_t add(const Key& key) { return shapes_.intern(key).index; }
  [[nodiscard]] std::uint32_t find(const Key& key) const {
    return shapes_.find(key).value_or(kNoShape);
  }
  [[nodiscard]] std::uint32_t under(SymbolId label, std::uint32_t row) const {
    const auto known = labels_.find(program_.name(label));
    return known == labels_.end() ? kNoShape : find({kPhrase, row, known->second});
  }
  std::optional<Move> move_to(const Key& state) {
    return state[0] == kNoShape ? std::nullopt
                                : std::optional(Move{states_.intern(state).index, 0});
  }

  const Forest& forest_;
  Program program_;
  std::map<std::string, std::uint32_t, std::less<>> labels_;
  BlockTable shapes_;
  BlockTable states_;
  std::uint32_t goal_ = kNoShape;
};

Forest with_all_brackets(const Bracketing& tree, std::span<const std::uint32_t> owners,
                         const Parse& parse, Budget& budget) {
  const AnnotatedForest whole = annotate(parse, budget);
  const Facts& facts = *whole.annotation.facts;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::uint32_t>> spans;
  for (const std::uint32_t fact : possible_facts(whole)) {
    if (facts[fact].kind == Fact::Kind::span) {
      spans[{facts[fact].position - 1, facts[fact].other}].push_back(fact);
    }
  }
  Circuit circuit;
  Gates wanted;
  for (const Bracket& node : tree.nodes) {
    const auto [start, count] = tokens_in(node, owners);
    if (node.label.empty() || count == 0) {
      continue;
    }
    Gates ways;
    for (const std::uint32_t fact : spans[{start, start + count}]) {
      if (node.label == kAnyLabel ||
          node.label == whole.annotation.program->name(facts[fact].name)) {
        ways.push_back(Circuit::fact(fact));
      }
    }
    if (ways.empty() && &node == &tree.nodes.front() &&
        (node.label == "ROOT" || node.label == "TOP")) {
      continue;  // The wrapper that treebanks put around each tree.
    }
    if (ways.empty()) {
      throw Unfit(printable(fmt::format("no parse has ({} {})", node.label,
                                        Spacing(parse).text(start, start + count))));
    }
    wanted.push_back(circuit.any_of(ways));
  }
  AnnotatedForest left = refine(whole, circuit.all_of(wanted), circuit, budget);
  if (!has_parses(left.forest)) {
    throw Unfit("no one parse has all these brackets");
  }
  return std::move(left.forest);
}

Forest fitting(const Bracketing& tree, const Parse& parse, const Limits& limits) {
  const std::vector<std::uint32_t> owners = align(parse, tree.words);
  Budget budget(limits);
  TreeMatcher matcher(tree, owners, data_of(parse));
  SplitForest same = split(data_of(parse).forest, matcher, budget);
  return has_parses(same.forest) ? std::move(same.forest)
                                 : with_all_brackets(tree, owners, parse, budget);
}

/// A tree goes on over lines, but a bracket at the very beginning of one begins a new tree.
class BracketReader {
 public:
  BracketReader(const SourceFile& file, Treebank& treebank)
      : file_(file), text_(file.text()), treebank_(treebank) {}

  void read() {
    while (skip_space()) {
      const std::size_t start = at_;
      if (text_[at_] == '#' || text_[at_] == ';') {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (text_[at_] != '(') {
        fail(start, text_[at_] == ')' ? "this ')' closes nothing" : "expected '(' to begin a tree");
        at_ = std::min(text_.find("\n(", at_), text_.size());
      } else if (std::optional<Bracketing> tree = read_tree()) {
        add(std::move(*tree), start);
      } else {
        fail(start, "this '(' is never closed");
      }
    }
  }

 private:
  bool skip_space() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return at_ < text_.size();
  }

  void fail(std::size_t at, std::string message) {
    treebank_.faults.push_back(file_.at(at, std::move(message)));
  }

  std::string read_name() {
    const std::size_t start = at_;
    at_ = std::min(text_.find_first_of(" \t\n()", at_), text_.size());
    return from_bracket_name(text_.substr(start, at_ - start));
  }

  std::optional<Bracketing> read_tree() {
    Bracketing tree;
    std::vector<std::size_t> open;
    do {
      if (!skip_space() || (!open.empty() && text_.substr(at_ - 1, 2) == "\n(")) {
        return std::nullopt;
      }
      const auto words = static_cast<std::uint32_t>(tree.words.size());
      if (text_[at_] == ')') {
        ++at_;
        tree.nodes[open.back()].last = words;
        open.pop_back();
        continue;
      }
      if (!open.empty()) {
        tree.nodes[open.back()].children.push_back(tree.nodes.size());
      }
      if (text_[at_] == '(') {
        ++at_;
        skip_space();
        open.push_back(tree.nodes.size());
        const std::string label = read_name();
        tree.nodes.push_back({label.empty() ? std::string(kAnyLabel) : label, words});
      } else {
        tree.words.push_back(read_name());
        tree.nodes.push_back({"", words, words + 1});
      }
    } while (!open.empty());
    return tree;
  }

  void add(Bracketing tree, std::size_t start) {
    // The Penn Treebank puts each tree in a bracket without a label.
    if (tree.nodes.front().label == kAnyLabel && tree.nodes.front().children.size() == 1) {
      tree.nodes.erase(tree.nodes.begin());
      for (Bracket& node : tree.nodes) {
        std::ranges::for_each(node.children, [](std::size_t& child) { --child; });
      }
    }
    std::string sentence;
    for (const std::string& word : tree.words) {
      sentence.append(sentence.empty() ? "" : " ").append(word);
    }
    Diagnostic place = file_.at(start, "");
    place.source_line.clear();
    treebank_.examples.push_back(
        {std::move(place),
         sentence,
         {},
         [tree = std::move(tree)](const Parse& parse, const Limits& limits) {
           return fitting(tree, parse, limits);
         }});
  }

  const SourceFile& file_;
  std::string_view text_;
  Treebank& treebank_;
  std::size_t at_ = 0;
};

}  // namespace

void read_brackets(const SourceFile& file, Treebank& treebank) {
  BracketReader(file, treebank).read();
}

}  // namespace ffddm::training
