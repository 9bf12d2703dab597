// Checks that every number in tables from a file points where it should, so that even a file with a
// forged checksum cannot make the parser read outside them. The cells of a clause are checked only
// when it is used (see Program::clause).
#pragma once

#include "runtime/lcgr/index/index.hpp"
#include "runtime/lcgr/index/lexicon.hpp"
#include "runtime/program/program.hpp"

namespace ffddm {

bool is_within_bounds(const Program& program);
bool is_within_bounds(const Lexicon& lexicon, const Program& program);
bool is_within_bounds(const Index& index, const Program& program);

}  // namespace ffddm
