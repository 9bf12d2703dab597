// Random conditions and values for one definition, as FF-DDM text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/random/sorts.hpp"

namespace oracle {

struct Callable {
  std::string name;
  std::vector<Sort> parameters;
};

class ConditionWriter {
 public:
  /// `link` is the chance that an equation has a path on both sides.
  ConditionWriter(const Recipe& recipe, const Sorts& sorts, Dice& dice, std::vector<Slot> variables,
                  std::vector<Callable> macros, std::size_t link);

  /// Each after a space.
  std::string conditions(std::size_t count, std::size_t depth = 0);
  /// Gives values to most of a sign's features, as an entry does.
  std::string facts(const std::string& sign);
  /// Equates paths of two different variables, mostly the same path. The first is the mother.
  std::string agreement(bool between_daughters);
  std::string value(Sort sort, std::size_t depth = 0);
  /// A path if there is one and the dice agree, else any value.
  std::string argument(Sort sort);

 private:
  struct Path {
    std::string text;
    Sort sort;
  };

  std::string condition(std::size_t depth);
  std::string equation();
  std::string difference();
  std::string type_name(Sort sort);
  std::string fact(const std::string& steps, Sort sort);
  std::string contradiction();
  std::string call();
  Path any_path();
  Path walk(const Slot& start);
  std::optional<std::string> path(Sort sort);
  std::string local(Sort sort);
  std::string constant(Sort sort, std::size_t depth);
  std::string closed_list(std::size_t depth);
  std::string list(std::size_t depth);

  const Recipe& recipe_;
  const Sorts& sorts_;
  Dice& dice_;
  std::vector<Slot> variables_;
  std::vector<Callable> macros_;
  std::size_t link_;
  std::vector<Slot> locals_;
};

}  // namespace oracle
