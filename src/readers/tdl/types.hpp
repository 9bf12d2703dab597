// The types of a TDL grammar: their order, their meets, and the features that each introduces.
#pragma once

#include <tsl/robin_map.h>

#include <optional>
#include <string>
#include <vector>

#include "src/readers/tdl/grammar.hpp"
#include "src/readers/tdl/meets.hpp"

namespace ffddm::tdl {

using Type = Meets::Type;
inline constexpr Type kTop = 0;

struct Feature {
  /// The most general type that has it, and what that type says of its value.
  Type owner = kTop;
  Type value = kTop;
  Location at{};
};

class Types {
 public:
  /// Nothing if a name is undefined, or the hierarchy or a feature is faulty, which is reported.
  /// `top` is the name of the type above all others.
  static std::optional<Types> of(const Grammar& grammar, NameId top, Names& names, Report& report);

  [[nodiscard]] std::uint32_t size() const { return meets_->size(); }
  /// By its name in lower case.
  [[nodiscard]] std::optional<Type> find(NameId key) const;
  [[nodiscard]] NameId name(Type type) const { return records_[type].name; }
  /// Null for a type that the grammar does not define itself.
  [[nodiscard]] const Definition* definition(Type type) const { return records_[type].definition; }
  /// That of its definition, or else of one of its subtypes'.
  [[nodiscard]] Location at(Type type) const { return records_[meets_->first_below(type)].at; }
  [[nodiscard]] const Meets::Types& parents(Type type) const { return meets_->parents(type); }
  [[nodiscard]] bool is_below(Type lower, Type upper) const {
    return meets_->is_below(lower, upper);
  }
  std::optional<Type> meet(Type left, Type right) { return meets_->meet(left, right); }
  /// Itself and all above it.
  [[nodiscard]] std::vector<Type> ancestors(Type type) const;
  /// That of every string.
  [[nodiscard]] Type of_strings() const { return of_strings_; }

  /// Null if no type has it.
  [[nodiscard]] const Feature* feature(NameId name) const;
  /// Whether a value of that type can have the feature, which exists.
  bool may_have(Type type, NameId name) { return meet(type, feature(name)->owner).has_value(); }
  /// Those that it introduces.
  [[nodiscard]] const std::vector<NameId>& own_features(Type type) const {
    return records_[type].features;
  }
  void add_feature(Type type, NameId name, Location at);

  /// `; did you mean 'x'?` for a type that is not defined.
  [[nodiscard]] std::string type_hint(std::string_view wrong) const;

 private:
  struct Record {
    NameId name;
    const Definition* definition = nullptr;
    Location at{};
    std::vector<NameId> features;
  };
  class Builder;

  explicit Types(const Names& names) : names_(&names) {}

  const Names* names_;
  std::optional<Meets> meets_;
  std::vector<Record> records_;
  tsl::robin_map<NameId, Type> by_key_;
  tsl::robin_map<NameId, Feature> features_;
  Type of_strings_ = kTop;
};

}  // namespace ffddm::tdl
