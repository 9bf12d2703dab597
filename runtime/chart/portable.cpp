#include "runtime/chart/portable.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/program/clause_check.hpp"

namespace ffddm {
namespace {

enum PartLabel : std::uint32_t { kDomainPart, kPathPart, kClausePart, kPredicatePart };

/// Predicates within one another.
constexpr std::uint32_t kMaxHeight = 64;

constexpr Cell predicate_cell(std::uint32_t predicate) { return atom_cell(SymbolId{predicate}); }
constexpr PredicateId predicate_in(Cell cell) { return PredicateId{raw(symbol_of(cell))}; }

}  // namespace

Exporter::Exporter(Solver& solver, const Reach& reach, Numbering numbering)
    : database_(solver.database()),
      domains_(solver.heap().domains()),
      reach_(reach),
      numbering_(std::move(numbering)) {}

BlockCells Exporter::portable(Block block, std::uint32_t depth) {
  BlockCells cells = block.copy();
  for (auto at = cells.begin() + Block::kFirstRoot; at != cells.end(); ++at) {
    if (is_domain(*at) || (is_atom(*at) && is_path(*at))) {
      *at = portable(*at);
    } else if (opens_goal(*at)) {
      ++at;
      *at = portable(predicate_in(*at), depth).cell;
    } else {
      continue;
    }
    if (*at == kUnbound) {
      return {};
    }
  }
  return cells;
}

Cell Exporter::portable(Cell cell) {
  if (const auto known = cells_.find(cell); known != cells_.end()) {
    return known->second;
  }
  const Cell part = is_domain(cell) ? add_domain(cell) : add_path(path_of(cell));
  return cells_[cell] = part;
}

Exporter::Exported Exporter::portable(PredicateId predicate, std::uint32_t depth) {
  if (!database_.is_derived(predicate)) {
    return {predicate_cell(raw(predicate))};
  }
  if (const auto known = predicates_.find(predicate); known != predicates_.end()) {
    return known->second;
  }
  const Exported part = add_predicate(database_[predicate], depth + 1);
  return predicates_[predicate] = part;
}

Cell Exporter::add_domain(Cell domain) {
  std::vector<Cell> atoms;
  for (const Cell atom : domains_.atoms(domain)) {
    atoms.push_back(is_path(atom) ? portable(atom) : atom);
  }
  std::ranges::sort(atoms);
  const auto part = atoms.front() == kUnbound ? std::nullopt : numbering_(atoms, kDomainPart);
  return part ? domain_cell(DomainId{*part}) : kUnbound;
}

Cell Exporter::add_path(PathId path) {
  std::vector<Cell> steps;
  for (; reach_.parent(path) != kNo<PathId>; path = reach_.parent(path)) {
    steps.push_back(raw(reach_.last_feature(path)));
  }
  steps.push_back(raw(path));
  std::ranges::reverse(steps);
  const auto part = numbering_(steps, kPathPart);
  return part ? path_cell(PathId{*part}) : kUnbound;
}

Exporter::Exported Exporter::add_predicate(const Definition& definition, std::uint32_t depth) {
  if (!definition.normal_arguments || definition.folded || depth > kMaxHeight) {
    return {};
  }
  BlockCells fact{static_cast<Cell>(definition.normal_arguments->size()), 0};
  fact.insert(fact.end(), definition.normal_arguments->begin(), definition.normal_arguments->end());
  std::vector<Cell> clauses;
  std::uint32_t height = 1;
  const auto add_clause = [&](Block clause) {
    const BlockCells cells = portable(clause, depth);
    const auto part = cells.empty() ? std::nullopt : numbering_(cells, kClausePart);
    for (std::uint32_t i = 0; part && i < clause.goal_count(); ++i) {
      height = std::max(height, 1 + portable(clause.goal(i).predicate(), depth).height);
    }
    clauses.push_back(part.value_or(0));
    return part && height <= kMaxHeight;
  };
  if (!add_clause(Block(fact)) || !std::ranges::all_of(definition.clauses, add_clause)) {
    return {};
  }
  std::sort(clauses.begin() + 1, clauses.end());
  const auto part = numbering_(clauses, kPredicatePart);
  return {part ? predicate_cell(database_.program().predicates.size() + *part) : kUnbound, height};
}

Importer::Importer(Solver& solver, Reach& reach, const RunTable& parts)
    : database_(solver.database()),
      domains_(solver.heap().domains()),
      reach_(reach),
      parts_(parts),
      symbols_(database_.program().symbols.size()) {}

void Importer::require(bool holds) const {
  if (!holds) {
    throw_damaged(database_.program().unchecked_file, "a solved term is malformed");
  }
}

BlockCells Importer::local(std::span<const Cell> portable, std::uint32_t roots,
                           std::uint32_t depth) {
  require(portable.size() >= Block::kFirstRoot && portable.front() == roots);
  BlockCells cells(portable.begin(), portable.end());
  for (auto at = cells.begin() + Block::kFirstRoot; at != cells.end(); ++at) {
    if (is_domain(*at) || (is_atom(*at) && raw(symbol_of(*at)) >= symbols_)) {
      *at = local(*at);
    } else if (opens_goal(*at)) {
      require(++at != cells.end() && is_atom(*at));
      *at = predicate_cell(raw(local(predicate_in(*at), depth)));
    }
  }
  const Program& program = database_.program();
  require(is_well_formed(Block(cells), program, [&](PredicateId predicate) {
    return database_.is_derived(predicate) ? database_[predicate].clauses.front().root_count()
                                           : program.predicates[predicate].arity;
  }));
  return cells;
}

Cell Importer::local(Cell cell) {
  if (is_atom(cell) && raw(symbol_of(cell)) < symbols_) {
    return cell;
  }
  if (const auto known = cells_.find(cell); known != cells_.end()) {
    return known->second;
  }
  require(is_domain(cell) || is_path(cell));
  const Cell own = is_domain(cell) ? add_domain(parts_.at(raw(domain_of(cell)), kDomainPart))
                                   : add_path(parts_.at(raw(path_of(cell)), kPathPart));
  return cells_[cell] = own;
}

PredicateId Importer::local(PredicateId predicate, std::uint32_t depth) {
  if (!database_.is_derived(predicate)) {
    return predicate;
  }
  if (const auto known = predicates_.find(predicate); known != predicates_.end()) {
    return known->second;
  }
  const PredicateId own = add_predicate(part_of(predicate, depth), depth + 1);
  return predicates_[predicate] = own;
}

std::span<const Cell> Importer::part_of(PredicateId predicate, std::uint32_t depth) const {
  const std::span<const Cell> part =
      parts_.at(raw(predicate) - database_.program().predicates.size(), kPredicatePart);
  require(part.size() > 1 && depth < kMaxHeight);
  return part;
}

Cell Importer::add_domain(std::span<const Cell> part) {
  require(!part.empty() && std::ranges::all_of(part, is_atom));
  std::vector<Cell> atoms(part.size());
  std::ranges::transform(part, atoms.begin(), [&](Cell atom) { return local(atom); });
  return domains_.one_of(atoms);
}

Cell Importer::add_path(std::span<const Cell> part) {
  require(!part.empty() && part.front() <= raw(Reach::kElsewhere));
  PathId path{part.front()};
  for (const Cell cell : part.subspan(1)) {
    const SymbolId feature{cell};
    require(cell < symbols_ || feature == kFirstFeature || feature == kRestFeature);
    path = reach_.child(path, feature);
  }
  return path_cell(path);
}

PredicateId Importer::add_predicate(std::span<const Cell> part, std::uint32_t depth) {
  const std::span<const Cell> portable_fact = parts_.at(part.front(), kClausePart);
  const auto arity = static_cast<std::uint32_t>(portable_fact.size()) - Block::kFirstRoot;
  BlockCells arguments = local(portable_fact, arity, depth);
  arguments.erase(arguments.begin(), arguments.begin() + Block::kFirstRoot);
  std::vector<BlockCells> clauses;
  clauses.reserve(part.size() - 1);
  for (const std::uint32_t clause : part.subspan(1)) {
    clauses.push_back(local(parts_.at(clause, kClausePart), arity, depth));
  }
  return database_.intern(clauses, std::move(arguments));
}

bool Importer::lacks_kept_value(std::span<const Cell> portable, std::uint32_t depth) {
  const auto is_kept = [&](Cell atom) { return is_path(atom) && reach_.keeps(path_of(atom)); };
  for (std::size_t at = Block::kFirstRoot; at < portable.size(); ++at) {
    const Cell cell = portable[at];
    if (at > Block::kFirstRoot && opens_goal(portable[at - 1])) {
      if (lacks_kept_value(predicate_in(cell), depth)) {
        return true;
      }
    } else if (is_domain(cell) || (is_atom(cell) && is_path(cell))) {
      // Paths come last among the atoms of a domain.
      const Cell own = local(cell);
      const auto atoms = is_atom(own) ? std::span(&own, 1) : domains_.atoms(own);
      if (is_path(atoms.back()) && std::ranges::any_of(atoms, is_kept)) {
        return true;
      }
    }
  }
  return false;
}

bool Importer::lacks_kept_value(PredicateId predicate, std::uint32_t depth) {
  if (!database_.is_derived(predicate)) {
    return false;
  }
  if (const auto known = lacking_.find(predicate); known != lacking_.end()) {
    return known->second;
  }
  const bool lacks = std::ranges::any_of(part_of(predicate, depth), [&](std::uint32_t clause) {
    return lacks_kept_value(parts_.at(clause, kClausePart), depth + 1);
  });
  return lacking_[predicate] = lacks;
}

}  // namespace ffddm
