// Computes a backbone's nullable, left-corner and follow relations.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/lcgr/index/backbone.hpp"

namespace ffddm {

/// A rule as classes.
struct RuleShape {
  std::uint32_t mother;
  std::vector<std::uint32_t> daughters;
};

void add_relations(std::span<const RuleShape> rules, std::span<const Signature> mothers,
                   Backbone& backbone);

}  // namespace ffddm
