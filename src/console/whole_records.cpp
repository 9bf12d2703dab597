#include "src/console/whole_records.hpp"

#include <algorithm>

namespace ffddm::query {

BlockCells WholeRecords::regroup(Block block) {
  const Trial trial(heap_);
  const Heap::Instance copy = heap_.load(block);
  Addresses records;
  for (Address at = copy.first_root; at < heap_.size(); ++at) {
    if (is_header(heap_[at]) && image_.is_record(heap_.term(at))) {
      records.push_back(at);
    }
  }
  if (!merge_same(records)) {
    return {};
  }
  Addresses roots;
  Addresses goals;
  copy.append_roots(roots);
  copy.append_goals(goals);
  for (Address& goal : goals) {
    goal = regroup_goal(goal);
  }
  return solver_.packer().pack(heap_, roots, goals).copy();
}

bool WholeRecords::merge_same(const Addresses& records) {
  for (bool again = true; again;) {
    again = false;
    by_identity_.clear();
    for (const Address record : records) {
      const Address identity = heap_.resolve(heap_.resolve(record) + 1 + image_.identity_slot());
      if (!is_variable(heap_[identity])) {
        continue;
      }
      const Address first = by_identity_.try_emplace(identity, record).first->second;
      if (heap_.resolve(first) != heap_.resolve(record)) {
        if (!heap_.unify(first, record)) {
          return false;
        }
        again = true;
      }
    }
  }
  return heap_.settle();
}

Address WholeRecords::regroup_goal(Address goal) {
  Addresses arguments;
  Addresses records;
  for (std::uint32_t i = 0; i < heap_.goal(goal).arity(); ++i) {
    arguments.push_back(heap_.resolve(heap_.arguments_of(goal) + i));
    if (const auto found = by_identity_.find(arguments.back()); found != by_identity_.end()) {
      records.push_back(heap_.resolve(found->second));
    }
  }
  if (records.empty()) {
    return goal;
  }
  const auto count = static_cast<std::uint32_t>(records.size());
  std::vector<Place> places(arguments.size(), {kNone, kNone});
  for (std::uint32_t record = 0; record < count; ++record) {
    for (std::uint32_t slot = 0; slot <= image_.identity_slot(); ++slot) {
      const Address value = heap_.resolve(records[record] + 1 + slot);
      for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (arguments[i] == value && places[i].first == kNone) {
          places[i] = {record, slot};
          break;
        }
      }
    }
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (places[i].first == kNone) {
      records.push_back(arguments[i]);
    }
  }
  return heap_.add_goal(on_records(heap_.goal(goal).predicate(), count, places), records);
}

/// The new predicate takes the records first, and then the arguments that lie in none of them.
PredicateId WholeRecords::on_records(PredicateId predicate, std::uint32_t records,
                                     const std::vector<Place>& places) {
  Database& database = solver_.database();
  const auto [made, is_new] = made_.try_emplace({predicate, places});
  if (!is_new) {
    return made->second;
  }
  made->second = database.add();
  const Trial whole(heap_);
  Addresses head(records);
  std::ranges::generate(head, [&] { return image_.add_record(heap_); });
  Addresses arguments;
  for (const auto& [record, slot] : places) {
    arguments.push_back(record == kNone ? head.emplace_back(heap_.add_variable())
                                        : head[record] + 1 + slot);
  }
  const Address goal = heap_.add_goal(predicate, arguments);
  for (const Block clause : database[predicate].clauses) {
    const Trial trial(heap_);
    Addresses body;
    if (solver_.reducer().unfold(goal, clause, body) && heap_.settle()) {
      database.derived(made->second)
          .clauses.push_back(database.keep(solver_.packer().pack(heap_, head, body)));
    }
  }
  return made->second;
}

}  // namespace ffddm::query
