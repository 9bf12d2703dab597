#include "src/console/interpreter.hpp"

#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <utility>

#include "runtime/base/suggest.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/program_builder.hpp"
#include "src/console/built_ins.hpp"
#include "src/console/term_text.hpp"
#include "src/console/warnings.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::query {
namespace {

constexpr std::string_view kHelp =
    R"(Goal.                          its solutions, each with the constraints that remain
Goal ; Constraint.             the same, under a constraint
@ Constraint.                  its modular form, and the new predicates
project([X, Y], Constraint).   the same, on these variables only
word(Word, X).                 a grammar's entries; rule(Name, Mother, Daughters) its rules
Goal, expand(X).               the cases of the constraints on X, one by one
assert(Clause).                adds a clause
listing.  listing(Name).       the predicates; the clauses of one
trace.  notrace.               shows the solver's steps, or not
halt.                          ends the console)";

/// The `label/value` pairs of a clause's records, but for the grammar's structures.
std::vector<const PrologTerm*> free_pairs(const Clause& clause, const TypeSystem& types) {
  std::vector<const PrologTerm*> pairs;
  clause.source->locating([&] {
    for_each_term(clause, [&](const PrologTerm& term) { find_free_pairs(term, types, pairs); });
  });
  return pairs;
}

std::vector<const Clause*> addresses_of(std::span<const Clause> clauses) {
  std::vector<const Clause*> addresses;
  addresses.reserve(clauses.size());
  for (const Clause& clause : clauses) {
    addresses.push_back(&clause);
  }
  return addresses;
}

}  // namespace

Interpreter::Interpreter(Options options, Host& host)
    : options_(std::move(options)), host_(host), no_grammar_(ProgramBuilder().finish()) {}

const Program& Interpreter::grammar_of(const Loaded& loaded) const {
  return loaded.grammar ? program_of(*loaded.grammar) : no_grammar_;
}

std::vector<const Clause*> Interpreter::clauses_of(const Loaded& loaded) const {
  std::vector<const Clause*> clauses = addresses_of(loaded.clauses);
  std::ranges::copy(addresses_of(typed_), std::back_inserter(clauses));
  return clauses;
}

/// Adds the clauses' labels to `labels`.
std::unique_ptr<Theory> Interpreter::build(const Loaded& loaded,
                                           std::span<const Clause> definitions,
                                           std::vector<std::string>& labels) const {
  std::vector<const Clause*> clauses = clauses_of(loaded);
  const TypeSystem types(grammar_of(loaded));
  tsl::robin_set<std::string> known(labels.begin(), labels.end());
  for (const Clause* clause : clauses) {
    for (const PrologTerm* pair : free_pairs(*clause, types)) {
      if (known.insert(pair->arguments[0].text).second) {
        labels.push_back(pair->arguments[0].text);
      }
    }
  }
  std::ranges::copy(addresses_of(definitions), std::back_inserter(clauses));
  return std::make_unique<Theory>(grammar_of(loaded), labels, loaded.declared, clauses);
}

Theory& Interpreter::theory() {
  const std::span<const Clause> definitions = definitions_.clauses;
  if (!theory_) {
    theory_ = build(loaded_, definitions, labels_);
  } else if (definitions_compiled_ < definitions.size()) {
    theory_->extend(addresses_of(definitions.subspan(definitions_compiled_)));
  }
  definitions_compiled_ = definitions.size();
  return *theory_;
}

Ending Interpreter::load(const std::vector<std::string>& files) {
  Loaded loaded = load_files(files, options_.encoding);
  host_.report(loaded.warnings);
  std::vector<std::string> labels;
  theory_ = build(loaded, {}, labels);
  host_.report(theory_->warnings());
  loaded_ = std::move(loaded);
  labels_ = std::move(labels);
  definitions_ = {};
  definitions_compiled_ = 0;
  for (const Clause& clause : loaded_.clauses) {
    warn_of_typos(clause);
  }

  Ending worst = Ending::solved;
  for (Statement& directive : std::exchange(loaded_.directives, {})) {
    worst = has_halted_ ? worst : std::max(worst, run(std::move(directive)));
  }
  return worst;
}

Ending Interpreter::run(const std::shared_ptr<const Source>& text) {
  Ending worst = Ending::solved;
  try {
    for (PrologReader reader(text->text(), false); !has_halted_ && !host_.is_interrupted();) {
      std::optional<PrologTerm> term = reader.next();
      if (!term) {
        break;
      }
      worst = std::max(worst, run({text, std::move(*term)}));
    }
  } catch (const Misread& misread) {
    host_.report({text->at(misread.offset(), misread.what())});
    return Ending::error;
  }
  return worst;
}

Ending Interpreter::run(Statement statement) {
  const std::shared_ptr<const Source> source = statement.source;
  try {
    const bool is_solved = source->locating([&] { return dispatch(std::move(statement)); });
    return is_solved ? Ending::solved : Ending::no_solution;
  } catch (const InputError& error) {
    host_.report(error.diagnostics());
    return Ending::error;
  } catch (const RecursionLimit& limit) {
    host_.remark(fmt::format(
        "limit reached: the constraint on '{}' did not come to an end within the solver's bounds",
        limit.macro()));
  } catch (const LimitError& limit) {
    host_.remark(std::string("limit reached: ") + limit.what());
    theory_.reset();  // It may be full of integers.
  } catch (const Halted&) {
    has_halted_ = true;
    return Ending::solved;
  } catch (const Interrupted&) {
    return Ending::solved;
  }
  return Ending::limit;
}

bool Interpreter::dispatch(Statement statement) {
  auto& [source, term] = statement;
  if (term.is(":-", 1) || term.is("?-", 1)) {
    term = PrologTerm(std::move(term.arguments[0]));
  }
  if (term.is("@", 1)) {
    Clause goal = to_goal(std::move(term.arguments[0]), source);
    add_labels(goal);
    warn_of_typos(goal);
    goal.constraint.insert(goal.constraint.begin(), goal.body.begin(), goal.body.end());
    goal.body.clear();
    return ask(goal, true);
  }
  if (is_command(term, "project") && term.arguments.size() >= 2) {
    return project(std::move(statement));
  }
  if (run_command(statement)) {
    return true;
  }
  const Clause goal = to_goal(std::move(term), source);
  add_labels(goal);
  warn_of_typos(goal);
  if (const PrologTerm& first = goal.body.front(); goal.body.size() == 1 && first.is_callable() &&
                                                   find_infix_operator(first.text) == nullptr &&
                                                   theory().find(key_of(first)) == nullptr) {
    Diagnostic error = source->at(first.offset, theory().describe_unknown(key_of(first)));
    error.notes.push_back({Diagnostic::Severity::note, error.file, 0, 0,
                           "this was taken as a goal; assert(...) adds a fact"});
    throw InputError({std::move(error)});
  }
  return ask(goal, false);
}

void Interpreter::warn_of_typos(const Clause& clause) {
  std::vector<Diagnostic> warnings;
  if (clause.head.is_callable()) {
    find_singletons(clause, warnings);
  }
  if (loaded_.grammar) {
    find_misread_names(clause, theory().image(), warnings);
  }
  if (theory().looks_like_disjunction(clause)) {
    warnings.push_back(clause.source->at(
        clause.constraint.front().offset,
        "this constraint clashes with the body; a disjunction goes in parentheses",
        Diagnostic::Severity::warning));
  }
  host_.report(warnings);
}

/// A predicate that is loaded wins over a command.
bool Interpreter::is_command(const PrologTerm& term, std::string_view name) {
  return term.is_callable() && term.text == name && theory().find(key_of(term)) == nullptr;
}

/// False if it is none.
bool Interpreter::run_command(Statement& statement) {
  PrologTerm& term = statement.term;
  const auto is = [&](std::string_view name, std::size_t arity) {
    return term.arguments.size() == arity && is_command(term, name);
  };
  if (term.is(":-", 2)) {
    add_clause(to_clause(std::move(term), statement.source));
  } else if (is("assert", 1) || is("assertz", 1)) {
    add_clause(to_clause(std::move(term.arguments[0]), statement.source));
  } else if (is("trace", 0) || is("notrace", 0)) {
    options_.trace = term.text == "trace";
  } else if (is("listing", 0)) {
    list_predicates();
  } else if (is("listing", 1)) {
    list(term.arguments[0], *statement.source);
  } else if (is("help", 0)) {
    host_.print(std::string(kHelp) + "\n");
  } else {
    return false;
  }
  return true;
}

bool Interpreter::project(Statement statement) {
  std::vector<PrologTerm>& arguments = statement.term.arguments;
  Clause goal{statement.source, {Kind::list, 0, {}, variables_of(arguments[0])}};
  const Offset offset = arguments[0].offset;
  const bool is_list = arguments[0].kind == Kind::list &&
                       std::ranges::all_of(arguments[0].arguments, [](const PrologTerm& item) {
                         return item.kind == Kind::variable;
                       });
  if (!is_list && arguments[0].kind != Kind::variable) {
    throw Misread(offset, "expected a list of the variables to project on");
  }
  arguments.erase(arguments.begin());
  const std::vector<PrologTerm> used = variables_of(statement.term);
  for (const PrologTerm& variable : goal.head.arguments) {
    if (std::ranges::count(used, variable.text, &PrologTerm::text) == 0) {
      throw Misread(variable.offset, variable.text + " is not in the constraint");
    }
  }
  goal.constraint = std::move(arguments);
  add_labels(goal);
  warn_of_typos(goal);
  return ask(goal, true);
}

void Interpreter::add_labels(const Clause& goal) {
  const TypeSystem types(grammar_of(loaded_));
  for (const PrologTerm* pair : free_pairs(goal, types)) {
    const std::string& label = pair->arguments[0].text;
    if (std::ranges::find(labels_, label) != labels_.end()) {
      continue;
    }
    if (!types.structures().empty()) {
      host_.report({goal.source->at(
          pair->offset,
          fmt::format("'{}' is no feature, so this record is none of the grammar's structures{}",
                      label, syntax::did_you_mean(close_names(label, types.features()))),
          Diagnostic::Severity::warning)});
    }
    if (labels_.size() + 1 >= kMaxArity) {
      throw LimitError(fmt::format("there are more than {} labels", kMaxArity - 1));
    }
    labels_.push_back(label);
    theory_.reset();
  }
}

bool Interpreter::ask(const Clause& goal, bool is_transformation) {
  const CompiledClause compiled = theory().compile_goal(goal);
  Inquiry inquiry(*theory_, definitions_, host_, options_.max_steps, options_.trace);
  return is_transformation ? inquiry.transform(compiled, goal.head.arguments)
                           : inquiry.solve(compiled, goal.head.arguments);
}

void Interpreter::add_clause(Clause clause) {
  const Key key = key_of(clause.head);
  const auto is_same = [&](const Clause& other) { return key_of(other.head) == key; };
  const std::string name = indicator(key.first, key.second);
  if (std::ranges::any_of(definitions_.clauses, is_same)) {
    throw Misread(clause.head.offset, name + " belongs to an answer, and takes no more clauses");
  }
  if (std::ranges::any_of(theory().library(), is_same)) {
    host_.remark("this takes the place of the library's " + name);
  }
  typed_.push_back(std::move(clause));
  theory_.reset();
  try {
    theory();
  } catch (...) {
    typed_.pop_back();
    throw;
  }
  warn_of_typos(typed_.back());
}

void Interpreter::list_predicates() {
  std::vector<PrologTerm> names;
  for (const Procedure& procedure : theory().procedures()) {
    const bool is_scaffolding =
        procedure.meaning == Meaning::grammar &&
        (procedure.name.starts_with("one_of") ||
         is_inline_disjunction(theory_->image().program(), procedure.predicate));
    if (procedure.predicate != kNo<PredicateId> && !is_scaffolding) {
      names.push_back(
          make_pair(make_atom(procedure.name), "/", make_atom(std::to_string(procedure.arity))));
    }
  }
  host_.show(to_statement(make_conjunction(std::move(names))));
}

/// `name` is an atom, or Name/Arity.
void Interpreter::list(const PrologTerm& name, const Source& source) {
  const bool has_arity = name.is("/", 2);
  const std::string& text = (has_arity ? name.arguments[0] : name).text;
  const auto is_asked = [&](const Key& key) {
    return key.first == text &&
           (!has_arity || std::to_string(key.second) == name.arguments[1].text);
  };
  if (std::ranges::none_of(theory().procedures(), [&](const Procedure& procedure) {
        return procedure.predicate != kNo<PredicateId> &&
               is_asked({procedure.name, procedure.arity});
      })) {
    throw InputError({source.at(name.offset, "no clauses are loaded for " + to_text(name))});
  }
  std::vector<const Clause*> written = clauses_of(loaded_);
  std::ranges::copy(addresses_of(definitions_.clauses), std::back_inserter(written));
  std::ranges::copy(addresses_of(theory_->library()), std::back_inserter(written));
  for (const Clause* clause : written) {
    if (is_asked(key_of(clause->head))) {
      host_.show(to_statement(to_term(*clause)));
    }
  }
  Inquiry inquiry(*theory_, definitions_, host_, options_.max_steps, false);
  for (const Procedure& procedure : theory_->procedures()) {
    if (procedure.meaning == Meaning::grammar && is_asked({procedure.name, procedure.arity})) {
      inquiry.list(procedure.predicate);
    }
  }
}

}  // namespace ffddm::query
