// Words the errors in FF-DDM text for a grammar writer: what belongs at this place, or which
// bracket or string was left open.
#pragma once

#include "src/readers/ffddm/form_scanner.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::syntax {

/// The fault is in the form that `scanner` holds.
void report_fault(const SyntaxFault& fault, FormScanner& scanner, const Source& source,
                  Report& report);

/// The first string, up to the fault, that runs past the end of its line; or null. It most likely
/// lacks its closing quote, and has swallowed the text up to the next string.
const Token* runaway_string(const SyntaxFault& fault, FormScanner& scanner);

}  // namespace ffddm::syntax
