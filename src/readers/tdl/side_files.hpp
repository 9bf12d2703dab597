// The files of a DELPH-IN grammar that have a statement on each line, and what they become.
//
//   REPP              !([,.])<tab> \1     (defsetting tokens.replace "([,.])" " \1")
//   VPM               event <> e          (defsetting mrs.sort "event" "<>" "e")
//   irregular forms   mice PLURAL mouse   (defirregular mice plural mouse)
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/readers/tdl/configuration.hpp"

namespace ffddm::tdl {

/// A `defsetting`.
struct Setting {
  std::string_view name;
  Location at;
  std::vector<Configuration::Word> values;
};

void write_settings(std::span<const Setting> settings, syntax::Tree& tree);

struct Line {
  std::string_view text;
  Location at;

  /// The place of a part of the text.
  [[nodiscard]] Location place_of(std::string_view part) const {
    return Location{raw(at) + static_cast<std::uint32_t>(part.data() - text.data())};
  }
  /// Those before any `;`.
  [[nodiscard]] std::vector<Configuration::Word> words() const;
};

/// None if the file cannot be read, which is reported.
std::vector<Line> read_lines(const Configuration::File& file, const Open& open, Report& report);

std::vector<Setting> read_repp(Configuration& configuration, const Open& open, Report& report);
/// Names are left as they are written. None if there is no such file.
std::vector<Setting> read_vpm(Configuration& configuration, const Open& open, Report& report);
void write_irregular_forms(const Grammar& grammar, Configuration& configuration, const Open& open,
                           syntax::Tree& tree, Report& report);

}  // namespace ffddm::tdl
