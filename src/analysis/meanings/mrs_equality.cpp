// Looks for a one-to-one map between the variables of two MRSs. Each part that is tried next shares
// the most variables with those before it, so a wrong choice fails soon.
#include <algorithm>
#include <cstdint>
#include <utility>

#include "runtime/base/watch.hpp"
#include "src/analysis/meanings/mrs.hpp"

namespace ffddm::meanings {
namespace {

constexpr std::size_t kUnmapped = SIZE_MAX;

/// The relations and constraints, without the roles that say nothing: a `u` that occurs once.
std::vector<Mrs::Relation> parts_of(const Mrs& mrs, const Mrs& wanted) {
  std::vector<Mrs::Relation> parts{mrs.hook};
  std::erase_if(parts.front().roles,
                [&](const auto& role) { return !wanted.hook.roles.contains(role.first); });
  parts.insert(parts.end(), mrs.relations.begin(), mrs.relations.end());
  parts.insert(parts.end(), mrs.handle_constraints.begin(), mrs.handle_constraints.end());
  if (wanted.has_icons) {
    parts.insert(parts.end(), mrs.individual_constraints.begin(), mrs.individual_constraints.end());
  }
  if (!wanted.hook.roles.contains("TOP") && mrs.hook.roles.contains("TOP")) {
    std::erase_if(parts, [&](const Mrs::Relation& part) {
      return part.roles.contains("LEFT") && part.roles.at("LEFT") == mrs.hook.roles.at("TOP");
    });
  }
  std::vector<std::size_t> uses(mrs.variables.size());
  for (const Mrs::Relation& part : parts) {
    for (const auto& [role, variable] : part.roles) {
      ++uses[variable];
    }
  }
  for (Mrs::Relation& part : parts) {
    std::erase_if(part.roles, [&](const auto& role) {
      return uses[role.second] == 1 && mrs.variables[role.second].sort == "u";
    });
  }
  return parts;
}

class Isomorphism {
 public:
  Isomorphism(const Mrs& wanted, const Mrs& found)
      : wanted_(wanted),
        found_(found),
        left_(parts_of(wanted, wanted)),
        right_(parts_of(found, wanted)),
        images_(wanted.variables.size(), kUnmapped),
        has_properties_(std::ranges::any_of(
            wanted.variables, [](const Mrs::Variable& each) { return !each.properties.empty(); })) {
  }

  bool exists() { return left_.size() == right_.size() && extend(0); }

 private:
  /// The parts before `done` are paired off, on both sides.
  bool extend(std::size_t done) {
    if (done == left_.size()) {
      return true;
    }
    Watch::check();
    const auto next = left_.begin() + static_cast<std::ptrdiff_t>(done);
    std::iter_swap(next, std::ranges::max_element(next, left_.end(), {}, [&](const auto& part) {
                     return std::ranges::count_if(part.roles, [&](const auto& role) {
                       return images_[role.second] != kUnmapped;
                     });
                   }));
    const std::vector<std::size_t> before = images_;
    for (std::size_t i = done; i < right_.size(); ++i) {
      if (pair_off(left_[done], right_[i])) {
        std::swap(right_[done], right_[i]);
        if (extend(done + 1)) {
          return true;
        }
        std::swap(right_[done], right_[i]);
      }
      images_ = before;
    }
    return false;
  }

  bool pair_off(const Mrs::Relation& left, const Mrs::Relation& right) {
    const auto is_in_right = [&](const auto& constant) {
      const auto other = right.constants.find(constant.first);
      return other != right.constants.end() && other->second == constant.second;
    };
    return left.predicate == right.predicate &&
           left.constants.contains("CARG") == right.constants.contains("CARG") &&
           std::ranges::all_of(left.constants, is_in_right) &&
           std::ranges::equal(left.roles, right.roles, [&](const auto& one, const auto& other) {
             return one.first == other.first && map(one.second, other.second);
           });
  }

  bool map(std::size_t from, std::size_t to) {
    if (images_[from] != kUnmapped || std::ranges::count(images_, to) > 0) {
      return images_[from] == to;
    }
    images_[from] = to;
    const Mrs::Variable& left = wanted_.variables[from];
    const Mrs::Variable& right = found_.variables[to];
    return left.sort == right.sort && (!has_properties_ || left.properties == right.properties);
  }

  const Mrs& wanted_;
  const Mrs& found_;
  std::vector<Mrs::Relation> left_;
  std::vector<Mrs::Relation> right_;
  std::vector<std::size_t> images_;
  bool has_properties_;
};

}  // namespace

bool is_same_mrs(const Mrs& wanted, const Mrs& found) {
  return Isomorphism(wanted, found).exists();
}

}  // namespace ffddm::meanings
