#include "src/console/warnings.hpp"

#include <fmt/format.h>

#include <map>
#include <string>

#include "src/console/term_text.hpp"

namespace ffddm::query {
namespace {

/// `visit` says whether to go on into a term's arguments.
template <typename Visit>
void walk(const PrologTerm& term, const Visit& visit) {
  if (visit(term)) {
    for (const PrologTerm& argument : term.arguments) {
      walk(argument, visit);
    }
  }
}

template <typename Visit>
void walk(const Clause& clause, const Visit& visit) {
  for_each_term(clause, [&](const PrologTerm& term) { walk(term, visit); });
}

Diagnostic warning(const Clause& clause, const PrologTerm& term, std::string message) {
  return clause.source->at(term.offset, std::move(message), Diagnostic::Severity::warning);
}

bool names_type_with_features(const PrologTerm& pair, const TypeSystem& types) {
  if (!pair.is("/", 2) || !types.is_feature(pair.arguments[0].text) ||
      pair.arguments[1].kind != Kind::atom) {
    return false;
  }
  const auto type = types.find(pair.arguments[1].text);
  return type && types[*type].slots.count > 0;
}

}  // namespace

void find_misread_names(const Clause& clause, const Image& image,
                        std::vector<Diagnostic>& warnings) {
  walk(clause, [&](const PrologTerm& term) {
    if (names_type_with_features(term, image.types())) {
      warnings.push_back(warning(clause, term.arguments[1],
                                 fmt::format("this is an atom; a structure of that type is {}{{}}",
                                             to_text(term.arguments[1]))));
    }
    if (!term.is("-", 2)) {
      return true;
    }
    const std::string text = to_text(term, Spelling::plain);
    if (const std::string name = text.substr(0, text.find('(')); image.has_atom(name)) {
      warnings.push_back(warning(
          clause, term,
          "this is a term with '-' in it; the name is written " + to_text(make_atom(name))));
    }
    return false;
  });
}

void find_singletons(const Clause& clause, std::vector<Diagnostic>& warnings) {
  std::map<std::string_view, int> uses;
  walk(clause, [&](const PrologTerm& term) {
    uses[term.text] += term.kind == Kind::variable ? 1 : 0;
    return true;
  });
  walk(clause, [&](const PrologTerm& term) {
    if (term.kind == Kind::variable && term.text[0] != '_' && uses[term.text] == 1) {
      warnings.push_back(
          warning(clause, term,
                  fmt::format("{0} occurs only once; if that is meant, write _{0}", term.text)));
    }
    return true;
  });
}

}  // namespace ffddm::query
