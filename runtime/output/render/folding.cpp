#include "runtime/output/render/folding.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

namespace ffddm {
namespace {

class Folder {
 public:
  Folder(const Value& whole, std::span<const std::string_view> closed) : closed_(closed) {
    find_tags(whole);
  }

  Folded fold(const Value& whole, std::size_t room) && {
    choose(whole, room);
    folded_.value = copy(whole);
    return std::move(folded_);
  }

 private:
  void find_tags(const Value& value) {
    if (value.tag != 0 && value.kind != Value::Kind::reference) {
      tagged_[value.tag] = &value;
    }
    std::ranges::for_each(value.items, [&](const Value& item) { find_tags(item); });
    std::ranges::for_each(value.features, [&](const Feature& each) { find_tags(each.value); });
  }

  [[nodiscard]] const Value* resolve(const Value& value) const {
    return value.kind == Value::Kind::reference && tagged_.contains(value.tag)
               ? tagged_.at(value.tag)
               : &value;
  }

  [[nodiscard]] bool is_closed(const Feature& feature) const {
    return std::ranges::count(closed_, feature.name) > 0;
  }

  /// The feature of that name, if the value is a list's cell with no others; else null.
  static const Feature* of_cell(const Value& value, std::string_view name) {
    const auto is_of_cell = [](const Feature& each) {
      return each.name == "FIRST" || each.name == "REST";
    };
    const auto found = std::ranges::find(value.features, name, &Feature::name);
    return found != value.features.end() && std::ranges::all_of(value.features, is_of_cell)
               ? &*found
               : nullptr;
  }

  /// Breadth first, so that what is left out lies deepest. It counts the places that are shown.
  void choose(const Value& whole, std::size_t room) {
    std::deque<const Value*> queue;
    const auto meet = [&](const Value& value, bool may_open) {
      ++uses_[resolve(value)];
      if (may_open) {
        queue.push_back(resolve(value));
      }
    };
    for (meet(whole, true); !queue.empty(); queue.pop_front()) {
      const Value* const value = queue.front();
      const std::size_t size = value->features.size() + value->items.size();
      if ((size > room && !open_.empty()) || !open_.insert(value).second) {
        continue;
      }
      room -= std::min(size, room);
      std::ranges::for_each(value->items, [&](const Value& item) { meet(item, true); });
      std::ranges::for_each(value->features,
                            [&](const Feature& each) { meet(each.value, !is_closed(each)); });
    }
  }

  Value copy(const Value& given) {
    const Value* const value = resolve(given);
    Value shown{.kind = value->kind,
                .name = value->name,
                .types = value->types,
                .open = value->open,
                .logic = value->logic};
    if (uses_[value] > 1) {
      const auto [number, is_new] = numbers_.try_emplace(value, numbers_.size() + 1);
      shown.tag = number->second;
      if (!is_new) {
        return {.kind = Value::Kind::reference, .tag = shown.tag};
      }
    }
    if (!open_.contains(value) && !(value->features.empty() && value->items.empty())) {
      folded_.is_partial = true;
      return {.kind = Value::Kind::atom,
              .tag = shown.tag,
              .name = (value->types.empty() ? "" : value->types.front()) + "…"};
    }
    if (of_cell(*value, "FIRST") != nullptr) {
      return as_list(value, shown.tag);
    }
    std::ranges::transform(value->items, std::back_inserter(shown.items),
                           [&](const Value& item) { return copy(item); });
    for (const Feature& feature : value->features) {
      shown.features.push_back({feature.name, copy(feature.value)});
    }
    return shown;
  }

  /// Grammars call the type of the empty list `null`, `*null*` or the like.
  Value as_list(const Value* cell, std::uint32_t tag) {
    Value list{.kind = Value::Kind::list, .tag = tag, .open = true};
    while (true) {
      list.items.push_back(copy(of_cell(*cell, "FIRST")->value));
      const Feature* const rest = of_cell(*cell, "REST");
      if (rest == nullptr) {
        list.items.emplace_back();
        return list;
      }
      cell = resolve(rest->value);
      if (uses_[cell] > 1 || !open_.contains(cell) || of_cell(*cell, "FIRST") == nullptr) {
        list.open = cell->kind != Value::Kind::atom || cell->name.find("null") == std::string::npos;
        if (list.open) {
          list.items.push_back(copy(*cell));
        }
        return list;
      }
    }
  }

  std::span<const std::string_view> closed_;
  std::map<std::uint32_t, const Value*> tagged_;
  std::map<const Value*, std::size_t> uses_;
  std::set<const Value*> open_;
  std::map<const Value*, std::uint32_t> numbers_;
  Folded folded_;
};

}  // namespace

Folded fold(const Value& whole, std::size_t features, std::span<const std::string_view> closed) {
  return Folder(whole, closed).fold(whole, features);
}

}  // namespace ffddm
