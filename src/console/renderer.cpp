#include "src/console/renderer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace ffddm::query {
namespace {

/// A deeper part is given a name. The reader takes what is left, even if all of it is records.
constexpr std::uint32_t kMaxShownDepth = kMaxReadDepth / 4;
constexpr std::size_t kMaxWholeDepth = 2000;
constexpr std::size_t kMaxWholeTerms = 2'000'000;

}  // namespace

Renderer::Renderer(const Image& image, const Domains& domains, Block block, std::string_view prefix)
    : image_(image),
      types_(image.types()),
      domains_(domains),
      layout_(kMaxShownDepth, [this](Term structure) { return has_identity(structure); }),
      prefix_(prefix) {
  layout_.lay_out(block);
}

bool Renderer::has_identity(Term structure) const {
  if (!image_.is_record(structure) &&
      (image_.is_list_cell(structure) || types_.with_functor(structure.functor()).empty())) {
    return false;
  }
  for (std::uint32_t i = 0; i < structure.arity(); ++i) {
    if (structure.argument(i).is_variable() && layout_.references(structure.argument(i)) == 1) {
      return true;
    }
  }
  return false;
}

bool Renderer::has_name(Term term) const {
  return room_ ? term.is_variable() : layout_.is_written_as_variable(term);
}

bool Renderer::is_idle(Term term) const {
  return term.cell() == image_.filler() ||
         (term.cell() == kUnbound && layout_.references(term) == 1);
}

bool Renderer::offer_name(Term term, const std::string& name) {
  taken_.insert(name);
  const bool is_taken =
      has_name(term) && !as_type(term) && names_.emplace(term.identity(), name).second;
  if (is_taken && is_domain(term.cell())) {
    with_domains_.push_back(term);
  }
  return is_taken;
}

PrologTerm Renderer::render_whole(Term term) {
  room_ = kMaxWholeTerms;
  return render(term);
}

PrologTerm Renderer::render(Term term, std::size_t depth) {
  if (room_ && (--*room_ == 0 || depth > kMaxWholeDepth)) {
    throw LimitError(fmt::format("a term to write has more than {} parts, or {} levels",
                                 kMaxWholeTerms, kMaxWholeDepth));
  }
  if (term.is_atom()) {
    return room_ ? atom(term.cell()) : exact_atom(term.cell());
  }
  if (const auto type = as_type(term)) {
    return make_atom(types_.name(*type));
  }
  return has_name(term) ? named(term) : structure(term, depth);
}

PrologTerm Renderer::atom(Cell cell) const {
  return symbol_of(cell) == kEmptyList ? PrologTerm{Kind::list} : make_atom(image_.atom_name(cell));
}

// Written as it is, the name of a type might stand for more.
PrologTerm Renderer::exact_atom(Cell cell) {
  const auto type = types_.find(image_.atom_name(cell));
  if (!type || !types_.is_more_than_atom(*type)) {
    return atom(cell);
  }
  return exact_atoms_.emplace_back(make_variable(new_name()), cell).first;
}

/// The type that a lone variable is, if its atoms are just that type and its subtypes.
std::optional<TypeId> Renderer::as_type(Term term) const {
  if (!is_domain(term.cell()) || !layout_.is_anonymous(term)) {
    return std::nullopt;
  }
  const auto top = types_.top_of(types_in(term.cell()));
  return top && types_[*top].functor == kNo<FunctorId> ? top : std::nullopt;
}

std::string Renderer::new_name() {
  std::string name;
  do {
    name = std::string(prefix_) + variable_name(next_name_++);
  } while (taken_.contains(name));
  return name;
}

PrologTerm Renderer::named(Term term) {
  if (const auto known = names_.find(term.identity()); known != names_.end()) {
    return make_variable(known->second);
  }
  if (term.cell() == kUnbound && layout_.is_anonymous(term)) {
    return make_variable("_");
  }
  std::string name = new_name();
  offer_name(term, name);
  if (term.is_structure()) {
    unwritten_.push_back(term);
  }
  return make_variable(std::move(name));
}

PrologTerm Renderer::structure(Term term, std::size_t depth) {
  if (image_.is_list_cell(term)) {
    return list(term, depth + 1);
  }
  if (image_.is_record(term)) {
    return record(term, depth + 1);
  }
  if (auto record = typed(term, depth + 1)) {
    return std::move(*record);
  }
  PrologTerm compound{Kind::compound, 0, std::string(image_.name(term.functor()))};
  for (std::uint32_t i = 0; i < term.arity(); ++i) {
    const Term argument = term.argument(i);
    const bool is_sort = i < image_.program().functors[term.functor()].sorted && argument.is_atom();
    compound.arguments.push_back(is_sort ? atom(argument.cell()) : render(argument, depth + 1));
  }
  return compound;
}

PrologTerm Renderer::list(Term term, std::size_t depth) {
  PrologTerm list{Kind::list};
  do {
    list.arguments.push_back(render(term.argument(0), depth));
    term = term.argument(1);
  } while (image_.is_list_cell(term) && !has_name(term));
  if (term.cell() != atom_cell(kEmptyList)) {
    list.kind = Kind::open_list;
    list.arguments.push_back(render(term, depth));
  }
  return list;
}

PrologTerm Renderer::record(Term term, std::size_t depth) {
  PrologTerm record{Kind::record};
  for (std::uint32_t slot = 0; slot < image_.identity_slot(); ++slot) {
    if (!is_idle(term.argument(slot))) {
      record.arguments.push_back(
          make_pair(make_atom(image_.labels()[slot]), "/", render(term.argument(slot), depth)));
    }
  }
  return record;
}

/// Empty unless all of the atoms are types.
TypeSystem::Set Renderer::types_in(Cell cell) const {
  std::vector<Cell> atoms;
  if (is_atom(cell) || is_domain(cell)) {
    domains_.append_atoms(cell, atoms);
  }
  TypeSystem::Set types;
  for (const Cell atom : atoms) {
    const auto type = types_.find(image_.atom_name(atom));
    if (!type) {
      return {};
    }
    types.push_back(*type);
  }
  std::ranges::sort(types);
  return types;
}

TypeSystem::Set Renderer::types_of(Term structure) const {
  TypeSystem::Set possible = types_.with_functor(structure.functor());
  if (image_.program().functors[structure.functor()].sorted == 0) {
    return possible;
  }
  const TypeSystem::Set types = types_in(structure.argument(0).cell());
  return std::ranges::includes(possible, types) ? types : TypeSystem::Set();
}

/// Nothing unless it is a grammar's structure, and all its types agree on the features' names. The
/// type is shown where the features do not tell it.
std::optional<PrologTerm> Renderer::typed(Term term, std::size_t depth) {
  const TypeSystem::Set types = types_of(term);
  if (types.empty()) {
    return std::nullopt;
  }
  const std::uint32_t sorted = image_.program().functors[term.functor()].sorted;
  std::vector<std::string_view> features;
  for (std::uint32_t i = types_.first_slot(term.functor()); i < term.arity(); ++i) {
    if (is_idle(term.argument(i))) {
      continue;
    }
    const auto feature = types_.feature_at(types[0], i);
    const auto differs = [&](TypeId type) { return types_.feature_at(type, i) != feature; };
    if (!feature || std::ranges::any_of(types, differs)) {
      return std::nullopt;
    }
    features.push_back(*feature);
  }
  std::optional<PrologTerm> tag;
  const auto top = types_.top_of(types);
  if (sorted != 0 && term.argument(0).is_variable() && layout_.references(term.argument(0)) > 1) {
    tag = named(term.argument(0));
  } else if (features.empty() && top && types_.is_more_than_atom(*top)) {
    return make_atom(types_.name(*top));
  } else if (features.empty() || types_.with_features(types_.structures(), features) != types) {
    if (!top && term.argument(0).is_atom()) {
      return std::nullopt;
    }
    tag = top ? make_atom(types_.name(*top)) : named(term.argument(0));
  }
  PrologTerm record{Kind::record};
  for (const std::string_view feature : features) {
    const Term value = term.argument(types_.argument_of(types[0], feature));
    record.arguments.push_back(make_pair(make_atom(feature), "/", render(value, depth)));
  }
  if (tag) {
    record = make_pair(std::move(*tag), "", std::move(record));
    record.kind = Kind::tagged;
  }
  return record;
}

std::vector<PrologTerm> Renderer::take_equations() {
  std::vector<PrologTerm> equations;
  while (equations.size() < unwritten_.size()) {
    const Term term = unwritten_[equations.size()];
    equations.push_back(make_pair(named(term), "=", spell_out(term)));
  }
  unwritten_.clear();
  return equations;
}

std::vector<PrologTerm> Renderer::take_domains() {
  std::vector<PrologTerm> goals;
  for (const auto& [variable, cell] : std::exchange(exact_atoms_, {})) {
    goals.push_back(make_pair(variable, "one_of", {Kind::list, 0, {}, {atom(cell)}}));
  }
  for (const Term variable : std::exchange(with_domains_, {})) {
    if (!unsaid_.contains(variable.identity())) {
      PrologTerm atoms{Kind::list};
      for (const Cell cell : domains_.atoms(variable.cell())) {
        atoms.arguments.push_back(atom(cell));
      }
      goals.push_back(make_pair(named(variable), "one_of", std::move(atoms)));
    }
  }
  return goals;
}

}  // namespace ffddm::query
