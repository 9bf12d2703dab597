// Reads and builds the values at the paths that settings name, such as `+POS.+TAGS`.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/program/additions.hpp"
#include "runtime/program/type_system.hpp"
#include "runtime/terms/heap.hpp"

namespace ffddm {

/// For the terms of one heap, and for blocks that were made of them.
class Paths {
 public:
  /// The structures of one functor that have some feature.
  struct Holder {
    FunctorId functor;
    /// kUnbound unless the functor is that of a hierarchy.
    Cell sort;
    std::uint32_t argument;
  };
  /// For each feature, its holders.
  using Path = std::vector<const std::vector<Holder>*>;

  Paths(const Program& program, Heap& heap) : program_(program), heap_(heap) {}

  Path path(std::string_view dotted);
  /// The path to the atom that has the letters. A string of TDL holds that in a feature.
  Path text_path(std::string_view dotted);

  /// Nothing if the value has no such part. An opaque term on the way is returned.
  std::optional<Term> find(Term value, const Path& path);
  /// Adds what is missing on the way to that part. Nothing if the value cannot have it.
  std::optional<Address> reach(Address value, const Path& path);
  /// Unifies the part with a term. False if that fails.
  bool put(Address value, const Path& path, Address term);

  /// The name of the atom that has these letters, and the other way round.
  std::string atom_name(std::string_view text);
  std::string_view text_of(SymbolId atom, const Additions* additions);

  const TypeSystem& types() { return types_ ? *types_ : types_.emplace(program_); }

 private:
  const std::vector<Holder>& holders_of(std::string_view feature);
  bool has_strings() { return !holders_of_text().empty(); }
  const std::vector<Holder>& holders_of_text();

  const Program& program_;
  Heap& heap_;
  /// Made on first need.
  std::optional<TypeSystem> types_;
  std::map<std::string, std::vector<Holder>, std::less<>> holders_;
  const std::vector<Holder>* of_text_ = nullptr;
};

}  // namespace ffddm
