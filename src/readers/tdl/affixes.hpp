// TDL's affixes and letter sets, respelt as FF-DDM's pairs and letter classes.
//
//   %(letter-set (!c bdg))        (defletters !c "bdg")
//   %suffix (* s) (!cy !cies)     :suffix (("" "s") ("{!c}y" "{!c}ies"))
//
// A wild card such as `?v` may be another letter each time, so each use in a pair has its own
// class.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "src/readers/tdl/grammar.hpp"

namespace ffddm::tdl {

/// Each takes a whole token, and gives nothing after an error.
std::optional<Affix> read_affix(std::string_view token, Location at, Report& report);
std::optional<LetterSet> read_letter_set(std::string_view token, Location at, Report& report);

/// The classes that the affixes of the grammar's instances use. The last set of each name counts.
std::vector<LetterSet> used_letter_sets(const Grammar& grammar, Report& report);

}  // namespace ffddm::tdl
