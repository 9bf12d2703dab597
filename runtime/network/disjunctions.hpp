// Gives each disjunction in a value a choice point, whose values are the alternatives' positions.
//
// A disjunction inside an alternative matters only where that alternative is taken. Its choice
// point has one more value, "unused", which it takes everywhere else; so solutions and resolved
// values correspond one to one. In {a [f: {b c}]} the inner point has b, c and unused, and there
// are three.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "ffddm/network.hpp"

namespace ffddm {

class PackedStructure::Disjunctions {
 public:
  using Domains = std::function<std::vector<std::size_t>(ChoicePoint)>;

  Disjunctions(Value root, Network& network);
  Disjunctions(const Disjunctions&) = delete;
  Disjunctions& operator=(const Disjunctions&) = delete;
  ~Disjunctions() = default;

  [[nodiscard]] const Value& root() const { return root_; }
  [[nodiscard]] ChoicePoint point_of(const Value& choice) const { return points_.at(&choice); }
  [[nodiscard]] const Value& target_of(const Value& reference) const {
    return *targets_.at(&reference);
  }

  /// The root with only the alternatives in `domains`. A disjunction of one becomes that one.
  [[nodiscard]] Value narrowed(const Domains& domains) const;

 private:
  struct Enclosing {
    ChoicePoint point;
    std::size_t alternative;
  };
  struct Visible {
    const Value* value;
    std::size_t height;
  };
  struct Scan;

  /// Returns the value's height, with references followed.
  std::size_t scan(const Value& value, std::optional<Enclosing> enclosing, std::size_t depth,
                   Scan& state);
  std::size_t scan_choice(const Value& choice, std::optional<Enclosing> enclosing,
                          std::size_t depth, Scan& state);

  Value root_;
  std::unordered_map<const Value*, ChoicePoint> points_;
  std::unordered_map<const Value*, const Value*> targets_;
};

}  // namespace ffddm
