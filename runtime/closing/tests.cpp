#include "runtime/closing/tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/closing/lists.hpp"
#include "runtime/solver/opaque.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::closing {
namespace {

using Kind = TestFormula::Kind;

/// In a kept sight.
constexpr Cell kSomeStructure = number_cell(0);
constexpr Cell kNothing = number_cell(1);

constexpr Truth truth(bool value) { return value ? Truth::yes : Truth::no; }
constexpr Truth negated(Truth value) {
  return value == Truth::open ? value : truth(value == Truth::no);
}
constexpr Truth either(Truth left, Truth right) {
  return left == Truth::yes || right == Truth::no ? left : right;
}

}  // namespace

Tests::Tests(Heap& heap, Layout& layout, Cases& cases)
    : heap_(heap),
      layout_(layout),
      cases_(cases),
      closings_(*layout.types().program().closings),
      plans_(closings_.tests.size()) {}

std::uint32_t Tests::place_of(Place place, Plan& plan) {
  const auto found = std::find_if(plan.places.begin() + 1, plan.places.end(), [&](Place other) {
    return other.parent == place.parent && other.feature == place.feature &&
           other.is_mention == place.is_mention;
  });
  const auto index = static_cast<std::uint32_t>(found - plan.places.begin());
  if (found == plan.places.end()) {
    plan.places[place.parent].has_children = true;
    plan.places.push_back(place);
  }
  return index;
}

Tests::Question Tests::exists(std::uint32_t place, Plan& plan) {
  const Place mention{plan.places[place].parent, plan.places[place].feature, true};
  return {Kind::has, place, place_of(mention, plan)};
}

// A missing value answers as an empty one does, so existence is asked only where that is wrong.
Tests::Question Tests::plan(const TestFormula& formula, std::uint32_t place, Plan& plan) {
  if (formula.kind == Kind::has) {
    const std::uint32_t child = place_of({place, formula.name}, plan);
    Question inner = this->plan(formula.parts.front(), child, plan);
    return formula.parts.front().holds_of_nothing()
               ? Question{.parts = {exists(child, plan), std::move(inner)}}
               : inner;
  }
  Question made{formula.kind, place, raw(formula.name)};
  plan.has_names |= formula.kind == Kind::same;
  if (formula.kind == Kind::is) {
    const Trial trial(heap_);
    const Term atom = heap_.term(add_as_written(heap_, layout_.types(), formula.name));
    made.operand = (atom.is_structure() ? atom.argument(kSortArgument) : atom).cell();
  }
  for (const TestFormula& part : formula.parts) {
    made.parts.push_back(this->plan(part, place, plan));
  }
  return made;
}

const Tests::Plan& Tests::plan_of(TestId test) {
  std::optional<Plan>& known = plans_[raw(test)];
  if (!known) {
    Plan made{{Place()}};
    std::uint32_t place = 0;
    for (const SymbolId feature : closings_[test].path) {
      place = place_of({place, feature}, made);
    }
    made.question = plan(closings_[test].formula, place, made);
    if (place != 0 && !closings_[test].formula.holds_of_nothing()) {
      Question missing{.kind = Kind::negation, .parts = {exists(place, made)}};
      made.question = {.kind = Kind::any, .parts = {std::move(missing), std::move(made.question)}};
    }
    known = std::move(made);
  }
  return *known;
}

Tests::Seen Tests::see(const Place& place) {
  using enum Seen::State;
  const Seen parent = sight_[place.parent];
  if (parent.state != term) {
    return parent;
  }
  const Cell cell = heap_[parent.at];
  if (cell == kUnbound || is_opaque(cell)) {
    return {behind, parent.at};
  }
  const Layout::Place found =
      is_header(cell) ? layout_.find(parent.at, place.feature) : Layout::Place();
  if (found.kind == Layout::Place::Kind::maybe) {
    return {behind, heap_.resolve(parent.at + 1 + kSortArgument)};
  }
  const std::uint32_t argument = place.is_mention ? found.mention : found.argument;
  return found.kind == Layout::Place::Kind::never || argument == kNoArgument
             ? Seen()
             : Seen{term, heap_.resolve(parent.at + 1 + argument)};
}

void Tests::look(TestId test, Address node) {
  plan_ = &plan_of(test_ = test);
  sight_.assign(1, {Seen::State::term, heap_.resolve(node)});
  for (const Place& place : std::span(plan_->places).subspan(1)) {
    sight_.push_back(see(place));
  }
}

TestId Tests::resume(Address kept) {
  using enum Seen::State;
  const Addresses items = items_of_row(kept, heap_, cases_);
  const Cell number = items.empty() ? kNil : atom_at(items.front(), heap_, cases_);
  if (cases_.has_doubt()) {
    return kNo<TestId>;
  }
  plan_ = &plan_of(test_ = TestId{index_in(number, closings_.tests.size())});
  require_sound(items.size() == 1 + plan_->places.size());
  sight_.clear();
  for (const Place& place : plan_->places) {
    if (!sight_.empty() && sight_[place.parent].state != structure) {
      sight_.push_back(see(place));
      continue;
    }
    const Address at = heap_.resolve(items[1 + sight_.size()]);
    const Cell cell = heap_[at];
    if (is_domain(cell) && is_number(heap_.domains().atoms(cell).back())
            ? cases_.doubt(at)
            : cases_.doubt_if_tied(at)) {
      return kNo<TestId>;
    }
    sight_.push_back({cell == kSomeStructure ? structure : cell == kNothing ? nothing : term, at});
  }
  return test_;
}

// A structure of a hierarchy stays itself, since what it has depends on its type.
Address Tests::keep() {
  Addresses items{heap_.add(number_cell(raw(test_)))};
  absl::InlinedVector<bool, 16> is_spelt_out;
  for (const Place& place : plan_->places) {
    const Seen seen = sight_[is_spelt_out.size()];
    const Cell cell = seen.state == Seen::State::term ? heap_[seen.at] : kNothing;
    const bool is_read = is_spelt_out.empty() || is_spelt_out[place.parent];
    const bool is_plain = is_header(cell) && !is_opaque(cell) && !heap_.sorts().is_sorted(cell);
    is_spelt_out.push_back(is_read && (is_plain || seen.state == Seen::State::structure));
    const bool is_lost = cell == kUnbound && !can_be_bound(seen.at) && !cases_.is_tied(seen.at);
    items.push_back(is_spelt_out.back()                       ? heap_.add(kSomeStructure)
                    : !is_read || cell == kNothing || is_lost ? heap_.add(kNothing)
                                                              : seen.at);
  }
  return add_row(heap_, std::move(items));
}

std::uint64_t Tests::rank(Address item) const {
  if (is_atom(heap_[item])) {
    return pair_key(0, heap_[item]);
  }
  const std::optional<std::uint32_t> place =
      is_variable(heap_[item]) && is_surveyed_ ? extent_.place_of(item) : std::nullopt;
  return place ? pair_key(1, *place) : pair_key(2, item);
}

bool Tests::holds() {
  phrase_.reset();
  names_.clear();
  return answer(plan_->question) == Truth::yes;
}

// What a name stands for depends on the order of the answers, so one that is open spoils them all.
Truth Tests::may_hold(Address phrase) {
  phrase_ = phrase;
  names_.clear();
  has_waited_ = false;
  const Truth result = answer(plan_->question);
  return plan_->has_names && has_waited_ ? Truth::open : result;
}

bool Tests::can_be_bound(Address variable) {
  if (!phrase_) {
    return false;
  }
  if (!std::exchange(is_surveyed_, true)) {
    extent_.survey(heap_, *phrase_);
  }
  return extent_.place_of(variable).has_value();
}

Truth Tests::wait_for(Address at) {
  if (is_opaque(heap_[at])) {
    throw_needed(heap_, heap_.term(at));
  }
  if (can_be_bound(at)) {
    has_waited_ = true;
    return Truth::open;
  }
  cases_.doubt(at);
  return Truth::no;
}

Truth Tests::answer(const Question& question) {
  switch (question.kind) {
    case Kind::is:
    case Kind::same:
      return answer_atom(question);
    case Kind::has: {
      const Truth has_value = answer_exists(question.place);
      return has_value == Truth::yes ? has_value
                                     : either(has_value, answer_exists(question.operand));
    }
    case Kind::negation:
      return negated(answer(question.parts[0]));
    default:
      return answer_joined(question);
  }
}

// As in PC-PATR, `and` and `or` stop at the first part that decides them, and the others do not.
Truth Tests::answer_joined(const Question& question) {
  if (question.kind == Kind::all || question.kind == Kind::any) {
    const Truth decisive = truth(question.kind == Kind::any);
    Truth result = negated(decisive);
    for (auto part = question.parts.begin(); part != question.parts.end() && result != decisive;
         ++part) {
      const Truth next = answer(*part);
      result = next == negated(decisive) ? result : next;
    }
    return result;
  }
  const Truth left = answer(question.parts[0]);
  if (question.kind == Kind::conditional) {
    return left == Truth::no && !plan_->has_names
               ? Truth::yes
               : either(negated(left), answer(question.parts[1]));
  }
  const Truth right = answer(question.parts[1]);
  return left == Truth::open || right == Truth::open ? Truth::open : truth(left == right);
}

Truth Tests::answer_exists(std::uint32_t place) {
  const auto [state, at] = sight_[place];
  return state == Seen::State::behind || (state == Seen::State::term && heap_[at] == kUnbound)
             ? wait_for(at)
             : truth(state != Seen::State::nothing);
}

Truth Tests::answer_atom(const Question& question) {
  auto [state, at] = sight_[question.place];
  if (state == Seen::State::nothing || state == Seen::State::structure) {
    return Truth::no;
  }
  if (state == Seen::State::behind || heap_[at] == kUnbound || is_opaque(heap_[at])) {
    return wait_for(at);
  }
  if (is_header(heap_[at])) {
    if (!heap_.sorts().is_sorted(heap_[at])) {
      return Truth::no;
    }
    at = heap_.resolve(at + 1 + kSortArgument);
  }
  const Cell value = heap_[at];
  if (question.kind == Kind::is) {
    const std::optional<Cell> common = heap_.domains().meet(value, question.operand);
    return !common || *common == value ? truth(common.has_value()) : wait_for(at);
  }
  if (!is_atom(value) && wait_for(at) == Truth::open) {
    return Truth::open;
  }
  const auto known = std::ranges::find(names_, question.operand, &std::pair<Cell, Cell>::first);
  if (known == names_.end()) {
    names_.emplace_back(question.operand, value);
    return Truth::yes;
  }
  return truth(known->second == value);
}

std::vector<std::string> Tests::describe() const {
  const Program& program = layout_.types().program();
  std::vector<std::string> paths(1);
  std::vector<std::string> lines;
  for (const Place& place : plan_->places) {
    const std::size_t index = &place - plan_->places.data();
    if (index > 0) {
      paths.push_back(fmt::format("{} {}", paths[place.parent], program.name(place.feature)));
    }
    if (place.is_mention || place.has_children) {
      continue;
    }
    const auto [state, at] = sight_[index];
    const Cell cell = state == Seen::State::term ? heap_[at] : kUnbound;
    lines.push_back(fmt::format("{}> {}", paths[index],
                                is_atom(cell) ? "is " + std::string(program.name(symbol_of(cell)))
                                : state == Seen::State::structure || is_header(cell)
                                    ? "is a structure"
                                : is_domain(cell) ? "is not settled"
                                                  : "has no value"));
  }
  return lines;
}

}  // namespace ffddm::closing
