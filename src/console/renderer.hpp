// The terms of a block as they would be written. A slot of which nothing is known is left out of
// its record, so a record that occurs twice is given a name: two copies would not be the same one.
//
//   X = {subj/_A, actor/_A}, _A = {case/nom}
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/lcgr/formats/clause_layout.hpp"
#include "runtime/terms/domains.hpp"
#include "src/console/clause.hpp"
#include "src/console/image.hpp"

namespace ffddm::query {

class Renderer {
 public:
  /// New names are `prefix` and A, B, C... The block and the rest outlive this.
  Renderer(const Image& image, const Domains& domains, Block block, std::string_view prefix);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  /// Before anything is rendered. False if the term needs no name, or has one.
  bool offer_name(Term term, const std::string& name);

  PrologTerm render(Term term) { return render(term, 0); }
  /// A structure itself, even if it has a name.
  PrologTerm spell_out(Term term) { return structure(term, 0); }
  /// With no structure named, as `write` does. Throws LimitError if that is too large.
  PrologTerm render_whole(Term term);

  /// The set of atoms that this variable has goes without saying.
  void leave_unsaid(Term variable) { unsaid_.insert(variable.identity()); }

  /// Once all else is rendered: `Name = Structure` for each name given out, and then `one_of` for
  /// each variable with a set of atoms.
  std::vector<PrologTerm> take_equations();
  std::vector<PrologTerm> take_domains();

 private:
  PrologTerm render(Term term, std::size_t depth);
  PrologTerm exact_atom(Cell cell);
  [[nodiscard]] std::optional<TypeId> as_type(Term term) const;
  std::string new_name();
  PrologTerm named(Term term);
  PrologTerm structure(Term term, std::size_t depth);
  PrologTerm list(Term term, std::size_t depth);
  PrologTerm record(Term term, std::size_t depth);
  std::optional<PrologTerm> typed(Term term, std::size_t depth);
  [[nodiscard]] PrologTerm atom(Cell cell) const;
  [[nodiscard]] TypeSystem::Set types_in(Cell cell) const;
  [[nodiscard]] TypeSystem::Set types_of(Term structure) const;
  [[nodiscard]] bool has_identity(Term structure) const;
  [[nodiscard]] bool has_name(Term term) const;
  [[nodiscard]] bool is_idle(Term term) const;

  const Image& image_;
  const TypeSystem& types_;
  const Domains& domains_;
  ClauseLayout layout_;
  std::string_view prefix_;
  std::uint32_t next_name_ = 0;
  tsl::robin_map<const Cell*, std::string> names_;
  tsl::robin_set<std::string> taken_;
  tsl::robin_set<const Cell*> unsaid_;
  std::vector<Term> unwritten_;
  std::vector<Term> with_domains_;
  std::vector<std::pair<PrologTerm, Cell>> exact_atoms_;
  /// While structures go unnamed: how many more terms may be rendered.
  std::optional<std::size_t> room_;
};

}  // namespace ffddm::query
