// A model as DELPH-IN's `.mem` file, with one feature a line: its template, its number of
// ancestors, those from the top down, and a local tree. What follows the weight is not needed.
//
//   :begin :features 2.
//   (0) [1 (1) ^ subj-head name_le verb_le] 0.25 {3 3 1 1} [0 1]
//   (1) [1 (0) verb_le "sleeps"] -0.5 {2 2 1 1} [0 1]
//   :end :features.
#pragma once

#include <string>
#include <string_view>

#include "runtime/forest/ranking/model.hpp"

namespace ffddm {

/// By how it begins, or else by the file's name.
bool is_mem(std::string_view text, const std::string& name);

/// The model has its grammar. Throws Misread, or InputError if it is for another grammar.
void read_mem(std::string_view text, const std::string& name, Model::Data& model);

/// Of a model that `read_mem` has read.
std::string write_mem(const Model::Data& model);

}  // namespace ffddm
