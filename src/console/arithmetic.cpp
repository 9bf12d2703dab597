#include "src/console/arithmetic.hpp"

#include <fmt/format.h>

#include <charconv>

#include "src/console/term_text.hpp"

namespace ffddm::query {
namespace {

constexpr std::size_t kMaxExpressionDepth = 5000;

[[noreturn]] void overflow() { throw CallError("an integer does not fit in 64 bits"); }

std::int64_t integer(std::string_view name) {
  if (!is_integer_name(name)) {
    throw CallError(fmt::format("'{}' is not an integer", name));
  }
  std::int64_t value = 0;
  if (std::from_chars(name.data(), name.data() + name.size(), value).ec != std::errc()) {
    overflow();
  }
  return value;
}

/// `//` rounds towards zero, and `mod` has the sign of the divisor.
std::int64_t apply(std::int64_t left, std::string_view sign, std::int64_t right) {
  std::int64_t result = 0;
  if (sign == "+" || sign == "-" || sign == "*") {
    if (sign == "+"   ? __builtin_add_overflow(left, right, &result)
        : sign == "-" ? __builtin_sub_overflow(left, right, &result)
                      : __builtin_mul_overflow(left, right, &result)) {
      overflow();
    }
    return result;
  }
  if (right == 0) {
    throw CallError("division by zero");
  }
  if (sign == "//") {
    return right == -1 ? apply(0, "-", left) : left / right;
  }
  result = right == -1 ? 0 : left % right;
  return result != 0 && (result < 0) != (right < 0) ? result + right : result;
}

std::int64_t evaluate(Term term, const Image& image, Budget& budget, std::size_t depth) {
  budget.spend_cells(1);
  if (depth > kMaxExpressionDepth) {
    throw LimitError(fmt::format("an expression is nested more than {} deep", kMaxExpressionDepth));
  }
  if (term.is_variable()) {
    throw CallError("a variable in the expression has no value yet");
  }
  if (term.is_atom()) {
    return integer(image.atom_name(term.cell()));
  }
  const std::string_view sign = image.name(term.functor());
  const auto operand = [&](std::uint32_t i) {
    return evaluate(term.argument(i), image, budget, depth + 1);
  };
  if (term.arity() == 1 && sign == "-") {
    return apply(0, sign, operand(0));
  }
  if (term.arity() != 2 ||
      !(sign == "+" || sign == "-" || sign == "*" || sign == "//" || sign == "mod")) {
    throw CallError("expected an expression of integers, with + - * // and mod");
  }
  const std::int64_t left = operand(0);
  return apply(left, sign, operand(1));
}

}  // namespace

std::int64_t evaluate(Term expression, const Image& image, Budget& budget) {
  return evaluate(expression, image, budget, 0);
}

bool compare(std::int64_t left, std::string_view comparison, std::int64_t right) {
  if (left == right) {
    return comparison == "=<" || comparison == ">=" || comparison == "=:=";
  }
  return comparison == "=\\=" || comparison.find(left < right ? '<' : '>') != std::string::npos;
}

}  // namespace ffddm::query
