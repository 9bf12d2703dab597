// The two ways in which a name can be wrong: it is never declared, or it is declared twice.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "src/syntax/tree.hpp"

namespace ffddm::check {

/// `; did you mean 'x'?` if some of the candidates are close to the name; else nothing.
std::string suggestion(const syntax::Tree& tree, syntax::NameId name,
                       std::span<const syntax::NameId> candidates);

/// Says nothing if text that could not be read may have declared the name.
void report_undeclared(const syntax::Tree& tree, syntax::Report& report, const syntax::Node& use,
                       std::string_view what, std::span<const syntax::NameId> declared);

/// The `{}` in the message is the name.
void report_repeat(const syntax::Tree& tree, syntax::Report& report, const syntax::Node& repeat,
                   const syntax::Node& first, std::string_view message);

/// Reports each child of this kind that has the name of an earlier one.
void report_repeats(const syntax::Tree& tree, syntax::Report& report, const syntax::Node& parent,
                    syntax::Kind kind, std::string_view message);

}  // namespace ffddm::check
