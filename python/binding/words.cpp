#include "python/binding/words.hpp"

#include <pybind11/stl.h>

#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "ffddm/generate.hpp"
#include "ffddm/parser.hpp"
#include "python/binding/threads.hpp"
#include "src/readers/examples.hpp"

namespace ffddm::python {
namespace {

using PlainAnalysis = std::pair<std::string, std::vector<std::string>>;
using PlainToken =
    std::tuple<std::string, std::vector<PlainAnalysis>, std::size_t, std::size_t,
               std::pair<std::size_t, std::size_t>, std::vector<double>, std::string>;

Parse parse_analysed(Parser& parser, const std::vector<PlainToken>& given) {
  std::vector<Token> tokens;
  for (const auto& [form, analyses, start, end, characters, probabilities, record] : given) {
    tokens.push_back(
        {form, {}, start, end, characters.first, characters.second, probabilities, record});
    for (const auto& [lemma, tags] : analyses) {
      tokens.back().analyses.push_back({lemma, tags});
    }
  }
  return unlocked([&] { return parser.parse_analysed(std::move(tokens)); });
}

std::vector<std::vector<PlainToken>> read_tokens(const std::string& text, InputFormat format) {
  std::vector<std::vector<PlainToken>> sentences;
  for (const std::vector<Token>& tokens : unlocked([&] { return read_analysed(text, format); })) {
    sentences.emplace_back();
    for (const Token& token : tokens) {
      std::vector<PlainAnalysis> analyses;
      analyses.reserve(token.analyses.size());
      for (const auto& [lemma, tags] : token.analyses) {
        analyses.emplace_back(lemma, tags);
      }
      sentences.back().emplace_back(token.form, std::move(analyses), token.start, token.end,
                                    std::pair(token.from, token.to), token.probabilities,
                                    token.record);
    }
  }
  return sentences;
}

pybind11::list list_forms(const Grammar& grammar, const std::string& word, std::size_t max_forms,
                          const Limits& limits) {
  pybind11::list forms;
  for (const Paradigm::Form& form :
       unlocked([&] { return paradigm_of(grammar, word, max_forms, limits); }).forms) {
    forms.append(pybind11::make_tuple(form.word, form.stem, form.rules, form.label, form.features));
  }
  return forms;
}

}  // namespace

void add_words(pybind11::module_& module) {
  pybind11::enum_<InputFormat>(module, "InputFormat")
      .value("conllu", InputFormat::conllu)
      .value("apertium", InputFormat::apertium)
      .value("yy", InputFormat::yy)
      .value("ana", InputFormat::ana);
  module.def("parse_analysed", &parse_analysed);
  module.def("read_analysed", &read_tokens);
  module.def("paradigm", &list_forms);
  module.def("example_names", &syntax::example_names);
}

}  // namespace ffddm::python
