// Names by which a grammar says something about itself. They are ordinary macros and features, so
// every notation and every format of LCGR carries them.
#pragma once

#include <string_view>

namespace ffddm::reserved {

/// If this macro is defined, a sentence's first word is not also tried without its capital.
inline constexpr std::string_view kKeepCapital = "tokens.keep-capital";
/// A macro `conllu.LEMMA` or `conllu.Case` gives that field of a word.
inline constexpr std::string_view kFieldPrefix = "conllu.";
/// If this macro is defined, a word that `conllu.LEMMA` gives no value has its entry's spelling.
inline constexpr std::string_view kSpellingIsLemma = "conllu.spelling-is-lemma";
/// The first definition of this macro that can hold of a node and a name gives its category.
inline constexpr std::string_view kCategory = "tree.category";
/// Each definition of the first is an idiom, and a root that the second can hold of needs none.
inline constexpr std::string_view kIdiomRule = "idioms.rule";
inline constexpr std::string_view kIdiomExempt = "idioms.exempt";
/// The macros by which a word of AMPLE's becomes an entry. See runtime/words/templates.hpp.
inline constexpr std::string_view kAnalysisField = "analysis.field";
inline constexpr std::string_view kAnalysisTemplate = "analysis.template";
inline constexpr std::string_view kAnalysisExpanded = "analysis.expanded";
/// Each definition names a word without meaning, and says for which meanings it is generated.
inline constexpr std::string_view kTriggerRule = "triggers.rule";
/// `--start frag` takes the roots of which a macro `start.frag` holds, if there is one.
inline constexpr std::string_view kRootPrefix = "start.";
/// The setting `mapping.tokens join` makes a rule of the macro `mapping.join`.
inline constexpr std::string_view kMappingPrefix = "mapping.";
/// Its facts are the grammar's settings.
inline constexpr std::string_view kSettings = "setting:";
/// Its facts are the rules' overrides and tests.
inline constexpr std::string_view kClosings = "closing:";
/// The feature `has:f` is [] in a structure of which some condition has mentioned the feature f.
inline constexpr std::string_view kMentionPrefix = "has:";
/// A feature that is always left open, so that an override can tell equal structures apart.
inline constexpr std::string_view kOwnFeature = "identity:";
/// A start predicate `start:np` takes only roots that are labelled np. No macro has such a name.
inline constexpr std::string_view kStartPrefix = "start:";
/// `constraint:t` holds of every value of the type t.
inline constexpr std::string_view kConstraintPrefix = "constraint:";
/// Holds of anything. Its goal keeps in a clause a value that nothing else there has.
inline constexpr std::string_view kHolder = "local:";
/// A goal of a predicate `never:...` holds unless its arguments become an instance of a solution.
inline constexpr std::string_view kDifferencePrefix = "never:";
/// Features that the NLTK reader adds for its own ends. They are never shown.
inline constexpr std::string_view kAddedPrefix = "nltk.";
/// A string of TDL is a structure, so that it has a place among the types. Its one feature holds
/// the text, as an atom in single quotes, and it is shown as that atom.
inline constexpr std::string_view kStringType = "tdl.string";
inline constexpr std::string_view kStringFeature = "tdl.text";
/// Always left open, so that two variables of an MRS differ even if all their features are equal.
inline constexpr std::string_view kIdentityFeature = "tdl.identity";

/// An atom without the single quotes that keep a string apart from the name of a type.
constexpr std::string_view without_quotes(std::string_view atom) {
  return atom.size() > 1 && atom.starts_with('\'') && atom.ends_with('\'')
             ? atom.substr(1, atom.size() - 2)
             : atom;
}

/// Whether the runtime looks for a macro of this name, so that nothing need call it.
constexpr bool is_macro(std::string_view name) {
  return name == kKeepCapital || name == kCategory || name.starts_with(kFieldPrefix) ||
         name.starts_with(kRootPrefix) || name.starts_with(kMappingPrefix) || name == kIdiomRule ||
         name == kIdiomExempt || name == kAnalysisField || name == kAnalysisTemplate ||
         name == kAnalysisExpanded || name == kTriggerRule;
}

/// Whether it is a feature that only overrides and tests know of.
constexpr bool is_hidden(std::string_view feature) {
  return feature.starts_with(kMentionPrefix) || feature == kOwnFeature;
}

/// No feature of an NLTK grammar's own has a hyphen.
constexpr bool is_added(std::string_view feature) {
  return feature.starts_with(kAddedPrefix) && feature.find('-') != std::string_view::npos;
}

}  // namespace ffddm::reserved
