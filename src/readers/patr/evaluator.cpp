#include "src/readers/patr/evaluator.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

namespace ffddm::patr {
namespace {

using Kind = Condition::Kind;

constexpr std::size_t kMaxCells = 250'000;

std::size_t count_cells(const Structures& structures) {
  std::size_t cells = 0;
  for (const Structure& structure : structures) {
    cells += structure.size();
  }
  return cells;
}

/// Keeps those for which a change succeeds.
template <typename Change>
void change_each(Structures& structures, const Change& change) {
  Structures kept;
  for (Structure& structure : structures) {
    if (change(structure)) {
      kept.push_back(std::move(structure));
    }
  }
  structures = std::move(kept);
}

void check_size(std::size_t cells) {
  if (cells > kMaxCells) {
    throw TooLarge{};
  }
}

}  // namespace

void tidy(Structures& structures) {
  std::set<Structure> seen;
  const bool is_alone = structures.size() == 1;
  change_each(structures, [&](Structure& structure) {
    return structure.tidy() && (is_alone || seen.insert(structure).second);
  });
}

Evaluator::Evaluator(const Grammar& grammar, const Definitions& definitions)
    : grammar_(grammar), definitions_(definitions), telling_features_{grammar.parameters.category} {
  for (const Template& definition : grammar.templates) {
    note_telling_features(definition.conditions);
  }
  for (const Entry& entry : grammar.entries) {
    note_telling_features(entry.conditions);
  }
  for (const Template& definition : grammar.templates) {
    if (is_telling(definition.conditions)) {
      telling_templates_.insert(definition.name.id);
    }
    for_each_condition(definition.conditions, [&](const Condition& condition) {
      if (condition.kind == Kind::by_default ||
          (condition.kind == Kind::call && has_defaults(condition.names.front()))) {
        with_defaults_.insert(definition.name.id);
      }
    });
  }
}

// A shared value can be reached by the last feature of either path.
void Evaluator::note_telling_features(const Conditions& conditions) {
  for_each_condition(conditions, [&](const Condition& condition) {
    for (const Path& path : condition.paths) {
      if ((condition.kind == Kind::by_default || condition.kind == Kind::same) &&
          !path.features.empty()) {
        telling_features_.insert(path.features.back());
      }
    }
  });
}

bool Evaluator::is_telling(const Conditions& conditions) const {
  const auto is_telling_feature = [&](NameId feature) {
    return telling_features_.contains(feature);
  };
  return std::ranges::any_of(conditions, [&](const Condition& condition) {
    if (condition.paths.empty()) {
      return is_telling(condition.parts);
    }
    return condition.kind == Kind::same ||
           std::ranges::any_of(condition.paths.front().features, is_telling_feature) ||
           (condition.kind == Kind::call && telling_templates_.contains(condition.names.front()));
  });
}

Structures Evaluator::evaluate(const Conditions& conditions, Detail detail) {
  evaluate_templates(detail);
  Structures structures(1);
  add(conditions, detail, structures);
  return structures;
}

std::vector<std::size_t> Evaluator::find_clashes(const Conditions& conditions, Detail detail) {
  std::vector<std::size_t> clashes;
  if (!evaluate(conditions, detail).empty()) {
    return clashes;
  }
  Structures structures(1);
  for (std::size_t i = 0; i < conditions.size(); ++i) {
    Structures more = structures;
    add({conditions[i]}, detail, more);
    if (more.empty()) {
      clashes.push_back(i);
    } else {
      structures = std::move(more);
    }
  }
  return clashes;
}

// In written order, each needs only those before it.
void Evaluator::evaluate_templates(Detail detail) {
  auto& values = values_[raw(detail)];
  while (values.size() < grammar_.templates.size()) {
    try {
      Structures structures(1);
      add(grammar_.templates[values.size()].conditions, detail, structures);
      tidy(structures);
      values.emplace_back(std::move(structures));
    } catch (const TooLarge&) {
      values.emplace_back();
    }
  }
}

void Evaluator::add(const Conditions& conditions, Detail detail, Structures& structures) const {
  for (const Condition& condition : conditions) {
    if (condition.kind == Kind::any_of) {
      add_disjunction(condition, detail, structures);
    } else if (condition.kind == Kind::call) {
      add_call(condition, detail, structures);
    } else {
      change_each(structures, [&](Structure& structure) { return structure.add(condition); });
    }
    check_size(count_cells(structures));
  }
}

void Evaluator::add_disjunction(const Condition& disjunction, Detail detail,
                                Structures& structures) const {
  if (detail == Detail::categories_and_defaults && !is_telling(disjunction.parts)) {
    return;
  }
  Structures all;
  std::size_t cells = 0;
  for (const Condition& way : disjunction.parts) {
    Structures some = structures;
    add(way.parts, detail, some);
    check_size(cells += count_cells(some));
    std::ranges::move(some, std::back_inserter(all));
  }
  structures = std::move(all);
}

void Evaluator::add_call(const Condition& call, Detail detail, Structures& structures) const {
  const Template* const definition = definitions_.find_template(call.names.front());
  if (definition == nullptr) {
    return;
  }
  const auto& value =
      values_[raw(detail)][static_cast<std::size_t>(definition - grammar_.templates.data())];
  if (!value) {
    throw TooLarge{};
  }
  if (value->size() == 1) {
    change_each(structures, [&](Structure& structure) {
      return structure.add(call.paths.front(), value->front());
    });
    return;
  }
  Structures all;
  std::size_t cells = 0;
  for (const Structure& structure : structures) {
    for (const Structure& way : *value) {
      Structure both = structure;
      if (both.add(call.paths.front(), way)) {
        check_size(cells += both.size());
        all.push_back(std::move(both));
      }
    }
  }
  structures = std::move(all);
}

}  // namespace ffddm::patr
