#include "runtime/graphs/stepper.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "runtime/graphs/exporter.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::graphs {
namespace {

/// No value.
constexpr Value kNotImported = 3;
constexpr std::uint32_t kPhrasesBetweenLooksForGrowth = 64;

}  // namespace

Lessons::Lessons(const Grammar::Data& grammar, bool leaves_out)
    : types(grammar.program),
      solver(grammar.program, Preserve::values),
      sorts(types, solver.heap().domains()),
      flatness(sorts),
      sites(grammar, sorts, leaves_out),
      screener(sorts) {
  solver.reducer().ignore_constraints(true);
}

Stepper::Stepper(const Program& program, Lessons& lessons, bool trims)
    : program_(program),
      lessons_(lessons),
      work_(lessons.sorts, [this](SortId sort) { return importer_.constraints_of(sort); }),
      importer_(lessons.solver, lessons.flatness, work_),
      pruner_(lessons.sites, lessons.flatness, work_),
      tops_(importer_, work_),
      rules_(program.rules.size(), kNotImported) {
  lessons.screener.forget_values();
  lessons.solver.heap().clear();
  const std::span phrase_rules = std::span(rules_).first(program.first_lexical_rule());
  for (std::uint32_t id = 0; id < phrase_rules.size(); ++id) {
    phrase_rules[id] = import_rule(RuleId{id});
  }
  import_starts();
  if (!trims) {
    return;
  }
  std::vector<Value> studied = starts_;
  std::ranges::remove_copy(phrase_rules, std::back_inserter(studied), kClash);
  tops_.study(studied);
  auto next = studied.begin();
  for (const std::span<Value> kind : {std::span(starts_), phrase_rules}) {
    for (Value& each : kind) {
      each = each == kClash ? each : *next++;
    }
  }
}

Value Stepper::import_rule(RuleId rule) {
  Addresses goals;
  const Addresses terms = add_rule(lessons_.solver, rule, goals);
  return importer_.rule(terms, std::move(goals));
}

void Stepper::import_starts() {
  if (program_.start == kNo<PredicateId>) {
    starts_.push_back(kAnyValue);
    return;
  }
  Heap& heap = lessons_.solver.heap();
  for (const Block alternative : std::vector(lessons_.solver.database()[program_.start].clauses)) {
    const Heap::Instance clause = heap.load(alternative);
    Addresses goals;
    clause.append_goals(goals);
    if (const Value start = importer_.rule({heap.add_variable(), clause.root(0)}, std::move(goals));
        start != kClash) {
      starts_.push_back(start);
    }
  }
}

Value Stepper::entry(EntryId entry) {
  if (const auto known = entries_.find(entry); known != entries_.end()) {
    return known->second;
  }
  Addresses goals;
  const Address term = add_entry(lessons_.solver, lessons_.types, entry, goals);
  return entries_[entry] = importer_.category(term, std::move(goals));
}

Value Stepper::entry(const AddedEntry& entry) {
  Addresses goals;
  const Address term = add_entry(lessons_.solver, lessons_.types, entry, goals);
  return importer_.category(term, std::move(goals));
}

Value Stepper::rule(RuleId rule) {
  Value& known = rules_[raw(rule)];
  return known != kNotImported ? known : known = import_rule(rule);
}

Value Stepper::as_phrase(Value word) {
  const Workspace::Scope scope(work_);
  return freeze_phrase(work_.load(word));
}

Address Stepper::as_term(Value word) {
  return add_to_heap(word, values(), lessons_.sorts, lessons_.solver.heap());
}

std::optional<Cell> Stepper::sort_at(Value word, std::span<const std::string_view> path) {
  const Cell* node = values()[word].data();
  for (auto step = path.begin(); step != path.end() && sort_in(*node) != kAnySort; ++step) {
    const std::vector<SymbolId>& features = lessons_.sorts.outline(sort_in(*node)).features;
    const auto found = std::ranges::find_if(features, [&](SymbolId feature) {
      return raw(feature) < program_.symbols.size() && program_.name(feature) == *step;
    });
    if (found == features.end()) {
      return std::nullopt;
    }
    node = values().argument(node, static_cast<std::uint32_t>(found - features.begin()));
  }
  const SortId sort = sort_in(*node);
  return lessons_.sorts.is_structure(sort) ? lessons_.sorts.types_of(sort)
                                           : lessons_.sorts.cell(sort);
}

Value Stepper::freeze_phrase(Place root) {
  tops_.trim(root);
  pruner_.prune(root);
  tops_.generalise(root);
  const Value phrase = work_.freeze(root);
  if (lessons_.flatness.has_erred() || (++phrases_made_ % kPhrasesBetweenLooksForGrowth == 0 &&
                                        lessons_.sites.notice_growth(phrase, values()))) {
    start_again();
  }
  return phrase;
}

void Stepper::start_again() {
  pruner_.forget();
  throw Relearnt();
}

std::size_t Stepper::bytes() const {
  return work_.bytes() + pruner_.bytes() + footprint(entries_) + lessons_.sorts.bytes() +
         lessons_.solver.bytes();
}

Stepper::Use::Use(Stepper& stepper, Value rule)
    : stepper_(stepper), work_(stepper.work_), scope_(work_), tuple_(work_.load(rule)) {
  work_.looks().clear();
}

// A phrase may have lost some of what its type says, so a narrower type is given in full.
bool Stepper::Use::join(std::uint32_t daughter, Value category) {
  if (daughter >= width_of(work_[tuple_])) {
    return true;
  }
  const Place wanted = work_.open(tuple_ + 1 + daughter);
  const Place given = work_.load(category);
  const SortId sort = sort_in(work_[given]);
  if (!work_.unify(wanted, given)) {
    return false;
  }
  if (sort_in(work_[work_.resolve(given)]) != sort) {
    work_.constrain(given);
  }
  return work_.settle();
}

bool Stepper::Use::holds() {
  if (!work_.is_finite(tuple_)) {
    return false;
  }
  if (!work_.looks().empty()) {
    stepper_.lessons_.sites.learn(work_.looks());
    stepper_.start_again();
  }
  if (stepper_.lessons_.flatness.has_erred()) {
    stepper_.start_again();
  }
  return true;
}

Value Stepper::Use::word() {
  if (!holds()) {
    return kClash;
  }
  return width_of(work_[tuple_]) == 0 ? kAnyValue : work_.freeze(tuple_ + 1);
}

Value Stepper::Use::phrase() {
  if (!holds()) {
    return kClash;
  }
  return width_of(work_[tuple_]) == 0 ? kAnyValue : stepper_.freeze_phrase(work_.open(tuple_ + 1));
}

Value Stepper::Use::rest(std::uint32_t joined) {
  if (!holds()) {
    return kClash;
  }
  const std::uint32_t width = width_of(work_[tuple_]);
  const std::uint32_t left = width > joined ? width - joined : std::min(width, 1U);
  for (std::uint32_t i = 1; i < left; ++i) {
    work_.copy_argument(tuple_ + 1 + joined + i, tuple_ + 1 + i);
  }
  work_[tuple_] = with_width(work_[tuple_], left);
  return work_.freeze(tuple_);
}

}  // namespace ffddm::graphs
