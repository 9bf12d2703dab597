#include "tests/runtime/lcgr/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <utility>

#include "runtime/program/program_builder.hpp"

namespace ffddm::samples {
namespace {

struct Sketch : ProgramBuilder {
  Address atom(std::string_view name) { return heap().add_atom(symbol(name)); }
  Address any() { return heap().add_variable(); }
  Address nil() { return heap().add_atom(kEmptyList); }
  Address term(FunctorId functor, const Addresses& parts) {
    return heap().add_structure(functor, parts);
  }
  Address goal(PredicateId called, const Addresses& parts) {
    return heap().add_goal(called, parts);
  }
  PredicateId predicate(std::string_view name, std::uint32_t arity) {
    return add_predicate(symbol(name), arity);
  }
  void clause(PredicateId id, const Addresses& head, const Addresses& body = {}) {
    add_clause(id, head, body);
  }

  TypeId type(std::string_view name, FunctorId functor, const std::vector<Slot>& slots,
              const std::vector<TypeId>& parents = {}) {
    return program().types.add({symbol(name), functor, program().slots.add_all(slots),
                                program().parents.add_all(parents)});
  }
  FunctorId plain_type(std::string_view name, const std::vector<std::string>& features) {
    std::vector<Slot> slots(features.size());
    for (std::uint32_t i = 0; i < slots.size(); ++i) {
      slots[i] = {symbol(features[i]), i};
    }
    const FunctorId functor =
        program().functors.add({symbol(name), static_cast<std::uint32_t>(slots.size()), 0});
    type(name, functor, slots);
    return functor;
  }
  void rule(std::string_view name, std::string_view mother, const std::vector<Daughter>& daughters,
            std::uint32_t head, PredicateId id) {
    program().rules.add(
        {symbol(name), symbol(mother), program().daughters.add_all(daughters), head, id});
  }
};

/// The largest first.
Addresses doubled_terms(Sketch& s, int levels) {
  const FunctorId f = s.plain_type("f", {"left", "right"});
  Addresses terms{s.any()};
  for (int level = 0; level < levels; ++level) {
    terms.push_back(s.term(f, {terms.back(), terms.back()}));
  }
  return {terms.rbegin(), terms.rend()};
}

std::string describe_clause(const Program& program, Block clause) {
  std::string out;
  bool is_predicate = false;
  for (const Cell cell : clause.cells().subspan(Block::kFirstRoot)) {
    out += is_atom(cell) && !is_predicate && symbol_of(cell) != kEmptyList
               ? fmt::format(" <{}>", program.name(symbol_of(cell)))
               : fmt::format(" {}", cell);
    is_predicate = is_header(cell) && functor_of(cell) == kGoalFunctor;
  }
  return fmt::format("\n clause {} {}:{}", clause.root_count(), clause.goal_count(), out);
}

}  // namespace

Program paper() {
  Sketch s;
  const FunctorId sign = s.plain_type("sign", {"pos", "agr", "subj"});
  const FunctorId agr = s.plain_type("agr", {"num", "per"});
  const PredicateId walk = s.predicate("c0", 1);
  const PredicateId psr1 = s.predicate("c1", 3);
  const PredicateId not3s = s.predicate("not3s", 1);
  const PredicateId person = s.predicate("1st-or-2nd", 1);
  s.rule("psr1", "s", {{s.symbol("np"), 0}, {s.symbol("vp"), 0}}, 1, psr1);
  s.program().entries.add({s.symbol("walk"), s.symbol("sign"), walk});

  Address a = s.any();
  s.clause(walk, {s.term(sign, {s.atom("verb"), a, s.term(sign, {s.any(), a, s.any()})})},
           {s.goal(not3s, {a})});
  a = s.any();
  const Address np = s.term(sign, {s.atom("noun"), a, s.any()});
  s.clause(psr1, {s.term(sign, {s.atom("sentence"), a, s.any()}), np,
                  s.term(sign, {s.atom("verb"), a, np})});
  a = s.any();
  s.clause(not3s, {s.term(agr, {s.atom("sing"), a})}, {s.goal(person, {a})});
  s.clause(not3s, {s.term(agr, {s.atom("plural"), s.any()})});
  s.clause(person, {s.atom("1st")});
  s.clause(person, {s.atom("2nd")});
  return std::move(s).finish();
}

Program hierarchy() {
  Sketch s;
  const FunctorId head = s.program().functors.add({s.symbol("head"), 3, 1});
  const Slot form{s.symbol("form"), 2};
  s.type("noun", head, {form, {s.symbol("case"), 1}}, {TypeId{1}});
  const TypeId top = s.type("head", head, {form});
  s.type("verb", head, {form, {s.symbol("aux"), 1}}, {top});
  const TypeId one = s.type("one", kNo<FunctorId>, {});
  const TypeId two = s.type("two", kNo<FunctorId>, {});
  s.type("both", kNo<FunctorId>, {}, {two, one});

  const PredicateId root = s.predicate("root", 1);
  const PredicateId never = s.predicate("never", 1);
  const PredicateId lists = s.predicate("lists", 3);
  const PredicateId pair = s.predicate("root", 2);
  s.program().start = root;
  s.rule("to", "vp", {{s.symbol("in order to"), 1}, {s.symbol("word"), 0}}, kNoHead, pair);
  s.rule("by", "pp", {{s.symbol("by"), 1, s.symbol("Case")}, {s.symbol("np"), 0}}, 1, pair);
  s.rule("gap", "np", {}, kNoHead, root);
  s.program().entries.add({s.symbol("歩く"), s.symbol("v"), root});
  s.program().entries.add({s.symbol("new york"), s.symbol("n"), never});

  const Address a = s.any();
  s.clause(root, {a}, {s.goal(pair, {a, a}), s.goal(never, {a}), s.goal(never, {a})});
  s.clause(root, {s.term(head, {s.atom("verb"), s.any(), s.atom("3")})});
  s.clause(pair, {s.any(), s.any()});
  const Address open =
      s.term(kListFunctor, {s.atom("a"), s.term(kListFunctor, {s.nil(), s.any()})});
  s.clause(lists, {s.nil(), open, s.term(kListFunctor, {s.atom("b"), s.atom("[]")})});
  return std::move(s).finish();
}

std::vector<std::string> awkward_names() {
  return {// Prolog's syntax
          ",", ":-", "?-", "-->", "=>", "=", ":", ";", "|", "!", ".", "[|]", "[]", "{}", "+", "-",
          "\\+", "/*", "%", "$", "$VAR", "_", "X", "3", "1st", "0'a", "mod", "dynamic", "table",
          // Prolog's predicates
          "true", "fail", "number", "length", "string", "call", "member", "end_of_file", "dict",
          "begin_of_file", "term_expansion", "goal_expansion", "portray",
          // ours
          "lcgr_end", "lcgr_version", "lcgr_word", "lcgr_start", "word", "none", "atom", "length ",
          "", " ", ". ",
          // characters
          "it's", "\"", "\\", "\\n", "a\nb", "a\r\nb", "\r", "\t", std::string("a\0b", 3), "\x7f",
          "\u0085", "\u00a0", "\u00ad", "\u2028", "\ufeff", "\uffff", "\U0010ffff", "歩く", "😀",
          "\u00e9", "e\u0301", "\u0301", "\n\u0303", "\u0001\u0301", "\u212b", "\u1112\u1161",
          "\uf900", "\U0002f800", "\u0915\u093c\u093f", "q\u0307\u0323"};
}

Program named(const std::vector<std::string>& names) {
  Sketch s;
  const PredicateId calls = s.predicate("calls", 1);
  const PredicateId spelt = s.predicate("spelt", 3);
  for (std::size_t n = 0; n < names.size(); ++n) {
    const std::string& name = names[n];
    std::vector<PredicateId> ids;
    for (std::uint32_t arity = 0; arity <= 3; ++arity) {
      ids.push_back(s.predicate(name, arity));
      s.clause(ids.back(), Addresses(arity, s.atom("yes")));
    }
    s.predicate(name, 4);
    Addresses body;
    for (std::size_t arity = 0; arity < ids.size(); ++arity) {
      body.push_back(s.goal(ids[arity], Addresses(arity, s.atom("yes"))));
    }
    s.clause(calls, {s.atom(std::to_string(n))}, body);
    s.clause(spelt, {s.atom(std::to_string(n)), s.atom(name),
                     s.term(s.plain_type(name, {name, "other"}), {s.atom("x"), s.atom(name)})});
    const SymbolId word = s.symbol(name.empty() || name.ends_with(' ') ? "w" : name);
    s.rule(name, name, {{s.symbol(name), 0}, {word, 1}}, 0, ids[2]);
    s.program().entries.add({word, s.symbol(name), ids[1]});
  }
  return std::move(s).finish();
}

Program doubling(int levels) {
  Sketch s;
  const Addresses terms = doubled_terms(s, levels);
  s.clause(s.predicate("p", 2), {terms[1], terms[0]});
  return std::move(s).finish();
}

Program doubling_in_head(int levels) {
  Sketch s;
  const Addresses terms = doubled_terms(s, levels);
  s.clause(s.predicate("p", 3), {terms[0], terms[1], terms[0]});
  return std::move(s).finish();
}

Program long_list(int length) {
  Sketch s;
  Address list = s.nil();
  for (int i = 0; i < length; ++i) {
    list = s.term(kListFunctor, {s.atom("a"), list});
  }
  s.clause(s.predicate("p", 1), {list});
  return std::move(s).finish();
}

Program deep(int depth, bool as_lists) {
  Sketch s;
  const FunctorId f = s.plain_type("f", {"inner"});
  Address term = s.atom("a");
  for (int i = 0; i < depth; ++i) {
    term = as_lists ? s.term(kListFunctor, {term, s.nil()}) : s.term(f, {term});
  }
  s.clause(s.predicate("p", 1), {term});
  return std::move(s).finish();
}

Program tangled(unsigned seed) {
  std::mt19937 random(seed);
  Sketch s;
  const FunctorId f = s.plain_type("f", {"left", "right"});
  Addresses terms{s.atom("a"), s.nil(), s.any()};
  const std::size_t reach = 1 + random() % 12;
  const auto recent = [&] {
    return random() % 5 == 0 ? s.any()
                             : terms[terms.size() - 1 - random() % std::min(reach, terms.size())];
  };
  for (auto left = random() % 300; left > 0; --left) {
    terms.push_back(s.term(random() % 2 == 0 ? f : kListFunctor, {recent(), recent()}));
  }
  const PredicateId p = s.predicate("p", 2);
  const Addresses head{recent(), recent()};
  s.clause(p, head, {s.goal(p, {recent(), recent()})});
  return std::move(s).finish();
}

std::string describe(const Program& program) {
  std::string out = fmt::format("start {}", raw(program.start));
  for (const auto& [name, arity, sorted] : program.functors) {
    out += fmt::format("\nfunctor <{}> {} {}", program.name(name), arity, sorted);
  }
  for (const Type& type : program.types) {
    out += fmt::format("\ntype <{}> {}", program.name(type.name), raw(type.functor));
    for (const auto& [feature, argument] : program.slots[type.slots]) {
      out += fmt::format(" <{}> {}", program.name(feature), argument);
    }
    for (const TypeId parent : program.parents[type.parents]) {
      out += fmt::format(" isa {}", raw(parent));
    }
  }
  for (const Rule& rule : program.rules) {
    out += fmt::format("\nrule <{}> <{}> {} {}", program.name(rule.name), program.name(rule.label),
                       rule.head, raw(rule.predicate));
    for (const auto& [name, is_word, relation] : program.daughters[rule.daughters]) {
      out += fmt::format(" <{}> {} <{}>", program.name(name), is_word,
                         relation == kNo<SymbolId> ? "" : program.name(relation));
    }
  }
  for (const auto& [word, label, id] : program.entries) {
    out += fmt::format("\nword <{}> <{}> {}", program.name(word), program.name(label), raw(id));
  }
  for (const auto& [name, arity, clauses] : program.predicates) {
    out += fmt::format("\npredicate <{}> {}", program.name(name), arity);
    for (std::uint32_t i = 0; i < clauses.count; ++i) {
      out += describe_clause(program, program.clause(ClauseId{clauses.first + i}));
    }
  }
  return out;
}

}  // namespace ffddm::samples
