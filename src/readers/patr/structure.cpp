#include "src/readers/patr/structure.hpp"

#include <algorithm>
#include <optional>

namespace ffddm::patr {

/// Copies what can be reached, depth first and in the order of the features' names.
class Structure::Tidier {
 public:
  explicit Tidier(const Structure& old)
      : old_(old), copies_(old.size(), kNo<CellId>), is_on_path_(old.size()) {}

  /// kNo if there is a cycle.
  CellId copy(CellId id, std::size_t depth) {
    if (depth > syntax::kMaxDepth) {
      throw TooLarge{};
    }
    id = old_.cells_.find(id);
    const Cell& cell = old_.cells_[id];
    // That one atom is shared says nothing.
    if (copies_[raw(id)] != kNo<CellId> && (cell.atoms.size() != 1 || cell.is_default)) {
      return is_on_path_[raw(id)] ? kNo<CellId> : copies_[raw(id)];
    }
    const CellId made = copies_[raw(id)] = result.cells_.add({cell.is_default, cell.atoms});
    std::vector<Arc> arcs = cell.arcs;
    std::ranges::sort(arcs);
    is_on_path_[raw(id)] = true;
    for (Arc& arc : arcs) {
      arc.second = copy(arc.second, depth + 1);
      if (arc.second == kNo<CellId>) {
        return kNo<CellId>;
      }
    }
    is_on_path_[raw(id)] = false;
    result.cells_[made].arcs = std::move(arcs);
    return made;
  }

  Structure result;

 private:
  const Structure& old_;
  std::vector<CellId> copies_;
  std::vector<bool> is_on_path_;
};

class Structure::Describer {
 public:
  Describer(const Structure& structure, Location at)
      : structure_(structure), at_(at), uses_(structure.size()), first_paths_(structure.size()) {
    for (const Cell& cell : structure.cells_.nodes()) {
      for (const Arc& arc : cell.arcs) {
        ++uses_[raw(arc.second)];
      }
    }
  }

  void describe(CellId id, const Path& path) {
    if (const std::optional<Path>& first = first_paths_[raw(id)]) {
      result.push_back({Condition::Kind::same, at_, {path, *first}});
      return;
    }
    const Cell& cell = structure_.cells_[id];
    if (!cell.atoms.empty()) {
      result.push_back({cell.is_default ? Condition::Kind::by_default : Condition::Kind::one_of,
                        at_,
                        {path},
                        cell.atoms});
    }
    if (uses_[raw(id)] > 1) {
      first_paths_[raw(id)] = path;
    } else if (is_open(cell) && path.features.size() > 1) {
      result.push_back({Condition::Kind::exists, at_, {path}});
    }
    for (const Arc& arc : cell.arcs) {
      describe(arc.second, path.then(arc.first));
    }
  }

  Conditions result;

 private:
  const Structure& structure_;
  Location at_;
  std::vector<std::uint32_t> uses_;
  std::vector<std::optional<Path>> first_paths_;
};

bool Structure::add(const Condition& condition) {
  const CellId place = reach(condition.paths.front());
  if (condition.kind == Condition::Kind::same) {
    return unify(place, reach(condition.paths.back()));
  }
  Atoms value{condition.kind == Condition::Kind::by_default, condition.names};
  std::ranges::sort(value.atoms);
  value.atoms.erase(std::unique(value.atoms.begin(), value.atoms.end()), value.atoms.end());
  return unify(place, cells_.add(std::move(value)));
}

bool Structure::add(const Path& path, const Structure& other) {
  const CellId root = cells_.add_graph(other.cells_, other.find(Path{}));
  return unify(reach(path), root);
}

// A path that the input lacks assigns nothing.
void Structure::rewrite(const Conditions& assignments) {
  const CellId out = cells_.add();
  for (const Condition& assignment : assignments) {
    const CellId value = assignment.kind == Condition::Kind::same
                             ? find(assignment.paths.back())
                             : cells_.add({false, assignment.names});
    if (value != kNo<CellId>) {
      assign(out, assignment.paths.front(), value);
    }
  }
  cells_[kRoots].arcs = {{kSelf, out}};
}

void Structure::assign(CellId root, const Path& path, CellId value) {
  CellId holder = root;
  for (std::size_t i = 0; i < path.features.size(); ++i) {
    const NameId feature = path.features[i];
    CellId next = i + 1 == path.features.size() ? value : cells_.follow(holder, feature);
    if (next == kNo<CellId> || (i + 1 < path.features.size() && !cells_[next].atoms.empty())) {
      next = cells_.add();
    }
    std::erase_if(cells_[holder].arcs, [&](const Arc& arc) { return arc.first == feature; });
    cells_[holder].arcs.emplace_back(feature, next);
    holder = next;
  }
}

bool Structure::tidy() {
  const CellId root = reach(Path{});
  Tidier tidier(*this);
  const CellId copy = tidier.copy(root, 0);
  tidier.result.cells_[kRoots].arcs = {{kSelf, copy}};
  cells_ = std::move(tidier.result.cells_);
  return copy != kNo<CellId>;
}

void Structure::promote_defaults() {
  for (std::uint32_t id = 0; id < size(); ++id) {
    cells_[CellId{id}].is_default = false;
  }
}

std::vector<NameId> Structure::atoms(const Path& path) const {
  const CellId id = find(path);
  return id == kNo<CellId> ? std::vector<NameId>() : cells_[id].atoms;
}

bool Structure::has_value(const Path& path) const {
  const CellId id = find(path);
  return id != kNo<CellId> && !is_open(cells_[id]);
}

bool Structure::shares(const Path& left, const Path& right) const {
  return find(left) != kNo<CellId> && find(left) == find(right);
}

bool Structure::contains(const Path& outer, const Path& inner) const {
  std::vector<bool> is_inside(size());
  for (std::vector<CellId> waiting{find(outer)}; !waiting.empty();) {
    const CellId id = waiting.back();
    waiting.pop_back();
    if (id != kNo<CellId> && !is_inside[raw(id)]) {
      is_inside[raw(id)] = true;
      for (const Arc& arc : cells_[id].arcs) {
        waiting.push_back(cells_.find(arc.second));
      }
    }
  }
  return find(inner) != kNo<CellId> && is_inside[raw(find(inner))];
}

Conditions Structure::describe(Location at) const {
  Describer describer(*this, at);
  describer.describe(find(Path{}), {});
  return std::move(describer.result);
}

Structure::CellId Structure::find(const Path& path) const {
  CellId id = cells_.follow(kRoots, path.root);
  for (const NameId feature : path.features) {
    id = id == kNo<CellId> ? id : cells_.follow(id, feature);
  }
  return id;
}

Structure::CellId Structure::reach(const Path& path) {
  CellId id = cells_.reach(kRoots, path.root);
  for (const NameId feature : path.features) {
    Atoms& held = cells_[id];
    if (!held.atoms.empty() && !held.is_default) {
      return kNo<CellId>;
    }
    held = {};
    id = cells_.reach(id, feature);
  }
  return id;
}

bool Structure::unify(CellId left, CellId right) {
  return left != kNo<CellId> && right != kNo<CellId> && cells_.unify(left, right, merge_atoms);
}

bool Structure::merge_atoms(Cell& kept, Cell& gone) {
  if (kept.is_default && gone.is_default) {
    kept = kept.atoms == gone.atoms ? kept : Cell{};
    return true;
  }
  if (is_open(gone) || (gone.is_default && !is_open(kept))) {
    return true;
  }
  if (is_open(kept) || kept.is_default) {
    kept.is_default = gone.is_default;
    kept.atoms = std::move(gone.atoms);
    return true;
  }
  if (kept.atoms.empty() && gone.atoms.empty()) {
    return true;
  }
  std::erase_if(kept.atoms,
                [&](NameId atom) { return !std::ranges::binary_search(gone.atoms, atom); });
  return !kept.atoms.empty();
}

}  // namespace ffddm::patr
