#include "src/readers/nltk/classes.hpp"

#include <tsl/robin_map.h>

#include <map>
#include <utility>

namespace ffddm::nltk {
namespace {

/// Stands for a feature that leads to the items of a tuple or a set.
constexpr NameId kItems = kNo<NameId>;

class Classifier {
 public:
  std::vector<bool> run(Grammar& grammar) && {
    add_nonterminal(*grammar.start, true);
    for (Production& production : grammar.productions) {
      if (!production.is_dropped) {
        add_production(production);
      }
    }
    do {
      spread_sharing();
    } while (open_compared_sequences());
    for (Value* value : values_) {
      value->class_id = find(value->class_id);
    }
    std::vector<bool> is_compared;
    is_compared.reserve(classes_.size());
    for (const Class& each : classes_) {
      is_compared.push_back(each.is_matched || each.is_shared);
    }
    return is_compared;
  }

 private:
  struct Class {
    ClassId parent;
    std::map<NameId, ClassId> features;
    /// A daughter asks for a value here.
    bool is_matched = false;
    /// Two daughters' values meet here, and so do all their parts.
    bool is_shared = false;
  };

  struct Variable {
    ClassId id;
    bool is_in_daughter = false;
  };

  ClassId add_class() {
    classes_.push_back({static_cast<ClassId>(classes_.size())});
    return classes_.back().parent;
  }

  ClassId find(ClassId id) {
    while (classes_[raw(id)].parent != id) {
      ClassId& parent = classes_[raw(id)].parent;
      id = parent = classes_[raw(parent)].parent;
    }
    return id;
  }

  Class& at(ClassId id) { return classes_[raw(find(id))]; }

  ClassId follow(ClassId id, NameId feature) {
    if (const auto known = at(id).features.find(feature); known != at(id).features.end()) {
      return known->second;
    }
    const ClassId fresh = add_class();
    return at(id).features[feature] = fresh;
  }

  void unite(ClassId one, ClassId other) {
    for (std::vector pairs{std::pair(one, other)}; !pairs.empty();) {
      Class* kept = &at(pairs.back().first);
      Class* merged = &at(pairs.back().second);
      pairs.pop_back();
      if (kept == merged) {
        continue;
      }
      if (kept->features.size() < merged->features.size()) {
        std::swap(kept, merged);
      }
      merged->parent = kept->parent;
      kept->is_matched |= merged->is_matched;
      kept->is_shared |= merged->is_shared;
      for (const auto& [feature, value] : std::exchange(merged->features, {})) {
        pairs.emplace_back(kept->features.try_emplace(feature, value).first->second, value);
      }
    }
  }

  void add_production(Production& production) {
    variables_.clear();
    for_each_category(production, [&](Value& nonterminal) {
      add_nonterminal(nonterminal, &nonterminal != &production.mother);
    });
    for (Guard& guard : production.guards) {
      for (auto& alternative : guard) {
        for (Restriction& restriction : alternative) {
          for (Value& value : restriction.values) {
            add(value, variable(restriction.variable).id, false);
          }
        }
      }
    }
  }

  void add_nonterminal(Value& nonterminal, bool is_daughter) {
    const auto [entry, is_new] = categories_.try_emplace(category_of(nonterminal));
    if (is_new) {
      entry.value() = add_class();
    }
    add(nonterminal, entry->second, is_daughter);
  }

  Variable& variable(NameId name) {
    const auto [entry, is_new] = variables_.try_emplace(name);
    if (is_new) {
      entry->second.id = add_class();
    }
    return entry->second;
  }

  void add(Value& value, ClassId id, bool is_in_daughter) {
    value.class_id = id;
    values_.push_back(&value);
    if (value.is_variable() || value.is_tagged()) {
      Variable& named = variable(value.name);
      unite(id, named.id);
      at(id).is_shared |= is_in_daughter && std::exchange(named.is_in_daughter, true);
    }
    at(id).is_matched |= is_in_daughter && !value.is_variable();
    if (value.has_features()) {
      for (Value& part : value.parts) {
        add(part, follow(id, part.feature), is_in_daughter);
      }
    } else if (logic::is_sequence(value.form)) {
      closed_sequences_.push_back(&value);
      for (Value& item : value.parts) {
        add(item, item.is_variable() ? variable(item.name).id : follow(id, kItems), is_in_daughter);
      }
    }
  }

  void spread_sharing() {
    std::vector<const Class*> stack;
    for (const Class& each : classes_) {
      if (each.is_shared) {
        stack.push_back(&each);
      }
    }
    while (!stack.empty()) {
      const Class& holder = *stack.back();
      stack.pop_back();
      for (const auto& [feature, value] : holder.features) {
        if (!std::exchange(at(value).is_shared, true)) {
          stack.push_back(&at(value));
        }
      }
    }
  }

  /// Items meet only if their sequences do. Then they join the sequence's class, as with `+` an
  /// operand may be an item or a sequence. Returns whether any did.
  bool open_compared_sequences() {
    return std::erase_if(closed_sequences_, [&](const Value* sequence) {
             if (!at(sequence->class_id).is_matched && !at(sequence->class_id).is_shared) {
               return false;
             }
             for (const Value& item : sequence->parts) {
               unite(sequence->class_id, item.class_id);
             }
             return true;
           }) > 0;
  }

  std::vector<Class> classes_;
  tsl::robin_map<NameId, ClassId> categories_;
  std::map<NameId, Variable> variables_;
  std::vector<Value*> values_;
  std::vector<const Value*> closed_sequences_;
};

}  // namespace

std::vector<bool> classify(Grammar& grammar) { return Classifier().run(grammar); }

}  // namespace ffddm::nltk
