// Takes from the top of a category what no rule asks of a daughter.
//
// A phrase has the type of the rule that made it, and features that only that rule had a use for.
// Both would keep it apart from all that other rules make. So a feature stays only if some daughter
// says more of it than the daughter's type does, and one type stands for all that fit the same
// daughters. This is worked out from the rules alone, and is given up if a rule passes a whole
// daughter on, since anything might then come to look at it.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <map>
#include <span>
#include <vector>

#include "runtime/graphs/importer.hpp"

namespace ffddm::graphs {

class Tops {
 public:
  Tops(Importer& importer, Workspace& work) : importer_(importer), work_(work) {}

  /// For all the rules that phrases can meet, none of which is kClash. Each is replaced by one that
  /// does the same with phrases that are trimmed.
  void study(std::span<Value> rules);

  /// Takes away the features of a category's root.
  void trim(Place root);
  /// Gives it the type that stands for its own. Its features then go by other names.
  void generalise(Place root);

 private:
  struct Shape {
    /// kNo if some daughter would narrow the sort, which must then keep all that it has.
    SortId stand_in = kNo<SortId>;
    std::vector<bool> is_asked;
  };

  const Shape& shape_of(SortId sort);
  /// kClash if it passes a daughter on.
  Value simplify(Value rule);
  Value simplify_daughter(Value rule, std::uint32_t daughter);
  Value without(Value rule, std::uint32_t daughter, std::span<const std::uint32_t> arguments);
  /// With all that the daughter's type says of any phrase that has it.
  Value completed(Value rule, std::uint32_t daughter);

  Importer& importer_;
  Workspace& work_;
  bool is_on_ = false;
  std::vector<SortId> daughter_sorts_;
  tsl::robin_set<SymbolId> asked_;
  tsl::robin_map<SortId, Shape> shapes_;
  /// By the daughter sorts that they fit.
  std::map<std::vector<bool>, SortId> stand_ins_;
};

}  // namespace ffddm::graphs
