// Names for the rules, macros and types that PATR-II leaves unnamed: `NP`, `NP-2`, `NP-3`.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "src/syntax/tree.hpp"

namespace ffddm::patr {

class FreshNames {
 public:
  explicit FreshNames(syntax::Tree& names) : names_(names) {}

  void reserve(syntax::NameId name) { taken_.insert(name); }

  syntax::NameId take(std::string_view wanted) {
    syntax::NameId name = names_.intern(wanted);
    std::size_t& repeats = repeats_[name];
    while (!taken_.insert(name).second) {
      name = names_.intern(std::string(wanted).append("-").append(std::to_string(++repeats + 1)));
    }
    return name;
  }

 private:
  syntax::Tree& names_;
  tsl::robin_set<syntax::NameId> taken_;
  tsl::robin_map<syntax::NameId, std::size_t> repeats_;
};

}  // namespace ffddm::patr
