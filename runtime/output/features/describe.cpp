#include "runtime/output/features/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "runtime/output/features/evaluation.hpp"
#include "runtime/output/features/lifting.hpp"
#include "runtime/output/features/uses.hpp"
#include "runtime/output/features/waiting.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

constexpr std::uint32_t kMaxDepth = 2000;
/// Disjunctions share their parts, so written out they can be vast. This many alternatives are
/// shown.
constexpr std::size_t kMaxAlternatives = 5000;

/// What is shared by the descriptions of a term and of all its alternatives.
struct Context {
  Solver& solver;
  const TypeSystem& types;
  const Program& program;
  std::uint32_t tags = 0;
  std::size_t alternatives = 0;
  /// The derived predicates whose alternatives are being described, one within the other.
  std::vector<PredicateId> open;
};

/// Describes one block: the term itself, or one alternative of a disjunction.
class NameScope {
 public:
  NameScope(Block block, Context& context)
      : cells_(with_differences_as_pairs(
            Block(lift_structures(block, context.solver, context.types)), context.solver)),
        block_(cells_),
        context_(context),
        uses_(block_),
        evaluation_(context.program, context.types),
        tags_(cells_.size()),
        is_described_(block_.goal_count()) {}

  Alternative describe(std::uint32_t depth) && {
    for (std::uint32_t i = 0; i < block_.root_count(); ++i) {
      result_.values.push_back(value_of(block_.root(i), depth));
    }
    // Equal goals are one structure.
    std::set<const Cell*> met;
    for (std::uint32_t i = 0; i < block_.goal_count(); ++i) {
      if (!is_described_[i] && met.insert(block_.root(block_.root_count() + i).identity()).second) {
        is_described_[i] = true;
        OpenConstraint constraint = constraint_of(block_.goal(i), depth);
        for (std::uint32_t argument = 0; argument < block_.goal(i).arity(); ++argument) {
          constraint.arguments.push_back(value_of(block_.goal(i).argument(argument), depth));
        }
        result_.constraints.push_back(std::move(constraint));
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::string name_of(Cell atom) const {
    return std::string(context_.program.name(symbol_of(atom)));
  }

  Value value_of(Term term, std::uint32_t depth) {
    if (depth > kMaxDepth) {
      throw LimitError(fmt::format("a value is nested more than {} deep", kMaxDepth));
    }
    if (term.is_atom()) {
      return with_gaps(atoms({term.cell()}), term.cell());
    }
    std::uint32_t& tag = tags_[uses_.place(term)];
    if (tag != 0) {
      return {.kind = Value::Kind::reference, .tag = tag};
    }
    if (is_plain_atom(term)) {
      return with_gaps(atoms({term.argument(0).cell()}), term.argument(0).cell());
    }
    if (const std::optional<Term> text = text_in(term)) {
      return atoms({text->cell()});
    }
    if (auto value =
            evaluation_.value_of(term, [&](Term item) { return value_of(item, depth + 1); })) {
      return std::move(*value);
    }
    tag = ++context_.tags;
    Value value = term.is_variable()                  ? variable(term, depth)
                  : context_.types.is_list_cell(term) ? list(term, depth)
                                                      : structure(term, depth);
    value.tag = tag;
    const bool is_typed = term.is_structure() && context_.types.is_sorted(term);
    return with_gaps(std::move(value), is_typed ? context_.types.types_of(term) : term.cell());
  }

  /// A type's name covers its subtypes, so those that are ruled out are shown as a difference.
  Value with_gaps(Value value, Cell sort) {
    if (!is_atom(sort) && !is_domain(sort)) {
      return value;
    }
    const std::vector<Cell> gaps = context_.types.gaps_in(sort, context_.solver.heap().domains());
    if (gaps.empty()) {
      return value;
    }
    value.tag = value.tag != 0 ? value.tag : ++context_.tags;
    OpenConstraint& difference = result_.constraints.emplace_back();
    difference.macro = kDifference;
    difference.arguments = {{.kind = Value::Kind::reference, .tag = value.tag}, any_of(gaps)};
    return value;
  }

  [[nodiscard]] Value any_of(const std::vector<Cell>& types) const {
    const auto has_features = [&](Cell type) { return !context_.types.slots_of(type).empty(); };
    if (std::ranges::none_of(types, has_features)) {
      return atoms(types);
    }
    Value value{.kind = Value::Kind::structure};
    for (const Cell type : types) {
      value.types.push_back(name_of(type));
    }
    return value;
  }

  /// A type without features that is known exactly, in a hierarchy in which others have features.
  [[nodiscard]] bool is_plain_atom(Term term) const {
    return term.is_structure() && context_.types.is_sorted(term) && term.argument(0).is_atom() &&
           context_.types.slots_of(term.argument(0).cell()).empty();
  }

  /// The atom in a string of TDL.
  [[nodiscard]] std::optional<Term> text_in(Term term) const {
    const Cell type = term.is_structure() ? context_.types.types_of(term) : kUnbound;
    if (!is_atom(type) || context_.program.name(symbol_of(type)) != reserved::kStringType) {
      return std::nullopt;
    }
    const auto slots = context_.types.slots_of(type);
    return !slots.empty() && slots.back().argument < term.arity() &&
                   term.argument(slots.back().argument).is_atom()
               ? std::optional(term.argument(slots.back().argument))
               : std::nullopt;
  }

  [[nodiscard]] Value atoms(const std::vector<Cell>& cells) const {
    Value choice{.kind = Value::Kind::choice};
    for (const Cell atom : cells) {
      choice.items.push_back(symbol_of(atom) == kEmptyList
                                 ? Value{.kind = Value::Kind::list}
                                 : Value{.kind = Value::Kind::atom, .name = name_of(atom)});
    }
    return cells.size() == 1 ? std::move(choice.items.front()) : choice;
  }

  [[nodiscard]] std::vector<Cell> most_general(Cell cell) const {
    return context_.types.most_general(cell, context_.solver.heap().domains());
  }

  // A disjunction on this variable alone is shown in its place, if it is a plain list of values.
  Value variable(Term term, std::uint32_t depth) {
    const auto goal = uses_.goal_of(term);
    if (goal && !is_described_[*goal] && block_.goal(*goal).arity() == 1 &&
        term.cell() == kUnbound) {
      is_described_[*goal] = true;
      OpenConstraint constraint = constraint_of(block_.goal(*goal), depth);
      const auto is_plain = [](const Alternative& each) { return each.constraints.empty(); };
      if (constraint.macro.empty() && !constraint.truncated &&
          std::ranges::all_of(constraint.alternatives, is_plain)) {
        return choice(std::move(constraint.alternatives));
      }
      constraint.arguments.push_back(
          {.kind = Value::Kind::reference, .tag = tags_[uses_.place(term)]});
      result_.constraints.push_back(std::move(constraint));
    }
    return term.cell() == kUnbound ? Value() : atoms(most_general(term.cell()));
  }

  static Value choice(std::vector<Alternative> alternatives) {
    Value value{.kind = Value::Kind::choice};
    for (Alternative& alternative : alternatives) {
      Value& item = alternative.values.front();
      if (item.kind == Value::Kind::choice) {
        std::ranges::move(item.items, std::back_inserter(value.items));
      } else {
        value.items.push_back(std::move(item));
      }
    }
    return value;
  }

  OpenConstraint constraint_of(Goal goal, std::uint32_t depth) {
    Database& database = context_.solver.database();
    const Definition& definition = database[goal.predicate()];
    OpenConstraint constraint;
    if (definition.waits) {
      constraint.macro = kDifference;
      return constraint;
    }
    if (std::ranges::count(context_.open, goal.predicate()) > 0) {
      constraint.macro = database.recursive_macro(goal.predicate());
      return constraint;
    }
    if (definition.recursive && !database.is_derived(goal.predicate()) &&
        !is_inline_disjunction(context_.program, goal.predicate())) {
      constraint.macro = context_.program.name(context_.program.predicates[goal.predicate()].name);
      return constraint;
    }
    context_.open.push_back(database.is_derived(goal.predicate()) ? goal.predicate()
                                                                  : kNo<PredicateId>);
    for (const Block clause : definition.clauses) {
      if (++context_.alternatives > kMaxAlternatives) {
        constraint.truncated = true;
        break;
      }
      constraint.alternatives.push_back(NameScope(clause, context_).describe(depth + 1));
    }
    context_.open.pop_back();
    return constraint;
  }

  /// Lists often end alike by chance, so such an end is written out each time and not tagged.
  [[nodiscard]] bool is_short_and_flat(Term list) const {
    constexpr int kShort = 8;
    for (int i = 0; i < kShort && context_.types.is_list_cell(list); ++i) {
      if (list.argument(0).is_structure()) {
        return false;
      }
      list = list.argument(1);
    }
    return list.is_atom();
  }

  Value list(Term term, std::uint32_t depth) {
    Value value{.kind = Value::Kind::list};
    do {
      value.items.push_back(value_of(term.argument(0), depth + 1));
      term = term.argument(1);
    } while (context_.types.is_list_cell(term) &&
             (uses_.count(term) == 1 || is_short_and_flat(term)));
    value.open = term.cell() != atom_cell(kEmptyList);
    if (value.open) {
      value.items.push_back(value_of(term, depth + 1));
    }
    return value;
  }

  Value structure(Term term, std::uint32_t depth) {
    const Cell cell = context_.types.types_of(term);
    if (cell == kUnbound) {
      return {};
    }
    const std::vector<Cell> types = most_general(cell);
    Value value = any_of(types);
    for (const Slot& slot : context_.types.slots_of(types.front())) {
      if (slot.argument < term.arity() && !uses_.is_idle(term.argument(slot.argument)) &&
          !reserved::is_hidden(context_.program.name(slot.feature))) {
        value.features.push_back(
            {name_of(atom_cell(slot.feature)), value_of(term.argument(slot.argument), depth + 1)});
      }
    }
    return value;
  }

  BlockCells cells_;
  Block block_;
  Context& context_;
  Uses uses_;
  Evaluation evaluation_;
  std::vector<std::uint32_t> tags_;
  std::vector<bool> is_described_;
  Alternative result_;
};

/// Keeps only the tags that are referred to, and numbers them in reading order.
class Renumbering {
 public:
  explicit Renumbering(std::uint32_t tags) : numbers_(tags + 1) {}

  void run(Features& features) {
    for (const bool numbering : {false, true}) {
      numbering_ = numbering;
      visit(features.value);
      visit(features.constraints);
    }
  }

 private:
  static constexpr std::uint32_t kWanted = UINT32_MAX;

  void visit(std::vector<OpenConstraint>& constraints) {
    for (OpenConstraint& constraint : constraints) {
      std::ranges::for_each(constraint.arguments, [&](Value& value) { visit(value); });
      for (Alternative& alternative : constraint.alternatives) {
        std::ranges::for_each(alternative.values, [&](Value& value) { visit(value); });
        visit(alternative.constraints);
      }
    }
  }

  void visit(Value& value) {
    std::uint32_t& number = numbers_[value.tag];
    if (numbering_) {
      value.tag = number = number == kWanted ? ++last_ : number;
    } else if (value.kind == Value::Kind::reference) {
      number = kWanted;
    }
    std::ranges::for_each(value.items, [&](Value& item) { visit(item); });
    std::ranges::for_each(value.features, [&](Feature& feature) { visit(feature.value); });
    std::erase_if(value.features, [&](const Feature& feature) {
      return numbering_ && feature.value.kind == Value::Kind::any && feature.value.tag == 0;
    });
  }

  std::vector<std::uint32_t> numbers_;
  bool numbering_ = false;
  std::uint32_t last_ = 0;
};

}  // namespace

Features describe(Block block, Solver& solver, const TypeSystem& types) {
  Context context{solver, types, solver.database().program()};
  Alternative whole = NameScope(block, context).describe(0);
  Features features{std::move(whole.values.front()), std::move(whole.constraints)};
  Renumbering(context.tags).run(features);
  return features;
}

}  // namespace ffddm
