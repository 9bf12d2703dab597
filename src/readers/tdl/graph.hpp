// One definition as a graph of typed values. Tags and repeated paths are joined, and each value
// gets the meet of its written types, the owners of its features, and what the features that lead
// to it allow.
//
//   written   [ HEAD.CASE nom, HEAD #h, MOD #h ]
//   graph     cat [ HEAD #h & +np [ CASE nom ], MOD #h ]
#pragma once

#include <tsl/robin_map.h>

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/readers/tdl/types.hpp"

namespace ffddm::tdl {

/// The definition says two things of one value that exclude each other.
struct IllFormed {
  Location at;
  std::string message;
  std::vector<syntax::Note> notes;
};

/// Whatever changes it may throw IllFormed.
class Graph {
 public:
  using Id = std::uint32_t;
  static constexpr Id kRoot = 0;
  static constexpr Id kNone = UINT32_MAX;

  struct Value {
    Type type = kTop;
    /// Where it came by that type.
    Location at{};
    NameId string = kNo<NameId>;
    /// One of its tags, if it has any.
    NameId tag = kNo<NameId>;
    /// In `arcs`.
    std::uint32_t first_arc = kNone;
    /// What it has been joined to.
    Id joined = kNone;
  };
  struct Arc {
    NameId feature;
    Id filler;
    Location at;
    std::uint32_t next = kNone;
  };

  Graph(const Grammar& grammar, Types& types, const Names& names)
      : grammar_(grammar), types_(types), names_(names) {}

  /// Leaves only a root of this type.
  void clear(Type type, Location at);
  /// Says of a value all that the part says. `is_wanted` may leave out facts about the whole.
  void add(const Part& part, Id value = kRoot,
           const std::function<bool(const Fact&)>& is_wanted = {});
  /// Leaves only what an instance says itself, as far as that is wanted.
  void load(const Definition& instance, const std::function<bool(const Fact&)>& is_wanted = {});
  /// Adds what the value's type and all above it say, but not what the types within those do.
  void add_inherited(Id value);
  /// It is then any string.
  void forget_string(Id value) { values_[resolve(value)].string = kNo<NameId>; }
  /// Makes the feature's value if there is none.
  Id follow(Id value, NameId feature, Location at);

  [[nodiscard]] Id resolve(Id value) const;
  [[nodiscard]] const Value& operator[](Id value) const { return values_[resolve(value)]; }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
  /// kNone if nothing says that it has one.
  [[nodiscard]] Id filler(Id value, NameId feature) const;

  /// In written order.
  template <typename Visit>
  void for_each_arc(Id value, Visit visit) const {
    for (std::uint32_t arc = (*this)[value].first_arc; arc != kNone; arc = arcs_[arc].next) {
      visit(Arc{arcs_[arc].feature, resolve(arcs_[arc].filler), arcs_[arc].at});
    }
  }

 private:
  /// `feature` is the one that asks for the type, if one does.
  void narrow(Id value, Type type, Location at, NameId feature = kNo<NameId>);
  void set_string(Id value, NameId string, Location at);
  void join(Id left, Id right, Location at);
  void append(Id value, Arc arc);

  const Grammar& grammar_;
  Types& types_;
  const Names& names_;
  std::vector<Value> values_;
  std::vector<Arc> arcs_;
  // For the part at hand.
  std::vector<Id> by_number_;
  tsl::robin_map<NameId, Id> by_tag_;
};

}  // namespace ffddm::tdl
