// Plain data of the library, as the package's Python classes.
#pragma once

#include <pybind11/pybind11.h>

#include <vector>

#include "ffddm/choices.hpp"
#include "ffddm/error.hpp"
#include "ffddm/tree.hpp"

namespace ffddm::python {

/// A list of Diagnostic.
pybind11::list to_python(const std::vector<Diagnostic>& diagnostics);

/// The value, and a list of OpenConstraint. What they share is one object.
pybind11::tuple to_python(const Features& features);

/// The members, by name.
pybind11::dict to_python(const Choice& choice);

}  // namespace ffddm::python
