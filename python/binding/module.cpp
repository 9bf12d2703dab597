// ffddm._core: the library as it is, for the Python classes to wrap. _core.pyi has its types.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <exception>
#include <utility>

#include "ffddm/compiler.hpp"
#include "ffddm/explain.hpp"
#include "ffddm/render.hpp"
#include "python/binding/completion.hpp"
#include "python/binding/generator.hpp"
#include "python/binding/ranking.hpp"
#include "python/binding/sentences.hpp"
#include "python/binding/stand_in.hpp"
#include "python/binding/threads.hpp"
#include "python/binding/tree_bytes.hpp"
#include "python/binding/values.hpp"
#include "python/binding/words.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/mrs/simple_mrs.hpp"
#include "runtime/output/render/json.hpp"

namespace ffddm::python {
namespace {

namespace py = pybind11;

void raise_as_python(std::exception_ptr thrown) {
  const auto raise = [](const char* name, const auto& argument) {
    const py::object type = py::module_::import("ffddm._errors").attr(name);
    PyErr_SetObject(type.ptr(), type(argument).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise("InputError", to_python(error.diagnostics()));
  } catch (const LimitError& error) {
    raise("LimitError", replace_invalid_utf8(error.what()));
  }
}

template <typename Compile>
py::tuple compiled(const Compile& compile) {
  const Compilation result = unlocked(compile);
  return py::make_tuple(result.grammar, to_python(result.warnings));
}

void add_compiler(py::module_& module) {
  py::class_<Limits>(module, "Limits").def(py::init(&limits_of));
  py::class_<CompileOptions>(module, "CompileOptions")
      .def(py::init([](const std::string& encoding, bool lint, const Limits& limits,
                       const std::string& start) {
        return CompileOptions{.encoding = encoding,
                              .keep_source = true,
                              .lint = lint,
                              .limits = limits,
                              .start = start};
      }));
  module.def("compile", [](const std::vector<std::string>& files, const CompileOptions& options) {
    return compiled([&] { return compile({files.begin(), files.end()}, options); });
  });
  module.def("compile_texts", [](const std::vector<std::pair<std::string, std::string>>& named,
                                 const CompileOptions& options) {
    std::vector<SourceText> texts;
    texts.reserve(named.size());
    for (const auto& [name, bytes] : named) {
      texts.push_back({name, bytes});
    }
    return compiled([&] { return compile_texts(texts, options); });
  });
  module.def("replace_file", [](const std::string& file, const std::string& bytes) {
    unlocked([&] { return replace_file(file, bytes), true; });
  });
}

void add_grammar(py::module_& module) {
  py::enum_<Form>(module, "Form")
      .value("text", Form::text)
      .value("json", Form::json)
      .value("binary", Form::binary);
  py::class_<Grammar>(module, "Grammar")
      .def("to_lcgr",
           [](const Grammar& grammar, Form form) {
             return py::bytes(unlocked([&] { return grammar.to_lcgr(form); }));
           })
      // The binary form with no more solved than the grammar has, which is quick to write.
      .def("copy_as_bytes", [](const Grammar& grammar) {
        return py::bytes(
            unlocked([&] { return write_binary(data_of(grammar), data_of(grammar).presolved); }));
      });
  py::class_<Sentences>(module, "Sentences")
      .def(py::init([](const Grammar& grammar, std::optional<std::uint32_t> max_words,
                       std::optional<std::uint64_t> seed, const Limits& limits) {
        return std::make_unique<Sentences>(grammar, GenerateOptions{max_words, seed, limits});
      }))
      .def("next", [](Sentences& sentences) { return unlocked([&] { return sentences.next(); }); });
}

/// The node and all below it.
Tree subtree(const Tree& tree, std::size_t root) {
  std::size_t last = root;
  while (!tree.nodes.at(last).children.empty()) {
    last = tree.nodes[last].children.back();
  }
  Tree part;
  if (root == 0) {
    part.log_weight = tree.log_weight;
    part.probability = tree.probability;
  }
  for (std::size_t i = root; i <= last; ++i) {
    for (std::size_t& child : part.nodes.emplace_back(tree.nodes[i]).children) {
      child -= root;
    }
  }
  return part;
}

void add_trees(py::module_& module) {
  py::class_<Tree>(module, "Tree")
      .def(py::init([](const std::string& bytes) { return tree_from_bytes(bytes); }))
      .def("to_bytes", [](const Tree& tree) { return py::bytes(tree_to_bytes(tree)); })
      .def("node",
           [](const Tree& tree, std::size_t index) {
             const Node& node = tree.nodes.at(index);
             return py::make_tuple(node.label, node.rule, node.word, node.start, node.end,
                                   node.children, node.relation, node.governor, node.is_lexical,
                                   node.is_guessed, node.form, node.category);
           })
      .def_readonly("mrs", &Tree::mrs)
      .def_readonly("derivation", &Tree::derivation)
      .def_readonly("log_weight", &Tree::log_weight)
      .def_readonly("probability", &Tree::probability)
      .def("features",
           [](const Tree& tree, std::size_t index) -> py::object {
             const std::optional<Features>& features = tree.nodes.at(index).features;
             return features ? py::object(to_python(*features)) : py::none();
           })
      .def("features_text",
           [](const Tree& tree, std::size_t index) {
             const Node& node = tree.nodes.at(index);
             return node.features ? to_text(*node.features, node.label) : "";
           })
      .def("text", [](const Tree& tree, std::size_t root,
                      std::size_t width) { return to_text(subtree(tree, root), {.width = width}); })
      .def("brackets",
           [](const Tree& tree, std::size_t root) { return to_brackets(subtree(tree, root)); })
      .def("json", [](const Tree& tree, std::size_t root) { return to_json(subtree(tree, root)); });
  py::class_<Trees>(module, "Trees").def("next", [](Trees& trees) {
    return unlocked([&] { return trees.next(); });
  });
}

py::list list_words(const std::vector<UnknownWord>& given) {
  py::list words;
  for (const UnknownWord& unknown : given) {
    words.append(py::make_tuple(unknown.word, unknown.suggestions));
  }
  return words;
}

py::list list_choices(const Parse& parse, const Limits& limits) {
  py::list list;
  for (const Choice& choice : unlocked([&] { return choices(parse, limits); })) {
    list.append(to_python(choice));
  }
  return list;
}

py::tuple narrow_by_text(const Parse& parse, const std::string& text, const Limits& limits) {
  const Narrowed narrowed =
      unlocked([&] { return narrow(parse, constraints_from_text(text, parse.grammar()), limits); });
  return py::make_tuple(narrowed.parse,
                        narrowed.inconsistency ? to_text(*narrowed.inconsistency) : "",
                        to_python(narrowed.warnings));
}

void add_parse(py::module_& module) {
  py::class_<Parse>(module, "Parse")
      .def("sentence", &Parse::sentence)
      .def("status", [](const Parse& parse) { return status_name(parse.status()); })
      .def("count", &Parse::count)
      .def("tokens", &Parse::tokens)
      .def("limit", &Parse::limit)
      .def("unknown_words", [](const Parse& parse) { return list_words(parse.unknown_words()); })
      .def("warnings", &Parse::warnings)
      .def("disambiguated", &Parse::disambiguated)
      .def("guessed_words", [](const Parse& parse) { return list_words(parse.guessed_words()); })
      .def("trees",
           [](const Parse& parse, bool features, bool weights, const Limits& limits) {
             return parse.trees(
                 {.features = features ? TreeOptions::Nodes::all : TreeOptions::Nodes::none,
                  .weights = weights,
                  .categories = features,
                  .derivation = has_mrs(Settings(program_of(parse.grammar())))},
                 limits);
           })
      .def("explain",
           [](const Parse& parse, const Limits& limits) {
             const Explanation why = unlocked([&] { return explain_failure(parse, limits); });
             return py::make_tuple(replace_invalid_utf8(to_text(why)),
                                   replace_invalid_utf8(to_json(why)));
           })
      .def("choices", &list_choices)
      .def("narrow", &narrow_by_text);
}

void add_parser(py::module_& module) {
  py::enum_<Method>(module, "Method")
      .value("cp", Method::projection)
      .value("cu", Method::unification);
  py::enum_<Tokens>(module, "Tokens")
      .value("forgiving", Tokens::forgiving)
      .value("exact", Tokens::exact)
      .value("characters", Tokens::characters);
  py::class_<ParserOptions>(module, "ParserOptions")
      .def(py::init([](Method method, const Limits& limits, Tokens tokens, bool guess,
                       const std::optional<Model>& model) {
        return ParserOptions{.method = method,
                             .limits = limits,
                             .tokens = tokens,
                             .guess = guess,
                             .model = model.value_or(Model())};
      }));
  py::class_<Parser>(module, "Parser")
      .def(py::init<Grammar, const ParserOptions&>())
      .def("parse",
           [](Parser& parser, const std::string& sentence) {
             return unlocked([&] { return parser.parse(sentence); });
           })
      .def("parse_tokens", [](Parser& parser, const std::vector<std::string>& tokens) {
        return unlocked([&] { return parser.parse_tokens(tokens); });
      });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = FFDDM_VERSION;
  module.attr("max_memory_bytes") = Limits().max_memory_bytes;
  find_main_thread();
  py::register_local_exception_translator(raise_as_python);
  add_compiler(module);
  add_grammar(module);
  add_trees(module);
  add_parse(module);
  add_parser(module);
  add_completion(module);
  add_ranking(module);
  add_words(module);
  add_generator(module);
  add_stand_in(module);
}

}  // namespace ffddm::python
