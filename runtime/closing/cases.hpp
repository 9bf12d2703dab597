// Tests and overrides look at values as they stand, so they cannot be put to a disjunction as a
// whole. Yet most never meet one. So they run on the constrained terms as those are, and say when
// they have come upon a variable that is still one of several things. Only then is that variable
// split, each case run by itself, and the results joined again.
//
//   before   s(F, G), F one of {x z}, or0(G)      with the test that the first is x
//   after    s(x, G), or0(G)
#pragma once

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <optional>

#include "runtime/solver/solver.hpp"

namespace ffddm::closing {

/// A number as an atom, above every symbol and below the paths of opaque terms.
inline constexpr std::uint32_t kFirstNumber = 3U << 27;
inline constexpr std::uint32_t kNumbers = 1U << 27;
constexpr Cell number_cell(std::uint32_t number) {
  return atom_cell(SymbolId{kFirstNumber + number});
}
constexpr bool is_number(Cell cell) {
  return is_atom(cell) && raw(symbol_of(cell)) - kFirstNumber < kNumbers;
}
constexpr std::uint32_t number_in(Cell cell) { return raw(symbol_of(cell)) - kFirstNumber; }

inline constexpr Cell kNil = atom_cell(kEmptyList);

class Cases {
 public:
  /// It may change the heap and the roots. False if its case fails; after a doubt, whatever it does
  /// is taken back.
  using Work = absl::FunctionRef<bool(Addresses& roots)>;

  explicit Cases(Solver& solver) : solver_(solver), heap_(solver.heap()) {}

  /// Replaces the roots and the goals by what the work makes of all their cases. False if none is
  /// left. Throws LimitError and OutputNeeded.
  bool run(Addresses& roots, Addresses& goals, Work work);

  /// Outside `run`: nothing is in doubt, and nothing is known to be tied.
  void forget() {
    has_goals_ = false;
    doubt_.reset();
  }

  // For the work. They take an address with its links followed.

  /// Whether it is a variable that a disjunction may bind.
  [[nodiscard]] bool is_tied(Address at) const {
    return has_goals_ && at < first_new_ && is_variable(heap_[at]) && tied_.found(at);
  }
  /// Asks for a split, and returns true, if the variable is tied or is one of several atoms.
  bool doubt(Address at);
  /// The same, but a set of atoms is taken as it is.
  bool doubt_if_tied(Address at) { return is_tied(at) && doubt(at); }
  [[nodiscard]] bool has_doubt() const { return doubt_.has_value(); }

 private:
  enum class Outcome { fails, holds, doubtful };

  Outcome attempt(Addresses& roots, Addresses& goals, Work work);
  void split(const Addresses& roots, const Addresses& goals, Work work, Factoring::Rows& rows);
  std::vector<Cell> cases_of(Cell domain);

  Solver& solver_;
  Heap& heap_;
  VariableScan tied_;
  bool has_goals_ = false;
  Address first_new_ = 0;
  std::optional<Address> doubt_;
  std::uint32_t splits_ = 0;
  std::uint32_t depth_ = 0;
};

}  // namespace ffddm::closing
