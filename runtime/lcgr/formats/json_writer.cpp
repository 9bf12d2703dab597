// The JSON form: one object of arrays, with one record a line (docs/lcgr.schema.json).
#include <fmt/format.h>

#include <utility>

#include "runtime/lcgr/formats/assembler.hpp"
#include "runtime/lcgr/formats/clause_layout.hpp"
#include "runtime/lcgr/formats/forms.hpp"
#include "runtime/lcgr/formats/quoting.hpp"

namespace ffddm {
namespace {

class JsonWriter {
 public:
  explicit JsonWriter(const Program& program) : program_(program) {}

  std::string write() && {
    out_ = fmt::format("{{\n  \"lcgr_version\": {}", kFormatVersion);
    write_section("functors", program_.functors.rows().subspan(kBuiltInFunctors));
    write_section("types", program_.types.rows());
    write_section("rules", program_.rules.rows());
    write_section("words", program_.entries.rows());
    if (program_.start != kNo<PredicateId>) {
      write_name(",\n  \"start\": ", program_.predicates[program_.start].name);
    }
    write_section("predicates", program_.predicates.rows());
    write_clauses();
    out_ += "\n}\n";
    return std::move(out_);
  }

 private:
  void open_section(std::string_view key) { out_ += fmt::format(",\n  \"{}\": [", key); }
  void open_record() { out_ += out_.back() == '[' ? "\n    {" : ",\n    {"; }
  void close_section() { out_ += out_.back() == '[' ? "]" : "\n  ]"; }

  template <typename Row>
  void write_section(std::string_view key, std::span<const Row> rows) {
    open_section(key);
    for (const Row& row : rows) {
      open_record();
      write_fields(row);
      out_ += '}';
    }
    close_section();
  }

  /// `before` is the key, with its punctuation.
  template <typename WriteItem>
  void write_array(std::string_view before, std::size_t count, WriteItem write_item) {
    out_.append(before) += '[';
    for (std::uint32_t i = 0; i < count; ++i) {
      out_ += i == 0 ? "" : ",";
      write_item(i);
    }
    out_ += ']';
  }

  void write_name(std::string_view before, SymbolId symbol) {
    append_quoted(out_.append(before), program_.name(symbol), Quoting::json);
  }

  void write_indicator(SymbolId name, std::uint32_t arity) {
    write_name(R"("name":)", name);
    out_ += fmt::format(R"(,"arity":{})", arity);
  }

  void write_fields(const Predicate& predicate) {
    write_indicator(predicate.name, predicate.arity);
  }

  void write_fields(const Functor& functor) {
    write_indicator(functor.name, functor.arity);
    out_ += fmt::format(R"(,"sorted":{})", functor.sorted != 0);
  }

  void write_fields(const Type& type) {
    const auto parents = program_.parents[type.parents];
    const auto slots = program_.slots[type.slots];
    write_name(R"("name":)", type.name);
    write_array(R"(,"parents":)", parents.size(),
                [&](std::uint32_t i) { write_name("", program_.types[parents[i]].name); });
    if (type.functor != kNo<FunctorId>) {
      out_ += R"(,"functor":{)";
      write_indicator(program_.functors[type.functor].name, program_.functors[type.functor].arity);
      out_ += '}';
    }
    write_array(R"(,"features":)", slots.size(), [&](std::uint32_t i) {
      write_name(R"({"name":)", slots[i].feature);
      out_ += fmt::format(R"(,"argument":{}}})", slots[i].argument + 1);
    });
  }

  void write_fields(const Rule& rule) {
    const auto daughters = program_.daughters[rule.daughters];
    write_name(R"("name":)", rule.name);
    write_name(R"(,"mother":)", rule.label);
    write_array(R"(,"daughters":)", daughters.size(), [&](std::uint32_t i) {
      const bool is_word = daughters[i].is_word != 0;
      write_name(is_word ? R"({"word":)" : "", daughters[i].name);
      out_ += is_word ? "}" : "";
    });
    if (rule.head != kNoHead) {
      out_ += fmt::format(R"(,"head":{})", rule.head + 1);
    }
    if (const std::vector<SymbolId> relations = named_relations(program_, rule);
        !relations.empty()) {
      write_array(R"(,"relations":)", relations.size(),
                  [&](std::uint32_t i) { write_name("", relations[i]); });
    }
    write_name(R"(,"predicate":)", program_.predicates[rule.predicate].name);
  }

  void write_fields(const Entry& entry) {
    write_name(R"("word":)", entry.word);
    write_name(R"(,"label":)", entry.label);
    write_name(R"(,"predicate":)", program_.predicates[entry.predicate].name);
  }

  void write_clauses() {
    open_section("clauses");
    for (const Predicate& predicate : program_.predicates) {
      for (std::uint32_t i = 0; i < predicate.clauses.count; ++i) {
        open_record();
        write_clause(predicate, program_.clause(ClauseId{predicate.clauses.first + i}));
        out_ += '}';
      }
    }
    close_section();
  }

  void write_clause(const Predicate& predicate, Block clause) {
    layout_.lay_out(clause);
    write_name(R"("predicate":)", predicate.name);
    write_array(R"(,"args":)", clause.root_count(),
                [&](std::uint32_t i) { write_term(clause.root(i)); });
    if (const auto named = layout_.named(); !named.empty()) {
      write_array(R"(,"where":)", named.size(), [&](std::uint32_t i) {
        out_ += fmt::format(R"({{"var":"{}","value":)", layout_.name_of(named[i]));
        write_structure(named[i]);
        out_ += '}';
      });
    }
    if (clause.goal_count() > 0) {
      write_array(R"(,"body":)", clause.goal_count(), [&](std::uint32_t i) {
        const Goal goal = clause.goal(i);
        write_name(R"({"predicate":)", program_.predicates[goal.predicate()].name);
        write_arguments(goal);
      });
    }
  }

  /// Ends the object of a goal or a structure.
  template <typename Applied>
  void write_arguments(Applied applied) {
    write_array(R"(,"args":)", applied.arity(),
                [&](std::uint32_t i) { write_term(applied.argument(i)); });
    out_ += '}';
  }

  void write_term(Term term) {
    if (layout_.is_anonymous(term)) {
      out_ += "null";
    } else if (layout_.is_written_as_variable(term)) {
      out_ += fmt::format(R"({{"var":"{}"}})", layout_.name_of(term));
    } else if (term.is_structure()) {
      write_structure(term);
    } else if (term.symbol() == kEmptyList) {
      out_ += R"({"list":[]})";
    } else {
      write_name("", term.symbol());
    }
  }

  void write_structure(Term term) {
    if (term.functor() == kListFunctor) {
      write_list(term);
      return;
    }
    write_name(R"({"functor":)", program_.functors[term.functor()].name);
    write_arguments(term);
  }

  void write_list(Term rest) {
    const char* separator = R"({"list":[)";
    do {
      out_ += std::exchange(separator, ",");
      write_term(rest.argument(0));
      rest = rest.argument(1);
    } while (layout_.continues_list(rest));
    out_ += ']';
    if (rest.cell() != atom_cell(kEmptyList)) {
      out_ += R"(,"tail":)";
      write_term(rest);
    }
    out_ += '}';
  }

  const Program& program_;
  ClauseLayout layout_;
  std::string out_;
};

}  // namespace

std::string write_json(const Program& program) { return JsonWriter(program).write(); }

}  // namespace ffddm
