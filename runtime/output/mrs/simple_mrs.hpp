// Reads a Minimal Recursion Semantics off a phrase, where the grammar's `mrs.` settings say that it
// lies, and writes it as SimpleMRS.
//
//   [ LTOP: h0 INDEX: e2 [ e SF: prop ] RELS: < [ "_rain_v_rel"<-1:-1> LBL: h1 ARG0: e2 ] >
//     HCONS: < h0 qeq h1 > ]
#pragma once

#include <string>

#include "runtime/output/mrs/named_terms.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {

inline bool has_mrs(const Settings& settings) { return settings.has(setting::kRels); }

/// On one line.
std::string simple_mrs(Term phrase, const Settings& settings, const NamedTerms& terms);

}  // namespace ffddm
