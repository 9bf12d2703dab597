#include "runtime/graphs/exporter.hpp"

#include <absl/container/inlined_vector.h>

#include "runtime/solver/rule_terms.hpp"

namespace ffddm::graphs {
namespace {

class TermWriter {
 public:
  TermWriter(const Values& values, const SortTable& sorts, Heap& heap)
      : values_(values), sorts_(sorts), heap_(heap), program_(sorts.types().program()) {}

  /// Each use of a value is a copy of its own, so only the cells of one run can be shared.
  Address add_value(Value value) {
    const std::span<const Cell> cells = values_[value];
    Run run{cells.data(), absl::InlinedVector<Address, 32>(cells.size(), kNotAdded)};
    return add_shared(cells.data(), run);
  }

 private:
  static constexpr Address kNotAdded = UINT32_MAX;

  struct Run {
    const Cell* first;
    absl::InlinedVector<Address, 32> added;
  };

  Address add_shared(const Cell* cell, Run& run) {
    Address& added = run.added[static_cast<std::size_t>(cell - run.first)];
    if (added == kNotAdded) {
      added = is_value(*cell) ? add_value(*cell) : add_node(cell, run);
    }
    return added;
  }

  Address add_node(const Cell* node, Run& run) {
    const Cell types = sorts_.cell(sort_in(*node));
    if (!sorts_.is_structure(sort_in(*node))) {
      return heap_.add(types);
    }
    const FunctorId functor = functor_for(types);
    const Address made = add_blank(heap_, program_, functor, is_header(types) ? kUnbound : types);
    if (heap_.sorts().has_mark(heap_[made])) {
      heap_.overwrite(made + 1 + kMarkArgument, atom_cell(kEmptyList));
    }
    const std::uint32_t first = sorts_.types().first_slot(functor);
    for (std::uint32_t i = 0; i < width_of(*node) && first + i < arity_of(heap_[made]); ++i) {
      if (node[1 + i] != kAnyValue) {
        const Address argument = made + 1 + first + i;
        heap_.overwrite(argument, link_cell(argument, add_shared(follow(node + 1 + i), run)));
      }
    }
    return made;
  }

  [[nodiscard]] FunctorId functor_for(Cell types) const {
    const TypeSystem& all = sorts_.types();
    return is_header(types)
               ? functor_of(types)
               : all[all.type_of(is_atom(types) ? types : heap_.domains().atoms(types).front())]
                     .functor;
  }

  const Values& values_;
  const SortTable& sorts_;
  Heap& heap_;
  const Program& program_;
};

}  // namespace

Address add_to_heap(Value value, const Values& values, const SortTable& sorts, Heap& heap) {
  return TermWriter(values, sorts, heap).add_value(value);
}

}  // namespace ffddm::graphs
