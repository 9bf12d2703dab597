#include "runtime/output/choices/contrast.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "runtime/output/features/describe.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxContrasted = 500;
constexpr std::size_t kMaxDifferences = 12;

std::string one_of(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) {
    text.append(text.empty() ? "" : " ").append(name);
  }
  return names.size() == 1 ? text : '{' + text + '}';
}

/// A value without its parts; empty if nothing is known of it.
std::string outline(const Value& value) {
  std::vector<std::string> items;
  switch (value.kind) {
    case Value::Kind::structure:
      return one_of(value.types);
    case Value::Kind::list:
      items = {"(list"};
      for (const Value& item : value.items) {
        items[0] += value.open && &item == &value.items.back() ? " | _" : " _";
      }
      return items[0] + ')';
    case Value::Kind::choice:
      for (const Value& item : value.items) {
        if (const std::string text = outline(item); std::ranges::count(items, text) == 0) {
          items.push_back(text);
        }
      }
      return std::ranges::count(items, "") == 0 ? one_of(items) : "";
    default:
      return value.name;
  }
}

/// Breadth first. A shared value is given where it is first written.
Contrast::Differences flatten(const Value& root) {
  Contrast::Differences paths;
  std::deque<std::pair<std::string, const Value*>> queue{{"", &root}};
  for (; !queue.empty() && paths.size() < kMaxContrasted; queue.pop_front()) {
    const auto [path, value] = queue.front();
    if (std::string text = outline(*value); !text.empty()) {
      paths.emplace_back(path.empty() ? "type" : path, std::move(text));
    }
    std::string prefix = path.empty() ? path : path + '.';
    for (const Feature& feature : value->features) {
      queue.emplace_back(prefix + feature.name, &feature.value);
    }
    const std::size_t items = value->kind == Value::Kind::list ? value->items.size() : 0;
    for (std::size_t i = 0; i + (value->open ? 1 : 0) < std::min(items, kMaxDifferences); ++i) {
      queue.emplace_back(prefix + "first", &value->items[i]);
      prefix += "rest.";
    }
  }
  return paths;
}

}  // namespace

Features Contrast::features_of(EntryId entry) {
  solver_.heap().clear();
  solver_.begin_task();
  Addresses goals;
  const Address term = add_entry(solver_, types_, entry, goals);
  const BlockCells block = solver_.project({&term, 1}, goals, Effort::finite).copy();
  solver_.heap().clear();
  return block.empty() ? Features() : describe(Block(block), solver_, types_);
}

std::vector<Contrast::Differences> Contrast::among(std::span<const EntryId> rivals) {
  std::vector<Differences> result;
  std::map<Differences::value_type, std::size_t> holders;
  for (const EntryId entry : rivals) {
    for (const auto& pair : result.emplace_back(flatten(features_of(entry).value))) {
      ++holders[pair];
    }
  }
  for (Differences& each : result) {
    std::erase_if(each, [&](const auto& pair) { return holders[pair] >= rivals.size(); });
    each.resize(std::min(each.size(), kMaxDifferences));
  }
  return result;
}

}  // namespace ffddm
