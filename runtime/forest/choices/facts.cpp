#include "runtime/forest/choices/facts.hpp"

#include <absl/container/inlined_vector.h>

#include <array>

#include "runtime/terms/footprint.hpp"

namespace ffddm {

Facts::Facts() {
  add_list({});
  add_scope({});
}

Facts Facts::copy() const {
  Facts other;
  for (const Fact& fact : facts_) {
    other.add(fact);
  }
  for (std::uint32_t i = 0; i < lists_.size(); ++i) {
    other.lists_.intern(lists_[i]);
  }
  for (std::uint32_t i = 0; i < scopes_.size(); ++i) {
    other.scopes_.intern(scopes_[i]);
  }
  return other;
}

std::uint32_t Facts::add(const Fact& fact) {
  const std::array key{fact.position, fact.other, raw(fact.name), raw(fact.entry)};
  const auto [index, is_new] = keys_.intern(key, raw(fact.kind));
  if (is_new) {
    facts_.push_back(fact);
  }
  return index;
}

std::uint32_t Facts::extend_list(std::uint32_t list, std::uint32_t fact) {
  absl::InlinedVector<std::uint32_t, 8> facts(lists_[list].begin(), lists_[list].end());
  if (std::ranges::find(facts, fact) == facts.end()) {
    facts.push_back(fact);
  }
  return add_list(facts);
}

std::uint32_t Facts::add_scope(const Scope& scope) {
  absl::InlinedVector<std::uint32_t, 8> key(2 + scope.open.size());
  key[0] = scope.first;
  key[1] = scope.last;
  std::ranges::copy(scope.open, key.begin() + 2);
  return scopes_.intern(key).index;
}

Scope Facts::scope(std::uint32_t scope) const {
  const std::span<const std::uint32_t> key = scopes_[scope];
  return {key[0], key[1], key.subspan(2)};
}

std::size_t Facts::bytes() const {
  return footprint(facts_) + keys_.bytes() + lists_.bytes() + scopes_.bytes();
}

}  // namespace ffddm
