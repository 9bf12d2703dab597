#include "src/analysis/explain/tolerant_unifier.hpp"

namespace ffddm::explain {

bool terms_clash(Term left, Term right, const Program& program, Domains& domains) {
  if (is_alike(left.cell(), right.cell()) && left.is_structure() &&
      program.functors[left.functor()].sorted != 0) {
    left = left.argument(0);
    right = right.argument(0);
  }
  return !is_opaque(left.cell()) && !is_opaque(right.cell()) &&
         !domains.meet(left.cell(), right.cell());
}

bool TolerantUnifier::unify(Address left, Address right, std::uint32_t count,
                            const OnClash& on_clash) {
  const Heap::Mark mark = heap_.mark();
  pending_.clear();
  for (std::uint32_t i = count; i-- > 0;) {
    pending_.emplace_back(left + i, right + i);
  }
  bool has_clashed = false;
  while (!pending_.empty()) {
    const auto [a, b] = pending_.back();
    pending_.pop_back();
    if (terms_clash(heap_.term(a), heap_.term(b), program_, heap_.domains())) {
      has_clashed = true;
      on_clash(a, b);
    } else if (heap_.resolve(a) < heap_.resolve(b)) {
      join(a, b);
    } else if (heap_.resolve(b) < heap_.resolve(a)) {
      join(b, a);
    }
  }
  // Past a clash, merging alone can close a cycle. Binding a variable has the heap look for one.
  for (std::uint32_t i = 0; has_clashed && i < count; ++i) {
    heap_.unify(heap_.add_variable(), left + i);
  }
  if (!heap_.settle()) {
    heap_.undo(mark);
    return false;
  }
  return true;
}

// Of two equal values the older stays, and of two sets of atoms the one that says more.
void TolerantUnifier::join(Address older, Address newer) {
  const Address first = heap_.resolve(older);
  const Address second = heap_.resolve(newer);
  const Cell a = heap_[first];
  const Cell b = heap_[second];
  const std::optional<Cell> common = heap_.domains().meet(a, b);
  if (is_variable(b) && common == a) {
    bind(second, older);
  } else if (is_variable(a) && common) {
    heap_.overwrite(second, *common);
    bind(first, newer);
  } else if (is_alike(a, b) && is_header(a) && !is_opaque(a)) {
    if (heap_.sorts().has_mark(a) && heap_.sorts().has_mark(b)) {
      heap_.note_meeting(first, second);
    }
    heap_.merge(second, first);
    for (std::uint32_t i = std::min(arity_of(a), arity_of(b)); i > 0; --i) {
      pending_.emplace_back(first + i, second + i);
    }
  }
}

void TolerantUnifier::bind(Address variable, Address value) {
  if (heap_.term(value).is_structure()) {
    heap_.unify(variable, value);  // for the occurs check
  }
  heap_.overwrite(variable, link_cell(variable, value));
}

}  // namespace ffddm::explain
