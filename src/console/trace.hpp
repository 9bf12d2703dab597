// Shows the solver's steps as the transformations of Tsuda 1993, section 3.6.1. A constraint that
// is being worked on is the body of a predicate p1, p2...
//
//   define  p1(A, B) :- member(A, B), append(_, _, B).
//   unfold  p1(A, [A|B]) :- append(_, _, [A|B]).
#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "runtime/solver/observer.hpp"
#include "src/console/answers.hpp"

namespace ffddm::query {

class Trace : public Observer {
 public:
  Trace(Theory& theory, Solver& solver, Answers& answers,
        std::function<void(const std::string&)> show_line)
      : theory_(theory), solver_(solver), answers_(answers), show_line_(std::move(show_line)) {}

  void define(std::uint32_t problem, Block block, std::uint32_t depth) override;
  void unfold(std::uint32_t problem, std::span<const Address> head, std::span<const Address> goals,
              std::uint32_t depth) override;
  void fold(std::uint32_t problem, Block block, std::uint32_t depth) override;
  void answer(std::uint32_t problem, Block block, std::uint32_t depth) override;
  void reduce(Address goal, std::span<const Address> body) override;

 private:
  Clause as_clause(std::uint32_t problem, Block block);
  void show(std::string_view step, const std::string& text, std::uint32_t depth);

  Theory& theory_;
  Solver& solver_;
  Answers& answers_;
  std::function<void(const std::string&)> show_line_;
  /// The solver's own may be holding a block.
  Packer packer_;
  std::set<PredicateId> shown_;
  /// The problems that are being unfolded.
  std::uint32_t depth_ = 0;
};

}  // namespace ffddm::query
