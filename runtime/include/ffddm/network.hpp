// A finite-domain solver that needs no grammar, after Maruyama's JAUNT (1992). `Network` works on
// numbered values, and `PackedStructure` on a feature structure with value disjunctions.
// docs/network.md has an example, and the limits past which these throw LimitError.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/error.hpp"
#include "ffddm/tree.hpp"

namespace ffddm {

/// A network's choice points are numbered from 0, in the order added.
enum class ChoicePoint : std::size_t {};

/// Solutions, found one at a time. They stay valid whatever becomes of their source.
template <typename Solution>
class Solutions {
 public:
  std::optional<Solution> next() { return next_(); }

 private:
  friend class Network;
  friend class PackedStructure;
  explicit Solutions(std::function<std::optional<Solution>()> next) : next_(std::move(next)) {}

  std::function<std::optional<Solution>()> next_;
};

/// Choice points and constraints on them, kept arc consistent. Copies share whatever has not
/// changed, so saving the state costs little.
class Network {
 public:
  /// Is given one value for each choice point of a scope, in the scope's order.
  using Predicate = std::function<bool(std::span<const std::size_t>)>;

  Network();

  /// Its values are 0 up to `size`.
  ChoicePoint add_choice_point(std::size_t size);
  /// Adds a constraint, propagates it, and returns `consistent()`. If it throws, nothing changes.
  bool add(const std::vector<ChoicePoint>& scope, const Predicate& allows);

  /// False once propagation has emptied a domain. True does not promise a solution.
  [[nodiscard]] bool consistent() const;
  /// The values that propagation has left, ascending. None if the network is inconsistent.
  [[nodiscard]] std::vector<std::size_t> domain(ChoicePoint point) const;
  /// The number of solutions, in decimal.
  [[nodiscard]] std::string count() const;
  /// Each has a value for every choice point.
  [[nodiscard]] Solutions<std::vector<std::size_t>> solutions() const;

  /// States can be restored in any order, and more than once.
  [[nodiscard]] Network save() const { return *this; }
  void restore(const Network& saved) { *this = saved; }

  /// Opaque.
  class State;

 private:
  State& own_state();

  std::shared_ptr<State> state_;
};

/// A part of a packed structure as a constraint sees it: with no disjunction in it. It is valid
/// during the constraint's call. A feature or item that is not there is absent, and equals nothing.
class Part {
 public:
  Part operator[](std::string_view feature) const;
  /// A list's item, from 0.
  Part operator[](std::size_t index) const;
  /// The item or feature that an atom names.
  Part operator[](const Part& key) const;

  [[nodiscard]] bool exists() const;
  /// An atom's name; otherwise empty.
  [[nodiscard]] std::string_view name() const;
  /// An atom that is a whole number in decimal.
  [[nodiscard]] std::optional<std::int64_t> number() const;
  /// The number of a list's items; otherwise 0.
  [[nodiscard]] std::size_t size() const;

  bool operator==(std::string_view atom) const;
  /// The same atom, or lists or records with equal parts.
  bool operator==(const Part& other) const;
  /// Only numbers are ordered.
  std::partial_ordering operator<=>(const Part& other) const;

  /// Opaque.
  class Trial;

 private:
  Part(const Value* value, Trial* trial) : value_(value), trial_(trial) {}
  [[nodiscard]] const Value& chosen() const;

  const Value* value_;
  Trial* trial_;
};

/// A value whose disjunctions are choice points. Its members are as a network's.
class PackedStructure {
 public:
  /// Throws std::invalid_argument for a reference to anything but a whole value before it.
  explicit PackedStructure(Value value);

  /// Adds a constraint, propagates it, and returns `consistent()`. If it throws, nothing changes.
  /// `holds` is given the root, once for each way to resolve the disjunctions that it looks into.
  bool add(const std::function<bool(Part)>& holds);

  [[nodiscard]] bool consistent() const { return network_.consistent(); }
  /// The value with the alternatives that propagation has left. None if it is inconsistent.
  [[nodiscard]] std::optional<Value> narrowed() const;
  [[nodiscard]] std::string count() const { return network_.count(); }
  [[nodiscard]] Solutions<Value> solutions() const;

  [[nodiscard]] PackedStructure save() const { return *this; }
  void restore(const PackedStructure& saved) { *this = saved; }

  /// Opaque.
  class Disjunctions;

 private:
  Network network_;
  std::shared_ptr<const Disjunctions> disjunctions_;
};

/// Short ways to write a Value.
namespace values {

inline Value atom(std::string name) { return {.kind = Value::Kind::atom, .name = std::move(name)}; }
inline Value record(std::vector<Feature> features) {
  return {.kind = Value::Kind::structure, .features = std::move(features)};
}
inline Value list(std::vector<Value> items) {
  return {.kind = Value::Kind::list, .items = std::move(items)};
}
inline Value one_of(std::vector<Value> alternatives) {
  return {.kind = Value::Kind::choice, .items = std::move(alternatives)};
}

}  // namespace values
}  // namespace ffddm
