// The JSON format: one object of arrays, with one record a line (docs/lcgr.schema.json).
#include <fmt/format.h>

#include <utility>

#include "runtime/base/json_writer.hpp"
#include "runtime/lcgr/formats/assembler.hpp"
#include "runtime/lcgr/formats/clause_layout.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/formats/quoting.hpp"
#include "runtime/program/full_arity.hpp"

namespace ffddm {
namespace {

class ProgramWriter {
 public:
  explicit ProgramWriter(const Program& program) : program_(program) {}

  std::string write() && {
    out_ = fmt::format("{{\n  \"lcgr_version\": {}", version_for(program_));
    write_section("functors", program_.functors.rows().subspan(kBuiltInFunctors));
    write_section("types", program_.types.rows());
    write_section("rules", program_.rules.rows().first(program_.first_lexical_rule()));
    write_section("words", program_.entries.rows().first(program_.first_pattern()));
    if (version_for(program_) >= 3) {
      write_section("letters", program_.letter_classes.rows());
      write_section("lexical_rules", program_.lexical_rules.rows());
      write_section("tokens", program_.patterns.rows());
    }
    if (program_.start != kNo<PredicateId>) {
      out_ += ",\n  \"start\": " + quoted(program_.predicates[program_.start].name);
    }
    write_section("predicates", program_.predicates.rows());
    write_clauses();
    out_ += "\n}\n";
    return std::move(out_);
  }

 private:
  void open_section(std::string_view key) {
    out_ += fmt::format(",\n  \"{}\": ", key);
    json_.restart().open('[');
  }
  void open_record() { json_.raw("\n    ").restart().open(); }
  void close_section() { out_ += out_.back() == '[' ? "]" : "\n  ]"; }

  template <typename Row>
  void write_section(std::string_view key, std::span<const Row> rows) {
    open_section(key);
    for (const Row& row : rows) {
      open_record();
      write_fields(row);
      json_.close();
    }
    close_section();
  }

  template <typename WriteItem>
  void write_array(std::string_view key, std::size_t count, WriteItem write_item) {
    json_.key(key).open('[');
    for (std::uint32_t i = 0; i < count; ++i) {
      write_item(i);
    }
    json_.close(']');
  }

  /// A name must come back from the file as it was, which takes more escapes than output does.
  [[nodiscard]] std::string quoted(SymbolId symbol) const {
    std::string text;
    append_quoted(text, program_.name(symbol), Quoting::json);
    return text;
  }
  JsonWriter& write_name(std::string_view key, SymbolId symbol) {
    return json_.key(key).raw(quoted(symbol));
  }

  void write_fields(const Predicate& predicate) {
    write_name("name", predicate.name).member("arity", predicate.arity);
    const auto id = static_cast<PredicateId>(&predicate - program_.predicates.rows().data());
    if (const double weight = program_.weight(id).value; weight != 1) {
      json_.member("weight", weight);
    }
  }

  void write_fields(const Functor& functor) {
    write_name("name", functor.name)
        .member("arity", functor.arity)
        .member("sorted", functor.sorted != 0);
  }

  void write_fields(const Type& type) {
    const auto parents = program_.parents[type.parents];
    const auto slots = program_.slots[type.slots];
    write_name("name", type.name);
    write_array("parents", parents.size(),
                [&](std::uint32_t i) { json_.raw(quoted(program_.types[parents[i]].name)); });
    if (type.functor != kNo<FunctorId>) {
      const Functor& functor = program_.functors[type.functor];
      json_.key("functor").open();
      write_name("name", functor.name).member("arity", functor.arity).close();
    }
    write_array("features", slots.size(), [&](std::uint32_t i) {
      json_.open();
      write_name("name", slots[i].feature).member("argument", slots[i].argument + 1).close();
    });
  }

  void write_fields(const Rule& rule) {
    const auto daughters = program_.daughters[rule.daughters];
    write_name("name", rule.name);
    write_name("mother", rule.label);
    write_array("daughters", daughters.size(), [&](std::uint32_t i) {
      const std::string name = quoted(daughters[i].name);
      daughters[i].is_word != 0 ? json_.open().key("word").raw(name).close() : json_.raw(name);
    });
    if (rule.head != kNoHead) {
      json_.member("head", rule.head + 1);
    }
    if (const std::vector<SymbolId> relations = named_relations(program_, rule);
        !relations.empty()) {
      write_array("relations", relations.size(),
                  [&](std::uint32_t i) { json_.raw(quoted(relations[i])); });
    }
    write_name("predicate", program_.predicates[rule.predicate].name);
  }

  void write_fields(const Entry& entry) {
    write_name("word", entry.word);
    write_name("label", entry.label);
    write_name("predicate", program_.predicates[entry.predicate].name);
  }

  void write_fields(const LetterClass& letters) {
    write_name("name", letters.name);
    write_name("letters", letters.letters);
  }

  void write_fields(const LexicalRule& spelling) {
    const Rule& rule = program_.rules.rows().last(
        program_.lexical_rules.size())[&spelling - program_.lexical_rules.rows().data()];
    write_name("name", rule.name);
    write_name("mother", rule.label);
    write_name("daughter", program_.daughters[rule.daughters].front().name);
    json_.member("every_pair", spelling.every_pair != 0);
    write_pairs("prefixes", program_.respellings[spelling.prefixes]);
    write_pairs("suffixes", program_.respellings[spelling.suffixes]);
    write_pairs("irregular", program_.respellings[spelling.irregulars]);
    write_name("predicate", program_.predicates[rule.predicate].name);
  }

  void write_pairs(std::string_view key, std::span<const Respelling> pairs) {
    write_array(key, pairs.size(), [&](std::uint32_t i) {
      json_.open('[').raw(quoted(pairs[i].from)).raw(quoted(pairs[i].to)).close(']');
    });
  }

  void write_fields(const Pattern& pattern) {
    const Entry& entry = program_.entries.rows().last(
        program_.patterns.size())[&pattern - program_.patterns.rows().data()];
    const auto inputs = program_.inputs[pattern.inputs];
    write_name("pattern", entry.word);
    write_name("label", entry.label);
    write_array("inputs", inputs.size(), [&](std::uint32_t i) { json_.raw(quoted(inputs[i])); });
    json_.member("unknown", pattern.is_guess != 0);
    write_name("predicate", program_.predicates[entry.predicate].name);
  }

  void write_clauses() {
    open_section("clauses");
    for (const Predicate& predicate : program_.predicates) {
      for (std::uint32_t i = 0; i < predicate.clauses.count; ++i) {
        open_record();
        write_clause(predicate, program_.clause(ClauseId{predicate.clauses.first + i}));
        json_.close();
      }
    }
    close_section();
  }

  void write_clause(const Predicate& predicate, Block clause) {
    clause = with_full_arity(clause, program_, padded_);
    layout_.lay_out(clause);
    write_name("predicate", predicate.name);
    write_array("args", clause.root_count(), [&](std::uint32_t i) { write_term(clause.root(i)); });
    if (const auto named = layout_.named(); !named.empty()) {
      write_array("where", named.size(), [&](std::uint32_t i) {
        json_.open().member("var", layout_.name_of(named[i])).key("value");
        write_structure(named[i]);
        json_.close();
      });
    }
    if (clause.goal_count() > 0) {
      write_array("body", clause.goal_count(), [&](std::uint32_t i) {
        const Goal goal = clause.goal(i);
        write_applied("predicate", program_.predicates[goal.predicate()].name, goal);
      });
    }
  }

  /// A goal or a structure.
  template <typename Applied>
  void write_applied(std::string_view key, SymbolId name, Applied applied) {
    json_.open().key(key).raw(quoted(name));
    write_array("args", applied.arity(), [&](std::uint32_t i) { write_term(applied.argument(i)); });
    json_.close();
  }

  void write_term(Term term) {
    if (layout_.is_anonymous(term)) {
      json_.null();
    } else if (layout_.is_written_as_variable(term)) {
      json_.open().member("var", layout_.name_of(term)).close();
    } else if (term.is_structure()) {
      write_structure(term);
    } else {
      json_.raw(term.symbol() == kEmptyList ? R"({"list":[]})" : quoted(term.symbol()));
    }
  }

  void write_structure(Term term) {
    if (term.functor() != kListFunctor) {
      write_applied("functor", program_.functors[term.functor()].name, term);
      return;
    }
    json_.open().key("list").open('[');
    do {
      write_term(term.argument(0));
      term = term.argument(1);
    } while (layout_.continues_list(term));
    json_.close(']');
    if (term.cell() != atom_cell(kEmptyList)) {
      json_.key("tail");
      write_term(term);
    }
    json_.close();
  }

  const Program& program_;
  BlockCells padded_;
  ClauseLayout layout_;
  std::string out_;
  JsonWriter json_{out_};
};

}  // namespace

std::string write_json(const Program& program) { return ProgramWriter(program).write(); }

}  // namespace ffddm
