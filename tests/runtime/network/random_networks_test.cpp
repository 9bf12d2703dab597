// Random networks against brute force, with additions, saves and restores in random order.
#include <algorithm>
#include <map>
#include <set>
#include <vector>

#include "ffddm/network.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/random/dice.hpp"

namespace ffddm {
namespace {

using Values = std::vector<std::size_t>;

std::vector<Values> product(const std::vector<Values>& domains) {
  std::vector<Values> tuples = {{}};
  for (const Values& domain : domains) {
    std::vector<Values> longer;
    for (const Values& tuple : tuples) {
      for (const std::size_t value : domain) {
        longer.emplace_back(tuple).push_back(value);
      }
    }
    tuples = longer;
  }
  return tuples;
}

struct Relation {
  /// In any order, and perhaps with a point twice.
  Values scope;
  std::set<Values> forbidden;

  [[nodiscard]] std::set<std::size_t> points() const { return {scope.begin(), scope.end()}; }
  [[nodiscard]] bool allows(const Values& assignment) const {
    Values tuple;
    for (const std::size_t point : scope) {
      tuple.push_back(assignment[point]);
    }
    return !forbidden.contains(tuple);
  }
};

std::vector<Values> allowed(const std::vector<Values>& domains,
                            const std::vector<Relation>& relations) {
  std::vector<Values> all = product(domains);
  for (const Relation& relation : relations) {
    std::erase_if(all, [&](const Values& each) { return !relation.allows(each); });
  }
  return all;
}

/// Keeps the values of `points` that occur in a combination which all of `relations` allow.
void revise(std::vector<Values>& domains, const std::set<std::size_t>& points,
            const std::vector<Relation>& relations) {
  std::vector<Values> local(domains.size(), {0});
  for (const std::size_t point : points) {
    local[point] = domains[point];
  }
  const std::vector<Values> tuples = allowed(local, relations);
  for (const std::size_t point : points) {
    std::erase_if(domains[point], [&](std::size_t value) {
      return std::ranges::none_of(tuples, [&](const Values& each) { return each[point] == value; });
    });
  }
}

struct Model {
  std::vector<Values> domains;
  std::vector<Relation> relations;

  /// The largest arc-consistent domains; all empty if one is.
  [[nodiscard]] std::vector<Values> closure() const {
    std::map<std::set<std::size_t>, std::vector<Relation>> merged;
    for (const Relation& relation : relations) {
      merged[relation.points()].push_back(relation);
    }
    std::vector<Values> left = domains;
    for (std::vector<Values> before; before != left;) {
      before = left;
      for (const auto& [points, same] : merged) {
        revise(left, points, same);
      }
    }
    return std::ranges::count(left, Values{}) > 0 ? std::vector<Values>(left.size()) : left;
  }
};

struct Pair {
  Network network;
  Model model;

  void add_point(oracle::Dice& dice) {
    const std::size_t size = dice.pick({1, 2, 2, 2, 3, 3, 4});
    network.add_choice_point(size);
    model.domains.push_back({0, 1, 2, 3});
    model.domains.back().resize(size);
  }

  void add_relation(oracle::Dice& dice, std::size_t percent_forbidden) {
    Relation relation;
    std::vector<ChoicePoint> scope;
    std::vector<Values> domains;
    for (int arity = dice.pick({1, 2, 2, 2, 2, 3, 3, 4}); arity > 0; --arity) {
      relation.scope.push_back(dice.below(model.domains.size()));
      scope.push_back(ChoicePoint{relation.scope.back()});
      domains.push_back(model.domains[relation.scope.back()]);
    }
    // Inequalities are what most often leaves an arc-consistent network without a solution.
    const bool is_inequality = scope.size() == 2 && scope[0] != scope[1] && dice.percent(50);
    for (const Values& tuple : product(domains)) {
      if (is_inequality ? tuple[0] == tuple[1] : dice.percent(percent_forbidden)) {
        relation.forbidden.insert(tuple);
      }
    }
    model.relations.push_back(relation);
    const bool is_consistent = network.add(scope, [&](auto values) {
      return !relation.forbidden.contains({values.begin(), values.end()});
    });
    REQUIRE(is_consistent == network.consistent());
  }

  void compare(std::map<std::string, int>& seen) const {
    const std::vector<Values> closure = model.closure();
    REQUIRE(network.consistent() == !closure[0].empty());
    for (std::size_t point = 0; point < closure.size(); ++point) {
      REQUIRE(network.domain(ChoicePoint{point}) == closure[point]);
    }
    const std::vector<Values> expected = allowed(model.domains, model.relations);
    std::vector<Values> found;
    for (auto solutions = network.solutions(); const auto solution = solutions.next();) {
      found.push_back(*solution);
    }
    std::ranges::sort(found);
    REQUIRE(found == expected);
    REQUIRE(network.count() == std::to_string(expected.size()));
    ++seen[!network.consistent()      ? "inconsistent"
           : expected.empty()         ? "consistent without a solution"
           : closure == model.domains ? "untouched"
                                      : "narrowed"];
  }
};

TEST_CASE("random networks agree with brute force") {
  std::map<std::string, int> seen;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    oracle::Dice dice("networks", seed);
    Pair pair;
    for (std::size_t points = dice.between(1, 6); points > 0; --points) {
      pair.add_point(dice);
    }
    std::vector<Pair> saved = {pair};
    for (int step = 0; step < 30; ++step) {
      CAPTURE(step);
      if (dice.percent(pair.network.consistent() ? 8 : 70)) {
        const Pair earlier = dice.pick(saved);
        pair.network.restore(earlier.network);
        pair.model = earlier.model;
      } else if (dice.percent(15)) {
        saved.push_back({pair.network.save(), pair.model});
      } else if (pair.model.domains.size() < 7 && dice.percent(5)) {
        pair.add_point(dice);
      } else {
        pair.add_relation(dice, dice.between(5, 40));
      }
      pair.compare(seen);
    }
  }
  CHECK(seen.size() == 4);
}

TEST_CASE("in larger and looser networks, whose parts recur, counts agree with brute force") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    oracle::Dice dice("large networks", seed);
    Pair pair;
    while (pair.model.domains.size() < 10) {
      pair.add_point(dice);
    }
    while (pair.model.relations.size() < 12) {
      pair.add_relation(dice, 12);
    }
    const std::size_t expected = allowed(pair.model.domains, pair.model.relations).size();
    REQUIRE(pair.network.count() == std::to_string(expected));
  }
}

}  // namespace
}  // namespace ffddm
