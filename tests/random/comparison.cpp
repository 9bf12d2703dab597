#include "tests/random/comparison.hpp"

#include <algorithm>
#include <array>
#include <list>
#include <stdexcept>

#include "ffddm/compiler.hpp"
#include "ffddm/parser.hpp"
#include "runtime/base/internals.hpp"
#include "runtime/chart/graph_chart.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "tests/random/printer.hpp"
#include "tests/random/shown.hpp"
#include "tests/random/survey.hpp"

namespace oracle {
namespace {

using Shortcuts = ffddm::Parser::Shortcuts;
using Nodes = ffddm::TreeOptions::Nodes;

struct Switch {
  const char* variant;
  bool Shortcuts::*shortcut;
};
constexpr std::array kSwitches{Switch{"no quick check", &Shortcuts::quick_check},
                               Switch{"no left corner", &Shortcuts::left_corner},
                               Switch{"no lookahead", &Shortcuts::lookahead},
                               Switch{"no output-only features", &Shortcuts::output_only},
                               Switch{"no graphs", &Shortcuts::graphs}};
static_assert(sizeof(Shortcuts) == kSwitches.size() * sizeof(bool), "list every shortcut above");

struct SavedForm {
  const char* variant;
  ffddm::Form form;
};
constexpr std::array kForms{SavedForm{"through text", ffddm::Form::text},
                            SavedForm{"through JSON", ffddm::Form::json},
                            SavedForm{"through the binary form", ffddm::Form::binary}};

constexpr std::size_t kMaxEndlessTrees = 8;
constexpr std::size_t kMaxExpandedTrees = 100;
/// How many trees show the features of every node: in the default variant, and in the others.
constexpr std::size_t kFullTrees = 4;
constexpr std::size_t kFullTreesInVariants = 1;

/// The grammars are tiny, so a parser that needs more memory than this has found no end.
const ffddm::ParserOptions kOptions{.limits = {.max_memory_bytes = std::size_t{16} << 20}};

std::vector<ffddm::Tree> unpack(const ffddm::Parse& parse, const ffddm::TreeOptions& options,
                                std::size_t most) {
  std::vector<ffddm::Tree> trees;
  for (ffddm::Trees source = parse.trees(options); trees.size() < most;) {
    std::optional<ffddm::Tree> tree = source.next();
    if (!tree) {
      break;
    }
    trees.push_back(std::move(*tree));
  }
  return trees;
}

std::string shapes_of(const std::vector<ffddm::Tree>& trees) {
  std::string text;
  for (const ffddm::Tree& tree : trees) {
    text += "\n  " + shape_of(tree);
  }
  return text;
}

void expect(const char* check, const std::string& expected, const std::string& actual) {
  if (expected != actual) {
    throw Disagreement{check, expected, actual};
  }
}

void check_features_are_there(const ffddm::Tree& tree, Nodes nodes) {
  for (const ffddm::Node& node : tree.nodes) {
    const bool wanted =
        nodes == Nodes::all ? node.kind != ffddm::Node::Kind::literal : &node == tree.nodes.data();
    if (node.features.has_value() != wanted) {
      throw Disagreement{"nodes with features", "those asked for", shape_of(tree)};
    }
  }
}

bool has_type_without_value(Solver& solver) {
  for (TypeId type = 0; type < solver.model().types.size(); ++type) {
    if (!solver.finds_value(type)) {
      return true;
    }
  }
  return false;
}

class Comparison {
 public:
  Comparison(Solver& solver, Tally& tally) : solver_(solver), tally_(tally) {}

  void add(Enumerator& enumerator, const Words& words) {
    ++tally_.sentences;
    try {
      Verdict& verdict = sentences_.emplace_back(words, solver_, enumerator, tally_).verdict;
      const Parses& parses = verdict.parses();
      tally_.parsed += parses.trees.empty() ? 0 : 1;
      tally_.ambiguous += parses.trees.size() > 1 ? 1 : 0;
      tally_.endless += parses.endless ? 1 : 0;
      tally_.with_several_readings += verdict.has_several_readings() ? 1 : 0;
      tally_.deep += words.size() >= 5 && verdict.longest_list() >= 3 ? 1 : 0;
    } catch (const Unknown&) {
      ++tally_.skipped;
    }
  }

  /// Whether some sentence would have more parses without this part of the language.
  [[nodiscard]] bool depends_on(Ignoring part) const {
    Solver lax(solver_.model(), part);
    Enumerator enumerator(lax);
    return std::ranges::any_of(sentences_, [&](const Sentence& sentence) {
      try {
        const Parses& parses = sentence.verdict.parses();
        return !parses.endless &&
               enumerator.parses(sentence.words).trees.size() > parses.trees.size();
      } catch (const Unknown&) {
        return false;
      }
    });
  }

  std::optional<Failure> run() {
    try {
      run_variants();
      return std::nullopt;
    } catch (const Disagreement& disagreement) {
      place_.disagreement = disagreement;
    } catch (const ffddm::InputError& error) {
      if (std::string_view(error.what()).find("infinite") != std::string_view::npos &&
          has_type_without_value(solver_)) {
        ++tally_.infinite;
        return std::nullopt;
      }
      place_.disagreement = {"exception", "none", error.what()};
    } catch (const std::exception& error) {
      place_.disagreement = {"exception", "none", error.what()};
    }
    return place_;
  }

 private:
  struct Sentence {
    Sentence(const Words& text, Solver& solver, Enumerator& enumerator, Tally& tally)
        : words(text), verdict(solver, enumerator, text, tally) {}

    Words words;
    Verdict verdict;
    /// The shapes of the trees in order, from the first variant that gave them.
    std::optional<std::string> shapes;
    bool hopeless = false;
  };

  void run_variants() {
    if (const std::optional<ffddm::Grammar> grammar = compile("default", {})) {
      run_parser("default", ffddm::Parser(*grammar, kOptions));
      run_options(*grammar);
      run_shortcuts(*grammar);
      for (const auto& [variant, form] : kForms) {
        place_ = {variant};
        run_parser(variant,
                   ffddm::Parser(ffddm::Grammar::from_lcgr(grammar->to_lcgr(form)), kOptions));
      }
    }
    if (const std::optional<ffddm::Grammar> grammar = compile("not reduced", {.reduce = false})) {
      run_parser("not reduced", ffddm::Parser(*grammar, kOptions));
    }
    if (const auto grammar = compile("expanded", {.expand_disjunctions = true})) {
      ffddm::Parser parser(*grammar, kOptions);
      for (Sentence& sentence : sentences_) {
        try_sentence(parser, sentence, &Comparison::check_expanded);
      }
    }
  }

  void run_options(const ffddm::Grammar& grammar) {
    ffddm::ParserOptions options = kOptions;
    options.method = ffddm::Method::unification;
    run_parser("constraint unification", ffddm::Parser(grammar, options));
    options = kOptions;
    options.cache_bytes = 0;
    run_parser("no cache", ffddm::Parser(grammar, options));
    place_ = {"a fresh parser for each sentence"};
    for (Sentence& sentence : sentences_) {
      ffddm::Parser parser(grammar, kOptions);
      try_sentence(parser, sentence, &Comparison::check_parse);
    }
  }

  void run_shortcuts(const ffddm::Grammar& grammar) {
    Shortcuts none;
    for (const auto& [variant, shortcut] : kSwitches) {
      Shortcuts others;
      others.*shortcut = false;
      none.*shortcut = false;
      if (!others.graphs && !ffddm::GraphChart::suits(ffddm::data_of(grammar))) {
        continue;
      }
      run_parser(variant, ffddm::Internals::make<ffddm::Parser>(grammar, kOptions, others));
    }
    run_parser("no shortcuts", ffddm::Internals::make<ffddm::Parser>(grammar, kOptions, none));
  }

  /// Empty after a limit. That is the promised answer when recursion is to be expanded; the tests
  /// bound how often it happens there by `Tally::expanded`.
  std::optional<ffddm::Grammar> compile(const char* variant, const ffddm::CompileOptions& options) {
    place_ = {variant};
    try {
      return ffddm::compile_text(text_, options).grammar;
    } catch (const ffddm::LimitError& error) {
      if (!options.expand_disjunctions) {
        tally_.limits.push_back(place_.variant + ": " + error.what());
        tally_.runs += sentences_.size();
        tally_.limited += sentences_.size();
      }
      return std::nullopt;
    }
  }

  void run_parser(const char* variant, ffddm::Parser parser) {
    place_ = {variant};
    for (Sentence& sentence : sentences_) {
      try_sentence(parser, sentence, &Comparison::check_parse);
    }
  }

  void try_sentence(ffddm::Parser& parser, Sentence& sentence,
                    void (Comparison::*check)(const ffddm::Parse&, Sentence&)) {
    place_.sentence = sentence.words;
    ++tally_.runs;
    if (sentence.hopeless) {
      ++tally_.limited;
      return;
    }
    const ffddm::Parse parse = parser.parse(join(sentence.words));
    try {
      if (parse.status() == ffddm::Status::limit) {
        throw ffddm::LimitError(parse.limit());
      }
      expect("status", sentence.verdict.count() == "0" ? "not parsed" : "parsed",
             parse.status() == ffddm::Status::parsed ? "parsed" : "not parsed");
      (this->*check)(parse, sentence);
    } catch (const ffddm::LimitError& error) {
      tally_.limits.push_back(place_.variant + " on \"" + join(sentence.words) +
                              "\": " + error.what());
      // An expanded grammar may fairly be too large; `Tally::expanded` bounds how often.
      tally_.limited += check == &Comparison::check_expanded ? 0 : 1;
      // A limit is slow to reach, and the first variant's would be every variant's.
      sentence.hopeless = !sentence.shapes;
    }
  }

  void check_parse(const ffddm::Parse& parse, Sentence& sentence) {
    Verdict& verdict = sentence.verdict;
    expect("count", verdict.count(), parse.count());
    const bool endless = verdict.parses().endless;
    const std::size_t most = endless ? kMaxEndlessTrees : verdict.parses().trees.size() + 1;
    const std::vector<ffddm::Tree> trees = unpack(parse, {.features = Nodes::none}, most);
    if (endless) {
      expect("endless trees", std::to_string(most), std::to_string(trees.size()));
    }
    const bool first = !sentence.shapes;
    if (first) {
      verdict.check_trees(trees);
      sentence.shapes = shapes_of(trees);
      check_features(parse, trees, Nodes::root, trees.size(), verdict);
    }
    expect("the same trees in the same order", sentence.shapes.value_or(""), shapes_of(trees));
    const std::size_t compared = check_features(parse, trees, Nodes::all,
                                                first ? kFullTrees : kFullTreesInVariants, verdict);
    tally_.with_features += first && compared > 0 ? 1 : 0;
  }

  /// Of the first trees, for as long as brute force can follow. Returns how many.
  static std::size_t check_features(const ffddm::Parse& parse, const std::vector<ffddm::Tree>& bare,
                                    Nodes nodes, std::size_t most, Verdict& verdict) {
    std::size_t count = 0;
    while (count < std::min(most, bare.size()) &&
           verdict.can_list(bare[count], nodes == Nodes::all)) {
      ++count;
    }
    const std::vector<ffddm::Tree> trees = unpack(parse, {nodes, kMaxReadings}, count);
    expect("trees with features", std::to_string(count), std::to_string(trees.size()));
    for (std::size_t i = 0; i < count; ++i) {
      expect("trees with features", shape_of(bare[i]), shape_of(trees[i]));
      check_features_are_there(trees[i], nodes);
      verdict.check_features(trees[i]);
    }
    return count;
  }

  void check_expanded(const ffddm::Parse& parse, Sentence& sentence) {
    ++tally_.expanded;
    const bool endless = sentence.verdict.parses().endless;
    expect("count", endless ? "inf" : "finite", parse.count() == "inf" ? "inf" : "finite");
    if (!endless && std::stod(parse.count()) <= kMaxExpandedTrees) {
      sentence.verdict.check_expanded(
          unpack(parse, {Nodes::none, kMaxReadings}, kMaxExpandedTrees));
    }
  }

  Solver& solver_;
  Tally& tally_;
  std::string text_ = print(solver_.model());
  std::list<Sentence> sentences_;
  /// What is being run now.
  Failure place_;
};

bool has_impossible_definition(Solver& solver) {
  const auto impossible = [&](const auto& form) {
    return solver.solve(form.definition).impossible();
  };
  const Model& model = solver.model();
  try {
    return std::ranges::any_of(model.rules, impossible) ||
           std::ranges::any_of(model.entries, impossible) ||
           std::ranges::any_of(model.macros, impossible);
  } catch (const Unknown&) {
    return false;
  }
}

}  // namespace

std::optional<Failure> compare(Solver& solver, Enumerator& enumerator,
                               const std::vector<Words>& sentences, Tally& tally) {
  Comparison comparison(solver, tally);
  for (const Words& words : sentences) {
    comparison.add(enumerator, words);
  }
  ++tally.grammars;
  tally.with_clash += enumerator.clashes() > 0 ? 1 : 0;
  tally.with_refused_cycle += enumerator.cyclic_clashes() > 0 ? 1 : 0;
  tally.with_impossible_definition += has_impossible_definition(solver) ? 1 : 0;
  if (!solver.model().constraints.empty()) {
    tally.with_refusing_constraint += comparison.depends_on(Ignoring::constraints) ? 1 : 0;
  }
  if (has_differences(solver.model()) && comparison.depends_on(Ignoring::differences)) {
    ++tally.with_refusing_difference;
    tally.with_refusal_after_waiting +=
        comparison.depends_on(Ignoring::waiting_differences) ? 1 : 0;
  }
  return comparison.run();
}

}  // namespace oracle
