// Splits a forest until each link has the same features in every parse that uses it.
//
// Nodes are split upwards by their rule, their daughters' rules and their head words, and then
// downwards by their ancestors. They are split no further than some feature of the model can tell.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/forest/choices/budget.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/forest/ranking/model.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {

/// The same trees as the forest that it was made from.
struct FeaturedForest {
  Forest forest;
  /// For each link, the one that it was made from, and its run in `features`.
  std::vector<std::uint32_t> origins;
  std::vector<std::uint32_t> lists;
  /// Nodes of the trie. One may be in a run twice.
  BlockTable features;

  [[nodiscard]] std::size_t bytes() const;
};

/// The forest is that of `parse`, or a part of it.
FeaturedForest find_features(const Parse::Data& parse, const Forest& forest,
                             const Model::Data& model, Budget& budget);

struct Templates {
  /// The most ancestors.
  std::size_t depth = 0;
  bool heads = false;
};

/// The same, with every feature that the forest has added to the trie.
FeaturedForest add_features(const Parse::Data& parse, const Forest& forest, Templates templates,
                            FeatureTrie& trie, Budget& budget);

}  // namespace ffddm
