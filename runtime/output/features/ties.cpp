#include "runtime/output/features/ties.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <tuple>

#include "runtime/output/features/readings.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxReadings = 64;
constexpr std::size_t kMaxWays = 8;

/// The shortest path to a value, from the highest node that has one so short.
struct Route {
  std::size_t node;
  std::string path;
  std::size_t length = 0;
};

class TieFinder {
 public:
  TieFinder(const Tree& tree, Solver& solver, const TypeSystem& types)
      : tree_(tree), solver_(solver), heap_(solver.heap()), types_(types) {}

  std::vector<Tie> run(Block whole) {
    const Trial trial(heap_);
    const Heap::Instance copy = heap_.load(whole);
    Addresses goals;
    copy.append_goals(goals);
    find_routes(copy);
    const Addresses in_root = VariableScan().of(heap_, copy.root(0));
    std::vector<Tie> ties;
    for (GoalPart& part : Divider().divide(heap_, goals)) {
      remove_if(part.variables, [&](Address each) { return !routes_.contains(each); });
      const auto is_in_root = [&](Address each) { return std::ranges::count(in_root, each) > 0; };
      if (!std::ranges::all_of(part.variables, is_in_root)) {
        if (Tie tie = tie_of(part); joins_phrases(tie)) {
          ties.push_back(std::move(tie));
        }
      }
    }
    return ties;
  }

 private:
  void find_routes(const Heap::Instance& copy) {
    std::deque<Address> pending;
    const auto reach = [&](Address value, const Route& route) {
      if (routes_.try_emplace(heap_.resolve(value), route).second) {
        pending.push_back(heap_.resolve(value));
      }
    };
    for (std::uint32_t node = 0; node < copy.root_count; ++node) {
      reach(copy.root(node), {node});
    }
    for (; !pending.empty(); pending.pop_front()) {
      const Address at = pending.front();
      const Route& from = routes_.at(at);
      const Term term = heap_.term(at);
      const auto follow = [&](std::uint32_t argument, std::string_view feature) {
        if (argument < term.arity() && !reserved::is_added(feature)) {
          reach(at + 1 + argument,
                {from.node, from.path + (from.length > 0 ? " " : "") + std::string(feature),
                 from.length + 1});
        }
      };
      if (types_.is_list_cell(term)) {
        follow(0, "first");
        follow(1, "rest");
      } else if (term.is_structure()) {
        if (types_.is_sorted(term)) {
          reach(at + 1, from);
        }
        for (const Slot& slot : slots_of(term)) {
          follow(slot.argument, types_.program().name(slot.feature));
        }
      }
    }
  }

  /// None while the structure may have types that name their slots differently.
  [[nodiscard]] std::span<const Slot> slots_of(Term structure) const {
    const Cell cell = types_.types_of(structure);
    const auto general =
        cell == kUnbound ? std::vector<Cell>() : types_.most_general(cell, heap_.domains());
    return general.size() == 1 ? types_.slots_of(general.front()) : std::span<const Slot>();
  }

  /// Of each node, the atoms nearest to it that differ from one reading to another.
  Tie tie_of(const GoalPart& part) {
    const BlockCells block = solver_.packer().pack(heap_, part.variables, part.goals).copy();
    Tie tie;
    const auto readings = find_readings(Block(block), kMaxReadings, solver_, types_, tie.truncated);
    std::map<std::tuple<std::size_t, std::size_t, std::string>, Tie::Place> places;
    for (std::uint32_t i = 0; i < part.variables.size(); ++i) {
      const Route& route = routes_.at(part.variables[i]);
      Tie::Place place{route.node, route.path};
      for (const BlockCells& reading : readings) {
        place.values.emplace_back(atom_name(Block(reading).root(i), solver_, types_).value_or(""));
      }
      std::set<std::string_view> atoms(place.values.begin(), place.values.end());
      atoms.erase("");
      if (atoms.size() > 1) {
        places.emplace(std::tuple(route.node, route.length, route.path), std::move(place));
      }
    }
    std::map<std::size_t, std::size_t> shortest;
    for (auto& [key, place] : places) {
      if (shortest.try_emplace(place.node, std::get<1>(key)).first->second == std::get<1>(key)) {
        tie.places.push_back(std::move(place));
      }
    }
    keep_distinct_ways(tie);
    return tie;
  }

  static void keep_distinct_ways(Tie& tie) {
    std::vector<std::vector<std::string>> ways;
    for (std::size_t i = 0; !tie.places.empty() && i < tie.places.front().values.size(); ++i) {
      std::vector<std::string> way;
      for (const Tie::Place& place : tie.places) {
        way.push_back(place.values[i]);
      }
      if (std::ranges::count(ways, way) == 0) {
        ways.push_back(std::move(way));
      }
    }
    tie.truncated = tie.truncated || ways.size() > kMaxWays;
    ways.resize(std::min(ways.size(), kMaxWays));
    for (std::size_t i = 0; i < tie.places.size(); ++i) {
      tie.places[i].values.clear();
      for (const std::vector<std::string>& way : ways) {
        tie.places[i].values.push_back(way[i]);
      }
    }
  }

  /// Whether two of its nodes have no word in common.
  [[nodiscard]] bool joins_phrases(const Tie& tie) const {
    std::size_t first_end = SIZE_MAX;
    std::size_t last_start = 0;
    for (const Tie::Place& place : tie.places) {
      if (const Node& node = tree_.nodes[place.node]; node.start < node.end) {
        first_end = std::min(first_end, node.end);
        last_start = std::max(last_start, node.start);
      }
    }
    return first_end <= last_start;
  }

  const Tree& tree_;
  Solver& solver_;
  Heap& heap_;
  const TypeSystem& types_;
  std::map<Address, Route> routes_;
};

}  // namespace

std::vector<Tie> find_ties(Block whole, const Tree& tree, Solver& solver, const TypeSystem& types) {
  return whole.goal_count() == 0 ? std::vector<Tie>() : TieFinder(tree, solver, types).run(whole);
}

}  // namespace ffddm
