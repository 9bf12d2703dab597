// Where structures hold their features, and the hidden ones that go with those.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/program/type_system.hpp"
#include "runtime/terms/heap.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm::closing {

inline constexpr std::uint32_t kNoArgument = UINT32_MAX;

class Layout {
 public:
  struct Place {
    /// In a hierarchy, a structure may yet become one that has the feature.
    enum class Kind : std::uint8_t { never, maybe, there };

    Kind kind = Kind::never;
    std::uint32_t argument = kNoArgument;
    /// The argument that says whether the feature has been mentioned, if there is one.
    std::uint32_t mention = kNoArgument;
  };

  Layout(const TypeSystem& types, Heap& heap);

  /// For a structure that is not opaque, with its links followed.
  Place find(Address structure, SymbolId feature);
  /// The argument of a structure that is its identity, or kNoArgument.
  [[nodiscard]] std::uint32_t identity(Address structure) const;
  /// Whether a structure is of types without features, and so is written as an atom.
  [[nodiscard]] bool is_atomic(Address structure) const;
  /// Any structure of the functor that has the feature.
  Address add_holder(FunctorId functor, SymbolId feature);
  /// That of the named type or, for kNo, of the first type with the feature. kNo if none fits.
  [[nodiscard]] FunctorId functor_with(SymbolId feature, SymbolId type) const;

  [[nodiscard]] const TypeSystem& types() const { return types_; }

 private:
  struct Feature {
    std::uint32_t argument = kNoArgument;
    std::uint32_t mention = kNoArgument;
    /// In a hierarchy: the types that have it, and those as one cell once it is needed.
    std::vector<Cell> holders;
    Cell sort = kUnbound;
  };

  Cell sort_of(Feature& feature);

  const TypeSystem& types_;
  Heap& heap_;
  /// By functor and feature.
  PairMap<Feature> features_;
  /// By functor.
  std::vector<std::uint32_t> identities_;
};

}  // namespace ffddm::closing
