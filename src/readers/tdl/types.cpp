#include "src/readers/tdl/types.hpp"

#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>

#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm::tdl {

class Types::Builder {
 public:
  Builder(const Grammar& grammar, Names& names, Report& report)
      : grammar_(grammar), names_(names), report_(report), types_(names) {}

  std::optional<Types> build(NameId top) && {
    declare(top);
    check_names(Fact::Kind::type);
    if (!report_.has_errors()) {
      order();
    }
    if (!report_.has_errors()) {
      introduce_features();
      check_names(Fact::Kind::feature);
    }
    if (report_.has_errors()) {
      return std::nullopt;
    }
    find_value_types();
    return std::move(types_);
  }

 private:
  struct Parent {
    Type type;
    Location at;
  };

  Type add(NameId key, Record record) {
    const auto type = static_cast<Type>(types_.records_.size());
    types_.by_key_.emplace(key, type);
    types_.records_.push_back(std::move(record));
    return type;
  }

  void declare(NameId top) {
    const Location somewhere = report_.sources().back().start;
    add(top, {top, nullptr, somewhere});
    for (const Definition& definition : grammar_.types.all) {
      if (definition.key == top) {
        report_.error(definition.at(), fmt::format("{} is above all types, and cannot be defined",
                                                   names_.quoted(top)));
      } else {
        add(definition.key, {definition.name, &definition, definition.at()});
      }
    }
    const NameId string = names_.type("string");
    string_ =
        types_.find(string) ? *types_.find(string) : add(string, {string, nullptr, somewhere});
    const NameId literal = names_.as_is(reserved::kStringType);
    types_.of_strings_ = add(literal, {literal, nullptr, types_.records_[string_].at});
  }

  /// Each undefined name is reported at its first use.
  void check_names(Fact::Kind kind) {
    tsl::robin_set<NameId> told;
    for (const Definitions* const definitions : {&grammar_.types, &grammar_.instances}) {
      for (const Definition& definition : definitions->all) {
        if (definition.name == kNo<NameId>) {
          report_.error(definition.at(),
                        fmt::format("this adds to {}, which is never defined{}",
                                    names_.quoted(definition.key),
                                    types_.type_hint(names_.text(definition.key))));
        }
        for_each_fact(definition, [&](const Fact& fact) {
          if (fact.kind == kind && !is_defined(fact) && !report_.is_full() &&
              told.insert(fact.name).second) {
            report_undefined(fact);
          }
        });
      }
    }
  }

  template <typename Visit>
  void for_each_fact(const Definition& definition, Visit visit) const {
    for (const Part& part : definition.parts) {
      std::ranges::for_each(grammar_.facts_of(part), visit);
    }
  }

  [[nodiscard]] bool is_defined(const Fact& fact) const {
    return fact.kind == Fact::Kind::type ? types_.by_key_.contains(fact.name)
                                         : types_.features_.contains(fact.name);
  }

  void report_undefined(const Fact& fact) {
    const std::string_view name = names_.text(fact.name);
    if (fact.kind == Fact::Kind::type) {
      const std::string_view written = report_.text_at(fact.at);
      const bool is_implied = fold_case(written.substr(0, name.size())) != fold_case(name);
      report_.error(
          fact.at,
          is_implied
              ? fmt::format(
                    "this list needs the type {}, which is not defined; the configuration's "
                    "list-type, cons-type, null-type and diff-list-type name such types",
                    syntax::quote(name))
              : fmt::format("undefined type {}{}", syntax::quote(name), types_.type_hint(name)));
      return;
    }
    CloseNames close(name);
    for (const auto& each : types_.features_) {
      close.consider(names_.text(each.first));
    }
    report_.error(fact.at, fmt::format("no type introduces the feature {}{}", syntax::quote(name),
                                       syntax::did_you_mean(close.best())));
  }

  [[nodiscard]] std::vector<Parent> written_parents(Type type) const {
    const Record& record = types_.records_[type];
    std::vector<Parent> parents;
    if (record.definition != nullptr) {
      for_each_fact(*record.definition, [&](const Fact& fact) {
        if (fact.kind == Fact::Kind::type && fact.value == 0 &&
            std::ranges::count(parents, *types_.find(fact.name), &Parent::type) == 0) {
          parents.push_back({*types_.find(fact.name), fact.at});
        }
      });
    }
    if (parents.empty() && type != kTop) {
      parents.push_back({type == types_.of_strings_ ? string_ : kTop, record.at});
    }
    return parents;
  }

  /// Numbers the types so that each follows its parents, and its subtypes lie close behind it.
  void order() {
    const auto count = static_cast<Type>(types_.records_.size());
    std::vector<std::vector<Parent>> parents(count);
    std::vector<Meets::Types> children(count);
    std::vector<std::size_t> waiting(count);
    for (Type type = count; type-- > 0;) {
      parents[type] = written_parents(type);
      waiting[type] = parents[type].size();
      for (const Parent& parent : parents[type]) {
        children[parent.type].push_back(type);
      }
    }
    std::vector<Type> numbers(count);
    std::vector<Record> records;
    std::vector<Meets::Types> ordered;
    for (Meets::Types ready{kTop}; !ready.empty();) {
      const Type type = ready.back();
      ready.pop_back();
      numbers[type] = static_cast<Type>(records.size());
      records.push_back(types_.records_[type]);
      std::ranges::transform(parents[type], std::back_inserter(ordered.emplace_back()),
                             [&](const Parent& parent) { return numbers[parent.type]; });
      std::ranges::copy_if(children[type], std::back_inserter(ready),
                           [&](Type child) { return --waiting[child] == 0; });
    }
    if (records.size() < count) {
      report_cycle(parents, waiting);
      return;
    }
    types_.records_ = std::move(records);
    types_.of_strings_ = numbers[types_.of_strings_];
    for (auto each = types_.by_key_.begin(); each != types_.by_key_.end(); ++each) {
      each.value() = numbers[each->second];
    }
    add_meets(std::move(ordered));
  }

  /// A type that still waits has a parent that does, so following those comes round.
  void report_cycle(const std::vector<std::vector<Parent>>& parents,
                    const std::vector<std::size_t>& waiting) {
    constexpr std::size_t kMostShown = 10;
    const auto next = [&](Type type) {
      return *std::ranges::find_if(parents[type],
                                   [&](const Parent& each) { return waiting[each.type] > 0; });
    };
    auto type = static_cast<Type>(std::ranges::find_if(waiting, std::identity()) - waiting.begin());
    for (tsl::robin_set<Type> passed; passed.insert(type).second;) {
      type = next(type).type;
    }
    const auto name = [&](Type each) { return names_.quoted(types_.name(each)); };
    std::string text = name(type);
    std::vector<syntax::Note> notes;
    for (Type each = next(type).type; each != type && notes.size() < kMostShown;
         each = next(each).type) {
      text += fmt::format(" is below {}, which", name(each));
      notes.push_back({next(each).at,
                       fmt::format("{} is put below {} here", name(each), name(next(each).type))});
    }
    report_.error(next(type).at,
                  fmt::format("a cycle of types: {}{} is below {}", text,
                              notes.size() < kMostShown ? "" : " in the end", name(type)),
                  notes);
  }

  void add_meets(std::vector<Meets::Types> parents) {
    try {
      types_.meets_.emplace(std::move(parents));
    } catch (const LimitError& limit) {
      report_.error(types_.records_.back().at, limit.what());
      return;
    }
    for (std::size_t number = 1; types_.records_.size() < types_.size(); ++number) {
      if (const NameId name = names_.as_is(fmt::format("glbtype{}", number)); !types_.find(name)) {
        types_.records_.push_back({name});
      }
    }
  }

  // Parents come first, so the first type to have a feature must be above the others that do.
  void introduce_features() {
    types_.add_feature(types_.of_strings_, names_.as_is(reserved::kStringFeature),
                       types_.at(types_.of_strings_));
    tsl::robin_set<NameId> told;
    for (Type type = 0; type < types_.size(); ++type) {
      if (types_.definition(type) == nullptr) {
        continue;
      }
      for_each_fact(*types_.definition(type), [&](const Fact& fact) {
        if (fact.kind != Fact::Kind::feature || fact.value != 0) {
          return;
        }
        const Feature* const known = types_.feature(fact.name);
        if (known == nullptr) {
          types_.add_feature(type, fact.name, fact.at);
        } else if (!types_.is_below(type, known->owner) && told.insert(fact.name).second) {
          report_.error(fact.at,
                        fmt::format("the feature {} is introduced by both {} and {}; one type "
                                    "above the two must have it",
                                    names_.quoted(fact.name), names_.quoted(types_.name(type)),
                                    names_.quoted(types_.name(known->owner))),
                        {{known->at, "the other has it here"}});
        }
      });
    }
  }

  /// What clashes is left to be reported with the rest of its definition.
  void find_value_types() {
    tsl::robin_map<std::uint32_t, NameId> fillers;
    for (Type type = 0; type < types_.size(); ++type) {
      if (types_.definition(type) == nullptr || types_.own_features(type).empty()) {
        continue;
      }
      for (const Part& part : types_.definition(type)->parts) {
        fillers.clear();
        for (const Fact& fact : grammar_.facts_of(part)) {
          const bool is_feature = fact.kind == Fact::Kind::feature;
          if (is_feature && fact.value == 0 && types_.feature(fact.name)->owner == type) {
            fillers.emplace(fact.filler, fact.name);
          } else if (fillers.contains(fact.value) &&
                     (is_feature || fact.kind == Fact::Kind::type)) {
            Type& value = types_.features_[fillers[fact.value]].value;
            value = types_
                        .meet(value, is_feature ? types_.feature(fact.name)->owner
                                                : *types_.find(fact.name))
                        .value_or(value);
          }
        }
      }
    }
  }

  const Grammar& grammar_;
  Names& names_;
  Report& report_;
  Types types_;
  /// The type `string`, until the types are ordered.
  Type string_ = kTop;
};

std::optional<Types> Types::of(const Grammar& grammar, NameId top, Names& names, Report& report) {
  return Builder(grammar, names, report).build(top);
}

std::optional<Type> Types::find(NameId key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<Type> Types::ancestors(Type type) const {
  std::vector<Type> found{type};
  tsl::robin_set<Type> seen;
  for (std::size_t done = 0; done < found.size(); ++done) {
    std::ranges::copy_if(parents(found[done]), std::back_inserter(found),
                         [&](Type parent) { return seen.insert(parent).second; });
  }
  return found;
}

const Feature* Types::feature(NameId name) const {
  const auto found = features_.find(name);
  return found == features_.end() ? nullptr : &found->second;
}

void Types::add_feature(Type type, NameId name, Location at) {
  features_[name] = {type, kTop, at};
  records_[type].features.push_back(name);
}

std::string Types::type_hint(std::string_view wrong) const {
  CloseNames close(wrong);
  for (const auto& each : by_key_) {
    close.consider(names_->text(each.first));
  }
  return syntax::did_you_mean(close.best());
}

}  // namespace ffddm::tdl
