#include "src/console/trace.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/console/term_text.hpp"

namespace ffddm::query {
namespace {

constexpr std::uint32_t kMaxIndent = 40;

std::string problem_name(std::uint32_t problem) { return fmt::format("p{}", problem + 1); }

}  // namespace

Clause Trace::as_clause(std::uint32_t problem, Block block) {
  return answers_.clause(problem_name(problem), block);
}

void Trace::show(std::string_view step, const std::string& text, std::uint32_t depth) {
  show_line_(fmt::format("{:{}}{:<8}{}", "", std::min(2 * depth, kMaxIndent), step, text));
}

void Trace::define(std::uint32_t problem, Block block, std::uint32_t depth) {
  show("define", to_statement(to_term(as_clause(problem, block))), depth);
}

void Trace::unfold(std::uint32_t problem, std::span<const Address> head,
                   std::span<const Address> goals, std::uint32_t depth) {
  depth_ = depth + 1;
  if (solver_.heap().settle()) {
    const Block block = packer_.pack(solver_.heap(), head, goals);
    show("unfold", to_statement(to_term(as_clause(problem, block))), depth);
  }
}

void Trace::fold(std::uint32_t problem, Block block, std::uint32_t depth) {
  Clause clause = as_clause(problem, block);
  show("fold", to_text(make_conjunction(std::move(clause.body))) + " into " + to_text(clause.head),
       depth);
}

void Trace::answer(std::uint32_t problem, Block block, std::uint32_t depth) {
  depth_ = depth;
  if (!block) {
    show("result", problem_name(problem) + " has no solution", depth);
    return;
  }
  show("result", to_statement(to_term(as_clause(problem, block))), depth);
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    const PredicateId predicate = block.goal(i).predicate();
    if (answers_.is_new(predicate) && shown_.insert(predicate).second) {
      for (const Block clause : solver_.database()[predicate].clauses) {
        show("", to_statement(to_term(answers_.clause(answers_.name_of(predicate), clause))),
             depth);
      }
    }
  }
}

// The console's own predicates, such as the one for `=`, would only be noise.
void Trace::reduce(Address goal, std::span<const Address> body) {
  Heap& heap = solver_.heap();
  const PredicateId predicate = heap.goal(goal).predicate();
  if (!(theory_.is_named(predicate) || solver_.database().is_derived(predicate)) ||
      !heap.settle()) {
    return;
  }
  Addresses goals(body.begin(), body.end());
  goals.push_back(goal);
  Clause clause = answers_.clause("", packer_.pack(heap, {}, goals));
  clause.head = std::move(clause.body.back());
  clause.body.pop_back();
  show("unfold", to_statement(to_term(std::move(clause))), depth_);
}

}  // namespace ffddm::query
