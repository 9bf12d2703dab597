#include "runtime/idioms/meanings.hpp"

#include "runtime/base/watch.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {

Meanings::Meanings(const TypeSystem& types)
    : types_(types),
      settings_(types.program()),
      solver_(types.program(), Preserve::readings),
      terms_(types, solver_.heap().domains()),
      exempt_(find_predicate(types.program(), reserved::kIdiomExempt, 1)) {}

Addresses Meanings::begin(Piece source, Addresses& goals) {
  Watch::check();
  solver_.heap().clear();
  solver_.begin_task(Watch::check);
  if (source.kind() == Piece::Kind::rule) {
    return add_rule(solver_, RuleId{source.number()}, goals);
  }
  return {source.kind() == Piece::Kind::entry
              ? add_entry(solver_, types_, EntryId{source.number()}, goals)
              : add_literal(solver_.heap(), SymbolId{source.number()})};
}

bool Meanings::add_exemption(Address term, Addresses& goals) {
  if (exempt_ != kNo<PredicateId>) {
    goals.push_back(solver_.heap().add_goal(exempt_, {&term, 1}));
  }
  return exempt_ != kNo<PredicateId>;
}

BlockCells Meanings::solve(std::span<const Address> roots, Addresses& goals) {
  return solver_.project(roots, goals, Effort::finite).copy();
}

bool Meanings::is_exempt(Block phrase) {
  solver_.heap().clear();
  const Heap::Instance copy = solver_.heap().load(phrase);
  Addresses goals;
  copy.append_goals(goals);
  return add_exemption(copy.root(0), goals) && solver_.satisfiable(goals);
}

RelationName Meanings::name_of(Term relation) const {
  const Term value = terms_.at(relation, "PRED").value_or(relation);
  const std::optional<std::string_view> text = terms_.text_of(value);
  return {value.is_structure() ? types_.types_of(value) : value.cell(),
          text ? *text : terms_.name_of(value), text.has_value()};
}

bool Meanings::can_agree(const RelationName& left, const RelationName& right) {
  return left.name == right.name ||
         (!(left.is_text && right.is_text) && solver_.heap().domains().meet(left.sort, right.sort));
}

}  // namespace ffddm
