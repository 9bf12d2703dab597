#include "python/binding/stand_in.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <map>

#include "python/binding/threads.hpp"
#include "python/binding/values.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/forest/ranking/ranking.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "src/passes.hpp"
#include "src/readers/nltk/objects.hpp"

namespace ffddm::python {
namespace {

namespace py = pybind11;

nltk::Object empty_object(const std::string& kind) {
  static const std::map<std::string, nltk::Kind> kinds = {{"atom", nltk::Kind::string},
                                                          {"variable", nltk::Kind::variable},
                                                          {"structure", nltk::Kind::structure},
                                                          {"list", nltk::Kind::list}};
  const auto* type = std::ranges::find(logic::kReservedTypes, kind, &logic::ReservedType::name);
  return {type != logic::kReservedTypes.end() ? nltk::Kind::term : kinds.at(kind),
          static_cast<logic::Form>(type - logic::kReservedTypes.begin())};
}

/// From a kind, a name, and the parts with their features.
nltk::Object object_of(py::handle given) {
  const auto tuple = given.cast<py::tuple>();
  nltk::Object object = empty_object(tuple[0].cast<std::string>());
  object.name = tuple[1].cast<std::string>();
  for (const py::handle each : tuple[2]) {
    const auto pair = each.cast<py::tuple>();
    object.parts.push_back(object_of(pair[1]));
    object.parts.back().feature = pair[0].cast<std::string>();
  }
  return object;
}

py::tuple compile_objects(const py::tuple& start, const py::list& productions,
                          std::vector<double> probabilities) {
  nltk::Objects objects{object_of(start), {}, std::move(probabilities)};
  for (const py::handle production : productions) {
    std::vector<nltk::Object>& symbols = objects.productions.emplace_back();
    for (const py::handle symbol : production) {
      symbols.push_back(object_of(symbol));
    }
  }
  const CompileOptions options{.limits = limits_of(0, Limits().max_memory_bytes)};
  const auto feed = [&](syntax::GrammarReader& reader) { reader.read("<grammar>", objects); };
  const Compilation result = unlocked([&] {
    return within(options.limits, "compiling",
                  [&] { return compile_source("<grammar>", options, feed); });
  });
  return py::make_tuple(result.grammar, to_python(result.warnings));
}

/// That of a rule or an entry; empty for the text of a word or of nothing.
std::string_view label_of(Piece source, const Program& program) {
  if (source.kind() == Piece::Kind::text) {
    return {};
  }
  return program.name(source.kind() == Piece::Kind::rule
                          ? program.rules[RuleId{source.number()}].label
                          : program.entries[EntryId{source.number()}].label);
}

/// A node's number, a label, or None.
py::object side_of(Piece piece, const Program& program) {
  if (piece.is_node()) {
    return py::int_(piece.number());
  }
  const std::string_view label = label_of(piece, program);
  return label.empty() ? py::none() : py::cast(label);
}

/// For each position, the links of each node that ends there.
py::list forest_of(const Parse& parse) {
  const Forest& forest = data_of(parse).forest;
  if (data_of(parse).is_partial) {
    throw LimitError("the chart has no end, as rules that add no word go on making new phrases");
  }
  const Program& program = program_of(parse.grammar());
  py::list positions;
  std::uint32_t node = 0;
  for (const std::uint32_t last : forest.nodes_up_to()) {
    py::list nodes;
    for (; node < last; ++node) {
      py::list links;
      forest.for_each_link(node, [&](const Forest::Link& link) {
        links.append(py::make_tuple(side_of(link.left, program), side_of(link.right, program)));
      });
      links.attr("reverse")();
      nodes.append(links);
    }
    positions.append(nodes);
  }
  return positions;
}

/// Finds the phrases of all the trees that tie for the heaviest, or nearly do. NLTK chooses among
/// those by how its products are rounded.
class HeaviestPhrases {
 public:
  /// A label, and the positions between and around its daughters.
  using Phrase = std::pair<std::string, std::vector<std::uint32_t>>;

  explicit HeaviestPhrases(const Parse::Data& parse)
      : program_(program_of(parse.grammar)),
        forest_(parse.forest),
        order_(forest_),
        scores_(grammar_scores(parse, forest_)),
        best_(best_measures({forest_, order_, scores_})),
        ranges_(find_ranges(forest_)),
        is_met_(forest_.node_count()) {}

  std::vector<Phrase> find() && {
    for_each_heaviest(forest_.top(), [&](const Forest::Link& link) { meet(link.right); });
    while (!agenda_.empty()) {
      const std::uint32_t node = agenda_.back();
      agenda_.pop_back();
      add_ways(node, {});
      Watch::check();
    }
    return std::move(phrases_);
  }

 private:
  template <typename Visit>
  void for_each_heaviest(std::uint32_t node, Visit visit) {
    constexpr double kNearly = 1e-8;
    const auto key = [&](Piece part) { return part.is_node() ? best_[part.number()].key : 0; };
    for_each_numbered_link(forest_, node, [&](std::uint32_t at, const Forest::Link& link) {
      if (scores_[at].key + key(link.left) + key(link.right) > best_[node].key - kNearly) {
        visit(link);
      }
    });
  }

  void meet(Piece part) {
    if (part.is_node() && !is_met_[part.number()]) {
      is_met_[part.number()] = true;
      agenda_.push_back(part.number());
    }
  }

  /// `points` are those after the node's daughters.
  void add_ways(std::uint32_t node, std::vector<std::uint32_t> points) {
    const auto [start, width] = ranges_[node];
    points.insert(points.begin(), start + width);
    for_each_heaviest(node, [&, first = start](const Forest::Link& link) {
      meet(link.right);
      if (link.left.is_node()) {
        add_ways(link.left.number(), points);
      } else if (const std::string_view label = label_of(link.left, program_); !label.empty()) {
        std::vector<std::uint32_t>& all = phrases_.emplace_back(label, points).second;
        all.insert(all.begin(), first);
      }
    });
  }

  const Program& program_;
  const Forest& forest_;
  NodeOrder order_;
  std::vector<Score> scores_;
  std::vector<Measure> best_;
  std::vector<TokenRange> ranges_;
  std::vector<bool> is_met_;
  std::vector<std::uint32_t> agenda_;
  std::vector<Phrase> phrases_;
};

}  // namespace

void add_stand_in(py::module_& module) {
  module.def("compile_objects", &compile_objects);
  module.def("forest_of", &forest_of);
  module.def("heaviest_phrases", [](const Parse& parse, const Limits& limits) {
    return unlocked([&] {
      return within(limits, "finding the best tree",
                    [&] { return HeaviestPhrases(data_of(parse)).find(); });
    });
  });
  module.def("unfiltered_parser", [](const Grammar& grammar, const Limits& limits) {
    return Internals::make<Parser>(grammar, ParserOptions{.limits = limits},
                                   Parser::Shortcuts{.left_corner = false, .lookahead = false});
  });
}

}  // namespace ffddm::python
