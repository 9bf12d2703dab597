#include "runtime/completion/clash_index.hpp"

#include <algorithm>

#include "runtime/lcgr/index/bits.hpp"

namespace ffddm {
namespace {

/// A term with shared parts may have far more paths than cells.
constexpr std::size_t kMaxPathsChecked = 2000;

bool can_clash(Term term) { return term.cell() != kUnbound && !is_opaque(term.cell()); }

}  // namespace

ClashIndex::ClashIndex(std::span<const Term> terms, Domains& domains)
    : domains_(domains), width_(words_for(static_cast<std::uint32_t>(terms.size()))), groups_(1) {
  for (std::uint32_t i = 0; i < terms.size(); ++i) {
    add(groups_.front(), i, terms[i]);
  }
}

void ClashIndex::add(std::vector<Group>& groups, std::uint32_t owner, Term value) {
  if (!can_clash(value)) {
    return;
  }
  auto group = std::ranges::lower_bound(groups, value.cell(), {}, &Group::cell);
  if (group == groups.end() || group->cell != value.cell()) {
    group = groups.insert(group, {value.cell()});
  }
  group->members.emplace_back(owner, value);
  listed_bytes_ += sizeof group->members.back();
}

std::uint32_t ClashIndex::child(std::uint32_t path, Cell header, std::uint32_t argument) {
  const auto [known, is_new] =
      children_.try_emplace(pair_key(path, header_cell(functor_of(header), argument)),
                            static_cast<std::uint32_t>(groups_.size()));
  if (!is_new) {
    return known->second;
  }
  std::vector<Group>& inner = groups_.emplace_back();
  for (const Group& group : groups_[path]) {
    if (is_alike(group.cell, header) && argument < arity_of(group.cell)) {
      for (const auto& [owner, term] : group.members) {
        add(inner, owner, term.argument(argument));
      }
    }
  }
  return known->second;
}

const std::vector<std::uint64_t>& ClashIndex::clashes_at(std::uint32_t path, Cell cell) {
  const auto [known, is_new] = clashes_.try_emplace(pair_key(path, cell), width_);
  if (!is_new) {
    return known->second;
  }
  for (const Group& group : groups_[path]) {
    if (!domains_.meet(group.cell, cell)) {
      for (const auto& member : group.members) {
        insert(known.value(), member.first);
      }
    }
  }
  listed_bytes_ += width_ * sizeof(std::uint64_t);
  return known->second;
}

std::vector<std::uint64_t> ClashIndex::clashes_with(Term term) {
  std::vector<std::uint64_t> found(width_);
  std::vector<std::pair<Term, std::uint32_t>> queue(can_clash(term) ? 1 : 0, {term, 0});
  for (std::size_t done = 0; done < queue.size() && done < kMaxPathsChecked; ++done) {
    const auto [value, path] = queue[done];
    if (groups_[path].empty()) {
      continue;
    }
    insert_all(found, clashes_at(path, value.cell()));
    for (std::uint32_t i = 0; value.is_structure() && i < value.arity(); ++i) {
      if (can_clash(value.argument(i))) {
        queue.emplace_back(value.argument(i), child(path, value.cell(), i));
      }
    }
  }
  return found;
}

}  // namespace ffddm
