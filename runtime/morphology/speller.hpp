// What the lexical rules do to a spelling, forwards and backwards. Features play no part here.
//
//   plural:  city -> cities      cities -> city, citie      citys -> (city, loosely)
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/morphology/affixes.hpp"

namespace ffddm {

/// Whether a lexical rule leaves every spelling as it is.
bool is_plain(const Program& program, const LexicalRule& rule);

enum class Fit {
  /// The rule spells the stem just so.
  exact,
  /// A pair would, even if a longer one or an irregular form takes its place.
  loose,
};

class Speller {
 public:
  struct Source {
    RuleId rule;
    std::string stem;

    auto operator<=>(const Source&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  /// With a fold, all texts that it takes and gives are folded.
  explicit Speller(const Program& program, Fold fold = nullptr);

  /// Sorted, and each once. None if the rule does not fit the stem.
  [[nodiscard]] std::vector<std::string> spell(RuleId rule, std::string_view stem) const;
  /// The stems that the rules which are not plain spell so. Sorted, and each once.
  [[nodiscard]] std::vector<Source> sources_of(std::string_view form, Fit fit) const;

  /// What the beginning of a word may have been before one prefix.
  [[nodiscard]] std::vector<std::string> without_prefix(std::string_view beginning) const;
  /// Whether an irregular form begins so.
  [[nodiscard]] bool begins_irregular(std::string_view beginning) const;

 private:
  struct Pair {
    Affix from;
    Affix to;
  };
  struct Pairs {
    RuleId rule;
    std::vector<Pair> prefixes;
    std::vector<Pair> suffixes;
    bool every_pair;
    bool is_plain;
    /// Whatever a pair makes of a stem, the rule does, unless the stem has an irregular form.
    bool has_no_rivals = false;
    /// For each suffix, the last byte of the form that it makes, or 0 if that may be any.
    std::string last_bytes;
  };
  /// An irregular form and its stem, either way round.
  struct Irregular {
    std::string known;
    RuleId rule;
    std::string other;

    auto operator<=>(const Irregular&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  static std::span<const Irregular> find(const std::vector<Irregular>& rows,
                                         std::string_view known);
  static std::vector<const Pair*> fitting(const std::vector<Pair>& pairs, bool every_pair,
                                          std::string_view stem);

  std::uint32_t first_rule_;
  std::vector<Pairs> rules_;
  std::vector<Irregular> by_stem_;
  std::vector<Irregular> by_form_;
};

}  // namespace ffddm
