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
      value->class_id = classes_.find(value->class_id);
    }
    std::vector<bool> is_compared;
    is_compared.reserve(classes_.size());
    for (const Class& each : classes_.nodes()) {
      is_compared.push_back(each.is_matched || each.is_shared);
    }
    return is_compared;
  }

 private:
  struct Class {
    /// A daughter asks for a value here.
    bool is_matched = false;
    /// Two daughters' values meet here, and so do all their parts.
    bool is_shared = false;
  };

  using Classes = untyped::FeatureGraph<Class>;

  struct Variable {
    ClassId id;
    bool is_in_daughter = false;
  };

  void unite(ClassId one, ClassId other) {
    classes_.unify(one, other, [](Class& kept, const Class& gone) {
      kept.is_matched |= gone.is_matched;
      kept.is_shared |= gone.is_shared;
      return true;
    });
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
      entry.value() = classes_.add();
    }
    add(nonterminal, entry->second, is_daughter);
  }

  Variable& variable(NameId name) {
    const auto [entry, is_new] = variables_.try_emplace(name);
    if (is_new) {
      entry->second.id = classes_.add();
    }
    return entry->second;
  }

  void add(Value& value, ClassId id, bool is_in_daughter) {
    value.class_id = id;
    values_.push_back(&value);
    if (value.is_variable() || value.is_tagged()) {
      Variable& named = variable(value.name);
      unite(id, named.id);
      classes_[id].is_shared |= is_in_daughter && std::exchange(named.is_in_daughter, true);
    }
    classes_[id].is_matched |= is_in_daughter && !value.is_variable();
    if (value.has_features()) {
      for (Value& part : value.parts) {
        add(part, classes_.reach(id, part.feature), is_in_daughter);
      }
    } else if (logic::is_sequence(value.form)) {
      closed_sequences_.push_back(&value);
      for (Value& item : value.parts) {
        add(item, item.is_variable() ? variable(item.name).id : classes_.reach(id, kItems),
            is_in_daughter);
      }
    }
  }

  void spread_sharing() {
    std::vector<const Classes::Node*> stack;
    for (const Classes::Node& each : classes_.nodes()) {
      if (each.is_shared) {
        stack.push_back(&each);
      }
    }
    while (!stack.empty()) {
      const Classes::Node& holder = *stack.back();
      stack.pop_back();
      for (const auto& [feature, value] : holder.arcs) {
        if (!std::exchange(classes_[value].is_shared, true)) {
          stack.push_back(&classes_[value]);
        }
      }
    }
  }

  /// Items meet only if their sequences do. Then they join the sequence's class, as with `+` an
  /// operand may be an item or a sequence. Returns whether any did.
  bool open_compared_sequences() {
    return std::erase_if(closed_sequences_, [&](const Value* sequence) {
             if (!classes_[sequence->class_id].is_matched &&
                 !classes_[sequence->class_id].is_shared) {
               return false;
             }
             for (const Value& item : sequence->parts) {
               unite(sequence->class_id, item.class_id);
             }
             return true;
           }) > 0;
  }

  Classes classes_;
  tsl::robin_map<NameId, ClassId> categories_;
  std::map<NameId, Variable> variables_;
  std::vector<Value*> values_;
  std::vector<const Value*> closed_sequences_;
};

}  // namespace

std::vector<bool> classify(Grammar& grammar) { return Classifier().run(grammar); }

}  // namespace ffddm::nltk
