#include "runtime/forest/choices/circuit.hpp"

#include <algorithm>

namespace ffddm {

Gate Circuit::all_of(const Gates& parts) {
  Gates flat;
  for (const Gate part : parts) {
    append_conjuncts(part, flat);
  }
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  if (flat.size() <= 1) {
    return flat.empty() ? kTrue : flat.front();
  }
  const auto are_opposed = [](Gate a, Gate b) { return a == negated(b); };
  if (flat.front() == kFalse ||
      std::adjacent_find(flat.begin(), flat.end(), are_opposed) != flat.end()) {
    return kFalse;
  }
  return gates_.intern(flat).index << 2;
}

Gate Circuit::any_of(Gates parts) {
  std::transform(parts.begin(), parts.end(), parts.begin(), negated);
  return negated(all_of(parts));
}

}  // namespace ffddm
