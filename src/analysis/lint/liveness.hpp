// Which rules and entries can be part of a sentence, found in two ways.
//
// The closure (src/analysis/generate/closure.hpp) gives the exact answer if it ends within its
// budget. The sketch always ends. It asks of each daughter by itself whether some entry, or the
// mother of some rule that can apply, unifies with it. That allows all that the grammar does and
// more, so whatever it finds dead is dead.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "runtime/lcgr/grammar_data.hpp"

namespace ffddm::lint {

/// In increasing order of life. Each but the last is proved.
enum class Life : std::uint8_t {
  /// A rule that never applies.
  unbuilt,
  /// No rule takes it, and it is no sentence by itself.
  untaken,
  /// It is in no sentence, for some reason further up.
  useless,
  possible,
};

struct Sketch {
  std::vector<Life> rules;
  std::vector<Life> entries;
  /// By rule: a daughter that no phrase can be.
  struct Gap {
    std::uint32_t daughter;
    /// A rule that could have made one, if only it applied; else kNo.
    RuleId supplier;
  };
  std::vector<std::optional<Gap>> gaps;
  /// By entry: some rule has a daughter that fits it.
  std::vector<bool> fits_rule;
};

/// Throws LimitError if even that is too much work.
Sketch make_sketch(const Grammar::Data& grammar);

struct Survey {
  /// Without this, the lives are empty.
  bool is_complete = false;
  std::vector<Life> rules;
  std::vector<Life> entries;
  /// What each lexical rule finds among the words; empty if that is not known.
  enum class Use : std::uint8_t { none, fits_no_spelling, applies };
  std::vector<Use> lexical_rules;
  /// Rules that lead from a phrase back to the same one without a new word, in order.
  std::vector<std::vector<RuleId>> cycles;
  /// A rule that went on making new phrases of the same words; else kNo.
  RuleId endless_rule = kNo<RuleId>;
  /// A path whose value grows with the phrase, and a rule that looks at all of it; kNo is the
  /// start.
  struct Unpacked {
    std::string path;
    RuleId rule;
  };
  std::vector<Unpacked> unpacked;
};

Survey make_survey(const Grammar::Data& grammar);

}  // namespace ffddm::lint
