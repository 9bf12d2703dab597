// How a clause is written, in either format: what its variables are called, and which structures
// are taken out into equations. Most clauses have none. One that would be huge as a tree names
// every structure that it shares, and one that is very deep is cut every kMaxWrittenDepth levels.
//
//   plain    p(f(f(g(a),g(a)),f(g(a),g(a)))).
//   linear   p(f(A,A)) :- A = f(B,B), B = g(a).
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "runtime/terms/block.hpp"

namespace ffddm {

/// Shallow enough for readers that recurse: Prolog systems, schema validators. The rest of a list
/// is on the level of the list.
inline constexpr std::uint32_t kMaxWrittenDepth = 48;

/// A, B, ... Z, A1, B1, ...
std::string variable_name(std::uint32_t number);

class ClauseLayout {
 public:
  ClauseLayout() = default;
  /// A structure for which `has_identity` holds is never written twice.
  ClauseLayout(std::uint32_t max_depth, std::function<bool(Term)> has_identity)
      : max_depth_(max_depth), has_identity_(std::move(has_identity)) {}

  /// Forgets the clause before.
  void lay_out(Block clause);

  /// The structures that get an equation, outer ones first.
  [[nodiscard]] std::span<const Term> named() const { return named_; }

  /// A variable, or a structure that one stands for.
  [[nodiscard]] bool is_written_as_variable(Term term) const {
    return term.is_variable() || (term.is_structure() && note(term).is_named);
  }
  [[nodiscard]] bool is_anonymous(Term term) const {
    return term.is_variable() && note(term).mentions == 1;
  }
  /// How many arguments, of the clause or of its structures, it is.
  [[nodiscard]] std::uint32_t references(Term term) const { return note(term).references; }
  /// Whether this rest of a list is written as more items of that list.
  [[nodiscard]] bool continues_list(Term rest) const {
    return rest.is_structure() && rest.functor() == kListFunctor && !note(rest).is_named;
  }

  /// Names are given out in the order of asking.
  std::string name_of(Term term);

 private:
  struct Note {
    /// How often it is written, up to kCountless.
    std::uint64_t mentions = 0;
    std::uint32_t references = 0;
    std::uint32_t depth = 0;
    std::uint32_t name = UINT32_MAX;
    bool is_named = false;
  };

  [[nodiscard]] const Note& note(Term term) const { return notes_[term.identity() - cells_]; }
  Note& note(Term term) { return notes_[term.identity() - cells_]; }

  void sort_structures();
  std::uint64_t count_mentions(bool name_shared);

  std::uint32_t max_depth_ = kMaxWrittenDepth;
  std::function<bool(Term)> has_identity_;
  const Cell* cells_ = nullptr;
  /// By cell.
  std::vector<Note> notes_;
  /// The arguments of the head and of the goals.
  std::vector<Term> arguments_;
  /// Each after all those that it is an argument of.
  std::vector<Term> structures_;
  std::vector<Term> named_;
  std::uint32_t names_ = 0;
};

}  // namespace ffddm
