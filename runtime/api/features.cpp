// Reading a feature by its path.
#include <algorithm>
#include <map>
#include <set>

#include "ffddm/tree.hpp"

namespace ffddm {
namespace {

class PathReader {
 public:
  explicit PathReader(const Value& root) : here_(&root) { find_tags(root); }

  /// False if there is no such feature.
  bool step(std::string_view feature) {
    if (here_->kind == Value::Kind::list) {
      return step_in_list(feature);
    }
    const auto found = std::ranges::find(here_->features, feature, &Feature::name);
    return found != here_->features.end() && go_to(found->value);
  }

  Value result() {
    Value value = *here_;
    if (skipped_ > 0) {
      value.tag = 0;
      value.items.erase(value.items.begin(),
                        value.items.begin() + static_cast<std::ptrdiff_t>(skipped_));
    }
    write_out(value);
    return value;
  }

 private:
  void find_tags(const Value& value) {
    if (value.tag != 0 && value.kind != Value::Kind::reference) {
      tagged_.emplace(value.tag, &value);
    }
    for (const Feature& feature : value.features) {
      find_tags(feature.value);
    }
    for (const Value& item : value.items) {
      find_tags(item);
    }
  }

  [[nodiscard]] const Value& resolve(const Value& value) const {
    const auto found = tagged_.find(value.tag);
    return value.kind == Value::Kind::reference && found != tagged_.end() ? *found->second : value;
  }

  bool go_to(const Value& value) {
    here_ = &resolve(value);
    skipped_ = 0;
    return true;
  }

  bool step_in_list(std::string_view feature) {
    const std::vector<Value>& items = here_->items;
    if (skipped_ == items.size() || (feature != "first" && feature != "rest")) {
      return false;
    }
    if (feature == "first") {
      return go_to(items[skipped_]);
    }
    ++skipped_;
    return !here_->open || skipped_ + 1 != items.size() || go_to(items.back());
  }

  /// Puts a value from outside in the place of the first reference to it.
  void write_out(Value& value) {
    if (value.tag != 0 && written_.insert(value.tag).second) {
      if (value.kind == Value::Kind::reference) {
        value = Value(resolve(value));
      }
    } else if (value.tag != 0) {
      value = {.kind = Value::Kind::reference, .tag = value.tag};
    }
    for (Feature& feature : value.features) {
      write_out(feature.value);
    }
    for (Value& item : value.items) {
      write_out(item);
    }
  }

  const Value* here_;
  /// In a list: the items that `rest` has passed.
  std::size_t skipped_ = 0;
  std::map<std::uint32_t, const Value*> tagged_;
  std::set<std::uint32_t> written_;
};

}  // namespace

std::optional<Value> Features::at(std::string_view path) const {
  PathReader reader(value);
  while (!path.empty()) {
    const std::string_view feature = path.substr(0, path.find(' '));
    if (!feature.empty() && !reader.step(feature)) {
      return std::nullopt;
    }
    path.remove_prefix(std::min(path.size(), feature.size() + 1));
  }
  return reader.result();
}

}  // namespace ffddm
