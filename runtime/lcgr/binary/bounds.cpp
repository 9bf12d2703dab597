#include "runtime/lcgr/binary/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

template <typename Row, typename Id>
bool holds(const Table<Row, Id>& table, Range range) {
  return std::uint64_t{range.first} + range.count <= table.size();
}

template <typename Row, typename Id>
bool holds(const Table<Row, Id>& table, Id id) {
  return static_cast<std::uint32_t>(id) < table.size();
}

template <typename Row, typename Id>
bool holds_or_none(const Table<Row, Id>& table, Id id) {
  return id == kNo<Id> || holds(table, id);
}

template <typename Rows, typename Row, typename Id>
bool all_in(const Rows& rows, const Table<Row, Id>& table) {
  return std::ranges::all_of(rows, [&](auto row) { return holds(table, row); });
}

bool has_sound_symbols(const Program& program) {
  const auto text = program.characters.rows();
  const auto is_boundary = [&](std::uint32_t at) {
    return at == text.size() || (static_cast<unsigned char>(text[at]) & 0xC0U) != 0x80U;
  };
  return !program.symbols.empty() &&
         first_invalid_utf8({text.data(), text.size()}) == std::string_view::npos &&
         std::ranges::all_of(program.symbols, [&](Range symbol) {
           return holds(program.characters, symbol) && is_boundary(symbol.first) &&
                  is_boundary(symbol.first + symbol.count);
         });
}

bool has_sound_types(const Program& p) {
  const auto is_sound_functor = [&](const Functor& functor) {
    return holds(p.symbols, functor.name) && functor.arity <= kMaxArity && functor.sorted <= 1;
  };
  const auto is_sound_type = [&](const Type& type) {
    return holds(p.symbols, type.name) && holds_or_none(p.functors, type.functor) &&
           raw(type.functor) >= kBuiltInFunctors && holds(p.slots, type.slots) &&
           holds(p.parents, type.parents);
  };
  return p.functors.size() >= kBuiltInFunctors && p.functors[kListFunctor].arity == 2 &&
         std::ranges::none_of(p.functors[Range{0, kBuiltInFunctors}], &Functor::sorted) &&
         std::ranges::all_of(p.functors, is_sound_functor) &&
         std::ranges::all_of(p.types, is_sound_type) && all_in(p.parents, p.types) &&
         std::ranges::all_of(p.slots, [&](Slot slot) { return holds(p.symbols, slot.feature); });
}

/// Each clause belongs to just one predicate, and has its arity.
bool has_sound_predicates(const Program& p) {
  std::uint32_t next_clause = 0;
  for (const Predicate& predicate : p.predicates) {
    if (!holds(p.symbols, predicate.name) || !holds(p.clauses, predicate.clauses) ||
        predicate.arity >= kMaxArity ||
        (predicate.clauses.count > 0 && predicate.clauses.first != next_clause)) {
      return false;
    }
    next_clause += predicate.clauses.count;
    for (const Range cells : p.clauses[predicate.clauses]) {
      if (!holds(p.cells, cells) || cells.count < Block::kFirstRoot ||
          p.cells[cells.first] != predicate.arity) {
        return false;
      }
    }
  }
  const auto is_sound_weight = [](const Weight& weight) {
    constexpr double kMaxLog = 750;
    return weight.value > 0 && weight.value <= std::numeric_limits<double>::max() &&
           std::abs(weight.score.log) < kMaxLog && std::abs(weight.score.key) < kMaxLog;
  };
  return p.weights.size() <= p.predicates.size() &&
         std::ranges::all_of(p.weights, is_sound_weight) && next_clause == p.clauses.size() &&
         holds_or_none(p.predicates, p.start);
}

bool has_sound_word_tables(const Program& p) {
  const auto is_sound_rule = [&](const LexicalRule& rule) {
    return holds(p.respellings, rule.prefixes) && holds(p.respellings, rule.suffixes) &&
           holds(p.respellings, rule.irregulars);
  };
  const auto has_two_symbols = [&](const auto& row) {
    const auto [first, second] = row;
    return holds(p.symbols, first) && holds(p.symbols, second);
  };
  return p.lexical_rules.size() <= p.rules.size() && p.patterns.size() <= p.entries.size() &&
         std::ranges::all_of(p.lexical_rules, is_sound_rule) &&
         std::ranges::all_of(p.patterns,
                             [&](Pattern each) { return holds(p.inputs, each.inputs); }) &&
         std::ranges::all_of(p.respellings, has_two_symbols) &&
         std::ranges::all_of(p.letter_classes, has_two_symbols) && all_in(p.inputs, p.symbols);
}

/// The probes form a tree of modest depth, whose codes lie inside a signature.
bool is_sound_probe(const QuickCheck& check, const Probe& probe, std::uint32_t depth,
                    std::uint32_t& probes_left) {
  constexpr std::uint32_t kMaxDepth = 32;
  if (probes_left-- == 0 || depth > kMaxDepth || probe.width > 32 || probe.first_field == 0 ||
      probe.first_field > Signature::kFields - probe.field_count() ||
      !holds(check.branches, probe.branches)) {
    return false;
  }
  return std::ranges::all_of(check.branches[probe.branches], [&](const Branch& branch) {
    return is_header(branch.header) && holds(check.probes, branch.probes) &&
           std::ranges::all_of(check.probes[branch.probes], [&](const Probe& next) {
             return is_sound_probe(check, next, depth + 1, probes_left);
           });
  });
}

/// Each rule has a dot for each daughter, and is listed as empty or as opened accordingly.
bool has_sound_dots(const Backbone& b, const Program& program) {
  const auto is_sound_dot = [&](const Dot& dot) {
    return holds(b.daughter_classes, dot.daughter_class) &&
           (!b.can_filter() || dot.mother_class < b.mother_count) &&
           (dot.next == kNo<DotId> || raw(dot.next) < &dot - b.dots.rows().data());
  };
  if (!std::ranges::all_of(b.dots, is_sound_dot) || b.first_dots.size() != program.rules.size()) {
    return false;
  }
  for (std::uint32_t rule = 0; rule < program.rules.size(); ++rule) {
    std::uint32_t dots = 0;
    DotId dot = b.first_dots[RuleId{rule}];
    for (; holds(b.dots, dot); dot = b.dots[dot].next) {
      ++dots;
    }
    if (dot != kNo<DotId> || dots != program.rules[RuleId{rule}].daughters.count) {
      return false;
    }
  }
  const auto is_empty = [&](RuleId rule) { return b.first_dots[rule] == kNo<DotId>; };
  return all_in(b.empty_rules, program.rules) && std::ranges::all_of(b.empty_rules, is_empty) &&
         all_in(b.opening_rules, program.rules) &&
         std::ranges::none_of(b.opening_rules, is_empty) &&
         b.rules_by_first.size() == b.daughter_classes.size() &&
         all_in(b.rules_by_first, b.opening_rules);
}

bool has_sound_relations(const Backbone& b) {
  const std::uint64_t mothers = b.mother_count;
  const std::uint64_t daughters = b.daughter_classes.size();
  return daughters > Backbone::kRoot && mothers <= b.first_dots.size() &&
         (!b.can_filter() || (b.nullable.size() == b.daughter_words() &&
                              b.predicted_rows.size() == daughters * b.mother_words() &&
                              b.begun_rows.size() == daughters * b.daughter_words() &&
                              b.following_rows.size() == mothers * b.daughter_words()));
}

}  // namespace

bool is_within_bounds(const Program& p) {
  const auto is_sound_rule = [&](const Rule& rule) {
    return holds(p.symbols, rule.name) && holds(p.symbols, rule.label) &&
           holds(p.daughters, rule.daughters) && holds(p.predicates, rule.predicate);
  };
  const auto is_sound_entry = [&](const Entry& entry) {
    return holds(p.symbols, entry.word) && holds(p.symbols, entry.label) &&
           holds(p.predicates, entry.predicate);
  };
  const auto is_sound_daughter = [&](const Daughter& daughter) {
    return holds(p.symbols, daughter.name) &&
           (daughter.relation == kNo<SymbolId> || holds(p.symbols, daughter.relation));
  };
  return has_sound_symbols(p) && has_sound_types(p) && has_sound_predicates(p) &&
         has_sound_word_tables(p) && std::ranges::all_of(p.rules, is_sound_rule) &&
         std::ranges::all_of(p.entries, is_sound_entry) &&
         std::ranges::all_of(p.daughters, is_sound_daughter);
}

bool is_within_bounds(const Lexicon& lexicon, const Program& program) {
  const auto is_listed = [&](EntryId entry) { return raw(entry) < program.first_pattern(); };
  return std::ranges::all_of(lexicon.entries, is_listed) &&
         all_in(lexicon.atoms, program.symbols) &&
         std::ranges::all_of(lexicon.words, [&](const Word& word) {
           return holds(program.symbols, word.text) && !program.name(word.text).empty() &&
                  holds(lexicon.entries, word.entries);
         });
}

bool is_within_bounds(const Index& index, const Program& program) {
  const QuickCheck& check = index.quick_check;
  std::uint32_t probes = check.probes.size();
  return probes > 0 && is_sound_probe(check, check.probes[0], 0, probes) &&
         has_sound_dots(index.backbone, program) && has_sound_relations(index.backbone);
}

}  // namespace ffddm
