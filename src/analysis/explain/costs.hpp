// How bad each kind of clash is. Sisters that disagree on an atom most likely have the right rule.
// A daughter that is not what the rule itself asks for, or is of another type, likely does not.
#pragma once

#include <cstdint>

namespace ffddm::explain {

using Cost = std::uint32_t;

namespace cost {

inline constexpr Cost kBetweenSisters = 10;
/// One wrong word often disagrees in two features, such as person and number.
inline constexpr Cost kBetweenSistersAgain = 6;
/// A list is too long or too short: an argument is missing, or one too many.
inline constexpr Cost kLength = 12;
/// In TDL a rule tells one kind of phrase from another by the length of its lists.
inline constexpr Cost kLengthWithRuleInTdl = 22;
inline constexpr Cost kWithRule = 14;
/// The same holds of a word that the rule does not want, as in form and finiteness.
inline constexpr Cost kWithRuleAgain = 4;
/// Added in full for a feature that every rule fixes, and that is therefore a category.
inline constexpr Cost kCategoryFeature = 10;
/// Added when a structure has the wrong type.
inline constexpr Cost kType = 16;
inline constexpr Cost kCycle = 20;
/// A phrase that covers the sentence and fails `defstart` costs no more than this.
inline constexpr Cost kMostForStart = 27;
/// Added to a miss that does not make the sentence parse, and for each phrase that it leaves apart.
inline constexpr Cost kIncomplete = 14;
inline constexpr Cost kPhraseApart = 3;
/// A daughter that is not there, or is of another category, where the sentence would then parse.
inline constexpr Cost kMissingDaughter = 31;
inline constexpr Cost kOtherDaughter = 33;
/// From here on a miss is not near.
inline constexpr Cost kFar = 48;
/// A miss that costs this much more than the best is not worth reading.
inline constexpr Cost kSlack = 8;

}  // namespace cost
}  // namespace ffddm::explain
