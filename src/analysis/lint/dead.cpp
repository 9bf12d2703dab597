// Words the findings of liveness.hpp. One fault can kill much of a grammar, so of each kind only
// the first few get a warning, and notes name the rest.
#include <fmt/format.h>

#include <functional>

#include "src/analysis/lint/lint.hpp"
#include "src/analysis/lint/liveness.hpp"
#include "src/analysis/lint/lookers.hpp"
#include "src/compile/translate/kept_forms.hpp"

namespace ffddm::lint {
namespace {

using syntax::Kind;
using syntax::Node;
using syntax::quote;

/// A kind with more findings than this shows only the first few.
constexpr std::size_t kMaxOfKind = 10;
constexpr std::size_t kFirstFew = 3;
constexpr std::size_t kMaxNamed = 200;
constexpr std::size_t kBytesOfNamesInNote = 60;

/// A rule or an entry by its number, or the start.
struct Subject {
  Kind kind;
  std::uint32_t number = 0;
};

struct Finding {
  Subject subject;
  std::string message;
  /// If it is about a condition: the path of a daughter that it looks at.
  std::string path;
};
using Findings = std::vector<Finding>;

/// Takes a warning, and its notes.
using Warn = std::function<void(const Finding&, const Findings&)>;

class DeadLint {
 public:
  explicit DeadLint(const Grammar& grammar) : grammar_(grammar), program_(program_of(grammar)) {
    try {
      lives_ = make_sketch(data_of(grammar_));
    } catch (const LimitError&) {
      lives_ = {.rules = std::vector(program_.rules.size(), Life::possible),
                .entries = std::vector(program_.entries.size(), Life::possible),
                .gaps = std::vector<std::optional<Sketch::Gap>>(program_.rules.size()),
                .fits_rule = std::vector(program_.entries.size(), true)};
    }
  }

  /// An empty survey leaves what the sketch alone proves, and another may then follow.
  void run(const Survey& survey, Warn warn) {
    warn_ = std::move(warn);
    find_lives(survey);
    warn_of_cycles(survey);
    warn_of_lost_packing(survey);
    const bool has_sentences = std::ranges::count(lives_.rules, Life::possible) > 0 ||
                               std::ranges::count(lives_.entries, Life::possible) > 0;
    if (!has_sentences && program_.start != kNo<PredicateId>) {
      warn_({{Kind::start}, "the grammar has no sentence: no phrase can be the start"}, {});
    }
    warn_of_rules(has_sentences);
    warn_of_entries(has_sentences);
  }

 private:
  [[nodiscard]] std::string name_of(SymbolId name) const { return quote(program_.name(name)); }
  [[nodiscard]] std::string name_of(RuleId rule) const {
    return name_of(program_.rules[rule].name);
  }
  [[nodiscard]] std::string name_of(Subject subject) const {
    return subject.kind == Kind::rule ? name_of(RuleId{subject.number})
                                      : name_of(program_.entries[EntryId{subject.number}].word);
  }

  void warn_of_lost_packing(const Survey& survey) {
    for (const auto& [path, rule] : survey.unpacked) {
      const bool is_start = rule == kNo<RuleId>;
      if (is_start && program_.start == kNo<PredicateId>) {
        continue;
      }
      warn_(
          {is_start ? Subject{Kind::start} : Subject{Kind::rule, raw(rule)},
           fmt::format("{} looks at all of <{}>, which grows with the phrase; phrases that differ "
                       "there cannot be packed, so a long ambiguous sentence may reach a limit",
                       is_start ? "the start" : "rule " + name_of(rule), path),
           path},
          {});
    }
  }

  void find_lives(const Survey& survey) {
    if (survey.is_complete) {
      const auto least = [](Life left, Life right) { return std::min(left, right); };
      std::ranges::transform(lives_.rules, survey.rules, lives_.rules.begin(), least);
      std::ranges::transform(lives_.entries, survey.entries, lives_.entries.begin(), least);
    }
    lexical_uses_ = survey.lexical_rules;
    for (std::size_t i = 0; i < lexical_uses_.size(); ++i) {
      if (lexical_uses_[i] != Survey::Use::applies) {
        lives_.rules[program_.first_lexical_rule() + i] = Life::unbuilt;
      }
    }
  }

  void warn_of_cycles(const Survey& survey) {
    for (const std::vector<RuleId>& cycle : survey.cycles) {
      std::vector<std::string> names;
      Findings notes;
      bool is_dead = false;
      for (const RuleId rule : cycle) {
        is_dead |= lives_.rules[raw(rule)] < Life::possible;
        names.push_back(name_of(rule));
        notes.push_back(
            {{Kind::rule, raw(rule)}, fmt::format("rule {} is part of it", names.back())});
      }
      warn_(
          {notes.front().subject,
           fmt::format("{} {} can make a phrase out of itself, {}",
                       cycle.size() == 1 ? "rule" : "the cycle of rules", join(names, "and"),
                       is_dead ? "though in no sentence" : "which then has infinitely many trees")},
          {notes.begin() + 1, notes.end()});
    }
    if (survey.endless_rule != kNo<RuleId>) {
      warn_({{Kind::rule, raw(survey.endless_rule)},
             fmt::format("rule {} keeps making new phrases without adding a word, "
                         "until the parser's limit stops it",
                         name_of(survey.endless_rule))},
            {});
    }
  }

  // A rule that lacks a daughter outright is a cause, and comes before those that die of it.
  void warn_of_rules(bool has_sentences) {
    Findings causes;
    Findings effects;
    Findings useless;
    for (std::uint32_t rule = 0; rule < program_.rules.size(); ++rule) {
      const Subject form{Kind::rule, rule};
      const std::optional<Sketch::Gap> gap = lives_.gaps[rule];
      const Life life = lives_.rules[rule];
      if (life == Life::unbuilt) {
        (gap && gap->supplier != kNo<RuleId> ? effects : causes)
            .push_back({form, fmt::format("rule {} can never apply: {}", name_of(form),
                                          why_unbuilt(RuleId{rule}, gap))});
      } else if (life == Life::untaken || (life == Life::useless && has_sentences)) {
        useless.push_back({form, fmt::format("rule {} never reaches the start: {}", name_of(form),
                                             why_useless(RuleId{rule}, life))});
      }
    }
    causes.insert(causes.end(), effects.begin(), effects.end());
    warn_of_each(causes, "rules can never apply");
    warn_of_each(useless, "rules never reach the start");
  }

  [[nodiscard]] std::string why_unbuilt(RuleId rule, std::optional<Sketch::Gap> gap) const {
    const bool is_lexical = program_.lexical_rule(rule) != nullptr;
    if (is_lexical && !lexical_uses_.empty() &&
        lexical_uses_[raw(rule) - program_.first_lexical_rule()] == Survey::Use::fits_no_spelling) {
      return "no word that meets its conditions is spelt as one of its pairs asks";
    }
    if (is_lexical && (!gap || gap->supplier == kNo<RuleId>)) {
      return "no entry meets its conditions, nor does any word that lexical rules make";
    }
    if (!gap) {
      return "no phrases that the grammar builds meet all its conditions";
    }
    const std::string daughter =
        name_of(program_.daughters[program_.rules[rule].daughters][gap->daughter].name);
    if (gap->supplier == kNo<RuleId>) {
      return fmt::format("no word and no other rule gives its daughter {}", daughter);
    }
    return fmt::format("its daughter {} comes only from rules that never do, such as {}", daughter,
                       name_of(gap->supplier));
  }

  [[nodiscard]] std::string why_useless(RuleId rule, Life life) const {
    return life == Life::untaken ? fmt::format("no other rule takes its mother {}",
                                               name_of(program_.rules[rule].label))
                                 : "nothing that it builds is part of a sentence";
  }

  // Without a defstart every word is a sentence, but one that fits no rule is still a surprise.
  void warn_of_entries(bool has_sentences) {
    const bool all_start = program_.start == kNo<PredicateId>;
    Findings untaken;
    Findings useless;
    for (std::uint32_t entry = 0; entry < program_.entries.size(); ++entry) {
      const Subject form{Kind::word, entry};
      const Life life = lives_.entries[entry];
      if (!lives_.fits_rule[entry] &&
          (life < Life::possible || (all_start && program_.rules.size() > 0))) {
        untaken.push_back({form, "no rule can use this entry for " + name_of(form)});
      } else if (life < Life::possible && has_sentences) {
        useless.push_back({form, "no sentence can contain this entry for " + name_of(form)});
      }
    }
    warn_of_each(untaken, "entries fit no rule");
    warn_of_each(useless, "entries are in no sentence");
  }

  void warn_of_each(std::span<const Finding> findings, std::string_view kind) {
    const std::size_t shown = findings.size() > kMaxOfKind ? kFirstFew : findings.size();
    for (std::size_t i = 0; i < shown; ++i) {
      warn_(findings[i], i + 1 == shown ? sum_up(findings.subspan(shown), kind) : Findings());
    }
  }

  // Each note has a line's worth of names, and the place of the first.
  [[nodiscard]] Findings sum_up(std::span<const Finding> rest, std::string_view kind) const {
    Findings notes;
    std::vector<std::string> named;
    for (const Finding& finding : rest) {
      const std::string name = name_of(finding.subject);
      if (std::ranges::count(named, name) > 0) {
        continue;
      }
      if (named.size() == kMaxNamed) {
        notes.back().message += " and others";
        break;
      }
      if (notes.empty()) {
        notes.push_back({finding.subject, fmt::format("{} more {}: {}", rest.size(), kind, name)});
      } else if (notes.back().message.size() > kBytesOfNamesInNote) {
        notes.push_back({finding.subject, "also " + name});
      } else {
        notes.back().message += ", " + name;
      }
      named.push_back(name);
    }
    return notes;
  }

  const Grammar& grammar_;
  const Program& program_;
  Warn warn_;
  Sketch lives_;
  std::vector<Survey::Use> lexical_uses_;
};

}  // namespace

void warn_of_dead(const syntax::Tree& tree, const translate::Translation& translation,
                  const Reduction& reduction, const Grammar& grammar, syntax::Report& report,
                  const Preview& preview) {
  const auto rules = kept_forms(translation.program.rules, translation, reduction.impossible);
  const auto entries = kept_forms(translation.program.entries, translation, reduction.impossible);
  const auto form_of = [&](Subject subject) -> const Node& {
    if (subject.kind == Kind::start) {
      return *std::ranges::find_if(tree.nodes(),
                                   [](const Node& node) { return node.kind == Kind::start; });
    }
    return *(subject.kind == Kind::rule ? rules : entries)[subject.number];
  };
  const auto warn_in = [&](syntax::Report& target) -> Warn {
    return [&](const Finding& finding, const Findings& notes) {
      std::vector<syntax::Note> placed;
      for (const Finding& note : notes) {
        placed.push_back({form_of(note.subject).at, note.message, false});
      }
      const Node& form = form_of(finding.subject);
      const Node* condition =
          finding.path.empty() ? nullptr : find_looker(tree, form, finding.path);
      target.warning((condition != nullptr ? *condition : form).at, finding.message, placed);
    };
  };
  DeadLint lint(grammar);
  if (preview) {
    syntax::Report early = report;
    lint.run({}, warn_in(early));
    preview(early);
  }
  lint.run(make_survey(data_of(grammar)), warn_in(report));
}

std::vector<Diagnostic> lint_compiled(const Grammar& grammar, const std::string& file) {
  using Severity = Diagnostic::Severity;
  const Program& program = program_of(grammar);
  for (std::uint32_t clause = 0; clause < program.clauses.size(); ++clause) {
    static_cast<void>(program.clause(ClauseId{clause}));  // Checks its cells.
  }
  std::vector<Diagnostic> messages;
  const auto warn = [&](const Finding& finding, const Findings& notes) {
    messages.push_back({.severity = Severity::warning, .file = file, .message = finding.message});
    for (const Finding& note : notes) {
      messages.back().notes.push_back(
          {.severity = Severity::note, .file = file, .message = note.message});
    }
  };
  DeadLint(grammar).run(make_survey(data_of(grammar)), warn);
  messages.push_back(
      {.severity = Severity::note,
       .file = file,
       .message = "this compiled grammar is well formed; check its source for unused names, "
                  "impossible alternatives and typos, and for lines"});
  return messages;
}

}  // namespace ffddm::lint
