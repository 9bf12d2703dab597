// A user's names in Prolog. A macro may be called `length` or `,`, and a type `[|]`, but Prolog
// has its own use for those. Such a name is written with a space at its end, and so is any name
// that ends in a space already; reading takes one off.
//
//   length  ->  'length '       not3s  ->  not3s       1st-or-2nd  ->  '1st-or-2nd'
#pragma once

#include <string>
#include <string_view>

namespace ffddm {

/// Starts the names of the facts that hold types, rules and so on.
inline constexpr std::string_view kReservedPrefix = "lcgr_";

void append_prolog_atom(std::string& out, std::string_view name);
/// An atom next to an infix operator.
void append_prolog_operand(std::string& out, std::string_view name);

std::string escape_predicate_name(std::string_view name);
std::string escape_functor_name(std::string_view name);
std::string_view unescape_name(std::string_view written);

/// Whether a predicate spelt so in a file is syntax or a reserved fact, and so never a user's.
bool is_control_name(std::string_view written);

}  // namespace ffddm
