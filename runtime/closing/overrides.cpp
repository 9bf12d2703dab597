#include "runtime/closing/overrides.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "runtime/solver/opaque.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::closing {
namespace {

constexpr std::uint32_t kMaxMergeDepth = 1000;

Addresses arguments_at(const Heap& heap, Address structure) {
  Addresses arguments(arity_of(heap[structure]));
  std::iota(arguments.begin(), arguments.end(), structure + 1);
  return arguments;
}

}  // namespace

bool Overrides::is_structure(Address at) const {
  if (is_opaque(heap_[at])) {
    throw_needed(heap_, heap_.term(at));
  }
  return is_header(heap_[at]) && !layout_.is_atomic(at);
}

std::optional<Address> Overrides::source_of(const Override& change,
                                            std::span<const Address> nodes) {
  if (change.atom != kNo<SymbolId>) {
    return add_as_written(heap_, layout_.types(), change.atom);
  }
  Address at = heap_.resolve(nodes[change.source_node]);
  for (const SymbolId feature : change.source_path) {
    const Layout::Place place = is_structure(at) ? layout_.find(at, feature) : Layout::Place();
    if (place.kind != Layout::Place::Kind::there) {
      place.kind == Layout::Place::Kind::maybe ? cases_.doubt(heap_.resolve(at + 1 + kSortArgument))
                                               : heap_[at] == kUnbound&& cases_.doubt(at);
      return std::nullopt;
    }
    at = heap_.resolve(at + 1 + place.argument);
  }
  if (heap_[at] == kUnbound) {
    cases_.doubt(at);
    return std::nullopt;
  }
  return at;
}

Layout::Place Overrides::narrow(Address& holder, SymbolId feature) {
  const Layout::Place place = layout_.find(holder, feature);
  if (place.kind != Layout::Place::Kind::maybe ||
      cases_.doubt_if_tied(heap_.resolve(holder + 1 + kSortArgument)) ||
      !heap_.unify(holder, layout_.add_holder(functor_of(heap_[holder]), feature))) {
    return place;
  }
  return layout_.find(holder = heap_.resolve(holder), feature);
}

// A value on the way that is an atom, or that is only mentioned, is replaced as if the path ended
// there. That is what PC-PATR does. A structure of the wrong type for that place leaves an empty
// one.
bool Overrides::apply(const Override& change, std::span<const Address> nodes) {
  const std::optional<Address> source = source_of(change, nodes);
  Address holder = heap_.resolve(nodes[change.node]);
  if (!source || (heap_[holder] == kUnbound && cases_.doubt(holder))) {
    return true;
  }
  const auto add_holder = [&](std::size_t step) {
    const FunctorId functor = layout_.functor_with(change.path[step], change.types[step]);
    return functor == kNo<FunctorId> ? heap_.add(kNil)
                                     : layout_.add_holder(functor, change.path[step]);
  };
  if (heap_[holder] == kUnbound) {
    heap_.unify(holder, add_holder(0));
    holder = heap_.resolve(holder);
  }
  for (std::size_t step = 0;; ++step) {
    const Layout::Place place =
        is_structure(holder) ? narrow(holder, change.path[step]) : Layout::Place();
    if (place.kind != Layout::Place::Kind::there) {
      return false;
    }
    const Address old = heap_.resolve(holder + 1 + place.argument);
    const bool is_last = step + 1 == change.path.size();
    const Address mention =
        place.mention == kNoArgument ? old : heap_.resolve(holder + 1 + place.mention);
    const bool is_empty = heap_[old] == kUnbound;
    if (is_empty && (cases_.doubt(old) || (!is_last && cases_.doubt_if_tied(mention)))) {
      return true;
    }
    if (!is_last && (is_empty ? heap_[mention] == kUnbound : is_structure(old))) {
      const Address next = is_empty ? add_holder(step + 1) : old;
      if (is_empty) {
        put(holder, place, next);
      }
      holder = next;
      continue;
    }
    if (!is_last && is_structure(*source) &&
        functor_of(heap_[*source]) !=
            layout_.functor_with(change.path[step + 1], change.types[step + 1])) {
      put(holder, place, add_holder(step + 1));
      return true;
    }
    if (is_header(heap_[*source]) && is_header(heap_[old]) && is_structure(*source) &&
        is_structure(old)) {
      const Address target = copy({&old, 1}, false).front();
      put(holder, place, merge(target, copy({&*source, 1}, false).front(), 0));
      return true;
    }
    if (old == *source || (is_atom(heap_[old]) && heap_[old] == heap_[*source])) {
      return true;
    }
    holder = put(holder, place, *source);
    if (!is_header(heap_[*source])) {
      return true;
    }
    extent_.survey(heap_, *source);
    return !extent_.place_of(holder);
  }
}

// An argument may be the home of a variable that others link to, so the holder is made anew.
Address Overrides::put(Address holder, Layout::Place place, Address value) {
  if (const std::uint32_t identity = layout_.identity(holder); identity != kNoArgument) {
    const Address variable = heap_.resolve(holder + 1 + identity);
    cases_.doubt_if_tied(variable);
    check_opaque_terms(variable);
  }
  const Address changed = heap_.add_copy(holder);
  heap_.overwrite(changed + 1 + place.argument, link_cell(changed + 1 + place.argument, value));
  if (place.mention != kNoArgument) {
    heap_.overwrite(changed + 1 + place.mention, kNil);
  }
  heap_.merge(holder, changed);
  return changed;
}

// An opaque term lists the variables in it for the occurs check, and that list would be out of
// date.
void Overrides::check_opaque_terms(Address identity) {
  constexpr Cell kShortest = header_cell(kOpaqueFunctor, 4);
  constexpr Cell kFixedBits = header_cell(FunctorId{kMaxFunctors - 1}, 0);
  const auto lists_variables = [](auto cell) {
    return ((cell & kFixedBits) == (kShortest & kFixedBits)) & (cell >= kShortest);
  };
  const Cell* const cells = heap_.data();
  for (Address at = 0, end = heap_.size(); at < end; ++at) {
    while (at + kQuadCells < end && !is_any(lists_variables(load_quad(cells + at)))) {
      at += kQuadCells;
    }
    if (lists_variables(cells[at])) {
      extent_.survey(heap_, at);
      if (extent_.place_of(identity)) {
        throw_needed(heap_, heap_.term(at));
      }
    }
  }
}

Addresses Overrides::copy(std::span<const Address> terms, bool shares_opaque) {
  const CellNotes::Sheet copies = notes_.reset(heap_.size());
  const Address base = heap_.size() - Block::kFirstRoot;
  cells_.assign(Block::kFirstRoot + terms.size(), kUnbound);
  cells_[0] = static_cast<Cell>(terms.size());
  repeated_.clear();
  pairs_.clear();
  const auto copy_cell = [&](Address from, std::uint32_t to) {
    const Cell cell = follow_links(heap_.data(), from);
    if (is_atom(cell)) {
      cells_[to] = cell;
    } else if (is_domain(cell) || (shares_opaque && is_opaque(cell))) {
      cells_[to] = link_cell(base + to, from);
    } else if (copies.has(from)) {
      cells_[to] = link_cell(to, copies.get(from));
      repeated_.push_back(base + copies.get(from));
    } else if (cell == kUnbound) {
      cases_.doubt_if_tied(from);
      copies.set(from, to);
    } else {
      const auto header = static_cast<std::uint32_t>(cells_.size());
      copies.set(from, header);
      pairs_.emplace_back(from, header);
      cells_[to] = link_cell(to, header);
      cells_.resize(header + 1 + arity_of(cell), kUnbound);
      cells_[header] = cell;
    }
  };
  for (std::uint32_t i = 0; i < terms.size(); ++i) {
    copy_cell(terms[i], Block::kFirstRoot + i);
  }
  while (!pairs_.empty()) {
    const auto [from, to] = pairs_.back();
    pairs_.pop_back();
    for (std::uint32_t i = 1, arity = arity_of(heap_[from]); i <= arity; ++i) {
      // A set of types may yet be narrowed, which one copy must not learn from the other.
      const Cell sort = i == 1 + kSortArgument && heap_.sorts().is_sorted(heap_[from])
                            ? heap_.term(from + i).cell()
                            : kUnbound;
      if (is_domain(sort) && !cases_.doubt(heap_.resolve(from + i))) {
        cells_[to + i] = sort;
      } else {
        copy_cell(from + i, to + i);
      }
    }
  }
  Addresses roots;
  heap_.load(Block(cells_)).append_roots(roots);
  return roots;
}

// Both are copies, and the source is the later one. Of two values that are open, the one that is
// shared within its copy stays.
Address Overrides::merge(Address target, Address source, std::uint32_t depth) {
  target = heap_.resolve(target);
  source = heap_.resolve(source);
  if (heap_[source] == kUnbound) {
    return heap_[target] == kUnbound && std::ranges::count(repeated_, source) > 0 ? source : target;
  }
  if (target == source || !is_header(heap_[target]) || !is_header(heap_[source]) ||
      !is_structure(source) || !is_structure(target) || !is_alike(heap_[target], heap_[source])) {
    return source;
  }
  if (depth > kMaxMergeDepth) {
    throw LimitError("an override merges values that are nested too deeply");
  }
  Addresses arguments = arguments_at(heap_, target);
  arguments.resize(std::min(arity_of(heap_[target]), arity_of(heap_[source])));
  const FunctorId functor = functor_of(heap_[target]);
  if (heap_.sorts().is_sorted(heap_[target])) {
    const Cell sort = heap_.term(arguments[kSortArgument]).cell();
    const auto common = heap_.domains().meet(sort, heap_.term(source + 1 + kSortArgument).cell());
    if (!common) {
      return source;
    }
    arguments[kSortArgument] = heap_.add(*common);
    if (*common != sort && heap_.sorts().has_mark(heap_[target])) {
      arguments[kMarkArgument] = heap_.add_variable();
    }
  }
  for (std::uint32_t i = layout_.types().first_slot(functor); i < arguments.size(); ++i) {
    arguments[i] = merge(arguments[i], source + 1 + i, depth + 1);
  }
  const Address merged = heap_.add_structure(functor, arguments);
  heap_.merge(target, merged);
  return merged;
}

bool Overrides::match(Address snapshot, Address value) {
  const CellNotes::Sheet images = notes_.reset(heap_.size());
  std::vector<std::pair<Address, Address>> bindings;
  for (pairs_.assign(1, {snapshot, value}); !pairs_.empty();) {
    auto [old, now] = pairs_.back();
    pairs_.pop_back();
    const Cell cell = follow_links(heap_.data(), old);
    now = heap_.resolve(now);
    if (old == now || (images.has(old) && images.get(old) == now)) {
      continue;
    }
    if (cell != kUnbound) {
      images.set(old, now);
      if (!match_values(old, now)) {
        return false;
      }
    } else if (!images.has(old)) {
      images.set(old, now);
      bindings.emplace_back(old, now);
    } else if (heap_[images.get(old)] == kUnbound || heap_[now] == kUnbound) {
      // An override has parted two places that were one. The one with a value speaks for both.
      cases_.doubt_if_tied(now);
      cases_.doubt_if_tied(images.get(old));
      images.set(old, heap_[now] == kUnbound ? images.get(old) : now);
    } else {
      const Trial trial(heap_);
      if (!heap_.unify(images.get(old), now)) {
        return false;
      }
    }
  }
  for (const auto& [variable, first] : bindings) {
    heap_.overwrite(variable, link_cell(variable, images.get(variable)));
  }
  return true;
}

bool Overrides::match_values(Address old, Address now) {
  const Cell a = heap_[old];
  const Cell b = heap_[now];
  if (is_opaque(a) || is_opaque(b)) {
    const bool is_same =
        is_opaque(a) && is_opaque(b) && heap_.resolve(old + 2) == heap_.resolve(now + 2);
    if (!is_same) {
      throw_needed(heap_, heap_.term(is_opaque(a) ? old : now));
    }
    return true;
  }
  if (b == kUnbound) {
    cases_.doubt(now);
    return true;
  }
  if (!is_header(a) || !is_header(b)) {
    if (!heap_.domains().meet(a, b)) {
      return false;
    }
    cases_.doubt(old);
    cases_.doubt(now);
    return true;
  }
  if (!is_alike(a, b)) {
    return false;
  }
  for (std::uint32_t i = std::min(arity_of(a), arity_of(b)); i > 0; --i) {
    if (const Cell own = heap_[old + i]; !is_atom(own) || own != heap_[now + i]) {
      pairs_.emplace_back(old + i, now + i);
    }
  }
  return true;
}

}  // namespace ffddm::closing
