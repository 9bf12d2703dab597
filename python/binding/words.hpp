// Analysed tokens, paradigms and the examples' names, as plain tuples and lists.
#pragma once

#include <pybind11/pybind11.h>

namespace ffddm::python {

void add_words(pybind11::module_& module);

}  // namespace ffddm::python
