#include "src/console/theory.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "runtime/base/suggest.hpp"
#include "runtime/terms/packer.hpp"
#include "src/compile/reduce/call_order.hpp"
#include "src/console/clause_compiler.hpp"
#include "src/console/term_text.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::query {
namespace {

constexpr std::string_view kLibrary = R"(
member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).
select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).
length([], 0).
length([_|Xs], N) :- (nonvar(N) -> N > 0, M is N - 1, length(Xs, M) ; length(Xs, M), N is M + 1).
reverse(Xs, Ys) :- reverse(Xs, [], Ys).
reverse([], Ys, Ys).
reverse([X|Xs], Done, Ys) :- reverse(Xs, [X|Done], Ys).
writeln(X) :- write(X), nl.
between(Low, High, Low) :- (High == inf -> true ; Low =< High).
between(Low, High, X) :- (High == inf -> true ; Low < High), Next is Low + 1, between(Next, High, X).
)";

std::vector<Clause> read_library() {
  const auto source = std::make_shared<const Source>("<library>", std::string(kLibrary));
  std::vector<Clause> clauses;
  for (PrologReader reader(source->text()); auto term = reader.next();) {
    clauses.push_back(to_clause(std::move(*term), source));
  }
  return clauses;
}

/// What the console's own answers and syntax rest on. Any other built-in can be overridden.
bool is_fixed(const Key& key) {
  const auto is_key = [&](const BuiltIn& each) { return Key(each.name, each.arity) == key; };
  return key == Key("true", 0) || key == Key("one_of", 2) ||
         (!is_plain_prolog_name(key.first) && std::ranges::any_of(kBuiltIns, is_key));
}

}  // namespace

Theory::Theory(const Program& grammar, std::vector<std::string> labels,
               std::span<const Key> declared, std::span<const Clause* const> clauses)
    : image_(grammar, std::move(labels)),
      components_(image_),
      is_on_cycle_(order_calls(grammar).is_on_cycle),
      equality_(image_.add_predicate("=", 2)),
      falsity_(image_.add_predicate("fail", 0)) {
  Heap heap;
  const Address any = heap.add_variable();
  image_.add_clause(equality_, Packer().pack(heap, std::array{any, any}));

  add_grammar(grammar);
  for (const Clause* clause : clauses) {
    declare(*clause);
  }
  for (const Key& key : declared) {
    if (find(key) == nullptr && !is_fixed(key)) {
      define(key, Meaning::clauses, image_.add_predicate(key.first, key.second));
    }
  }
  if (!grammar.predicates.empty()) {
    add_entries(grammar);
    add_rules(grammar);
  }

  library_ = read_library();
  std::erase_if(library_, [&](const Clause& each) { return find(key_of(each.head)) != nullptr; });
  std::vector<const Clause*> all(clauses.begin(), clauses.end());
  for (const Clause& clause : library_) {
    declare(*all.emplace_back(&clause));
  }
  for (const BuiltIn& built_in : kBuiltIns) {
    if (const Key key(built_in.name, built_in.arity); find(key) == nullptr) {
      define(key, built_in.meaning, kNo<PredicateId>).goal_arguments = built_in.goals;
    }
  }
  procedures_[raw(mention({"one_of", 2}))].exact_argument = 1;
  compile(all);
}

ProcedureId Theory::mention(const Key& key) {
  const auto [place, is_new] =
      by_key_.try_emplace(key, ProcedureId{static_cast<std::uint32_t>(procedures_.size())});
  if (is_new) {
    procedures_.push_back({key.first, static_cast<std::uint32_t>(key.second)});
  }
  return place->second;
}

Procedure& Theory::define(const Key& key, Meaning meaning, PredicateId predicate) {
  Procedure& procedure = procedures_[raw(mention(key))];
  procedure.meaning = meaning;
  procedure.predicate = predicate;
  return procedure;
}

// The predicates of single rules and entries are reached through rule/3 and word/2.
void Theory::add_grammar(const Program& grammar) {
  std::vector<bool> is_hidden(grammar.predicates.size());
  const auto hide = [&](const auto& definition) { is_hidden[raw(definition.predicate)] = true; };
  std::ranges::for_each(grammar.rules, hide);
  std::ranges::for_each(grammar.entries, hide);
  for (std::uint32_t id = 0; id < is_hidden.size(); ++id) {
    const Predicate& predicate = grammar.predicates[PredicateId{id}];
    if (const Key key(grammar.name(predicate.name), predicate.arity);
        !is_hidden[id] && !is_fixed(key)) {
      define(key, Meaning::grammar, PredicateId{id});
    }
  }
}

/// The name gains a `_` for as long as it is taken.
PredicateId Theory::add_table(const Key& key) {
  if (find(key) != nullptr) {
    return add_table({key.first + '_', key.second});
  }
  const PredicateId predicate = image_.add_predicate(key.first, key.second);
  define(key, Meaning::grammar, predicate).exact_argument = 0;
  return predicate;
}

// word(Word, Value), and token(Pattern, Value, Inputs) if the grammar has patterns.
void Theory::add_entries(const Program& grammar) {
  const PredicateId table = add_table({"word", 2});
  Heap heap;
  Packer packer;
  if (!grammar.patterns.empty()) {
    add_patterns(grammar);
  }
  for (const Entry& entry : grammar.entries.rows().first(grammar.first_pattern())) {
    const std::array head{heap.add_atom(entry.word), heap.add_variable()};
    const std::array body{heap.add_goal(entry.predicate, std::array{head[1]})};
    image_.add_clause(table, packer.pack(heap, head, body));
    heap.clear();
  }
}

void Theory::add_patterns(const Program& grammar) {
  const PredicateId table = add_table({"token", 3});
  Heap heap;
  Packer packer;
  for (const Entry& entry : grammar.entries.rows().last(grammar.patterns.size())) {
    PrologTerm inputs{Kind::list};
    while (inputs.arguments.size() + 1 < grammar.predicates[entry.predicate].arity) {
      inputs.arguments.push_back(make_variable(std::to_string(inputs.arguments.size())));
    }
    TermBuilder terms(image_, shapes_, heap);
    Addresses arguments = terms.build_all(inputs.arguments);
    const std::array head{heap.add_atom(entry.word), heap.add_variable(),
                          terms.build_exact(inputs)};
    arguments.insert(arguments.begin(), head[1]);
    terms.goals().push_back(heap.add_goal(entry.predicate, arguments));
    image_.add_clause(table, packer.pack(heap, head, terms.goals()));
    heap.clear();
  }
}

// rule(Name, Mother, Daughters).
void Theory::add_rules(const Program& grammar) {
  const PredicateId table = add_table({"rule", 3});
  Heap heap;
  Packer packer;
  for (const Rule& rule : grammar.rules) {
    PrologTerm daughters{Kind::list};
    std::vector<PrologTerm> nodes{make_variable("Mother")};
    for (const Daughter& daughter : grammar.daughters[rule.daughters]) {
      daughters.arguments.push_back(
          daughter.is_word != 0 ? make_atom(grammar.name(daughter.name))
                                : nodes.emplace_back(make_variable(std::to_string(nodes.size()))));
    }
    TermBuilder terms(image_, shapes_, heap);
    const std::array head{heap.add_atom(rule.name), terms.build(nodes[0]),
                          terms.build_exact(daughters)};
    terms.goals().push_back(heap.add_goal(rule.predicate, terms.build_all(nodes)));
    image_.add_clause(table, packer.pack(heap, head, terms.goals()));
    heap.clear();
  }
}

void Theory::declare(const Clause& clause) {
  const Key key = key_of(clause.head);
  const Procedure* known = find(key);
  if (is_fixed(key) || (known != nullptr && known->meaning != Meaning::clauses)) {
    throw InputError({clause.source->at(
        clause.head.offset,
        fmt::format("{} is {}, and takes no more clauses", indicator(key.first, key.second),
                    is_fixed(key) ? "built in" : "defined by the grammar"))});
  }
  if (known == nullptr) {
    define(key, Meaning::clauses, image_.add_predicate(key.first, key.second));
  }
}

void Theory::extend(std::span<const Clause* const> clauses) {
  for (const Clause* clause : clauses) {
    declare(*clause);
  }
  compile(clauses);
}

void Theory::compile(std::span<const Clause* const> clauses) {
  std::multimap<ProcedureId, ProcedureId> callers;
  std::vector<std::pair<ProcedureId, SiteId>> blocked;
  ClauseCompiler compiler(*this);
  for (const Clause* clause : clauses) {
    const ProcedureId id = mention(key_of(clause->head));
    Procedure& procedure = procedures_[raw(id)];
    procedure.clauses.push_back(compiler.for_machine(*clause));
    for (const SiteId site : compiler.for_solver(*clause, procedure.predicate)) {
      callers.emplace(sites_[raw(site)].procedure, id);
      if (const SiteId obstacle = obstacle_at(site); obstacle != kNo<SiteId>) {
        blocked.emplace_back(id, obstacle);
      }
    }
  }
  for (std::size_t next = 0; next < blocked.size(); ++next) {
    const auto [id, obstacle] = blocked[next];
    if (procedures_[raw(id)].obstacle == kNo<SiteId>) {
      procedures_[raw(id)].obstacle = obstacle;
      for (auto [caller, end] = callers.equal_range(id); caller != end; ++caller) {
        blocked.emplace_back(caller->second, obstacle);
      }
    }
  }
  commit();
}

CompiledClause Theory::compile_goal(const Clause& goal) {
  CompiledClause compiled = ClauseCompiler(*this).for_machine(goal);
  commit();
  return compiled;
}

bool Theory::looks_like_disjunction(const Clause& clause) {
  const auto has_equation = [](const std::vector<PrologTerm>& goals) {
    return std::ranges::any_of(goals, [](const PrologTerm& goal) { return goal.is("=", 2); });
  };
  if (!has_equation(clause.body) || !has_equation(clause.constraint)) {
    return false;
  }
  const bool clashes = !ClauseCompiler(*this).can_equate(clause);
  commit();
  return clashes;
}

void Theory::commit() {
  image_.commit();
  components_.analyse();
}

const Procedure* Theory::find(const Key& key) const {
  const auto found = by_key_.find(key);
  const Procedure* procedure = found == by_key_.end() ? nullptr : &(*this)[found->second];
  return procedure == nullptr || procedure->meaning == Meaning::unknown ? nullptr : procedure;
}

bool Theory::mentions(const std::string& name) const {
  const auto found = by_key_.lower_bound({name, 0});
  return found != by_key_.end() && found->first.first == name;
}

bool Theory::is_named(PredicateId predicate) const {
  const Program& program = image_.program();
  if (raw(predicate) >= program.predicates.size()) {
    return false;
  }
  const Procedure* named = find(Key(image_.name(predicate), program.predicates[predicate].arity));
  return named != nullptr && named->predicate == predicate;
}

std::string Theory::describe_unknown(const Key& key) const {
  for (const std::string_view command : {"assert", "assertz", "project", "trace", "listing"}) {
    if (key.first == command) {
      return key.first + " is a command, and cannot be part of a goal or a clause";
    }
  }
  std::vector<std::string> namesakes;
  std::vector<std::string_view> names;
  for (const Procedure& procedure : procedures_) {
    if (procedure.meaning != Meaning::unknown) {
      names.emplace_back(procedure.name);
      if (procedure.name == key.first) {
        namesakes.push_back(indicator(procedure.name, procedure.arity));
      }
    }
  }
  return fmt::format("unknown predicate {}{}", indicator(key.first, key.second),
                     namesakes.empty() ? syntax::did_you_mean(close_names(key.first, names))
                                       : fmt::format("; there is {}", fmt::join(namesakes, ", ")));
}

SiteId Theory::obstacle_at(SiteId site) const {
  const Procedure& callee = (*this)[(*this)[site].procedure];
  return callee.predicate == kNo<PredicateId> ? site : callee.obstacle;
}

Diagnostic Theory::describe_obstacle(SiteId site) const {
  const Site& call = (*this)[site];
  const Site& obstacle = (*this)[obstacle_at(site)];
  const Procedure& culprit = (*this)[obstacle.procedure];
  const std::string name = indicator(culprit.name, culprit.arity);
  if (culprit.meaning == Meaning::unknown) {
    return obstacle.source->at(obstacle.offset, describe_unknown({culprit.name, culprit.arity}));
  }
  const std::string what =
      culprit.meaning == Meaning::one_of ? name + " without a list of atoms written out" : name;
  if (&call == &obstacle) {
    return call.source->at(call.offset, what + " can be in a body, but not in a constraint");
  }
  const Procedure& callee = (*this)[call.procedure];
  Diagnostic error = call.source->at(
      call.offset, fmt::format("{} cannot be a constraint, as it leads to a call of {}",
                               indicator(callee.name, callee.arity), what));
  error.notes.push_back(
      obstacle.source->at(obstacle.offset, "that call is here", Diagnostic::Severity::note));
  return error;
}

void Theory::check_constraint(const CompiledClause& clause) const {
  for (const SiteId site : clause.constraint_sites) {
    if (obstacle_at(site) != kNo<SiteId>) {
      throw InputError({describe_obstacle(site)});
    }
  }
}

std::vector<Diagnostic> Theory::warnings() const {
  std::vector<Diagnostic> found;
  std::set<ProcedureId> reported;
  for (const Site& site : sites_) {
    const Procedure& callee = (*this)[site.procedure];
    if (callee.meaning == Meaning::unknown && reported.insert(site.procedure).second) {
      found.push_back(site.source->at(site.offset, describe_unknown({callee.name, callee.arity})));
    }
  }
  for (const Procedure& procedure : procedures_) {
    for (const CompiledClause& clause : procedure.clauses) {
      for (const SiteId site : clause.constraint_sites) {
        const SiteId obstacle = obstacle_at(site);
        if (obstacle != kNo<SiteId> && !reported.contains((*this)[obstacle].procedure)) {
          found.push_back(describe_obstacle(site));
        }
      }
    }
  }
  for (Diagnostic& diagnostic : found) {
    diagnostic.severity = Diagnostic::Severity::warning;
  }
  return found;
}

}  // namespace ffddm::query
