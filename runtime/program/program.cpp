#include "runtime/program/program.hpp"

#include <fmt/format.h>
#include <tsl/robin_map.h>

#include "runtime/base/diagnostic.hpp"
#include "runtime/program/clause_check.hpp"
#include "runtime/program/closings.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {

void throw_damaged(const std::string& file, std::string_view how) {
  throw file_error(file,
                   fmt::format("this compiled grammar is damaged ({}); compile it again", how));
}

Block Program::clause(ClauseId id) const {
  const Block block(cells[clauses[id]]);
  if (!unchecked_file.empty() && !is_well_formed(block, *this)) {
    throw_damaged(unchecked_file, "a clause is malformed");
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

PredicateId find_predicate(const Program& program, std::string_view name, std::uint32_t arity) {
  for (std::uint32_t id = 0; id < program.predicates.size(); ++id) {
    if (const Predicate& each = program.predicates[PredicateId{id}];
        each.arity == arity && program.name(each.name) == name) {
      return PredicateId{id};
    }
  }
  return kNo<PredicateId>;
}

void find_reserved(Program& program) {
  tsl::robin_map<std::string_view, TypeId> types;
  for (std::uint32_t id = 0; id < program.predicates.size(); ++id) {
    if (const Predicate& record = program.predicates[PredicateId{id}];
        record.arity == 1 && program.name(record.name) == reserved::kSettings) {
      program.settings = PredicateId{id};
    } else if (record.arity == 1 && program.name(record.name) == reserved::kClosings) {
      program.closings = std::make_shared<const Closings>(program, PredicateId{id});
    }
    const auto name = constrained_type(program, PredicateId{id});
    if (!name) {
      continue;
    }
    for (std::uint32_t type = types.empty() ? 0 : UINT32_MAX; type < program.types.size(); ++type) {
      types.emplace(program.name(program.types[TypeId{type}].name), TypeId{type});
    }
    if (const auto type = types.find(*name); type != types.end()) {
      program.constraints.push_back({type->second, PredicateId{id}});
    }
  }
}

std::optional<std::string_view> constrained_type(const Program& program, PredicateId predicate) {
  const Predicate& record = program.predicates[predicate];
  const std::string_view name = program.name(record.name);
  return record.arity == 1 && name.starts_with(reserved::kConstraintPrefix)
             ? std::optional(name.substr(reserved::kConstraintPrefix.size()))
             : std::nullopt;
}

bool is_difference(const Program& program, PredicateId predicate) {
  return program.name(program.predicates[predicate].name).starts_with(reserved::kDifferencePrefix);
}

void set_weight(Program& program, PredicateId predicate, const Weight& weight) {
  if (weight.value != 1) {
    while (program.weights.size() <= raw(predicate)) {
      program.weights.add({});
    }
    program.weights.edit(predicate) = weight;
  }
}

std::uint32_t version_for(const Program& program) {
  if (program.closings) {
    return 4;
  }
  if (program.has_open_vocabulary() || !program.letter_classes.empty() ||
      !program.weights.empty() || program.settings != kNo<PredicateId>) {
    return 3;
  }
  for (std::uint32_t id = 0; id < program.predicates.size(); ++id) {
    if (is_difference(program, PredicateId{id})) {
      return 2;
    }
  }
  return program.constraints.empty() ? 1 : 2;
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
