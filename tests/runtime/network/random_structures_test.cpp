// Random structures with disjunctions inside disjunctions, against filtering all their expansions.
#include <set>
#include <string>
#include <vector>

#include "ffddm/network.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/random/dice.hpp"

namespace ffddm {
namespace {

using Path = std::vector<std::size_t>;

Value random_value(oracle::Dice& dice, int depth) {
  if (depth == 0 || dice.percent(20)) {
    return values::atom(dice.pick({"a", "b"}));
  }
  std::vector<Value> parts = {random_value(dice, depth - 1), random_value(dice, depth - 1)};
  return dice.percent(55) ? values::one_of(parts) : values::list(parts);
}

Path random_path(oracle::Dice& dice) {
  Path path;
  for (std::size_t length = dice.between(1, 3); length > 0; --length) {
    path.push_back(dice.below(2));
  }
  return path;
}

std::vector<Value> expansions(const Value& value) {
  if (value.items.empty()) {
    return {value};
  }
  std::vector<Value> firsts = expansions(value.items[0]);
  const std::vector<Value> seconds = expansions(value.items[1]);
  if (value.kind == Value::Kind::choice) {
    firsts.insert(firsts.end(), seconds.begin(), seconds.end());
    return firsts;
  }
  std::vector<Value> pairs;
  for (const Value& first : firsts) {
    for (const Value& second : seconds) {
      pairs.push_back(values::list({first, second}));
    }
  }
  return pairs;
}

std::string written(const Value& value) {
  return value.items.empty() ? value.name
                             : "(" + written(value.items[0]) + written(value.items[1]) + ")";
}

/// Empty if the path leads nowhere.
std::string written_at(const Value* value, const Path& path) {
  for (const std::size_t step : path) {
    if (value->items.empty()) {
      return "";
    }
    value = &value->items[step];
  }
  return written(*value);
}

Part part_at(Part part, const Path& path) {
  for (const std::size_t step : path) {
    part = part[step];
  }
  return part;
}

TEST_CASE("random structures agree with filtering their expansions") {
  int narrowed = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    oracle::Dice dice("structures", seed);
    const Value root = values::list({random_value(dice, 3), random_value(dice, 3)});
    PackedStructure packed(root);
    std::vector<Value> left = expansions(root);
    for (int step = 0; step < 4; ++step) {
      const Path one = random_path(dice);
      const Path other = random_path(dice);
      const bool equal = dice.percent(15);
      packed.add([&](Part r) { return (part_at(r, one) == part_at(r, other)) == equal; });
      const std::size_t removed = std::erase_if(left, [&](const Value& value) {
        const std::string text = written_at(&value, one);
        return (!text.empty() && text == written_at(&value, other)) != equal;
      });
      narrowed += removed > 0 && !left.empty() ? 1 : 0;
      REQUIRE(packed.count() == std::to_string(left.size()));
    }
    std::multiset<std::string> expected;
    for (const Value& value : left) {
      expected.insert(written(value));
    }
    std::multiset<std::string> found;
    for (auto solutions = packed.solutions(); const auto solution = solutions.next();) {
      found.insert(written(*solution));
    }
    REQUIRE(found == expected);
  }
  CHECK(narrowed > 50);
}

}  // namespace
}  // namespace ffddm
