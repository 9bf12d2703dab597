// Gives a grammar another start: a macro `start.LABEL`, or else any phrase or entry with the label.
//
//   before   lcgr_start(start).        start(sign(sentence, _)).
//   after    lcgr_start('start:np').   'start:np'(_).
//
// A term does not tell its label, so the predicate's name does (see BaseAutomaton::accepts).
#pragma once

#include <string>
#include <string_view>

#include "runtime/program/program.hpp"

namespace ffddm {

/// Throws InputError about `file` if nothing has the label.
Program with_start(const Program& program, std::string_view label, const std::string& file);

}  // namespace ffddm
