// Generating from meanings.
#pragma once

#include <pybind11/pybind11.h>

namespace ffddm::python {

void add_generator(pybind11::module_& module);

}  // namespace ffddm::python
