#include "tests/random/hierarchy.hpp"

#include <stdexcept>

namespace oracle {

Hierarchy::Hierarchy(const Model& model) : below_(model.types.size()), having_(kMaxFeatures) {
  if (model.types.size() > kMaxTypes || model.features.size() > kMaxFeatures) {
    throw std::length_error("too many types or features for the brute-force solver");
  }
  for (TypeId type = 0; type < model.types.size(); ++type) {
    for (std::vector<TypeId> above{type}; !above.empty();) {
      const Type& ancestor = model.types[above.back()];
      below_[above.back()] |= only(type);
      for (const FeatureId feature : ancestor.features) {
        having_[feature] |= only(type);
      }
      above.pop_back();
      above.insert(above.end(), ancestor.parents.begin(), ancestor.parents.end());
    }
    flat_ = flat_ && model.types[type].parents.empty();
  }
  if (cells() != only(kPair)) {
    having_[kFirst] &= ~only(kPair);
    having_[kRest] &= ~only(kPair);
  }
  for (const Constraint& constraint : model.constraints) {
    constrained_.push_back(constraint.type);
  }
}

TypeSet Hierarchy::constraining(TypeSet types) const {
  TypeSet above = 0;
  for (const TypeId type : constrained_) {
    above |= within(types, below_[type]) ? only(type) : 0;
  }
  return above;
}

std::vector<TypeId> Hierarchy::maximal(TypeSet types) const {
  TypeSet covered = 0;
  for (TypeId type = 0; type < below_.size(); ++type) {
    covered |= within(only(type), types) ? below_[type] & ~only(type) : 0;
  }
  std::vector<TypeId> members;
  for (TypeId type = 0; type < below_.size(); ++type) {
    if (within(only(type), types & ~covered)) {
      members.push_back(type);
    }
  }
  return members;
}

}  // namespace oracle
