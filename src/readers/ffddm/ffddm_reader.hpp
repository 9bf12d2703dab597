// Reads FF-DDM text into the syntax tree.
#pragma once

#include <functional>
#include <string>

#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::syntax {

/// Called for each `(include "file")`, in its place among the forms.
using Include = std::function<void(const std::string& file, Location at)>;

/// A form with a syntax error is reported and left out, and reading goes on with the next one.
/// An editor's tree gets its draft instead.
void read_ffddm(const Source& source, Tree& tree, Report& report, const Include& include);

}  // namespace ffddm::syntax
