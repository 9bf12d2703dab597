#include "python/binding/completion.hpp"

#include <pybind11/stl.h>

#include <string>

#include "ffddm/completion.hpp"
#include "python/binding/threads.hpp"

namespace ffddm::python {
namespace {

pybind11::tuple complete(Parser& parser, const std::string& prefix) {
  const Completion found = unlocked([&] { return parser.complete(prefix); });
  pybind11::list patterns;
  for (const auto& [pattern, label, is_guess] : found.patterns) {
    patterns.append(pybind11::make_tuple(pattern, label, is_guess));
  }
  pybind11::list endings;
  for (const auto& [word, typed] : found.endings) {
    endings.append(pybind11::make_tuple(word, typed));
  }
  pybind11::list unknown_words;
  for (const UnknownWord& unknown : found.unknown_words) {
    unknown_words.append(pybind11::make_tuple(unknown.word, unknown.suggestions));
  }
  return pybind11::make_tuple(found.words, patterns, found.can_end, endings, found.is_half_typed,
                              found.has_more, unknown_words);
}

}  // namespace

void add_completion(pybind11::module_& module) { module.def("complete", &complete); }

}  // namespace ffddm::python
