#include "runtime/graphs/parting.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace ffddm::graphs {
namespace {

/// Hashes nodes by their sorts and arguments, whatever they share.
class NodePrints {
 public:
  explicit NodePrints(const Values& values) : values_(values) {}

  std::size_t count_distinct(const std::vector<const Cell*>& nodes) {
    std::set<std::uint64_t> distinct;
    for (const Cell* const node : nodes) {
      distinct.insert(of(node));
    }
    return distinct.size();
  }

 private:
  std::uint64_t of(const Cell* whole) {
    for (std::vector<const Cell*> stack{whole}; !stack.empty();) {
      const Cell* const node = stack.back();
      const std::size_t waiting = stack.size();
      std::uint64_t hash = *node;
      for (std::uint32_t i = 0; !hides(*node) && i < width_of(*node); ++i) {
        if (const auto known = known_.find(values_.argument(node, i)); known != known_.end()) {
          hash = PairHash()(PairHash()(hash) + known->second);
        } else {
          stack.push_back(values_.argument(node, i));
        }
      }
      if (stack.size() == waiting) {
        known_[node] = hash;
        stack.pop_back();
      }
    }
    return known_.at(whole);
  }

  const Values& values_;
  std::map<const Cell*, std::uint64_t> known_;
};

}  // namespace

std::string parting_path(std::span<const Value> categories, const Values& values,
                         SortTable& sorts) {
  const Program& program = sorts.types().program();
  NodePrints prints(values);
  std::vector<const Cell*> nodes;
  for (const Value category : categories) {
    nodes.push_back(values[category].data());
  }
  std::string path;
  for (std::set<SymbolId> passed;;) {
    std::map<SymbolId, std::vector<const Cell*>> below;
    for (const Cell* const node : nodes) {
      for (std::uint32_t i = 0; !hides(*node) && i < width_of(*node); ++i) {
        below[sorts.feature_at(sort_in(*node), i)].push_back(values.argument(node, i));
      }
    }
    std::erase_if(below,
                  [&](const auto& each) { return raw(each.first) >= program.symbols.size(); });
    const auto best = std::ranges::max_element(
        below, {}, [&](const auto& each) { return prints.count_distinct(each.second); });
    const std::size_t distinct = best == below.end() ? 0 : prints.count_distinct(best->second);
    if (distinct < 2 || (!path.empty() && 2 * distinct <= prints.count_distinct(nodes)) ||
        !passed.insert(best->first).second) {
      return path;
    }
    path.append(path.empty() ? "" : " ").append(program.name(best->first));
    nodes = std::move(best->second);
  }
}

}  // namespace ffddm::graphs
