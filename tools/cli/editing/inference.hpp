// The types that a value may have, worked out from text that need not compile.
//
// A question is put to the claims of the value's form. It follows equations, the definitions of
// macros, and the constraints of the types on the way to the value. Whatever is left out for lack
// of time only makes the answer wider. In FF-DDM a feature does not fix the type of its value, so
// where nothing is sure, the answer is what the rest of the grammar has at such a place.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "tools/cli/editing/claims.hpp"

namespace ffddm::editing {

/// Nothing if it may be anything.
using Possible = std::optional<TypeSet>;

/// For one request, as its work is bounded.
class Inference {
 public:
  explicit Inference(Catalog& catalog) : catalog_(catalog) {}

  /// `claims` are those of `form`, and have the spot.
  Possible likely(const Form& form, const Claims& claims, const Spot& spot);
  /// What a type and those above it say of one of its features.
  Possible value_of(TypeId type, std::string_view feature);
  /// Those that the grammar gives to a feature.
  std::vector<std::string> atoms_of(std::string_view feature);

 private:
  // `hops` is how many equations and calls a question may still follow.

  Possible sure(const Branch& branch, const std::string& site, int hops);
  /// By one branch alone. Its equations are followed `within` it, or within a branch inside it.
  Possible stated(const Branch& branch, const Branch& within, const std::string& site, int hops);
  Possible stated_by(const Claim& claim, const Branch& branch, const std::string& site, int hops);
  /// At the end of a path from a value that has one of these types.
  Possible below(const Possible& types, const std::string& path, int hops);
  Possible inherited(TypeId type, const std::string& path, int hops);

  Possible usual(const Form& form, const Claims& claims, const Spot& spot, int hops);
  Possible usual_for_feature(const Spot& spot);
  Possible usual_for_variable(const Form& form, std::size_t position, const std::string& path,
                              int hops);

  const Claims& claims_of(const Form& form);
  /// The forms that have this name in them.
  [[nodiscard]] std::vector<Form> forms_with(std::string_view name) const;

  Catalog& catalog_;
  std::map<const Node*, Claims> claims_;
  /// By a branch, or by the declaration of a type.
  std::map<std::tuple<const void*, std::string, int>, Possible> known_;
  std::size_t work_ = 0;
};

}  // namespace ffddm::editing
