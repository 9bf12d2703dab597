// Writes terms as Prolog text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "runtime/lcgr/formats/prolog_reader.hpp"

namespace ffddm::query {

enum class Spelling {
  /// With quotes where they are needed, and a space after each comma.
  readable,
  /// As Prolog's `writeq` and `write`.
  quoted,
  plain,
};

std::string to_text(const PrologTerm& term, Spelling spelling = Spelling::readable);

/// The term and a full stop, which read back as that term.
std::string to_statement(const PrologTerm& term);

/// `name/arity`.
std::string indicator(std::string_view name, std::size_t arity);

/// Whether an atom is spelt as Prolog writes an integer.
bool is_integer_name(std::string_view name);

}  // namespace ffddm::query
