#include "src/analysis/realize/entry_index.hpp"

#include <algorithm>
#include <cstdint>

#include "runtime/base/watch.hpp"
#include "runtime/presolve/entry_classes.hpp"

namespace ffddm::realize {
namespace {

/// By predicate: how many goals call it.
std::vector<std::uint32_t> count_calls(const Program& program) {
  std::vector<std::uint32_t> calls(program.predicates.size());
  for (std::uint32_t id = 0; id < program.clauses.size(); ++id) {
    const Block clause = program.clause(ClauseId{id});
    for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
      ++calls[raw(clause.goal(i).predicate())];
    }
  }
  return calls;
}

/// In order. Entries of one class do not differ in a predicate that has many calls.
std::vector<Cell> atoms_of(const Program& program, EntryId entry,
                           const std::vector<std::uint32_t>& calls) {
  constexpr std::uint32_t kManyCalls = 32;
  std::vector<Cell> atoms;
  std::vector<PredicateId> predicates{program.entries[entry].predicate};
  for (std::size_t done = 0; done < predicates.size();) {
    const Range clauses = program.predicates[predicates[done++]].clauses;
    for (std::uint32_t i = 0; i < clauses.count; ++i) {
      Cell last = kUnbound;
      for (const Cell cell :
           program.clause(ClauseId{clauses.first + i}).cells().subspan(Block::kFirstRoot)) {
        const PredicateId callee{raw(symbol_of(cell))};
        if (!opens_goal(last) && is_atom(cell)) {
          atoms.push_back(cell);
        } else if (opens_goal(last) && calls[raw(callee)] < kManyCalls &&
                   std::ranges::count(predicates, callee) == 0) {
          predicates.push_back(callee);
        }
        last = cell;
      }
    }
  }
  return atoms;
}

}  // namespace

EntryIndex::EntryIndex(Solver& solver, const std::function<Block(EntryId)>& category_of, Key key)
    : key_(key) {
  const Program& program = solver.database().program();
  const EntryClasses found = find_entry_classes(solver, UINT32_MAX, category_of);
  classes_.resize(found.classes.size());
  for (std::uint32_t id = 0; id < program.first_pattern(); ++id) {
    const std::uint32_t number = found.class_of[id];
    (number == UINT32_MAX ? classes_.emplace_back() : classes_[number]).push_back(EntryId{id});
  }
  const std::vector<std::uint32_t> calls = count_calls(program);
  for (const std::vector<EntryId>& members : classes_) {
    Watch::check();
    std::vector<std::vector<Cell>> rows;
    std::vector<bool> varies;
    for (const EntryId member : members) {
      const std::vector<Cell>& row = rows.emplace_back(atoms_of(program, member, calls));
      varies.resize(std::max(varies.size(), row.size()));
      for (std::size_t i = 0; i < row.size(); ++i) {
        varies[i] = varies[i] || row.size() != rows.front().size() || row[i] != rows.front()[i];
      }
    }
    for (std::size_t member = 0; member < members.size(); ++member) {
      for (std::size_t i = 0; i < rows[member].size(); ++i) {
        if (varies[i]) {
          entries_[key(program.name(symbol_of(rows[member][i])))].push_back(members[member]);
        } else if (member == 0) {
          entries_.try_emplace(key(program.name(symbol_of(rows[member][i]))));
        }
      }
    }
  }
}

std::vector<EntryId> EntryIndex::named_by(std::span<const std::string> names) const {
  std::vector<EntryId> named;
  for (const std::string& name : names) {
    if (const auto known = entries_.find(key_(name)); known != entries_.end()) {
      named.insert(named.end(), known->second.begin(), known->second.end());
    }
  }
  std::ranges::sort(named);
  named.erase(std::unique(named.begin(), named.end()), named.end());
  return named;
}

EntryId stand_in(std::span<const EntryId> members, std::span<const EntryId> named) {
  const auto first = std::ranges::find_if(
      members, [&](EntryId member) { return !std::ranges::binary_search(named, member); });
  return first == members.end() ? kNo<EntryId> : *first;
}

}  // namespace ffddm::realize
