#include "runtime/graphs/importer.hpp"

#include <algorithm>
#include <utility>

#include "runtime/base/watch.hpp"

namespace ffddm::graphs {
namespace {

// Neither is a value.
constexpr Value kNotSolved = 3;
constexpr Value kBeingSolved = 5;
constexpr Address kNoAddress = UINT32_MAX;

}  // namespace

Importer::Importer(Solver& solver, Flatness& flatness, Workspace& work)
    : solver_(solver),
      heap_(solver.heap()),
      program_(solver.database().program()),
      flatness_(flatness),
      work_(work),
      sorts_(work.sorts()),
      own_(program_.types.size(), kNo<PredicateId>),
      by_type_(own_.size(), kNotSolved) {
  for (const auto [type, predicate] : program_.constraints) {
    own_[raw(type)] = predicate;
  }
}

Value Importer::category(Address term, Addresses goals) {
  return import({&term, 1}, std::move(goals), false);
}

Value Importer::rule(const Addresses& terms, Addresses goals) {
  return import(terms, std::move(goals), true);
}

// A mother that has dropped features is the one structure that has its mark in a clause.
Value Importer::import(std::span<const Address> terms, Addresses goals, bool is_rule) {
  const Workspace::Scope scope(work_);
  const Term first = heap_.term(terms.front());
  const bool drops = is_rule && first.is_structure() && heap_.sorts().has_mark(first.cell()) &&
                     first.argument(kMarkArgument).is_atom();
  Copy copy;
  if (!copy_terms(terms, std::move(goals), drops, copy) || !work_.settle() ||
      !work_.is_finite(copy.all)) {
    return kClash;
  }
  if (sort_in(work_[work_.resolve(copy.mother)]) !=
      sort_in(work_[work_.resolve(copy.whole_mother)])) {
    throw NeedsSolver();
  }
  return work_.freeze(is_rule ? copy.roots : copy.roots + 1);
}

bool Importer::copy_terms(std::span<const Address> terms, Addresses goals, bool has_own,
                          Copy& copy) {
  std::size_t fuel = 0;
  if (!solver_.reducer().reduce(goals, fuel) || !heap_.settle()) {
    heap_.clear();
    return false;
  }
  if (!goals.empty()) {
    throw NeedsSolver();
  }
  for (CellNotes* const notes : {&places_, &first_features_, &repeated_, &owners_}) {
    notes->reset(heap_.size());
  }
  exempt_ = has_own ? heap_.resolve(terms.front()) : kNoAddress;
  twin_ = kNoAddress;
  std::vector<Place> roots;
  for (const Address term : terms) {
    roots.push_back(copy_term(heap_.resolve(term), kNo<SymbolId>));
  }
  if (twin_ != kNoAddress) {
    throw NeedsSolver();
  }
  copy.mother = copy.whole_mother = copy.roots = add_tuple(roots);
  copy_others(copy);
  if (has_own && terms.size() > 1) {
    find_dropped(exempt_);
  }
  if (twin_ != kNoAddress) {
    copy.mother = roots.front();
    copy.whole_mother = places_.get(twin_);
  }
  heap_.clear();
  return true;
}

// A value that only a goal had must still meet its constraints.
void Importer::copy_others(Copy& copy) {
  copy.all = copy.roots;
  for (Address at = 0; at < heap_.size(); ++at) {
    if (is_header(heap_[at]) && heap_.sorts().has_mark(heap_[at]) && !places_.has(at)) {
      copy.all = add_tuple(std::array{copy.all, copy_term(at, kNo<SymbolId>)});
    }
  }
}

void Importer::find_dropped(Address mother) {
  const Term term = heap_.term(mother);
  const SortId sort = sort_in(work_[places_.get(mother)]);
  for (std::uint32_t i = kMarkArgument + 1; i < term.arity(); ++i) {
    if (const Address at = heap_.resolve(mother + 1 + i);
        heap_[at] == kUnbound && !repeated_.has(at)) {
      dropped_.insert(sorts_.feature_at(sort, i - kMarkArgument - 1));
    }
  }
}

Place Importer::add_tuple(std::span<const Place> places) {
  if (places.size() > kMaxWidth) {
    throw NeedsSolver();
  }
  const Place tuple =
      work_.add_node(node_cell(kAnySort, static_cast<std::uint32_t>(places.size())));
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    work_.point(tuple + 1 + i, places[i]);
  }
  return tuple;
}

Place Importer::copy_term(Address at, SymbolId feature) {
  const Cell cell = heap_[at];
  if (!places_.has(at)) {
    places_.set(at, cell == kUnbound  ? work_.add_shared(kAnyValue)
                    : is_header(cell) ? copy_structure(at)
                                      : work_.add_node(node_cell(sorts_.of(cell, false), 0)));
    first_features_.set(at, raw(feature));
  } else if (cell == kUnbound || is_header(cell)) {
    repeated_.set(at, 0);
    flatness_.note_sharing(SymbolId{first_features_.get(at)}, feature,
                           cell == kUnbound ? kAnySort : sort_in(work_[places_.get(at)]));
  }
  if (is_header(cell)) {
    flatness_.note_arc(feature, sort_in(work_[places_.get(at)]));
  }
  return places_.get(at);
}

Place Importer::copy_structure(Address at) {
  const Workspace::Descent descent(work_);
  const Cell header = heap_[at];
  const std::uint32_t first = sorts_.types().first_slot(functor_of(header));
  Cell types = header;
  if (heap_.sorts().is_sorted(header)) {
    const Address sort = heap_.resolve(at + 1 + kSortArgument);
    types = heap_[sort];
    if (is_domain(types) && owners_.has(sort)) {
      if (owners_.get(sort) != exempt_ || std::exchange(twin_, at) != kNoAddress) {
        throw NeedsSolver();
      }
    } else if (!is_domain(types) && !is_atom(types)) {
      throw NeedsSolver();
    }
    owners_.set(sort, at);
  }
  const std::uint32_t width = std::max(arity_of(header), first) - first;
  if (width > kMaxWidth) {
    throw NeedsSolver();
  }
  const SortId sort = sorts_.of(types, true);
  const Place node = work_.add_node(node_cell(sort, width));
  for (std::uint32_t i = 0; i < width; ++i) {
    const Address argument = heap_.resolve(at + 1 + first + i);
    const SymbolId feature = sorts_.feature_at(sort, i);
    // Where several types have different features in one argument, it would go by the wrong one.
    if (heap_[argument] != kUnbound && sorts_.outline(sort).tops.size() > 1 &&
        !std::ranges::all_of(sorts_.outline(sort).tops, [&](TypeId top) {
          return sorts_.types().feature_at(top, first + i) == program_.name(feature);
        })) {
      throw NeedsSolver();
    }
    work_.point(node + 1 + i, copy_term(argument, feature));
  }
  if (at != exempt_ && heap_.sorts().has_mark(header)) {
    work_.constrain(node);
  }
  return node;
}

Value Importer::constraints_of(SortId sort) {
  if (raw(sort) < by_sort_.size() && by_sort_[raw(sort)] != kNotSolved) {
    return by_sort_[raw(sort)];
  }
  Value shared = kAnyValue;
  const std::vector<TypeId>& tops = sorts_.outline(sort).tops;
  for (const TypeId top : tops) {
    // Types with different constraints are a disjunction.
    if (std::exchange(shared, constraints_of(top)) != constraints_of(top) && top != tops.front()) {
      throw NeedsSolver();
    }
  }
  by_sort_.resize(sorts_.size(), kNotSolved);
  return by_sort_[raw(sort)] = shared;
}

Value Importer::constraints_of(TypeId type) {
  if (by_type_[raw(type)] == kBeingSolved) {
    throw NeedsSolver();
  }
  if (by_type_[raw(type)] == kNotSolved) {
    Watch::check();
    by_type_[raw(type)] = kBeingSolved;
    by_type_[raw(type)] = solve(type);
  }
  return by_type_[raw(type)];
}

// The root has the meet of the sorts of the constraints, which needs no constraints itself.
Value Importer::solve(TypeId type) {
  const Workspace::Descent descent(work_);
  std::vector<Value> parts;
  for (const TypeId parent : program_.parents[program_.types[type].parents]) {
    if (const Value part = constraints_of(parent);
        part != kAnyValue && std::ranges::count(parts, part) == 0) {
      parts.push_back(part);
    }
  }
  if (std::ranges::count(parts, kClash) > 0) {
    return kClash;
  }
  if (own_[raw(type)] == kNo<PredicateId> && parts.size() < 2) {
    return parts.empty() ? kAnyValue : parts.front();
  }
  const Workspace::Scope scope(work_);
  Copy copy;
  Addresses terms;
  Addresses goals;
  if (own_[raw(type)] != kNo<PredicateId>) {
    solver_.call(own_[raw(type)], terms, goals);
  } else {
    terms.push_back(heap_.add_variable());
  }
  if (!copy_terms(terms, std::move(goals), true, copy)) {
    return kClash;
  }
  if (twin_ != kNoAddress) {
    throw NeedsSolver();
  }
  for (const Value part : parts) {
    const Place root = work_.open(copy.roots + 1);
    const SortId sort = sorts_.meet(sort_in(work_[root]), sort_in(work_.values()[part].front()));
    if (sort == kNo<SortId>) {
      return kClash;
    }
    work_[root] = node_cell(sort, width_of(work_[root]));
    if (!work_.absorb(root, part)) {
      return kClash;
    }
  }
  return work_.settle() && work_.is_finite(copy.all) ? work_.freeze(copy.roots + 1) : kClash;
}

}  // namespace ffddm::graphs
