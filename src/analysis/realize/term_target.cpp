#include "src/analysis/realize/term_target.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "src/analysis/meanings/expressions.hpp"
#include "src/analysis/realize/cases.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::realize {
namespace {

constexpr std::size_t kMaxVisits = 100'000;
constexpr std::size_t kMaxValueDepth = 2000;
/// How much deeper than the meaning a value may be by its wrappers.
constexpr std::size_t kExtraDepth = 3;
constexpr Cell kEnd = atom_cell(kEmptyList);

constexpr Cell form_cell(logic::Form form) {
  return domain_cell(DomainId{static_cast<std::uint32_t>(form)});
}

}  // namespace

TermTarget::TermTarget(BlockCells cells, const Value& value, meanings::NewAtoms& atoms,
                       const meanings::ValueTerms& terms, const Habits& habits,
                       const TypeSystem& types, Domains& domains)
    : cells_(std::move(cells)),
      atoms_(atoms),
      terms_(terms),
      habits_(habits),
      types_(types),
      domains_(domains),
      reserved_(types.program(), types),
      features_(types, domains),
      uses_(Block(cells_)) {
  const Block block(cells_);
  add_parts(block.root(0), "", 0);
  for (std::uint32_t i = 0; i < block.goal_count(); ++i) {
    add_identities(block.root(1 + i), loose_);
  }
  std::vector<Cell> bound;
  if (!count(block.root(0), counts_, bound, false)) {
    throw LimitError("a meaning is too large");
  }
  std::erase_if(counts_, [&](const auto& each) { return name_of(each.first).starts_with('\0'); });
  meanings::for_each_part(value, [&](const Value& part) { add_formula(part, atoms); });
  for (const auto& [cell, times] : counts_) {
    if (is_atom(cell)) {
      names_.push_back(name_of(cell));
    }
  }
}

std::string TermTarget::name_of(Cell atom) const {
  return std::string(terms_.name(symbol_of(atom), atoms_));
}

void TermTarget::add_parts(Term term, const std::string& path, std::size_t depth) {
  if (depth > kMaxValueDepth) {
    throw LimitError(fmt::format(
        "a meaning is nested more than {} deep, counting each item of a list", kMaxValueDepth));
  }
  depth_ = std::max(depth_, depth);
  if (std::ranges::any_of(parts_, [&](const Part& part) {
        return term.is_atom() ? part.term.cell() == term.cell()
                              : part.term.identity() == term.identity();
      })) {
    return;
  }
  for (std::uint32_t i = 0; term.is_structure() && i < features_.of(term).size(); ++i) {
    if (const SymbolId feature = features_.of(term)[i]; feature != kNo<SymbolId>) {
      add_parts(term.argument(i),
                fmt::format("{} {}", path,
                            feature == kFirstFeature  ? "first"
                            : feature == kRestFeature ? "rest"
                                                      : types_.program().name(feature)),
                depth + 1);
    }
  }
  parts_.push_back({term, path});
}

void TermTarget::add_formula(const Value& value, meanings::NewAtoms& atoms) {
  if (value.kind == Value::Kind::expression) {
    const meanings::Formula formula = meanings::read_formula(value.name);
    for (const std::string& constant : formula.constants) {
      ++counts_[atom_cell(terms_.symbol(constant, atoms))];
    }
    for (const logic::Form form : formula.forms) {
      ++counts_[form_cell(form)];
    }
  }
}

bool TermTarget::fits(Term value, const std::vector<const Cell*>* fillable) {
  needs_counts_ = is_exact_ = false;
  undecided_ = fillable;
  visits_ = 0;
  return is_part(value, 0) && (!needs_counts_ || is_within_counts(value));
}

bool TermTarget::is_part(Term value, std::size_t depth) {
  if (value.cell() == kUnbound || value.cell() == kEnd || matches_some_part(value)) {
    return true;
  }
  if (!value.is_structure()) {
    return std::ranges::any_of(
               habits_.atoms,
               [&](Cell atom) { return domains_.meet(atom, value.cell()).has_value(); }) ||
           counts_.contains(value.cell());
  }
  needs_counts_ = true;
  if (is_reserved(value)) {
    return true;
  }
  const std::optional<std::uint64_t> dropped = dropped_from(value);
  if (!dropped || depth > depth_ + kExtraDepth || ++visits_ > kMaxVisits) {
    return false;
  }
  for (std::uint32_t i = types_.first_slot(value.functor()); i < value.arity(); ++i) {
    if ((i >= 64 || (*dropped >> i & 1U) == 0) && !is_part(value.argument(i), depth + 1)) {
      return false;
    }
  }
  return true;
}

std::optional<std::uint64_t> TermTarget::dropped_from(Term structure) {
  std::optional<std::uint64_t> dropped = habits_.unwraps_all ? std::optional(0) : std::nullopt;
  for (const Habits::Wrapper& wrapper : habits_.wrappers) {
    if (wrapper.header == without_arity(structure.cell()) &&
        (wrapper.sort == kUnbound || domains_.meet(wrapper.sort, structure.argument(0).cell()))) {
      dropped = dropped.value_or(0) | wrapper.dropped;
    }
  }
  return dropped;
}

bool TermTarget::matches_some_part(Term value) {
  return std::ranges::any_of(parts_, [&](const Part& part) {
    bindings_.clear();
    return (!value.is_structure() || is_alike(value.cell(), part.term.cell())) &&
           match(value, part.term);
  });
}

bool TermTarget::covers(Cell sort, Cell part) {
  return sort == part || sort == kUnbound ||
         (is_domain(sort) && part != kUnbound && !is_header(part) &&
          domains_.meet(sort, part) == part);
}

bool TermTarget::match(Term value, Term part) {
  if (part.is_variable() && std::ranges::count(loose_, part.identity()) > 0) {
    return true;
  }
  if (value.is_structure()) {
    return match_structure(value, part);
  }
  if (value.is_atom() || !covers(value.cell(), part.cell())) {
    return value.cell() == part.cell();
  }
  if (undecided_ != nullptr && value.cell() == kUnbound && part.cell() != kUnbound) {
    return std::ranges::count(*undecided_, value.identity()) > 0;
  }
  const auto known =
      std::ranges::find(bindings_, value.identity(), &std::pair<const Cell*, Term>::first);
  if (known != bindings_.end()) {
    return is_same(known->second, part);
  }
  bindings_.emplace_back(value.identity(), part);
  return true;
}

bool TermTarget::match_structure(Term value, Term part) {
  if (!is_alike(value.cell(), part.cell())) {
    const bool is_evaluated = is_reserved(value);
    needs_counts_ = needs_counts_ || is_evaluated;
    return is_evaluated;
  }
  if (types_.is_sorted(value) && !covers(value.argument(0).cell(), part.argument(0).cell())) {
    return false;
  }
  for (std::uint32_t i = types_.first_slot(value.functor());
       i < std::min(value.arity(), part.arity()); ++i) {
    // More may yet be appended to a list.
    const bool may_go_on =
        !is_exact_ && i == 1 && types_.is_list_cell(value) && value.argument(i).cell() == kEnd;
    if (!may_go_on && !match(value.argument(i), part.argument(i))) {
      return false;
    }
  }
  return true;
}

// A structure that is written twice has two copies of the places that it leaves open.
bool TermTarget::is_same(Term left, Term right) {
  if (left.identity() == right.identity() || left.cell() != right.cell() || left.is_atom()) {
    return left.cell() == right.cell();
  }
  if (left.is_variable()) {
    return uses_.count(left) == 1 && uses_.count(right) == 1;
  }
  for (std::uint32_t i = 0; i < left.arity(); ++i) {
    if (!is_same(left.argument(i), right.argument(i))) {
      return false;
    }
  }
  return true;
}

bool TermTarget::count(Term value, Counts& counts, std::vector<Cell>& bound, bool is_logic) {
  if (value.is_atom() && value.cell() != kEnd) {
    const bool is_name = is_logic && value.cell() != kForeign &&
                         (std::ranges::count(bound, value.cell()) > 0 ||
                          meanings::is_logic_variable(name_of(value.cell())));
    counts[value.cell()] += is_name ? 0 : 1;
  }
  if (!value.is_structure()) {
    return true;
  }
  const logic::Form form = reserved_.form_of(value);
  if (meanings::is_lasting(form)) {
    ++counts[form_cell(form)];
  }
  if (logic::is_binder(form)) {
    bound.push_back(value.argument(0).cell());
  }
  // The identity of a free variable is no part of the meaning.
  const std::uint64_t dropped = form == logic::Form::variable ? ~std::uint64_t{0}
                                : &counts == &counts_         ? 0
                                                              : dropped_from(value).value_or(0);
  for (std::uint32_t i = types_.first_slot(value.functor()); i < value.arity(); ++i) {
    if ((i >= 64 || (dropped >> i & 1U) == 0) &&
        (++visits_ > kMaxVisits ||
         !count(value.argument(i), counts, bound, is_logic || logic::is_expression(form)))) {
      return false;
    }
  }
  return true;
}

bool TermTarget::is_within_counts(Term value) {
  Counts counts;
  std::vector<Cell> bound;
  return count(value, counts, bound, false) && std::ranges::all_of(counts, [&](const auto& each) {
           const auto known = counts_.find(each.first);
           return each.second <= (known == counts_.end() ? 0 : known->second) ||
                  habits_.atoms.contains(each.first);
         });
}

bool TermTarget::is_whole(Term value, const std::vector<const Cell*>& undecided) {
  is_exact_ = true;
  needs_counts_ = false;
  undecided_ = &undecided;
  bindings_.clear();
  visits_ = 0;
  const bool matches = match(value, parts_.back().term);
  undecided_ = nullptr;
  if (!matches || !needs_counts_ || !undecided.empty() || !habits_.wrappers.empty()) {
    return matches;
  }
  Counts counts;
  std::vector<Cell> bound;
  return count(value, counts, bound, false) &&
         std::ranges::all_of(counts_, [&](const auto& each) { return counts[each.first] > 0; });
}

// For a value that matches the part.
void TermTarget::mark_whole_parts(Term value, Term part, std::vector<const Cell*>& whole) {
  const std::vector<const Cell*> none;
  undecided_ = &none;
  bindings_.clear();
  if (match(value, part)) {
    whole.push_back(part.identity());
  }
  undecided_ = nullptr;
  if (value.is_structure() && is_alike(value.cell(), part.cell())) {
    for (std::uint32_t i = 0; i < std::min(value.arity(), part.arity()); ++i) {
      mark_whole_parts(value.argument(i), part.argument(i), whole);
    }
  }
}

std::string TermTarget::describe_gap(std::span<const Term> values, const std::string& path) {
  undecided_ = nullptr;
  Counts found;
  std::vector<const Cell*> whole;
  for (const Term value : values) {
    std::vector<Cell> bound;
    visits_ = 0;
    count(value, found, bound, false);
    if (is_domain(value.cell())) {
      for (const Cell atom : domains_.atoms(value.cell())) {
        ++found[atom];
      }
    }
    for (const Part& part : parts_) {
      bindings_.clear();
      if (!is_reserved(value) && match(value, part.term)) {
        mark_whole_parts(value, part.term, whole);
      }
    }
  }
  const auto is_whole_part = [&](Term part) {
    return std::ranges::any_of(whole, [&](const Cell* each) {
      return each == part.identity() || (part.is_atom() && *each == part.cell());
    });
  };
  for (const auto& [cell, times] : counts_) {
    const auto part =
        std::ranges::find(parts_, cell, [](const Part& one) { return one.term.cell(); });
    if (found[cell] == 0 && (part == parts_.end() || !is_whole_part(part->term))) {
      const auto form = static_cast<logic::Form>(raw(domain_of(cell)));
      return fmt::format(
          "nothing expresses {}{}",
          syntax::quote(is_atom(cell) ? name_of(cell)
                                      : std::string(trim(logic::type_of(form).sign))),
          part == parts_.end() ? "" : fmt::format(" at <{}{}>", path, part->path));
    }
  }
  for (const Part& part : std::span(parts_).first(parts_.size() - 1)) {
    if (part.term.is_structure() && !types_.is_list_cell(part.term) && !is_whole_part(part.term) &&
        !dropped_from(part.term)) {
      return fmt::format("no phrase has just the value at <{}{}>", path, part.path);
    }
  }
  return fmt::format("each part of <{}> has words, but no sentence has just the whole", path);
}

}  // namespace ffddm::realize
