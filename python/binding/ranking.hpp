// Models and training.
#pragma once

#include <pybind11/pybind11.h>

namespace ffddm::python {

void add_ranking(pybind11::module_& module);

}  // namespace ffddm::python
