// What ffddm.nltk needs beyond the library's public classes: to compile a grammar that it holds as
// objects, and to read a whole chart.
#pragma once

#include <pybind11/pybind11.h>

namespace ffddm::python {

void add_stand_in(pybind11::module_& module);

}  // namespace ffddm::python
