// The solver on the worked examples of the papers, written as LCGR text.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/solver/solver.hpp"
#include "src/compile/reduce/reduce.hpp"
#include "tests/drivers/catch.hpp"

using namespace ffddm;
using Answers = std::vector<std::string>;

namespace {

Program read(const std::map<std::string, int>& functors, const std::string& clauses) {
  std::string text = "lcgr_version(1).\n";
  for (const auto& [name, arity] : functors) {
    std::string features = "f1:1";
    for (int i = 2; i <= arity; ++i) {
      features += fmt::format(", f{0}:{0}", i);
    }
    text += fmt::format("lcgr_functor({0}/{1}, plain). lcgr_type({0}, [], {0}/{1}, [{2}]).\n", name,
                        arity, features);
  }
  return read_lcgr(text + clauses + "\nlcgr_end.\n", "test");
}

/// Works on the predicates of a program by name, and writes clauses as the papers do: variables are
/// lettered and new predicates numbered in order of appearance, and a domain is the goal that lists
/// it.
class Bench {
 public:
  explicit Bench(Program program)
      : program_(std::move(program)), solver(program_, Preserve::readings) {}

  /// The body of a predicate's one clause projected on its head, then the new predicates' clauses.
  Answers project(const std::string& name, Keep keep = Keep::roots) {
    Addresses head;
    Addresses goals;
    solver.call(predicate(name), head, goals);
    result = solver.project(head, goals, Effort::full, keep).copy();
    if (result.empty()) {
      return {};
    }
    derived_.clear();
    Answers lines{clause(name, Block(result))};
    for (std::size_t done = 0; done < derived_.size(); ++done) {
      for (const Block each : solver.database()[derived_[done]].clauses) {
        lines.push_back(clause(fmt::format("c{}", done), each));
      }
    }
    return lines;
  }

  bool satisfiable(const std::string& name) {
    Addresses head;
    Addresses goals;
    solver.call(predicate(name), head, goals);
    return solver.satisfiable(goals);
  }

  /// Whether the last projection allows the arguments of a fact.
  bool allows(const std::string& fact) {
    const Trial trial(solver.heap());
    Addresses values;
    Addresses goals;
    solver.call(predicate(fact), values, goals);
    const Heap::Instance copy = solver.heap().load(Block(result));
    copy.append_goals(goals);
    return solver.heap().unify(copy.first_root, values.front(), copy.root_count) &&
           solver.satisfiable(goals);
  }

  std::string first_clause(const std::string& name) {
    return clause(name, solver.database()[predicate(name)].clauses.front());
  }

 private:
  [[nodiscard]] PredicateId predicate(const std::string& name) const {
    const auto found = std::ranges::find(program_.predicates, name,
                                         [&](const Predicate& p) { return program_.name(p.name); });
    REQUIRE(found != program_.predicates.end());
    return static_cast<PredicateId>(found - program_.predicates.begin());
  }

  std::string name_of(PredicateId id) {
    if (!solver.database().is_derived(id)) {
      return std::string(program_.name(program_.predicates[id].name));
    }
    if (std::ranges::count(derived_, id) == 0) {
      derived_.push_back(id);
    }
    return fmt::format("c{}", std::ranges::find(derived_, id) - derived_.begin());
  }

  template <typename Get>
  std::string call(const std::string& name, std::uint32_t arity, Get argument) {
    std::string text = name;
    for (std::uint32_t i = 0; i < arity; ++i) {
      text += (i == 0 ? "(" : ",") + term(argument(i));
    }
    return arity == 0 ? text : text + ")";
  }

  std::string term(Term value) {
    if (value.is_atom()) {
      return std::string(program_.name(value.symbol()));
    }
    if (value.is_structure()) {
      const std::string name(program_.name(program_.functors[value.functor()].name));
      return call(value.functor() == kListFunctor ? "." : name, value.arity(),
                  [&](auto i) { return value.argument(i); });
    }
    if (std::ranges::count(variables_, value.identity()) == 0) {
      variables_.push_back(value.identity());
    }
    const auto number = std::ranges::find(variables_, value.identity()) - variables_.begin();
    return {static_cast<char>('A' + number)};
  }

  std::string domain_name(Cell domain) {
    for (std::uint32_t id = 0; id < program_.predicates.size(); ++id) {
      if (solver.database()[PredicateId{id}].domain == domain) {
        return name_of(PredicateId{id});
      }
    }
    return "unnamed";
  }

  std::string clause(const std::string& name, Block block) {
    variables_.clear();
    std::string text = call(name, block.root_count(), [&](auto i) { return block.root(i); });
    Answers body;
    for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
      const Goal goal = block.goal(i);
      body.push_back(
          call(name_of(goal.predicate()), goal.arity(), [&](auto j) { return goal.argument(j); }));
    }
    for (const Cell* variable : std::vector(variables_)) {
      if (is_domain(*variable)) {
        body.push_back(domain_name(*variable) + "(" + term(Term(variable)) + ")");
      }
    }
    for (const std::string& goal : body) {
      text += (&goal == body.data() ? " :- " : ", ") + goal;
    }
    return text + ".";
  }

  Program program_;
  std::vector<PredicateId> derived_;
  std::vector<const Cell*> variables_;

 public:
  Solver solver;
  BlockCells result;
};

// Clauses (15) to (20) of Nakano 1991.
constexpr const char* kDatabase =
    "p(f(A), C) :- r(A), r(C).  p(a, b).  q(a, b).  q(b, a).  r(a).  r(b).\n";

constexpr const char* kListClauses = R"(
member(X, [X|_]).  member(X, [_|Z]) :- member(X, Z).
append([], X, X).  append([A|X], Y, [A|Z]) :- append(X, Y, Z).
select(X, [X|R], R).  select(X, [Y|L], [Y|R]) :- select(X, L, R).
)";

/// Every string of a and b up to a length.
Answers strings_up_to(std::size_t length) {
  Answers all{""};
  for (std::size_t i = 0; all[i].size() < length; ++i) {
    all.push_back(all[i] + "a");
    all.push_back(all[i] + "b");
  }
  return all;
}

std::string list_of(const std::string& letters) {
  std::string items;
  for (const char letter : letters) {
    items += fmt::format("{}{}", items.empty() ? "" : ",", letter);
  }
  return "[" + items + "]";
}

}  // namespace

TEST_CASE("reduction turns clause (18) of the FF-DDM paper into (20)") {
  const Program program = read({{"f", 1}, {"g", 2}}, R"(
    c1(f(X), Y) :- c2(X, Y).
    c2(g(A, B), Y) :- c3(A), c4(B).
    c3(f(_)). c3(g(_, _)). c4(f(a)). c4(b).)");
  CHECK(Bench(reduce(program, {}, SIZE_MAX).program).first_clause("c1") ==
        "c1(f(g(A,B)),C) :- c3(A), c4(B).");
}

TEST_CASE("projection (49) gives constraint (54) with the clauses (60)") {
  Bench bench(read(
      {{"f", 1}}, std::string(kDatabase) + "goal(X, C) :- p(X, Y), q(Y, Z), p(A, B), r(A), r(C)."));
  CHECK(bench.project("goal") ==
        Answers{"goal(A,B) :- c0(A), r(B).", "c0(f(A)) :- r(A).", "c0(a)."});
}

TEST_CASE("a part that the goal does not mention must still have a solution") {
  Bench bench(read({{"f", 1}}, std::string(kDatabase) + "goal(X) :- r(X), q(A, B), q(B, B)."));
  CHECK(bench.project("goal").empty());
}

TEST_CASE("constraint unification keeps the variables that projection abandons") {
  Bench bench(read({{"f", 1}}, std::string(kDatabase) + "goal(X) :- p(X, Y), q(Y, Z)."));
  bench.project("goal", Keep::all);
  CHECK(Block(bench.result).goal(0).arity() == 3);
  bench.project("goal", Keep::roots);
  CHECK(Block(bench.result).goal(0).arity() == 1);
}

TEST_CASE("'Japanese work' is s(present)") {
  Bench bench(read({{"n", 2}, {"v", 3}, {"s", 1}}, R"(
    psr(n(Num, Per), v(Num, Per, Tense), s(Tense)).
    cat_of_japanese(n(Num, third)).
    cat_of_work(v(Num, Per, present)) :- not_3s(Num, Per).
    not_3s(plural, _).  not_3s(singular, Per) :- first_or_second(Per).
    first_or_second(first).  first_or_second(second).
    cat_0_2(M) :- cat_of_japanese(L), cat_of_work(R), psr(L, R, M).)"));
  CHECK(bench.project("cat_0_2") == Answers{"cat_0_2(s(present))."});
}

TEST_CASE("disjunctions on different features of one structure are not multiplied out") {
  Bench bench(read({{"t", 2}, {"f", 1}}, R"(
    left(t(a, _)).  left(t(f(_), _)).  right(t(_, b)).  right(t(_, f(b))).
    goal(X) :- left(X), right(X).)"));
  CHECK(bench.project("goal") ==
        Answers{"goal(t(A,B)) :- c0(A), c1(B).", "c0(a).", "c0(f(A)).", "c1(b).", "c1(f(b))."});
}

TEST_CASE("an alternative that would be cyclic is dropped") {
  Bench bench(read({{"f", 1}}, "p(X, f(X)).  p(a, a).  goal(X) :- p(X, X)."));
  CHECK(bench.project("goal") == Answers{"goal(a)."});
}

TEST_CASE("member and append fold into a modular form with the same solutions") {
  std::string facts;
  std::vector<bool> expected;
  for (const std::string& x : strings_up_to(2)) {
    for (const std::string& y : strings_up_to(2)) {
      for (const std::string& z : strings_up_to(4)) {
        facts += fmt::format("case{}(a, {}, {}, {}).\n", expected.size(), list_of(x), list_of(y),
                             list_of(z));
        expected.push_back(x + y == z && z.find('a') != std::string::npos);
      }
    }
  }
  Bench bench(
      read({}, kListClauses + facts + "goal(A, X, Y, Z) :- member(A, Z), append(X, Y, Z)."));
  REQUIRE_FALSE(bench.project("goal").empty());
  const Heap::Instance copy = bench.solver.heap().load(Block(bench.result));
  REQUIRE(copy.goal_count == 1);
  CHECK(bench.solver.database().is_normal(bench.solver.heap(), copy.root(copy.root_count)));
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK(bench.allows(fmt::format("case{}", i)) == expected[i]);
  }
}

TEST_CASE("recursion that only folds into itself has no solution") {
  Bench bench(read({{"s", 1}}, R"(
    even(z).  even(s(s(X))) :- even(X).  odd(s(z)).  odd(s(s(X))) :- odd(X).
    both :- even(X), odd(X).
    next :- even(X), odd(s(X)).)"));
  CHECK_FALSE(bench.satisfiable("both"));
  CHECK(bench.satisfiable("next"));
}

TEST_CASE("recursive macros run backwards and on open lists") {
  Bench bench(read({}, std::string(kListClauses) + R"(
    prefix(X) :- append(X, _, [a]).
    inserted(L) :- select(a, L, [b]).
    unconstrained(A) :- member(A, _).
    longer :- append(X, [a], X).)"));
  CHECK(bench.project("prefix") == Answers{"prefix(A) :- c0(A).", "c0([]).", "c0(.(a,[]))."});
  CHECK(bench.project("inserted").size() == 3);
  CHECK(bench.project("unconstrained") == Answers{"unconstrained(A)."});
  CHECK_FALSE(bench.satisfiable("longer"));
}

TEST_CASE("a solution is found even if an endless branch comes first") {
  Bench bench(read({{"s", 1}}, R"(
    up(X) :- up(s(X)), never(X).  up(X) :- down(X).
    never(X) :- never(s(X)).  never(a).
    down(z).  down(s(X)) :- down(X).
    goal :- up(z).)"));
  CHECK(bench.satisfiable("goal"));
}

TEST_CASE("recursion that neither ends nor folds is a limit that names the macro") {
  Bench bench(read({{"s", 1}}, "grow(a).  grow(X) :- grow(s(X)).  goal :- grow(z)."));
  CHECK_THROWS_WITH(bench.satisfiable("goal"), Contains("'grow'"));
}
