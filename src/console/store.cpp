#include "src/console/store.hpp"

#include <algorithm>
#include <utility>

#include "runtime/solver/bounds.hpp"

namespace ffddm::query {
namespace {

/// Setting the solver to work costs about this much, however small the goals.
constexpr std::uint64_t kStepsToTransform = 10;

}  // namespace

bool Store::is_changed(const Bundle& bundle) const {
  budget_.spend_cells(bundle.cells.size());
  return !std::ranges::equal(bundle.part.variables, bundle.cells, {},
                             [&](Address variable) { return heap_[variable]; });
}

bool Store::was_scanned(const Bundle& bundle) const {
  return std::ranges::any_of(bundle.part.variables, [&](Address at) { return scan_.found(at); });
}

bool Store::add_type_constraints(Addresses& goals) {
  std::size_t no_fuel = 0;
  return solver_.reducer().constraints() == nullptr || solver_.reducer().reduce(goals, no_fuel);
}

bool Store::resolve(Addresses& goals) {
  const auto changed = [&](const auto& bundle) { return is_changed(*bundle); };
  if (goals.empty() && std::ranges::none_of(*bundles_, changed)) {
    return true;
  }
  Bundles rest = *bundles_;
  Addresses touched;
  const auto take_if = [&](auto test) {
    std::erase_if(rest, [&](const auto& bundle) {
      const bool is_taken = test(bundle);
      if (is_taken) {
        touched.insert(touched.end(), bundle->part.goals.begin(), bundle->part.goals.end());
      }
      return is_taken;
    });
    goals.insert(goals.begin(), touched.begin(), touched.end());
    touched.clear();
    return scan_.of(heap_, goals);
  };
  take_if(changed);
  const Addresses variables = take_if([&](const auto& bundle) { return was_scanned(*bundle); });

  const Block result = transform(variables, goals, Effort::full);
  if (!result) {
    return false;
  }
  const Heap::Instance copy = heap_.load(result);
  for (std::uint32_t i = 0; i < copy.root_count; ++i) {
    heap_.unify(variables[i], copy.root(i));
  }
  goals.clear();
  copy.append_goals(goals);
  if (!heap_.settle() || !add_bundles(goals, rest)) {
    return false;
  }
  bundles_ = std::make_shared<const Bundles>(std::move(rest));
  return true;
}

// Projection leaves recursive goals that do not fold as they are, without saying so.
bool Store::add_bundles(const Addresses& goals, Bundles& bundles) {
  const auto is_recursive = [&](Address goal) {
    return solver_.database()[heap_.goal(goal).predicate()].recursive;
  };
  for (GoalPart& part : divider_.divide(heap_, goals)) {
    Bundle bundle{std::move(part)};
    for (const Address variable : bundle.part.variables) {
      bundle.cells.push_back(heap_[variable]);
    }
    try {
      const Trial trial(heap_);
      Addresses tested = bundle.part.goals;
      if (std::ranges::any_of(tested, is_recursive) && !solver_.satisfiable(tested)) {
        return false;
      }
    } catch (const RecursionLimit& limit) {
      bundle.undecided = limit;
    }
    bundles.push_back(std::make_shared<const Bundle>(std::move(bundle)));
  }
  return true;
}

void Store::confirm() const {
  budget_.spend_cells(bundles_->size());
  for (const auto& bundle : *bundles_) {
    if (bundle->undecided) {
      throw RecursionLimit(*bundle->undecided);
    }
  }
}

Block Store::project(std::span<const Address> roots) {
  confirm();
  scan_.of(heap_, roots);
  Addresses goals;
  for (const auto& bundle : *bundles_) {
    if (was_scanned(*bundle)) {
      goals.insert(goals.end(), bundle->part.goals.begin(), bundle->part.goals.end());
    }
  }
  const Trial trial(heap_);
  return transform(roots, std::move(goals), Effort::full);
}

Block Store::transform(std::span<const Address> roots, Addresses goals, Effort effort) {
  begin_task();
  std::size_t no_fuel = 0;
  components_.narrow(heap_, goals);
  if (!solver_.reducer().reduce(goals, no_fuel)) {
    return {};
  }
  components_.narrow(heap_, goals);
  const Block result = solver_.project(roots, goals, effort);
  budget_.spend_cells(result.cells().size());
  return result;
}

bool Store::constrains(Address variable) const {
  return std::ranges::any_of(*bundles_, [&](const auto& bundle) {
    return std::ranges::count(bundle->part.variables, variable) > 0;
  });
}

void Store::begin_task() {
  budget_.spend(kStepsToTransform);
  solver_.begin_task([&budget = budget_] { budget.spend_cells(bounds::kStepsBetweenCheckpoints); });
}

}  // namespace ffddm::query
