// One file of a TDL grammar as an editor's tree: as it is written, and whatever its faults. The
// compiler's tree will not do, as it has what the whole grammar means. `a := b & [ F.G c & #x ].`
// is
//
//   type a
//     structure b
//     structure
//       pair F
//         structure
//           pair G
//             structure c
//             local_path x
//
// So a form, a pair and a tail have the terms of a conjunction as their children, and an item of a
// list is an `all_of` of them. A difference list is a `connective`, and a string a `text`. An
// addendum to a type is a `constraint`; an instance is a `word`, a `rule`, a `lexical_rule` or else
// a `start`. A `setting` has a `structure`, `feature` or `relation` for each type, feature or rule
// that it names, and a `text` for each word of an unknown kind. Names are spelt as Names does.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>

#include "src/syntax/report.hpp"
#include "src/syntax/tree.hpp"

namespace ffddm::tdl {

/// What the place where a file is named makes of it.
enum class Content : std::uint8_t {
  types,
  entries,
  rules,
  lexical_rules,
  instances,
  settings,
  property_mapping
};

/// Called for each file that this one names, found from its folder.
using Named = std::function<void(const std::filesystem::path&, syntax::Location, Content)>;

void read_as_written(const syntax::Source& source, Content content, syntax::Tree& tree,
                     syntax::Report& report, const Named& named);

}  // namespace ffddm::tdl
