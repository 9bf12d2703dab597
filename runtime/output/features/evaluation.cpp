#include "runtime/output/features/evaluation.hpp"

#include <algorithm>
#include <compare>
#include <tuple>
#include <utility>

namespace ffddm {
namespace {

/// Known in full and without tags, so that it can be moved or left out.
bool is_constant(const Value& value) {
  return value.tag == 0 && value.kind != Value::Kind::any &&
         std::ranges::all_of(value.items, is_constant);
}

std::strong_ordering compare(const Value& left, const Value& right) {
  const auto order = std::tie(left.kind, left.name) <=> std::tie(right.kind, right.name);
  return std::is_neq(order) ? order
                            : std::lexicographical_compare_three_way(
                                  left.items.begin(), left.items.end(), right.items.begin(),
                                  right.items.end(), compare);
}

/// The constants come first, in order and each once.
void arrange_as_set(std::vector<Value>& items) {
  const auto others = std::stable_partition(items.begin(), items.end(), is_constant);
  std::sort(items.begin(), others,
            [](const Value& left, const Value& right) { return std::is_lt(compare(left, right)); });
  const auto is_same = [](const Value& left, const Value& right) {
    return std::is_eq(compare(left, right));
  };
  items.erase(std::unique(items.begin(), others, is_same), others);
}

}  // namespace

std::optional<Value> Evaluation::value_of(Term term,
                                          const std::function<Value(Term)>& describe_item) {
  const logic::Form form = terms_.form_of(term);
  if (logic::is_expression(form)) {
    return logic::reduced_value(term, terms_, free_variables_);
  }
  if (logic::is_sequence(form)) {
    if (const auto items = terms_.sequence_items(term)) {
      Value list{.kind = Value::Kind::list};
      for (const Term item : *items) {
        list.items.push_back(describe_item(item));
      }
      if (logic::is_set(form)) {
        arrange_as_set(list.items);
      }
      return list;
    }
  }
  return std::nullopt;
}

}  // namespace ffddm
