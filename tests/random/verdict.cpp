#include "tests/random/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "tests/random/printer.hpp"
#include "tests/random/shown.hpp"
#include "tests/random/survey.hpp"

namespace oracle {
namespace {

using Shapes = std::multiset<std::string>;

/// Those of `shapes` that `others` lacks, a line each.
std::string beyond(const Shapes& shapes, const Shapes& others) {
  Words extra;
  std::ranges::set_difference(shapes, others, std::back_inserter(extra));
  std::string text;
  for (const std::string& shape : extra) {
    text += "\n  " + shape;
  }
  return text;
}

}  // namespace

Verdict::Verdict(Solver& solver, Enumerator& enumerator, const Words& words, Tally& tally)
    : solver_(solver),
      words_(words),
      tally_(tally),
      parses_(enumerator.parses(words)),
      plain_(solver.model().constraints.empty() && !has_differences(solver.model())) {}

std::string Verdict::count() const {
  return parses_.endless ? "inf" : std::to_string(parses_.trees.size());
}

bool Verdict::has_several_readings() {
  try {
    return !parses_.trees.empty() &&
           readings_of(solver_.hierarchy(), solutions(*parses_.trees[0], 0)).size() > 1;
  } catch (const Unknown&) {
    return false;
  }
}

std::size_t Verdict::longest_list() {
  if (parses_.trees.empty()) {
    return 0;
  }
  const Solutions found = solver_.solve_parse(*parses_.trees[0]);
  // By node; each comes after its values.
  std::vector<std::size_t> lengths{0};
  for (const Node& node : *found.terms.begin()) {
    lengths.push_back(node.values[kRest] == 0 ? 0 : lengths[node.values[kRest]] + 1);
  }
  return std::ranges::max(lengths);
}

bool Verdict::can_list(const ffddm::Tree& tree, bool every_node) {
  const auto parse = by_shape_.find(shape_of(tree));
  if (parse == by_shape_.end()) {
    return false;
  }
  try {
    for (std::size_t node = 0; node < (every_node ? tree.nodes.size() : 1); ++node) {
      solutions(*parse->second, node);
    }
    return true;
  } catch (const Unknown&) {
    return false;
  }
}

void Verdict::check_trees(const std::vector<ffddm::Tree>& trees) {
  const auto size = [](const ffddm::Tree& tree) { return tree.nodes.size(); };
  if (!std::ranges::is_sorted(trees, {}, size)) {
    throw Disagreement{"order of trees", "smaller trees first", "a larger tree first"};
  }
  std::vector<const Derivation*> parses = parses_.trees;
  if (parses_.endless) {
    try {
      parses = smallest_.emplace(solver_, size(trees.back())).parses(words_).trees;
    } catch (const Unknown&) {
      return;
    }
  }
  Shapes allowed;
  Shapes required;
  for (const Derivation* parse : parses) {
    const std::string& shape = *allowed.insert(shape_of(*parse));
    by_shape_[shape] = parse;
    if (!parses_.endless || parse->size < size(trees.back())) {
      required.insert(shape);
    }
  }
  Shapes shown;
  for (const ffddm::Tree& tree : trees) {
    shown.insert(shape_of(tree));
  }
  if (!std::ranges::includes(shown, required) || !std::ranges::includes(allowed, shown)) {
    throw Disagreement{"set of trees", "also" + beyond(required, shown),
                       "also" + beyond(shown, allowed)};
  }
}

/// Variants of the parser mostly show the very same thing, which need not be solved again.
template <typename Check>
void Verdict::check_once(const std::string& key, const Check& check) {
  if (checked_.insert(key).second) {
    ++tally_.features;
    try {
      check();
    } catch (const Unknown&) {
      ++tally_.features_skipped;
    }
  }
}

void Verdict::check_features(const ffddm::Tree& tree) {
  const std::string shape = shape_of(tree);
  const Derivation& parse = *by_shape_.at(shape);
  std::string key = shape + (tree.more_readings ? "+" : "");
  for (const ffddm::Features& reading : tree.readings) {
    key += fingerprint(reading);
  }
  check_once(key, [&] {
    const Terms expected = readings_of(solver_.hierarchy(), solutions(parse, 0));
    check_readings(expected, listed_readings(tree), tree.more_readings, shape);
  });
  for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
    if (const std::optional<ffddm::Features>& features = tree.nodes[node].features) {
      check_once(fmt::format("{} {}{}", node, shape, fingerprint(*features)),
                 [&] { check_node(parse, node, *features); });
    }
  }
}

void Verdict::check_expanded(const std::vector<ffddm::Tree>& trees) {
  std::map<std::string, Terms> expected;
  std::map<std::string, Terms> listed;
  check_once("expanded", [&] {
    for (const Derivation* parse : parses_.trees) {
      expected[shape_of(*parse, false)].merge(
          readings_of(solver_.hierarchy(), solutions(*parse, 0)));
    }
    for (const ffddm::Tree& tree : trees) {
      if (tree.more_readings) {
        throw Unknown{};
      }
      listed[shape_of(tree, false)].merge(listed_readings(tree));
      expected.try_emplace(shape_of(tree, false));
    }
    for (const auto& [shape, readings] : expected) {
      check_readings(readings, listed[shape], false, shape);
    }
  });
}

const Terms& Verdict::solutions(const Derivation& tree, std::size_t node) {
  const auto [place, is_new] = solutions_.try_emplace({&tree, node});
  if (is_new) {
    place->second = solver_.solve_parse(tree, node);
  }
  if (!place->second.complete) {
    throw Unknown{};
  }
  return place->second.terms;
}

/// What type constraints demand has to be shown, so they are not added here; unless a macro is
/// left open, whose definitions may bring in types of their own.
Terms Verdict::denotation(const ffddm::Features& features) {
  const Definition definition = definition_of(solver_.model(), features);
  Solutions solutions =
      solver_.solve(definition, has_calls(definition) ? Ignoring::nothing : Ignoring::constraints);
  if (!solutions.complete) {
    throw Unknown{};
  }
  return std::move(solutions.terms);
}

/// Terms say neither what a subtype's constraint would add nor which differences still wait.
bool Verdict::covers(const Terms& cover, const Terms& terms) const {
  const bool terms_say_all = solver_.model().constraints.empty() && !solver_.has_waited();
  return !(terms_say_all ? uncovered : uncovered_at_top)(solver_.hierarchy(), terms, cover);
}

/// Only for a tree that is known to have finitely many solutions.
Terms Verdict::listed_readings(const ffddm::Tree& tree) {
  const Model& model = solver_.model();
  Terms listed;
  std::set<std::pair<Term, std::string>> seen;
  for (const ffddm::Features& reading : tree.readings) {
    Terms terms = denotation(reading);
    if (!is_resolved(reading) || terms.size() != 1) {
      throw Disagreement{"resolved readings",
                         "one value with nothing left open in " + shape_of(tree),
                         print(model, definition_of(model, reading))};
    }
    listed.insert(*terms.begin());
    // Two readings may be told apart by their differences alone.
    if (!seen.emplace(*terms.begin(), reading.constraints.empty() ? "" : fingerprint(reading))
             .second) {
      throw Disagreement{"distinct readings", "each reading once in " + shape_of(tree),
                         "twice " + print(model, terms)};
    }
  }
  return listed;
}

void Verdict::check_node(const Derivation& tree, std::size_t node,
                         const ffddm::Features& features) {
  const Model& model = solver_.model();
  const Terms& expected = solutions(tree, node);
  const Terms shown = denotation(features);
  if (!covers(shown, expected) || !covers(expected, shown)) {
    throw Disagreement{
        "features of a node",
        fmt::format("{}\n  at node {} of {}", print(model, expected), node, shape_of(tree)),
        print(model, shown) + "\n  shown as" + print(model, definition_of(model, features))};
  }
}

/// Without subtypes the readings are one definite set. With them, `{t u}` for a subtype u of t may
/// fairly be one reading or two, so only what they denote is compared. So too with a disjunctive
/// constraint, which two values may each meet in their own way before they are unified, and with
/// differences.
void Verdict::check_readings(const Terms& expected, const Terms& listed, bool more,
                             const std::string& where) {
  bool agree =
      !more || !plain_ || (listed.size() == kMaxReadings && expected.size() > kMaxReadings);
  if (plain_ && solver_.hierarchy().flat()) {
    agree = agree && (more ? std::ranges::includes(expected, listed) : expected == listed);
  } else {
    agree = agree && covers(expected, listed) && (more || covers(listed, expected));
  }
  if (!agree) {
    throw Disagreement{"readings", print(solver_.model(), expected) + "\n  for " + where,
                       print(solver_.model(), listed) + (more ? " and more" : "")};
  }
}

}  // namespace oracle
