// The operators of the Prolog that we read and write. Priorities are the standard's.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace ffddm {

inline constexpr int kClausePriority = 1200;
inline constexpr int kArgumentPriority = 999;

struct InfixOperator {
  /// A chain groups to the right, and is read as one term with many arguments.
  enum class Grouping { none, left, right, chain };

  std::string_view name;
  int priority;
  Grouping grouping = Grouping::none;
};

struct PrefixOperator {
  std::string_view name;
  int priority;
  int operand_priority;
};

/// Null if the name is none.
inline const InfixOperator* find_infix_operator(std::string_view name) {
  using enum InfixOperator::Grouping;
  static constexpr auto kOperators = std::to_array<InfixOperator>({
      {",", 1000, chain}, {":-", kClausePriority},
      {"/", 400, left},   {":", 200, right},
      {";", 1100, chain}, {"->", 1050, right},
      {"=", 700},         {"\\=", 700},
      {"==", 700},        {"\\==", 700},
      {"is", 700},        {"<", 700},
      {">", 700},         {"=<", 700},
      {">=", 700},        {"=:=", 700},
      {"=\\=", 700},      {"+", 500, left},
      {"-", 500, left},   {"*", 400, left},
      {"//", 400, left},  {"mod", 400, left},
      {"^", 200, right},
  });
  const auto* found = std::ranges::find(kOperators, name, &InfixOperator::name);
  return found == kOperators.end() ? nullptr : found;
}

inline const PrefixOperator* find_prefix_operator(std::string_view name) {
  static constexpr auto kOperators = std::to_array<PrefixOperator>({
      {":-", kClausePriority, kClausePriority - 1},
      {"?-", kClausePriority, kClausePriority - 1},
      {"@", 1150, 1149},
      {"dynamic", 1150, 1149},
      {"discontiguous", 1150, 1149},
      {"\\+", 900, 900},
      {"-", 200, 200},
  });
  const auto* found = std::ranges::find(kOperators, name, &PrefixOperator::name);
  return found == kOperators.end() ? nullptr : found;
}

}  // namespace ffddm
