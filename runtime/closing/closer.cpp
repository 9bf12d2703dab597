#include "runtime/closing/closer.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "runtime/closing/lists.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm::closing {
namespace {

/// In the place of a closing's number, for `defstart`.
constexpr Cell kOfStart = number_cell(kNumbers - 1);
constexpr std::size_t kPastItems = 4;
/// The notes are the closing, the mother, and the list of the daughters' notes, the last first.
enum NoteItem : std::uint8_t { kClosing, kMother, kDaughters, kNoteItems };

Address add_cell_to(Heap& heap, Address first, Address rest) {
  return heap.add_structure(kListFunctor, std::array{first, rest});
}

void blame(Cell& verdict, Cell test) { verdict = verdict == kNil ? test : verdict; }

}  // namespace

Closer::Closer(Solver& solver, const TypeSystem& types)
    : solver_(solver),
      heap_(solver.heap()),
      closings_(*types.program().closings),
      layout_(types, heap_),
      cases_(solver),
      tests_(heap_, layout_, cases_),
      overrides_(heap_, layout_, cases_) {
  std::map<std::set<TestId>, Cell> first_with;
  for (const Closing& closing : closings_.all) {
    std::set<TestId> late;
    for (const Check& check : closing.checks) {
      if (check.when != Check::When::now) {
        late.insert(check.test);
      }
    }
    const Cell number = late.empty() ? kNil : number_cell(own_tests_.size());
    own_tests_.push_back(first_with.try_emplace(std::move(late), number).first->second);
  }
}

const Closing& Closer::closing_at(Cell number) const {
  static const Closing kNone;
  return number == kNil || number == kOfStart
             ? kNone
             : closings_[ClosingId{index_in(number, closings_.all.size())}];
}

Addresses Closer::begin(RuleId rule, Addresses& goals) {
  Addresses roots = add_rule_as_written(solver_, rule, goals);
  const ClosingId id = closings_.of(layout_.types().program().rules[rule]);
  const Cell number = id == kNo<ClosingId> ? kNil : number_cell(raw(id));
  roots.push_back(add_row(heap_, {heap_.add(number), roots.front(), heap_.add(kNil)}));
  if (!closing_at(number).overrides.empty()) {
    roots.front() = heap_.add_variable();
  }
  return roots;
}

void Closer::begin_start(Addresses& roots) {
  roots.push_back(add_row(heap_, {heap_.add(kOfStart), roots.front(), heap_.add(kNil)}));
}

bool Closer::is_blank(Address past) const {
  const Term list = heap_.term(past);
  constexpr Cell kCons = header_cell(kListFunctor, 2);
  return list.cell() == kCons && list.argument(0).cell() == kNil &&
         list.argument(1).cell() == kCons && list.argument(1).argument(1).cell() == kNil;
}

// Items that are [] are left off its end, all but the first.
Closer::Past Closer::read_past(Address past) {
  const Addresses items = items_of_row(past, heap_, cases_);
  std::array<Cell, kPastItems> cells{kNil, kNil, kNil, kNil};
  for (std::size_t i = 0; i < std::min(items.size(), kPastItems); ++i) {
    cells[i] = atom_at(items[i], heap_, cases_);
  }
  return {cells[0], cells[1], cells[2], cells[3],
          Addresses(items.begin() + std::min(items.size(), kPastItems), items.end())};
}

Address Closer::add_past(const Past& past) {
  Addresses items{heap_.add(past.alone), heap_.add(past.parts), heap_.add(past.doomed),
                  heap_.add(past.own)};
  while (past.waiting.empty() && items.size() > 1 && heap_[items.back()] == kNil) {
    items.pop_back();
  }
  items.insert(items.end(), past.waiting.begin(), past.waiting.end());
  return add_row(heap_, items);
}

bool Closer::make_final(Address past) {
  return heap_.unify(past, add_cell_to(heap_, heap_.add(kNil), heap_.add_variable()));
}

// The closing's number and the length of the notes are the same in all cases, so they are never
// factored out.
bool Closer::join(Addresses& roots, std::span<const Address> phrase, Addresses& goals) {
  const auto notes_of = [&] {
    Addresses items = items_of_row(roots.back(), heap_, cases_);
    require_sound(items.size() == kNoteItems);
    return items;
  };
  cases_.forget();
  Addresses notes = notes_of();
  const Cell number = heap_.term(notes[kClosing]).cell();
  const Closing& closing = closing_at(number);
  const bool has_past = phrase.size() > 1 && !is_blank(phrase[1]);
  Addresses note{phrase[0], has_past ? phrase[1] : add_past({}), heap_.add(kNil)};
  if (has_past && !closing.overrides.empty()) {
    if (const Trial trial(heap_); !heap_.unify(phrase[0], roots[1])) {
      return false;
    }
    roots.insert(roots.end(), note.begin(), note.end() - 1);
    if (!cases_.run(roots, goals, [&](Addresses& own) { return prepare_daughter(own); })) {
      return false;
    }
    note.assign(roots.end() - 3, roots.end());
    roots.resize(roots.size() - 3);
    cases_.forget();
    notes = notes_of();
  }
  if (!heap_.unify(note[0], roots[1])) {
    return false;
  }
  roots.erase(roots.begin() + 1);
  const auto position =
      static_cast<std::uint32_t>(items_of(notes[kDaughters], heap_, cases_).size() + 1);
  const bool is_needed = has_past || keeps_daughters_ || closing.mentions(position);
  if (is_needed || number != kNil) {
    notes[kDaughters] =
        add_cell_to(heap_, is_needed ? add_row(heap_, note) : heap_.add(kNil), notes[kDaughters]);
    roots.back() = add_row(heap_, notes);
  }
  return true;
}

bool Closer::prepare_daughter(Addresses& roots) {
  const Past past = read_past(roots.back());
  if (past.waiting.empty() && past.parts == kNil && past.doomed == kNil) {
    roots.push_back(heap_.add(kNil));
    return true;
  }
  const Addresses copies = overrides_.snapshot(std::span(roots).last(2));
  roots.back() = copies[1];
  roots.push_back(copies[0]);
  return true;
}

bool Closer::close(Addresses& roots, Addresses& goals) {
  const Term notes = heap_.term(roots.back());
  require_sound(notes.cell() == header_cell(kListFunctor, 2));
  cases_.forget();
  if (notes.argument(0).cell() == kNil && !keeps_daughters_ &&
      heap_.term(items_of_row(roots.back(), heap_, cases_).back()).cell() == kNil) {
    roots.pop_back();
    return true;
  }
  if (!cases_.run(roots, goals, [&](Addresses& own) { return close_case(own); })) {
    return false;
  }
  if (!keeps_daughters_ && is_blank(roots[1])) {
    roots.pop_back();
  }
  return true;
}

bool Closer::close_case(Addresses& roots) {
  const Addresses notes = items_of_row(roots.back(), heap_, cases_);
  require_sound(notes.size() == kNoteItems);
  const Cell number = heap_.term(notes[kClosing]).cell();
  const Address mother = notes[kMother];
  const Addresses daughters = items_of(notes[kDaughters], heap_, cases_);
  Addresses nodes{mother};
  absl::InlinedVector<Addresses, 4> kept;
  for (auto each = daughters.rbegin(); each != daughters.rend(); ++each) {
    const Addresses& note = kept.emplace_back(items_of_row(*each, heap_, cases_));
    require_sound(note.size() == 3 || note.empty() || cases_.has_doubt());
    nodes.push_back(note.empty() ? *each : note[0]);
  }
  if (cases_.has_doubt() || !run(closing_at(number), nodes)) {
    return false;
  }
  Past past;
  tests_.forget_phrase();
  for (const Addresses& note : kept) {
    if (!note.empty()) {
      inherit(note, mother, past);
    }
  }
  if (cases_.has_doubt() || (number == kOfStart && past.parts != kNil) ||
      (past.doomed != kNil && (past.parts != kNil || !closings_.has_overrides))) {
    return false;
  }
  past.parts = closings_.has_overrides ? past.parts : kNil;
  judge_alone(number, mother, past);
  roots = {mother, add_past(past)};
  for (const Addresses& note : keeps_daughters_ ? std::span(kept) : std::span<Addresses>()) {
    roots.insert(roots.end(), note.begin(), note.end() - 1);
  }
  return true;
}

bool Closer::run(const Closing& closing, const Addresses& nodes) {
  for (const Override& change : closing.overrides) {
    require_sound(std::max(change.node, change.source_node) < nodes.size());
    if (!overrides_.apply(change, nodes) || cases_.has_doubt()) {
      return false;
    }
  }
  return is_muted() || std::ranges::all_of(closing.checks, [&](const Check& check) {
           if (check.when == Check::When::finally) {
             return true;
           }
           require_sound(check.node < nodes.size());
           tests_.look(check.test, nodes[check.node]);
           return (tests_.holds() || is_excused(check.test, check.node)) && !cases_.has_doubt();
         });
}

void Closer::inherit(const Addresses& note, Address mother, Past& past) {
  const Past inner = read_past(note[1]);
  blame(past.parts, inner.alone);
  if (atom_at(note[2], heap_, cases_) != kNil && !overrides_.match(note[2], note[0])) {
    blame(past.doomed, inner.parts);
  } else {
    blame(past.doomed, inner.doomed);
    for (const Address waiting : inner.waiting) {
      if (const TestId test = tests_.resume(waiting); test != kNo<TestId>) {
        settle(test, mother, past);
      }
    }
  }
  for (const Check& check : closing_at(inner.own).checks) {
    if (check.when != Check::When::now) {
      tests_.look(check.test, note[0]);
      settle(check.test, mother, past);
    }
  }
}

void Closer::settle(TestId test, Address mother, Past& past) {
  if (past.doomed != kNil || (inquiry_ != nullptr && inquiry_->waived.contains(test))) {
    return;
  }
  const Truth truth = tests_.may_hold(mother);
  if (truth == Truth::open) {
    past.waiting.push_back(tests_.keep());
  } else if (truth == Truth::no && !is_excused(test)) {
    past.doomed = number_cell(raw(test));
  }
}

void Closer::judge_alone(Cell closing, Address mother, Past& past) {
  closing = is_muted() ? kNil : closing;
  past.own = closing == kNil || closing == kOfStart ? kNil : own_tests_[number_in(closing)];
  past.alone = past.doomed;
  if (past.doomed != kNil) {
    past.waiting.clear();
  }
  sort_waiting(past.waiting);
  const auto judge = [&](TestId test) {
    if (test != kNo<TestId> && !tests_.holds() && !is_excused(test)) {
      past.alone = number_cell(raw(test));
    }
  };
  for (const Address waiting : past.waiting) {
    if (past.alone == kNil) {
      judge(tests_.resume(waiting));
    }
  }
  for (const Check& check : closing_at(closing).checks) {
    if (check.when == Check::When::finally && past.alone == kNil) {
      tests_.look(check.test, mother);
      judge(check.test);
    }
  }
}

// By their cells, with variables in the order in which the phrase has them. Repeats are dropped, so
// that a phrase's past does not grow with the phrase.
void Closer::sort_waiting(Addresses& waiting) {
  if (waiting.size() < 2) {
    return;
  }
  using Key = std::vector<std::uint64_t>;
  std::vector<std::pair<Key, Address>> keyed;
  for (const Address each : waiting) {
    Key& key = keyed.emplace_back(Key(), each).first;
    for (const Address item : items_of_row(each, heap_, cases_)) {
      key.push_back(tests_.rank(heap_.resolve(item)));
    }
  }
  std::ranges::sort(keyed);
  waiting.clear();
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    if (i == 0 || keyed[i].first != keyed[i - 1].first) {
      waiting.push_back(keyed[i].second);
    }
  }
}

bool Closer::is_excused(TestId test, std::optional<std::uint32_t> node) {
  if (inquiry_ == nullptr || cases_.has_doubt()) {
    return false;
  }
  if (inquiry_->waived.contains(test)) {
    return true;
  }
  inquiry_->failed.insert(test);
  inquiry_->findings[test] = {node, tests_.describe()};
  return false;
}

}  // namespace ffddm::closing
