#include "runtime/output/mrs/named_terms.hpp"

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {

Cell NamedTerms::type_of(Term term) const {
  const Cell sort = term.is_structure() ? types_.types_of(term) : term.cell();
  if (!is_domain(sort)) {
    return sort;
  }
  auto [known, is_new] = most_general_.try_emplace(sort);
  return is_new ? known.value() = types_.most_general(sort, domains_).front() : known->second;
}

std::string_view NamedTerms::name_of(Term term) const {
  const Cell type = type_of(term);
  return type == kUnbound ? "" : types_.program().name(symbol_of(type));
}

std::optional<std::string_view> NamedTerms::text_of(Term term) const {
  const Term text = name_of(term) == reserved::kStringType
                        ? at(term, reserved::kStringFeature).value_or(term)
                        : term;
  return text.is_atom() && !types_.find(name_of(text))
             ? std::optional(reserved::without_quotes(name_of(text)))
             : std::nullopt;
}

bool NamedTerms::is_below(Term term, std::string_view type) const {
  const std::optional<TypeId> own = types_.find(name_of(term));
  const std::optional<TypeId> upper = types_.find(type);
  if (!own || !upper) {
    return name_of(term) == type || text_of(term) == type;
  }
  const auto [known, is_new] = subtypes_.try_emplace(types_.name(*upper));
  return std::ranges::binary_search(
      is_new ? known->second = types_.subtypes(*upper) : known->second, *own);
}

std::span<const Slot> NamedTerms::slots_of(Term term) const {
  return term.is_structure() ? types_.slots_of(type_of(term)) : std::span<const Slot>();
}

std::optional<Term> NamedTerms::at(Term term, std::string_view feature) const {
  const auto is_it = [&](std::string_view name) {
    return name.size() == feature.size() &&
           (name == feature || fold_case(name) == fold_case(feature));
  };
  if (term.is_structure() && term.functor() == kListFunctor && (is_it("first") || is_it("rest"))) {
    return term.argument(is_it("first") ? 0 : 1);
  }
  for (const Slot slot : slots_of(term)) {
    if (slot.argument < term.arity() && is_it(name_of(slot))) {
      return term.argument(slot.argument);
    }
  }
  return std::nullopt;
}

std::optional<Term> NamedTerms::at(Term term, std::span<const std::string_view> path) const {
  std::optional<Term> value = term;
  for (const std::string_view feature : path) {
    value = value ? at(*value, feature) : value;
  }
  return path.empty() ? std::nullopt : value;
}

std::vector<Term> NamedTerms::items_at(Term term, std::span<const std::string_view> path) const {
  const std::optional<Term> holder = path.size() > 1 ? at(term, path.first(path.size() - 1)) : term;
  const std::optional<Term> last = holder ? at(*holder, "LAST") : holder;
  std::vector<Term> items;
  for (std::optional<Term> cell = at(term, path);
       cell && !(last && last->identity() == cell->identity()); cell = at(*cell, "REST")) {
    if (const std::optional<Term> item = at(*cell, "FIRST"); item && item->is_structure()) {
      items.push_back(*item);
    }
  }
  return items;
}

}  // namespace ffddm
