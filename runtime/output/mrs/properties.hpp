// A variable's sort and properties, by the settings `mrs.sort`, `mrs.properties` and `mrs.values`.
// Those are the rows of DELPH-IN's variable property mapping, read from left to right.
//
//   mrs.properties PNG.PN : PERS NUM     [ PNG.PN 3sg ]  ->  PERS: 3 NUM: sg
//   mrs.values     3sg   <> 3    sg
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/output/mrs/named_terms.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {

/// `u` if no row fits.
std::string_view sort_of_variable(Term variable, const Settings& settings, const NamedTerms& terms);

/// Each name once, with its value.
std::vector<std::pair<std::string_view, std::string_view>> properties_of(Term variable,
                                                                         const Settings& settings,
                                                                         const NamedTerms& terms);

}  // namespace ffddm
