#include "src/analysis/realize/term_grammar.hpp"

#include <algorithm>
#include <utility>

#include "runtime/base/watch.hpp"
#include "src/analysis/realize/cases.hpp"
#include "src/analysis/realize/term_target.hpp"

namespace ffddm::realize {
namespace {

/// Entries are alike if the parser's chart cannot tell them apart.
EntryIndex index_by_category(const Grammar::Data& grammar) {
  Reach reach(grammar);
  return reach.retry([&] {
    Automaton automaton(grammar, reach);
    automaton.solver().begin_task(Watch::check);
    const auto category_of = [&](EntryId entry) {
      const TermId term = automaton.entry(entry);
      return term == kNo<TermId> ? Block() : automaton.block(term);
    };
    return EntryIndex(automaton.solver(), category_of,
                      [](std::string_view name) { return std::string(name); });
  });
}

Address address_in(const Heap::Instance& copy, Block block, const Cell* cell) {
  return copy.first_root + static_cast<Address>(cell - &block.cells()[Block::kFirstRoot]);
}

}  // namespace

TermGrammar::TermGrammar(const Grammar::Data& grammar, std::vector<SymbolId> path)
    : reach(grammar),
      automaton(grammar, reach),
      sites(std::move(path), reach.types(), automaton.solver().heap().domains()),
      values(reach.types(), automaton.solver()),
      index(index_by_category(grammar)),
      tokens(grammar.program),
      mothers_(grammar.program.rules.size(), kNotYet) {
  reach.keep_everything();
  automaton.solver().begin_task(Watch::check);
  for (std::uint32_t rule = 0; rule < grammar.program.rules.size(); ++rule) {
    learn_from(automaton.rule(RuleId{rule}));
  }
  for (const std::vector<EntryId>& members : index.classes()) {
    learn_from(automaton.entry(members.front()));
  }
}

void TermGrammar::learn_from(TermId term) {
  Watch::check();
  if (term != kNo<TermId>) {
    const Block block = automaton.block(term);
    for (const BlockCells& cells : cases_of(block, block.root_count())) {
      habits.learn(Block(cells), sites, automaton.solver(), reach.types());
    }
  }
}

std::vector<BlockCells> TermGrammar::cases_of(Block block, std::uint32_t roots) {
  return cases_on(block.copy(), automaton.solver(),
                  [&](Block open) { return sites.identities(open, roots); });
}

const std::vector<TermGrammar::Shape>& TermGrammar::shapes_of(TermId term) {
  if (const auto known = shapes_.find(term); known != shapes_.end()) {
    return known->second;
  }
  std::vector<Shape> shapes;
  const Block block = term == kNo<TermId> ? Block() : automaton.block(term);
  for (const BlockCells& cells : block ? cases_of(block, 1) : std::vector<BlockCells>()) {
    TermId one = term;
    if (!std::ranges::equal(cells, block.cells())) {
      automaton.solver().heap().clear();
      const Heap::Instance copy = automaton.solver().heap().load(Block(cells));
      Addresses goals;
      copy.append_goals(goals);
      one = automaton.restate(term, copy, goals);
    }
    if (one != kNo<TermId>) {
      shapes.push_back(
          {one, sites.all(automaton.block(one).root(0)), sites.fillable(automaton.block(one))});
      std::erase_if(shapes.back().sites,
                    [](const Cell* site) { return Term(site).cell() == kUnbound; });
    }
  }
  return shapes_[term] = std::move(shapes);
}

const std::vector<TermGrammar::Shape>& TermGrammar::shapes_of(EntryId entry) {
  const auto known = entries_.find(entry);
  return shapes_of(known != entries_.end() ? known->second
                                           : entries_[entry] = automaton.entry(entry));
}

TermId TermGrammar::with_cell(TermId term, std::vector<const Cell*> places, Cell cell) {
  auto key = std::pair(std::move(places), cell);
  if (const auto known = changed_.find(key); known != changed_.end()) {
    return known->second;
  }
  Heap& heap = automaton.solver().heap();
  heap.clear();
  const Block block = automaton.block(term);
  const Heap::Instance copy = heap.load(block);
  for (const Cell* const place : key.first) {
    // Other places may lead to a variable that lies here.
    if (!is_domain(*place)) {
      heap.overwrite(address_in(copy, block, place), cell);
    }
  }
  Addresses goals;
  copy.append_goals(goals);
  return changed_[std::move(key)] = automaton.restate(term, copy, goals);
}

TermId TermGrammar::skip_daughter(TermId remainder) {
  if (const auto known = skips_.find(remainder); known != skips_.end()) {
    return known->second;
  }
  Heap& heap = automaton.solver().heap();
  heap.clear();
  const Block block = automaton.block(remainder);
  const Heap::Instance copy = heap.load(block);
  bool is_reached = false;
  const Term daughter = block.root(1);
  const Cell* const site = sites.own(daughter, is_reached);
  if (daughter.is_structure() && daughter.functor() == kLiteralFunctor) {
    return skips_[remainder] = kNo<TermId>;
  }
  std::vector<const Cell*> asked;
  if (is_reached) {
    add_identities(Term(site), asked);
  }
  for (const Cell* const variable : asked) {
    if (*variable == kUnbound) {
      heap.unify(address_in(copy, block, variable), heap.add(kForeign));
    }
  }
  Addresses goals;
  copy.append_goals(goals);
  return skips_[remainder] = automaton.conclude(remainder, copy, goals);
}

TermId TermGrammar::mother_of(RuleId rule) {
  TermId& known = mothers_[raw(rule)];
  if (known != kNotYet) {
    return known;
  }
  const TermId remainder = automaton.rule(rule);
  const TermId like = automaton.literal(kEmptyList);
  if (remainder == kNo<TermId>) {
    return known = remainder;
  }
  automaton.solver().heap().clear();
  const Heap::Instance copy = automaton.solver().heap().load(automaton.block(remainder));
  Addresses goals;
  copy.append_goals(goals);
  try {
    return known = automaton.restate(like, {copy.first_root, 1, 0}, goals);
  } catch (const LimitError&) {
    // Without its daughters a recursive macro may have no end.
    automaton.solver().heap().clear();
    goals.clear();
    return known = automaton.restate(like, {automaton.solver().heap().add_variable(), 1, 0}, goals);
  }
}

const std::vector<BlockCells>& TermGrammar::roots_of(TermId category) {
  if (const auto known = roots_.find(category); known != roots_.end()) {
    return known->second;
  }
  if (!automaton.accepts(category)) {
    return roots_[category];
  }
  Solver& solver = automaton.solver();
  solver.heap().clear();
  Addresses goals;
  const Address root = automaton.load_word(category, goals);
  if (const PredicateId start = automaton.grammar().program.start; start != kNo<PredicateId>) {
    goals.push_back(solver.heap().add_goal(start, {&root, 1}));
  }
  const Block block = solver.project({&root, 1}, goals, Effort::full);
  return roots_[category] = block ? cases_of(block, 1) : std::vector<BlockCells>();
}

}  // namespace ffddm::realize
