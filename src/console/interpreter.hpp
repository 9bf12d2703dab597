// The constraint console: what is loaded, and the goals and commands that are put to it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "src/console/inquiry.hpp"
#include "src/console/loading.hpp"

namespace ffddm::query {

struct Options {
  std::string encoding;
  std::uint64_t max_steps;
  bool trace;
};

class Interpreter {
 public:
  Interpreter(Options options, Host& host);

  /// Takes the place of what was loaded, and runs the files' own goals. Clauses that were typed
  /// stay. Throws InputError and LimitError, and then nothing has changed.
  Ending load(const std::vector<std::string>& files);

  /// Runs each goal or command in the text, whose last full stop may be missing. Errors and limits
  /// go to the host.
  Ending run(const std::shared_ptr<const Source>& text);

  [[nodiscard]] const std::vector<std::string>& files() const { return loaded_.files; }
  /// Whether a goal has called `halt`.
  [[nodiscard]] bool has_halted() const { return has_halted_; }

 private:
  Ending run(Statement statement);
  bool dispatch(Statement statement);
  void warn_of_typos(const Clause& clause);
  bool run_command(Statement& statement);
  bool is_command(const PrologTerm& term, std::string_view name);
  bool project(Statement statement);
  bool ask(const Clause& goal, bool is_transformation);
  void add_clause(Clause clause);
  void list_predicates();
  void list(const PrologTerm& name, const Source& source);

  [[nodiscard]] const Program& grammar_of(const Loaded& loaded) const;
  [[nodiscard]] std::vector<const Clause*> clauses_of(const Loaded& loaded) const;
  [[nodiscard]] std::unique_ptr<Theory> build(const Loaded& loaded,
                                              std::span<const Clause> definitions,
                                              std::vector<std::string>& labels) const;
  /// The theory, with all the definitions shown so far.
  Theory& theory();
  void add_labels(const Clause& goal);

  Options options_;
  Host& host_;
  Program no_grammar_;
  Loaded loaded_;
  std::vector<Clause> typed_;
  Definitions definitions_;
  std::vector<std::string> labels_;
  /// Null when it has to be built again.
  std::unique_ptr<Theory> theory_;
  /// How many of the definitions' clauses it has.
  std::size_t definitions_compiled_ = 0;
  bool has_halted_ = false;
};

}  // namespace ffddm::query
