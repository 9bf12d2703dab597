// A completion as a plain tuple.
#pragma once

#include <pybind11/pybind11.h>

namespace ffddm::python {

void add_completion(pybind11::module_& module);

}  // namespace ffddm::python
