#include "python/binding/stand_in.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <map>

#include "python/binding/threads.hpp"
#include "python/binding/values.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "runtime/forest/parse_data.hpp"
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

py::tuple compile_objects(const py::tuple& start, const py::list& productions) {
  nltk::Objects objects{object_of(start)};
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

/// A node's number, the label of a rule or an entry, or None for the text of a word or of nothing.
py::object side_of(Piece piece, const Program& program) {
  switch (piece.kind()) {
    case Piece::Kind::node:
      return py::int_(piece.number());
    case Piece::Kind::rule:
      return py::str(std::string(program.name(program.rules[RuleId{piece.number()}].label)));
    case Piece::Kind::entry:
      return py::str(std::string(program.name(program.entries[EntryId{piece.number()}].label)));
    default:
      return py::none();
  }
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

}  // namespace

void add_stand_in(py::module_& module) {
  module.def("compile_objects", &compile_objects);
  module.def("forest_of", &forest_of);
  module.def("unfiltered_parser", [](const Grammar& grammar, const Limits& limits) {
    return Internals::make<Parser>(grammar, ParserOptions{.limits = limits},
                                   Parser::Shortcuts{.left_corner = false, .lookahead = false});
  });
}

}  // namespace ffddm::python
