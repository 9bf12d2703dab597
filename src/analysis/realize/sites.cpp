#include "src/analysis/realize/sites.hpp"

#include <algorithm>

#include "runtime/output/features/uses.hpp"
#include "src/analysis/realize/cases.hpp"

namespace ffddm::realize {
namespace {

class HabitFinder {
 public:
  HabitFinder(Habits& habits, Block block, const Domains& domains, const TypeSystem& types)
      : habits_(habits), uses_(block), domains_(domains), types_(types) {}

  /// For a value that the block asks for.
  void examine(Term value) {
    if (value.is_atom() || is_domain(value.cell())) {
      std::vector<Cell> atoms;
      domains_.append_atoms(value.cell(), atoms);
      habits_.atoms.insert(atoms.begin(), atoms.end());
    }
    if (!value.is_structure() || is_shared(value) || !has(value, true)) {
      return;
    }
    Habits::Wrapper wrapper{without_arity(value.cell()),
                            types_.is_sorted(value) ? value.argument(0).cell() : kUnbound, 0};
    for (std::uint32_t i = types_.first_slot(value.functor()); i < value.arity(); ++i) {
      wrapper.dropped |= i < 64 && !has(value.argument(i), false) ? std::uint64_t{1} << i : 0;
      examine(value.argument(i));
    }
    habits_.wrappers.insert(wrapper);
  }

 private:
  [[nodiscard]] bool is_shared(Term value) const {
    return !value.is_atom() && uses_.count(value) > 1;
  }

  /// Whether something in it is used elsewhere; or with `or_atom`, is an atom.
  [[nodiscard]] bool has(Term value, bool or_atom) const {
    if (!value.is_structure()) {
      return is_shared(value) || (or_atom && value.cell() != kUnbound);
    }
    bool found = is_shared(value) || (or_atom && types_.is_sorted(value) &&
                                      value.arity() <= types_.first_slot(value.functor()));
    for (std::uint32_t i = types_.first_slot(value.functor()); !found && i < value.arity(); ++i) {
      found = has(value.argument(i), or_atom);
    }
    return found;
  }

  Habits& habits_;
  Uses uses_;
  const Domains& domains_;
  const TypeSystem& types_;
};

/// Whether one of the values is an argument of the structure, or an item of the list.
bool holds_any(Term structure, const std::vector<const Cell*>& values, const TypeSystem& types) {
  for (std::uint32_t i = 0; i < structure.arity(); ++i) {
    if (std::ranges::count(values, structure.argument(i).identity()) > 0) {
      return true;
    }
  }
  return types.is_list_cell(structure) && structure.argument(1).is_structure() &&
         holds_any(structure.argument(1), values, types);
}

void note_holders(Habits& habits, Block block, Sites& sites, const TypeSystem& types) {
  std::vector<const Cell*> values;
  for (std::uint32_t i = 0; i < block.root_count(); ++i) {
    for (const Cell* const site : sites.all(block.root(i))) {
      values.push_back(Term(site).identity());
      if (Term(site).is_structure()) {
        habits.headers.insert(without_arity(Term(site).cell()));
      }
    }
  }
  const Term mother = block.root(0);
  const auto features =
      mother.is_structure() ? sites.features_of(mother) : std::span<const SymbolId>();
  for (std::uint32_t i = 0; i < features.size(); ++i) {
    const Term value = mother.argument(i);
    if (value.is_structure() && std::ranges::count(values, value.identity()) == 0 &&
        holds_any(value, values, types)) {
      habits.holders.emplace(features[i], without_arity(value.cell()));
    }
  }
}

}  // namespace

std::vector<const Cell*> Sites::at(Term category, const std::set<SymbolId>& features) {
  std::vector<const Cell*> places;
  const auto own = category.is_structure() ? features_.of(category) : std::span<const SymbolId>();
  for (std::uint32_t i = 0; i < own.size(); ++i) {
    if (features.contains(own[i]) && category.argument(i).is_structure()) {
      places.push_back(category.identity() + 1 + i);
    }
  }
  return places;
}

std::set<SymbolId> Habits::workplaces() const {
  std::set<SymbolId> features;
  for (const auto& [feature, header] : holders) {
    if (headers.contains(header)) {
      features.insert(feature);
    }
  }
  return features;
}

const Cell* Sites::own(Term category, bool& is_reached) {
  is_reached = false;
  const Cell* place = category.identity();
  for (const SymbolId step : path_) {
    const Term value(place);
    if (!value.is_structure()) {
      return value.cell() == kUnbound ? place : nullptr;
    }
    const std::span<const SymbolId> features = features_.of(value);
    const auto found = std::ranges::find(features, step);
    if (found == features.end()) {
      return nullptr;
    }
    place = value.identity() + 1 + (found - features.begin());
  }
  is_reached = true;
  return place;
}

std::vector<const Cell*> Sites::all(Term category) {
  std::vector<const Cell*> sites;
  std::vector<const Cell*> structures(category.is_structure() ? 1 : 0, category.identity());
  for (std::size_t done = 0; done < structures.size();) {
    const Term structure(structures[done++]);
    const std::span<const SymbolId> features = features_.of(structure);
    for (std::uint32_t i = 0; i < features.size(); ++i) {
      const Term value = structure.argument(i);
      if (features[i] == path_.back()) {
        sites.push_back(structure.identity() + 1 + i);
      } else if (value.is_structure() && std::ranges::count(structures, value.identity()) == 0) {
        structures.push_back(value.identity());
      }
    }
  }
  return sites;
}

std::vector<const Cell*> Sites::fillable(Block block) {
  std::vector<const Cell*> found;
  const auto add = [&](Term value) {
    if (!value.is_atom() && std::ranges::count(found, value.identity()) == 0) {
      found.push_back(value.identity());
    }
  };
  for (std::uint32_t i = 0; i < block.root_count(); ++i) {
    add(block.root(i));
  }
  for (std::size_t done = 0; done < found.size();) {
    const Term holder(found[done++]);
    const auto features =
        holder.is_structure() ? features_.of(holder) : std::span<const SymbolId>();
    for (std::uint32_t i = 0; i < features.size(); ++i) {
      if (features[i] != path_.back() || !holder.argument(i).is_structure()) {
        add(holder.argument(i));
      }
    }
  }
  std::vector<const Cell*> in_goals;
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    add_identities(block.root(block.root_count() + i), in_goals);
  }
  found.insert(found.end(), in_goals.begin(), in_goals.end());
  std::erase_if(found, [](const Cell* cell) { return *cell != kUnbound; });
  return found;
}

std::vector<const Cell*> Sites::identities(Block block, std::uint32_t roots) {
  std::vector<const Cell*> found;
  for (std::uint32_t i = 0; i < roots; ++i) {
    bool is_reached = false;
    if (const Cell* const place = own(block.root(i), is_reached)) {
      add_identities(Term(place), found);
    }
    for (const Cell* const site : all(block.root(i))) {
      add_identities(Term(site), found);
    }
  }
  return found;
}

void Habits::learn(Block block, Sites& sites, Solver& solver, const TypeSystem& types) {
  note_holders(*this, block, sites, types);
  HabitFinder finder(*this, block, solver.heap().domains(), types);
  bool is_reached = false;
  const Cell* const own = sites.own(block.root(0), is_reached);
  std::set<const Cell*> daughters;
  for (std::uint32_t i = block.root_count() > 1 ? 1 : 0; i < block.root_count(); ++i) {
    if (const Cell* const site = sites.own(block.root(i), is_reached); is_reached) {
      extends = extends || !daughters.insert(Term(site).identity()).second;
    }
    for (const Cell* const site : sites.all(block.root(i))) {
      if (site != own) {
        finder.examine(Term(site));
        extends = extends || Term(site).is_structure();
      }
    }
  }
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    const Definition& definition = solver.database()[block.goal(i).predicate()];
    if (definition.recursive && !definition.concatenation && !definition.waits) {
      std::vector<const Cell*> inside;
      for (std::uint32_t argument = 0; argument < block.goal(i).arity(); ++argument) {
        inside.push_back(block.goal(i).argument(argument).identity());
      }
      unwraps_all =
          unwraps_all || std::ranges::find_first_of(
                             inside, sites.identities(block, block.root_count())) != inside.end();
    }
  }
}

}  // namespace ffddm::realize
