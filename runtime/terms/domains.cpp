#include "runtime/terms/domains.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace ffddm {

Cell Domains::one_of(std::span<Cell> atoms) {
  if (!std::is_sorted(atoms.begin(), atoms.end())) {
    std::sort(atoms.begin(), atoms.end());
  }
  atoms = atoms.first(std::unique(atoms.begin(), atoms.end()) - atoms.begin());
  if (atoms.size() == 1) {
    return atoms.front();
  }
  const std::optional<std::uint32_t> old =
      base_ != nullptr ? base_->sets_.find(atoms) : std::nullopt;
  return domain_cell(DomainId{old ? *old : first_own_ + sets_.intern(atoms).index});
}

bool Domains::contains(Cell domain, Cell atom) const {
  const auto members = atoms(domain);
  return std::binary_search(members.begin(), members.end(), atom);
}

std::optional<Cell> Domains::meet(Cell left, Cell right) {
  if (is_alike(left, right) || right == kUnbound) {
    return left;
  }
  if (left == kUnbound) {
    return right;
  }
  if (!is_domain(left)) {
    std::swap(left, right);
  }
  if (is_domain(right)) {
    return intersect(left, right);
  }
  const bool fits = is_domain(left) && is_atom(right) && contains(left, right);
  return fits ? std::optional(right) : std::nullopt;
}

[[gnu::noinline]] std::optional<Cell> Domains::intersect(Cell left, Cell right) {
  const auto key = pair_key(std::min(left, right), std::max(left, right));
  if (const auto known = meets_.find(key); known != meets_.end()) {
    return known->second;
  }
  if (base_ != nullptr && base_->meets_.contains(key)) {
    return meets_[key] = base_->meets_.at(key);
  }
  std::vector<Cell> common;
  common.reserve(std::min(atoms(left).size(), atoms(right).size()));
  std::ranges::set_intersection(atoms(left), atoms(right), std::back_inserter(common));
  return meets_[key] = common.empty() ? std::nullopt : std::optional(one_of(common));
}

std::optional<Cell> Domains::without(Cell domain, Cell other) {
  std::vector<Cell> rest;
  std::ranges::set_difference(atoms(domain),
                              is_atom(other) ? std::span<const Cell>(&other, 1) : atoms(other),
                              std::back_inserter(rest));
  return rest.empty() ? std::nullopt : std::optional(one_of(rest));
}

void Domains::append_atoms(Cell cell, std::vector<Cell>& out) const {
  if (is_atom(cell)) {
    out.push_back(cell);
  } else {
    const auto members = atoms(cell);
    out.insert(out.end(), members.begin(), members.end());
  }
}

}  // namespace ffddm
