#include "runtime/chart/argument_features.hpp"

#include <algorithm>
#include <array>

#include "runtime/program/reserved.hpp"

namespace ffddm {

// Where the types of a sort have different features in one argument, the first names it.
std::span<const SymbolId> ArgumentFeatures::of(Term structure) {
  static constexpr std::array kListFeatures{kFirstFeature, kRestFeature};
  if (structure.functor() == kListFunctor) {
    return kListFeatures;
  }
  const Cell sort = types_.types_of(structure);
  const auto [known, is_new] = by_sort_.try_emplace(sort);
  std::vector<SymbolId>& features = known.value();
  if (is_new) {
    for (const Cell type : is_domain(sort) ? domains_.atoms(sort) : std::span(&sort, 1)) {
      for (const auto [feature, argument] : types_.slots_of(type)) {
        features.resize(std::max<std::size_t>(features.size(), argument + 1), kNo<SymbolId>);
        if (features[argument] == kNo<SymbolId> &&
            !reserved::is_hidden(types_.program().name(feature))) {
          features[argument] = feature;
        }
      }
    }
  }
  return std::span(features).first(std::min<std::size_t>(features.size(), structure.arity()));
}

}  // namespace ffddm
