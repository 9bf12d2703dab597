#include "runtime/program/program.hpp"

#include "runtime/base/diagnostic.hpp"
#include "runtime/program/clause_check.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {

Block Program::clause(ClauseId id) const {
  const Block block(cells[clauses[id]]);
  if (!unchecked_file.empty() && !is_well_formed(block, *this)) {
    throw file_error(unchecked_file,
                     "this compiled grammar is damaged (a clause is malformed); compile it again");
  }
  return block;
}

bool name_relations(std::span<Daughter> daughters, std::uint32_t head,
                    std::span<const SymbolId> relations) {
  if (head >= daughters.size() || relations.size() + 1 != daughters.size()) {
    return false;
  }
  for (std::size_t i = 0; i < relations.size(); ++i) {
    daughters[i < head ? i : i + 1].relation = relations[i];
  }
  return true;
}

std::vector<SymbolId> named_relations(const Program& program, const Rule& rule) {
  std::vector<SymbolId> relations;
  for (const Daughter& daughter : program.daughters[rule.daughters]) {
    if (daughter.relation != kNo<SymbolId>) {
      relations.push_back(daughter.relation);
    }
  }
  return relations;
}

bool is_inline_disjunction(const Program& program, PredicateId predicate) {
  const std::string_view name = program.name(program.predicates[predicate].name);
  return name.size() > 2 && name.starts_with("or") &&
         name.find_first_not_of("0123456789", 2) == std::string_view::npos;
}

std::optional<std::string_view> start_label(const Program& program) {
  const std::string_view name =
      program.start == kNo<PredicateId> ? "" : program.name(program.predicates[program.start].name);
  return name.starts_with(reserved::kStartPrefix)
             ? std::optional(name.substr(reserved::kStartPrefix.size()))
             : std::nullopt;
}

std::vector<PredicateId> callees_of(const Program& program, PredicateId predicate) {
  std::vector<PredicateId> callees;
  const auto [first, count] = program.predicates[predicate].clauses;
  for (std::uint32_t id = first; id < first + count; ++id) {
    const Block clause = program.clause(ClauseId{id});
    for (std::uint32_t goal = 0; goal < clause.goal_count(); ++goal) {
      callees.push_back(clause.goal(goal).predicate());
    }
  }
  return callees;
}

}  // namespace ffddm
