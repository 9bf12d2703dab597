// LCGR as a file: Prolog text, or JSON (docs/lcgr.md). Writing a program that was read gives the
// same bytes again, and types, rules, entries and each predicate's clauses keep their order.
#pragma once

#include <string>
#include <string_view>

#include "runtime/program/program.hpp"

namespace ffddm {

std::string write_text(const Program& program);
std::string write_json(const Program& program);

/// Whether a file, in any encoding, opens as one of the two formats does. It may still be faulty.
bool looks_like_lcgr(std::string_view bytes);

/// Reads either format. `name` is the file's name in messages. Throws InputError.
Program read_lcgr(std::string_view bytes, const std::string& name);
/// The reader of each format. They take decoded text, and throw Misread.
Program read_text_form(std::string_view text);
Program read_json_form(std::string_view text);

}  // namespace ffddm
