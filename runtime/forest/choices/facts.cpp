#include "runtime/forest/choices/facts.hpp"

#include <absl/container/inlined_vector.h>

#include <array>

#include "runtime/terms/footprint.hpp"

namespace ffddm {

Facts::Facts() {
  add_list({});
  add_scope({});
}

std::uint32_t Facts::add(const Fact& fact) {
  const std::array key{fact.position, fact.other, raw(fact.name), raw(fact.entry)};
  const auto [index, is_new] = keys_.intern(key, raw(fact.kind));
  if (is_new) {
    facts_.push_back(fact);
  }
  return index;
}

std::uint32_t Facts::add_list(std::span<const std::uint32_t> facts) {
  const auto [list, is_new] = lists_.intern(facts);
  if (is_new) {
    shorter_.push_back(kNone);
    if (!facts.empty() && facts_[facts.back()].kind == Fact::Kind::span) {
      const std::uint32_t shorter = add_list(facts.first(facts.size() - 1));
      shorter_[list] = shorter;
    }
  }
  return list;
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
