#include "src/compile/reduce/rewriter.hpp"

#include <fmt/format.h>

#include <utility>

namespace ffddm {

Rewriter::Rewriter(const Program& old, const Domains& domains)
    : old_(old),
      domains_(domains),
      builder_(ProgramBuilder::with_types_of(old)),
      renamed_(old.predicates.size(), kNo<PredicateId>) {}

PredicateId Rewriter::keep(PredicateId old) {
  const Predicate& record = old_.predicates[old];
  return renamed_[raw(old)] = builder_.add_predicate(record.name, record.arity);
}

PredicateId Rewriter::add_predicate(std::string_view stem, std::uint32_t arity) {
  while (true) {
    const SymbolId unused{builder_.program().symbols.size()};
    if (builder_.symbol(fmt::format("{}{}", stem, next_number_++)) == unused) {
      return builder_.add_predicate(unused, arity);
    }
  }
}

PredicateId Rewriter::predicate_for(Cell domain) {
  if (const auto known = domain_names_.find(domain); known != domain_names_.end()) {
    return known->second;
  }
  const PredicateId predicate = add_predicate("one_of", 1);
  for (const Cell atom : domains_.atoms(domain)) {
    builder_.add_clause(predicate, Block(BlockCells{1, 0, atom}));
  }
  return domain_names_[domain] = predicate;
}

void Rewriter::add_clause(PredicateId predicate, Block clause) {
  if (is_one_atom(clause)) {
    builder_.add_clause(predicate, clause);
    return;
  }
  Heap& heap = builder_.heap();
  const Heap::Instance copy = heap.load(clause);
  Addresses head;
  Addresses body;
  copy.append_roots(head);
  copy.append_goals(body);
  for (std::uint32_t i = 0; i < clause.goal_count(); ++i) {
    const PredicateId callee = renamed(clause.goal(i).predicate());
    heap.overwrite(heap.resolve(body[i]) + 1, atom_cell(SymbolId{raw(callee)}));
  }
  const Address end = heap.size();
  for (Address at = copy.first_root; at < end; ++at) {
    if (is_domain(heap[at])) {
      body.push_back(heap.add_goal(predicate_for(heap[at]), {&at, 1}));
      heap.overwrite(at, kUnbound);
    }
  }
  builder_.add_clause(predicate, head, body);
}

void Rewriter::add_fact(std::string_view name) {
  builder_.add_clause(builder_.add_predicate(builder_.symbol(name), 0), Block(BlockCells{0, 0}));
}

void Rewriter::add_rule(const Rule& rule, PredicateId predicate) {
  Program& program = builder_.program();
  program.rules.add({rule.name, rule.label,
                     program.daughters.add_all(old_.daughters[rule.daughters]), rule.head,
                     predicate});
  set_weight(program, predicate, old_.weight(rule.predicate));
  if (const auto* lexical =
          old_.lexical_rule(static_cast<RuleId>(&rule - old_.rules.rows().data()))) {
    program.lexical_rules.add(*lexical);
  }
}

void Rewriter::add_entry(const Entry& entry, PredicateId predicate) {
  builder_.program().entries.add({entry.word, entry.label, predicate});
  set_weight(builder_.program(), predicate, old_.weight(entry.predicate));
  if (const auto* pattern =
          old_.pattern(static_cast<EntryId>(&entry - old_.entries.rows().data()))) {
    builder_.program().patterns.add(*pattern);
  }
}

Program Rewriter::finish(PredicateId start) && {
  builder_.program().start = start;
  return std::move(builder_).finish();
}

}  // namespace ffddm
