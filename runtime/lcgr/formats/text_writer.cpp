// The text format: a Prolog program, one clause a line, that holds the whole grammar.
#include <fmt/format.h>

#include <array>
#include <utility>

#include "runtime/lcgr/formats/assembler.hpp"
#include "runtime/lcgr/formats/clause_layout.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/formats/prolog_names.hpp"
#include "runtime/program/full_arity.hpp"

namespace ffddm {
namespace {

class TextWriter {
 public:
  explicit TextWriter(const Program& program) : program_(program) {}

  std::string write() && {
    out_ = fmt::format("lcgr_version({}).\n:- encoding(utf8).\n", version_for(program_));
    write_facts("lcgr_functor", 2, "Name/Arity, plain or sorted",
                program_.functors.rows().subspan(kBuiltInFunctors));
    write_facts("lcgr_type", 4, "Name, Parents, Functor or atom, [Feature:Argument, ...]",
                program_.types.rows());
    write_facts("lcgr_rule", 5, "Name, Mother, Daughters, Head, Constraint",
                program_.rules.rows().first(program_.first_lexical_rule()));
    write_facts("lcgr_word", 3, "Word, Label, Predicate",
                program_.entries.rows().first(program_.first_pattern()));
    if (version_for(program_) >= 3) {
      write_facts("lcgr_letters", 2, "Name, Letters", program_.letter_classes.rows());
      write_facts(
          "lcgr_lexical_rule", 8,
          "Name, Mother, Daughter, longest or every, Prefixes, Suffixes, Irregular, Constraint",
          program_.lexical_rules.rows());
      write_facts("lcgr_token", 5, "Pattern, Label, Inputs, always or unknown, Predicate",
                  program_.patterns.rows());
      write_facts("lcgr_weight", 2, "Predicate/Arity, Weight",
                  std::span<const Weighted>(weighted()));
    }
    write_facts("lcgr_start", 1, "Predicate",
                std::span(&program_.start, program_.start == kNo<PredicateId> ? 0 : 1));
    out_ += "\n% The database.\n";
    for (const Predicate& predicate : program_.predicates) {
      write_definition(predicate);
    }
    // At the end, because consulting a long list with the check on takes quadratic time.
    out_ += "\n:- set_prolog_flag(occurs_check, true).\nlcgr_end.\n";
    return std::move(out_);
  }

 private:
  using Weighted = std::pair<Predicate, double>;

  [[nodiscard]] std::vector<Weighted> weighted() const {
    std::vector<Weighted> rows;
    for (std::uint32_t id = 0; id < program_.weights.size(); ++id) {
      if (const double weight = program_.weights[PredicateId{id}].value; weight != 1) {
        rows.emplace_back(program_.predicates[PredicateId{id}], weight);
      }
    }
    return rows;
  }

  template <typename Row>
  void write_facts(std::string_view name, int arity, std::string_view legend,
                   std::span<const Row> rows) {
    out_ += fmt::format("\n% {}({})\n", name, legend);
    if (rows.empty()) {
      out_ += fmt::format(":- dynamic({}/{}).\n", name, arity);
    }
    for (const Row& row : rows) {
      out_.append(name) += '(';
      write_fields(row);
      out_ += ").\n";
    }
  }

  template <typename Row, typename WriteRow>
  void write_list_of(std::span<const Row> rows, WriteRow write_row) {
    out_ += '[';
    for (const Row& row : rows) {
      out_ += &row == rows.data() ? "" : ", ";
      write_row(row);
    }
    out_ += ']';
  }

  void write_fields(const Functor& functor) {
    write_indicator(functor);
    out_ += functor.sorted != 0 ? ", sorted" : ", plain";
  }

  void write_fields(const Type& type) {
    write_atom(type.name);
    out_ += ", ";
    write_list_of(program_.parents[type.parents],
                  [&](TypeId parent) { write_atom(program_.types[parent].name); });
    out_ += ", ";
    if (type.functor == kNo<FunctorId>) {
      out_ += "atom";
    } else {
      write_indicator(program_.functors[type.functor]);
    }
    out_ += ", ";
    write_list_of(program_.slots[type.slots], [&](const Slot& slot) {
      write_pair(slot.feature, std::to_string(slot.argument + 1));
    });
  }

  void write_fields(const Rule& rule) {
    std::uint32_t variables = 0;
    write_atom(rule.name);
    out_ += ", ";
    write_pair(rule.label, variable_name(variables++));
    out_ += ", ";
    write_list_of(program_.daughters[rule.daughters], [&](const Daughter& daughter) {
      if (daughter.is_word == 0) {
        write_pair(daughter.name, variable_name(variables++));
      } else {
        out_ += "word(";
        write_atom(daughter.name);
        out_ += ')';
      }
    });
    out_ += rule.head == kNoHead ? ", none" : fmt::format(", head({}", rule.head + 1);
    if (const std::vector<SymbolId> relations = named_relations(program_, rule);
        !relations.empty()) {
      out_ += ", ";
      write_atoms(relations);
    }
    out_ += rule.head == kNoHead ? ", " : "), ";
    write_name(program_.predicates[rule.predicate]);
    write_arguments(variables, [&](std::uint32_t i) { out_ += variable_name(i); });
  }

  void write_fields(const Entry& entry) {
    write_atom(entry.word);
    out_ += ", ";
    write_atom(entry.label);
    out_ += ", ";
    write_fields(entry.predicate);
  }

  void write_fields(const LetterClass& letters) {
    write_atom(letters.name);
    out_ += ", ";
    write_atom(letters.letters);
  }

  void write_fields(const LexicalRule& spelling) {
    const Rule& rule = program_.rules.rows().last(
        program_.lexical_rules.size())[&spelling - program_.lexical_rules.rows().data()];
    write_atom(rule.name);
    out_ += ", ";
    write_pair(rule.label, variable_name(0));
    out_ += ", ";
    write_pair(program_.daughters[rule.daughters].front().name, variable_name(1));
    out_ += spelling.every_pair != 0 ? ", every, " : ", longest, ";
    for (const Range pairs : {spelling.prefixes, spelling.suffixes, spelling.irregulars}) {
      write_list_of(program_.respellings[pairs], [&](const Respelling& pair) {
        write_atoms(std::array{pair.from, pair.to});
      });
      out_ += ", ";
    }
    write_name(program_.predicates[rule.predicate]);
    write_arguments(2, [&](std::uint32_t i) { out_ += variable_name(i); });
  }

  void write_fields(const Pattern& pattern) {
    const Entry& entry = program_.entries.rows().last(
        program_.patterns.size())[&pattern - program_.patterns.rows().data()];
    write_atom(entry.word);
    out_ += ", ";
    write_atom(entry.label);
    out_ += ", ";
    write_atoms(program_.inputs[pattern.inputs]);
    out_ += pattern.is_guess != 0 ? ", unknown, " : ", always, ";
    write_fields(entry.predicate);
  }

  void write_fields(const Weighted& row) {
    append_prolog_operand(out_, escape_predicate_name(program_.name(row.first.name)));
    out_ += fmt::format("/{}, '{}'", row.first.arity, row.second);
  }

  void write_atoms(std::span<const SymbolId> atoms) {
    write_list_of(atoms, [&](SymbolId atom) { write_atom(atom); });
  }

  void write_fields(PredicateId predicate) { write_name(program_.predicates[predicate]); }

  void write_definition(const Predicate& predicate) {
    if (predicate.clauses.count == 0) {
      out_ += ":- dynamic(";
      write_name(predicate);
      out_ += fmt::format("/{}).\n", predicate.arity);
    }
    for (std::uint32_t i = 0; i < predicate.clauses.count; ++i) {
      write_clause(predicate, program_.clause(ClauseId{predicate.clauses.first + i}));
    }
  }

  void write_clause(const Predicate& predicate, Block clause) {
    clause = with_full_arity(clause, program_, padded_);
    layout_.lay_out(clause);
    // SWI-Prolog 9.0 would move equations on head arguments into the head, and lose some of them.
    if (!layout_.named().empty() && !std::exchange(has_equations_, true)) {
      out_ += ":- set_prolog_flag(optimise_unify, false).\n";
    }
    write_name(predicate);
    write_arguments(clause.root_count(), [&](std::uint32_t i) { write_term(clause.root(i)); });
    const char* separator = " :- ";
    for (const Term named : layout_.named()) {
      out_.append(std::exchange(separator, ", ")).append(layout_.name_of(named)) += " = ";
      write_structure(named);
    }
    for (std::uint32_t g = 0; g < clause.goal_count(); ++g) {
      const Goal goal = clause.goal(g);
      out_ += std::exchange(separator, ", ");
      write_name(program_.predicates[goal.predicate()]);
      write_arguments(goal.arity(), [&](std::uint32_t i) { write_term(goal.argument(i)); });
    }
    out_ += ".\n";
  }

  template <typename WriteArgument>
  void write_arguments(std::uint32_t count, WriteArgument write_argument) {
    for (std::uint32_t i = 0; i < count; ++i) {
      out_ += i == 0 ? '(' : ',';
      write_argument(i);
    }
    out_ += count == 0 ? "" : ")";
  }

  void write_term(Term term) {
    if (layout_.is_written_as_variable(term)) {
      out_ += layout_.is_anonymous(term) ? "_" : layout_.name_of(term);
    } else if (term.is_structure()) {
      write_structure(term);
    } else if (term.symbol() == kEmptyList) {
      out_ += "[]";
    } else {
      write_atom(term.symbol());
    }
  }

  void write_structure(Term term) {
    if (term.functor() == kListFunctor) {
      write_list(term);
      return;
    }
    append_prolog_atom(out_, name_of(program_.functors[term.functor()]));
    write_arguments(term.arity(), [&](std::uint32_t i) { write_term(term.argument(i)); });
  }

  void write_list(Term rest) {
    char separator = '[';
    do {
      out_ += std::exchange(separator, ',');
      write_term(rest.argument(0));
      rest = rest.argument(1);
    } while (layout_.continues_list(rest));
    if (rest.cell() != atom_cell(kEmptyList)) {
      out_ += '|';
      write_term(rest);
    }
    out_ += ']';
  }

  [[nodiscard]] std::string name_of(const Functor& functor) const {
    return escape_functor_name(program_.name(functor.name));
  }
  void write_indicator(const Functor& functor) {
    append_prolog_operand(out_, name_of(functor));
    out_ += fmt::format("/{}", functor.arity);
  }
  void write_pair(SymbolId key, std::string_view value) {
    append_prolog_operand(out_, program_.name(key));
    (out_ += ':') += value;
  }
  void write_name(const Predicate& predicate) {
    append_prolog_atom(out_, escape_predicate_name(program_.name(predicate.name)));
  }
  void write_atom(SymbolId symbol) { append_prolog_atom(out_, program_.name(symbol)); }

  const Program& program_;
  BlockCells padded_;
  ClauseLayout layout_;
  bool has_equations_ = false;
  std::string out_;
};

}  // namespace

std::string write_text(const Program& program) { return TextWriter(program).write(); }

}  // namespace ffddm
