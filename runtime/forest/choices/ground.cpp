#include "runtime/forest/choices/ground.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/forest/choices/entry_values.hpp"
#include "runtime/forest/choices/rule_facts.hpp"
#include "runtime/forest/choices/word_options.hpp"
#include "runtime/forest/parse_data.hpp"

namespace ffddm {
namespace {

using Kind = Formula::Kind;

/// Writing out one part of a formula takes as long as reading this many gates.
constexpr std::size_t kStepsPerPart = 15;

class Grounder {
 public:
  Grounder(const AnnotatedForest& whole, DerivationFacts derivations, const Parse::Data& parse,
           Circuit& circuit, Budget& budget, std::vector<Diagnostic>& warnings)
      : program_(*whole.annotation.program),
        derivations_(std::move(derivations)),
        circuit_(circuit),
        budget_(budget),
        warnings_(warnings),
        words_(whole, parse, circuit, budget) {}

  /// `wanted` is the value that the whole constraint would like the formula to have.
  Gate ground(const Formula& formula, bool wanted) {
    budget_.spend(kStepsPerPart);
    switch (formula.kind) {
      case Kind::negation:
        return negated(ground(formula.parts.front(), !wanted));
      case Kind::all_of:
      case Kind::any_of:
        return junction(formula, wanted);
      case Kind::every:
        return every(formula.parts.front(), wanted);
      case Kind::span:
        return span(Fact::Kind::span, formula.operands);
      case Kind::rule:
        return span(Fact::Kind::rule, formula.operands);
      case Kind::derivation:
        return Circuit::fact(derivations_.at(&formula));
      default:
        return comparison(formula, wanted);
    }
  }

 private:
  Gate junction(const Formula& formula, bool wanted) {
    const Gate decisive = formula.kind == Kind::all_of ? kFalse : kTrue;
    Gates parts;
    for (const Formula& part : formula.parts) {
      if (parts.emplace_back(ground(part, wanted)) == decisive) {
        return decisive;
      }
    }
    return formula.kind == Kind::all_of ? circuit_.all_of(parts) : circuit_.any_of(parts);
  }

  Gate every(const Formula& body, bool wanted) {
    Gates parts;
    for (std::uint32_t position = 1; position <= words_.tokens(); ++position) {
      const Gate no_word = wanted ? negated(words_.begins(position)) : words_.is_inside(position);
      bound_.push_back(position);
      if (no_word != kTrue && (!is_quantified(body) || foresee(body) != kTrue)) {
        parts.push_back(circuit_.any_of({no_word, ground(body, wanted)}));
      }
      bound_.pop_back();
    }
    const Gate all = circuit_.all_of(parts);
    budget_.hold(Budget::Use::states, circuit_.bytes());
    return all;
  }

  static bool is_quantified(const Formula& formula) {
    return formula.kind == Kind::every || std::ranges::any_of(formula.parts, is_quantified);
  }

  /// kTrue or kFalse if the variables bound so far are enough to tell, so that the others need not
  /// be tried. A sentence with variables bound has a word for them to be.
  std::optional<Gate> foresee(const Formula& formula) {
    budget_.spend(1);
    if (formula.parts.empty()) {
      const bool is_bound = std::ranges::all_of(formula.operands, [&](const Operand& operand) {
        return operand.variable.value_or(0) < bound_.size();
      });
      if (!is_bound) {
        return std::nullopt;
      }
      const Gate gate = ground(formula, true);
      return gate == kTrue || gate == kFalse ? std::optional(gate) : std::nullopt;
    }
    const Gate decisive = formula.kind == Kind::any_of ? kTrue : kFalse;
    std::optional<Gate> result = negated(decisive);
    for (auto part = formula.parts.begin(); part != formula.parts.end() && result != decisive;
         ++part) {
      const std::optional<Gate> value = foresee(*part);
      result = value == negated(decisive) ? result : value;
    }
    return result && formula.kind == Kind::negation ? negated(*result) : result;
  }

  const Options& options_of(const Operand& operand) {
    return words_.of(operand, operand.variable ? bound_[*operand.variable] : 0);
  }

  Gate span(Fact::Kind kind, const std::vector<Operand>& operands) {
    const Operand* names = operands.size() > 2 ? &operands[2] : nullptr;
    Gates ways;
    for (const Option& first : options_of(operands[0])) {
      for (const Option& last : options_of(operands[1])) {
        const Gate stated = words_.span(kind, first.value, last.value, names);
        ways.push_back(circuit_.all_of({first.when, last.when, stated}));
      }
    }
    return circuit_.any_of(ways);
  }

  // The options that give the unwanted value are listed.
  Gate comparison(const Formula& test, bool wanted) {
    const Options& left = options_of(test.operands[0]);
    const Options& right = options_of(test.operands[1]);
    budget_.spend(left.size() * right.size());
    Gates ways;
    bool is_always_unwanted = true;
    for (const Option& a : left) {
      Gates partners;
      for (const Option& b : right) {
        if (holds(test, a.value, b.value) != wanted) {
          partners.push_back(b.when);
        }
      }
      is_always_unwanted = is_always_unwanted && partners.size() == right.size();
      if (!partners.empty()) {
        budget_.spend(kStepsPerPart + partners.size());
        const Gate partner = partners.size() == right.size() ? kTrue : circuit_.any_of(partners);
        ways.push_back(circuit_.all_of({a.when, partner}));
      }
    }
    const Gate unwanted = is_always_unwanted ? kTrue : circuit_.any_of(ways);
    return wanted ? negated(unwanted) : unwanted;
  }

  bool holds(const Formula& test, std::int64_t left, std::int64_t right) {
    if (left == Option::kMissing || right == Option::kMissing) {
      return false;
    }
    const Operand& other = test.operands[1];
    switch (test.kind) {
      case Kind::less:
        return left < right;
      case Kind::equal:
        return other.kind == Operand::Kind::constant
                   ? std::ranges::binary_search(other.values, left)
                   : left == right;
      default:
        return has_feature(test, left, right);
    }
  }

  bool has_feature(const Formula& test, std::int64_t entry, std::int64_t other_entry) {
    const PathValues& values = values_at(entry, test.operands[0]);
    const Operand& other = test.operands[1];
    bool must = false;
    bool may = false;
    if (other.kind == Operand::Kind::constant) {
      must = values.is_within(other.values);
      may = values.meets(other.values);
    } else {
      const PathValues& others = values_at(other_entry, other);
      must = values.names.size() == 1 && values.is_within(others.names) &&
             others.is_within(values.names);
      may = values.meets(others.names) || others.meets(values.names) ||
            (values.is_free && others.is_free);
    }
    if (may && !must && test.warning_at && warned_.insert(&test).second) {
      const bool is_fixed = values.names.size() == 1 && values.is_within(values.names);
      warn(*test.warning_at, is_fixed ? other_entry : entry);
    }
    return test.kind == Kind::must_be ? must : may;
  }

  const PathValues& values_at(std::int64_t entry, const Operand& operand) {
    if (!entries_) {
      entries_.emplace(program_);
    }
    budget_.spend(kStepsPerPart);
    return entries_->at(static_cast<EntryId>(entry), operand.path);
  }

  void warn(Diagnostic warning, std::int64_t entry) {
    warning.message = fmt::format(
        "an entry for '{}' leaves this open, and so is taken not to have the value, whatever the "
        "parse; write 'may be' to include it, or 'must be' to silence this",
        printable(word_of(program_, static_cast<EntryId>(entry))));
    warnings_.push_back(std::move(warning));
  }

  const Program& program_;
  DerivationFacts derivations_;
  Circuit& circuit_;
  Budget& budget_;
  std::vector<Diagnostic>& warnings_;
  WordOptions words_;
  std::optional<EntryValues> entries_;
  /// The position of each variable.
  std::vector<std::uint32_t> bound_;
  std::set<const Formula*> warned_;
};

}  // namespace

Gate ground(const Formula& formula, AnnotatedForest& whole, const Parse::Data& parse,
            Circuit& circuit, Budget& budget, std::vector<Diagnostic>& warnings) {
  DerivationFacts derivations = state_tested(formula, whole, program_of(parse.grammar), budget);
  return Grounder(whole, std::move(derivations), parse, circuit, budget, warnings)
      .ground(formula, true);
}

}  // namespace ffddm
