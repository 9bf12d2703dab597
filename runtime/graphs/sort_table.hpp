// Numbers the sorts that graphs have, and remembers their meets.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "runtime/graphs/graph.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm::graphs {

/// A place where values may be left out (see sites.hpp). 0 is everywhere else.
enum class SiteId : std::uint32_t {};
inline constexpr SiteId kNoSite{0};

class SortTable {
 public:
  struct Outline {
    /// Its most general types.
    std::vector<TypeId> tops;
    /// By argument: the feature that those have there, or kNo.
    std::vector<SymbolId> features;
  };

  SortTable(const TypeSystem& types, Domains& domains);

  /// For an atom or domain cell, or the header of a structure outside any hierarchy.
  SortId of(Cell cell, bool is_structure);
  /// The sort of an opaque node: where it stood, and what is known of its type.
  SortId opaque(SiteId site, SortId known);

  /// kNo if they have none. Neither is opaque.
  SortId meet(SortId left, SortId right) {
    if (left == right) {
      return left;
    }
    const auto key = pair_key(std::min(raw(left), raw(right)), std::max(raw(left), raw(right)));
    const auto known = meets_.find(key);
    return known != meets_.end() ? known->second : add_meet(key, left, right);
  }

  [[nodiscard]] Cell cell(SortId sort) const { return sorts_[raw(sort)].cell; }
  [[nodiscard]] bool is_structure(SortId sort) const { return sorts_[raw(sort)].is_structure; }
  [[nodiscard]] SiteId site(SortId opaque) const { return sorts_[raw(opaque)].site; }
  /// Any other sort is its own.
  [[nodiscard]] SortId known(SortId sort) const { return sorts_[raw(sort)].known; }
  /// How many arguments make a value of a single type ground. More than any node has, for a set.
  [[nodiscard]] std::uint32_t ground_width(SortId sort) const { return sorts_[raw(sort)].width; }

  /// An atom or domain cell; kUnbound if the sort has no types with features.
  [[nodiscard]] Cell types_of(SortId sort) const;
  /// The reference stays valid.
  const Outline& outline(SortId sort);
  SymbolId feature_at(SortId sort, std::uint32_t argument) {
    const std::vector<SymbolId>& features = outline(sort).features;
    return argument < features.size() ? features[argument] : kNo<SymbolId>;
  }
  /// Those that a value of the sort may come to have.
  [[nodiscard]] std::vector<SymbolId> possible_features(SortId sort) const;

  [[nodiscard]] const TypeSystem& types() const { return types_; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(sorts_.size()); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  struct Sort {
    Cell cell = kUnbound;
    bool is_structure = false;
    std::uint32_t width = UINT32_MAX;
    SortId known = kAnySort;
    SiteId site = kNoSite;
    const Outline* outline = nullptr;
  };

  SortId add(const Sort& sort);
  SortId add_meet(std::uint64_t key, SortId left, SortId right);

  const TypeSystem& types_;
  Domains& domains_;
  std::vector<Sort> sorts_{1};
  std::deque<Outline> outlines_;
  PairMap<SortId> by_cell_;
  PairMap<SortId> by_site_;
  PairMap<SortId> meets_;
};

}  // namespace ffddm::graphs
