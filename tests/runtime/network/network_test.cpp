#include "ffddm/network.hpp"

#include <stdexcept>
#include <vector>

#include "tests/drivers/catch.hpp"

namespace ffddm {
namespace {

using Values = std::vector<std::size_t>;

bool differ(std::span<const std::size_t> values) { return values[0] != values[1]; }
bool anything(std::span<const std::size_t> /*values*/) { return true; }

std::vector<ChoicePoint> add_points(Network& network, std::size_t count, std::size_t size) {
  std::vector<ChoicePoint> points;
  while (points.size() < count) {
    points.push_back(network.add_choice_point(size));
  }
  return points;
}

void add_pigeons(Network& network, std::size_t pigeons, std::size_t holes) {
  const auto points = add_points(network, pigeons, holes);
  for (std::size_t i = 0; i < pigeons; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      network.add({points[i], points[j]}, differ);
    }
  }
}

TEST_CASE("constraints on the same choice points are merged, in whatever order they name them") {
  Network network;
  const auto points = add_points(network, 2, 3);
  network.add({points[0], points[1]}, [](auto values) { return values[0] <= values[1]; });
  network.add({points[1], points[0]}, differ);
  // Neither constraint alone removes a value.
  CHECK(network.domain(points[0]) == Values{0, 1});
  CHECK(network.domain(points[1]) == Values{1, 2});
}

TEST_CASE("an arc-consistent network may have no solution") {
  Network network;
  add_pigeons(network, 3, 2);
  CHECK(network.consistent());
  CHECK(network.count() == "0");
  CHECK_FALSE(network.solutions().next());
}

TEST_CASE("no choice point means one solution, and no value means none") {
  Network network;
  CHECK(network.count() == "1");
  auto solutions = network.solutions();
  CHECK(solutions.next() == Values{});
  CHECK_FALSE(solutions.next());
  network.add_choice_point(0);
  CHECK_FALSE(network.consistent());
  CHECK(network.count() == "0");
}

TEST_CASE("counts have any size, and solutions come one at a time") {
  Network network;
  const auto points = add_points(network, 100, 11);
  for (std::size_t i = 1; i < points.size(); ++i) {
    network.add({points[i - 1], points[i]}, differ);
  }
  CHECK(network.count() == "11" + std::string(99, '0'));
  auto solutions = network.solutions();
  network.add({}, [](auto) { return false; });
  const auto first = solutions.next();
  const auto second = solutions.next();
  CHECK((first && second && first != second));
}

TEST_CASE("choice points that have nothing to do with a failure are not tried again") {
  Network network;
  add_points(network, 100, 2);
  add_pigeons(network, 4, 3);
  CHECK_FALSE(network.solutions().next());
}

TEST_CASE("a table past the limit is refused, and changes nothing") {
  Network network;
  const auto points = add_points(network, 70, 2);
  CHECK_THROWS_AS(network.add(points, anything), LimitError);
  CHECK_THROWS_AS(network.add({points.begin(), points.begin() + 23}, anything), LimitError);
  CHECK_THROWS_AS(network.add_choice_point(SIZE_MAX), LimitError);
  CHECK_THROWS_AS(network.add({ChoicePoint{70}}, anything), std::invalid_argument);
  CHECK(network.count() == "1180591620717411303424");
}

TEST_CASE("a predicate that throws changes nothing") {
  Network network;
  const ChoicePoint point = network.add_choice_point(3);
  const auto unsure = [](auto values) {
    return values[0] == 2 ? throw std::range_error("") : false;
  };
  CHECK_THROWS_AS(network.add({point}, unsure), std::range_error);
  CHECK(network.domain(point) == Values{0, 1, 2});
}

TEST_CASE("a hopeless search stops at its limit") {
  Network network;
  add_pigeons(network, 41, 40);
  CHECK_THROWS_AS(network.count(), LimitError);
  CHECK_THROWS_AS(network.solutions().next(), LimitError);
}

}  // namespace
}  // namespace ffddm
