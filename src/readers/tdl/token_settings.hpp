// Turns what a configuration says about the features of tokens into settings.
//
//   token-postags-path := +TNT +TAGS.        (defsetting tokens.tags "+TNT.+TAGS")
#pragma once

#include <string>
#include <vector>

#include "src/readers/tdl/side_files.hpp"
#include "src/readers/tdl/types.hpp"

namespace ffddm::tdl {

struct TokenSettings {
  /// None unless token mapping is enabled.
  std::vector<Setting> settings;
  /// The types that they name.
  std::vector<Type> types;
};

TokenSettings read_token_settings(Configuration& configuration, Types& types, const Lists& lists,
                                  Names& names, Report& report);

/// With dots between its features.
std::string dotted(std::span<const NameId> path, const Names& names);

}  // namespace ffddm::tdl
