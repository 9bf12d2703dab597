// The built-in predicates that succeed at most once, and call nothing.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/console/procedure.hpp"
#include "src/console/store.hpp"
#include "src/console/term_text.hpp"

namespace ffddm::query {

/// Thrown by `halt`.
struct Halted {};

class BuiltIns {
 public:
  BuiltIns(Image& image, Solver& solver, const Store& store, Budget& budget,
           std::function<void(std::string_view)> print)
      : image_(image),
        solver_(solver),
        heap_(solver.heap()),
        store_(store),
        budget_(budget),
        print_(std::move(print)) {}

  /// `write` then shows this variable by its name.
  void name(Address variable, std::string name) { names_.emplace_back(variable, std::move(name)); }

  /// The arguments start at `arguments`. Throws CallError.
  bool call(const Procedure& procedure, Address arguments);

 private:
  [[nodiscard]] bool test_type(Meaning meaning, Term term) const;
  bool are_identical(Address left, Address right);
  bool one_of(Address value, Term list);
  std::int64_t value_of(Address expression);
  void write(Address term, Spelling spelling);
  void tab(std::int64_t spaces);

  Image& image_;
  Solver& solver_;
  Heap& heap_;
  const Store& store_;
  Budget& budget_;
  std::function<void(std::string_view)> print_;
  std::vector<std::pair<Address, std::string>> names_;
  VariableScan scan_;
};

}  // namespace ffddm::query
