// What a grammar says with `defsetting`: how its text is split, and where its meanings lie.
//
//   (defsetting tokens.replace "n't" " not")        'setting:'(['tokens.replace','n\'t',' not']).
//
// Settings are facts of one reserved predicate, so every format of LCGR carries them in order.
// docs/settings.md says what each one means.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/program/program.hpp"

namespace ffddm {

namespace setting {

inline constexpr std::string_view kLowerCase = "tokens.lower-case";
inline constexpr std::string_view kSplit = "tokens.split";
inline constexpr std::string_view kReplace = "tokens.replace";
inline constexpr std::string_view kMask = "tokens.mask";
inline constexpr std::string_view kRepeat = "tokens.repeat";
inline constexpr std::string_view kEnd = "tokens.end";
inline constexpr std::string_view kMostAffixes = "words.most-affixes";
inline constexpr std::string_view kDepends = "words.depend";
inline constexpr std::string_view kWholeSentence = "rules.whole-sentence";
inline constexpr std::string_view kOverPhrases = "rules.over-phrases";
inline constexpr std::string_view kLeaveOut = "chart.leave-out";
inline constexpr std::string_view kNeedsRule = "start.needs-rule";
inline constexpr std::string_view kModel = "ranking.model";
inline constexpr std::string_view kUntyped = "ranking.untyped";
inline constexpr std::string_view kIdiomatic = "idioms.predicate";
inline constexpr std::string_view kAlwaysTrigger = "triggers.always";
inline constexpr std::string_view kFold = "show.fold";
inline constexpr std::string_view kTop = "mrs.top";
inline constexpr std::string_view kInventTop = "mrs.invent-top";
inline constexpr std::string_view kIndex = "mrs.index";
inline constexpr std::string_view kRels = "mrs.rels";
inline constexpr std::string_view kHcons = "mrs.hcons";
inline constexpr std::string_view kIcons = "mrs.icons";
inline constexpr std::string_view kIconsRoles = "mrs.icons-roles";
inline constexpr std::string_view kHide = "mrs.hide";
inline constexpr std::string_view kVariable = "mrs.variable";
inline constexpr std::string_view kSort = "mrs.sort";
inline constexpr std::string_view kProperties = "mrs.properties";
inline constexpr std::string_view kValues = "mrs.values";

}  // namespace setting

struct Setting {
  std::string_view name;
  std::vector<std::string_view> values;
};

/// Texts that lie in the program, which must outlive them.
class Settings {
 public:
  /// The program has been validated.
  explicit Settings(const Program& program);

  [[nodiscard]] std::span<const Setting> all() const { return all_; }
  /// The last one of that name, or null.
  [[nodiscard]] const Setting* find(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return find(name) != nullptr; }
  /// None if there is no such setting.
  [[nodiscard]] std::span<const std::string_view> values(std::string_view name) const;
  /// The largest number if there is no such setting.
  [[nodiscard]] std::uint32_t number(std::string_view name) const;

 private:
  std::vector<Setting> all_;
};

/// Nothing unless the clause is a fact with one list of atoms.
std::optional<Setting> read_setting(Block clause, const Program& program);

struct SettingFault {
  /// Its place among the settings.
  std::size_t index;
  /// The value that is at fault, and the byte in it; nothing if it is the whole setting.
  std::optional<std::size_t> value;
  std::size_t offset = 0;
  std::string message;
};

std::vector<SettingFault> find_faults(std::span<const Setting> settings);

/// How a row of `mrs.sort` or `mrs.values` applies.
struct Mapping {
  /// From the grammar's values to those of the MRS.
  bool is_forward;
  /// It takes no subtypes.
  bool is_exact;
};

/// Nothing unless the text is one of `<>`, `>>`, `<<`, `==`, `=>` and `<=`.
std::optional<Mapping> mapping_of(std::string_view sign);

}  // namespace ffddm
