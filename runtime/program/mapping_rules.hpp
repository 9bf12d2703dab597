// The rules that rewrite a sentence's tokens or filter its words, as a grammar's settings give
// them.
//
//   (defsetting mapping.tokens join I1 I2 O1)             the macro mapping.join, and its arguments
//   (defsetting mapping.position "I1<I2, O1@I1, O1@I2")
//   (defsetting mapping.match I1 form "(.+)-")
//   (defsetting mapping.match I2 form "(.+)")
//   (defsetting mapping.text O1 form "${I1:form:1}${I2:form:1}")
//
// This is DELPH-IN's chart mapping. docs/mapping.md says what each setting means.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "runtime/program/placement.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {

namespace setting {

inline constexpr std::string_view kTokenType = "tokens.type";
inline constexpr std::string_view kTokenForm = "tokens.form";
inline constexpr std::string_view kTokenFrom = "tokens.from";
inline constexpr std::string_view kTokenTo = "tokens.to";
inline constexpr std::string_view kTokenIds = "tokens.ids";
inline constexpr std::string_view kTokenTags = "tokens.tags";
inline constexpr std::string_view kTokenProbabilities = "tokens.probabilities";
inline constexpr std::string_view kTokenLists = "tokens.lists";
inline constexpr std::string_view kWordTokens = "words.tokens";
inline constexpr std::string_view kWordLastToken = "words.last-token";
inline constexpr std::string_view kMapTokens = "mapping.tokens";
inline constexpr std::string_view kMapWords = "mapping.words";
inline constexpr std::string_view kMapPosition = "mapping.position";
inline constexpr std::string_view kMapMatch = "mapping.match";
inline constexpr std::string_view kMapText = "mapping.text";
inline constexpr std::string_view kMapJump = "mapping.jump";

}  // namespace setting

/// For one rule. docs/limits.md states it.
inline constexpr std::size_t kMaxMappingItems = 100;

/// A stretch of a `mapping.text`: some letters, and then what a pattern has matched, if anything.
struct TextPart {
  enum class Case { kept, lower, upper };

  std::string_view letters;
  /// Empty in the last part.
  std::string_view item;
  std::string_view path;
  std::uint32_t group = 0;
  Case letter_case = Case::kept;
  /// Among the rule's patterns.
  std::uint32_t pattern = 0;
};

/// Nothing if a `${` begins no reference such as `${I1:form:1}` or `${lc(I1:form:1)}`.
std::optional<std::vector<TextPart>> read_text_parts(std::string_view text);

/// Its texts lie where those of the settings do.
struct MappingRule {
  struct Pattern {
    std::uint32_t item;
    std::string_view path;
    std::string_view expression;
  };
  struct Text {
    std::uint32_t item;
    std::string_view path;
    std::vector<TextPart> parts;
  };

  /// Its macro's, without the prefix.
  std::string_view name;
  /// The macro's arguments, such as I1. The first letter says what each is.
  std::vector<std::string_view> items;
  /// The context and then the input, and the output.
  std::vector<std::uint32_t> matched;
  std::vector<std::uint32_t> outputs;
  Placement placement;
  std::vector<Pattern> patterns;
  std::vector<Text> texts;
  /// The rule of its kind to go on with as soon as it has changed something.
  std::optional<std::uint32_t> jump;

  [[nodiscard]] bool is_input(std::uint32_t item) const { return items[item].starts_with('I'); }
};

/// Those that the settings of one name declare, in order: `mapping.tokens` or `mapping.words`. The
/// settings have no faults.
std::vector<MappingRule> read_mapping_rules(std::span<const Setting> settings,
                                            std::string_view kind);

/// For settings that each have a right number of values, and whose patterns are well-formed.
std::vector<SettingFault> find_mapping_faults(std::span<const Setting> settings);

/// What a grammar declares.
struct DeclaredNames {
  std::function<bool(std::string_view)> is_type;
  std::function<bool(std::string_view)> is_feature;
  /// How many arguments a macro takes, if there is one.
  std::function<std::optional<std::size_t>(std::string_view)> arity_of;
};

/// The types, features and macros that settings without other faults name in vain.
std::vector<SettingFault> find_undeclared(std::span<const Setting> settings,
                                          const DeclaredNames& declared);

}  // namespace ffddm
