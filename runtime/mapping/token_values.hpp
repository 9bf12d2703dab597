// Tokens as feature structures, laid out as the grammar's settings say.
//
//   "dogs" <4:8> NNS   ->   [token +FORM: "dogs" +FROM: "4" +TO: "8" +POS: [+TAGS: <"NNS">]]
//
// A token's value has met the constraints of its types, and has no goals.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/input.hpp"
#include "runtime/mapping/paths.hpp"
#include "runtime/program/entry_tokens.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/solver/solver.hpp"

namespace ffddm {

/// Gives the atom of a name, which may be one that the sentence adds.
using AtomFor = std::function<SymbolId(const std::string&)>;

class TokenValues {
 public:
  TokenValues(const Settings& settings, Solver& solver, Paths& paths);

  /// For the token with this number, which knows its characters. The block lasts until the solver
  /// is next used. Throws LimitError if the grammar's types do not allow it.
  Block make(const Token& token, std::size_t number, const AtomFor& atom_for);
  /// Nothing unless it is a text.
  std::optional<SymbolId> form_of(Block token);
  /// What a word over these tokens must unify with. The form is left to the caller.
  EntryTokens for_entry(std::span<const Block> tokens);

 private:
  using Path = Paths::Path;

  /// False if a path does not fit. A path that is not set is empty, and nothing is put there.
  bool put(Address value, const Path& path, Address term);
  Address add_text(std::string_view text, const AtomFor& atom_for);
  Address add_list(std::span<const Address> items, Address rest);
  bool put_tags(Address value, const Token& token, const AtomFor& atom_for);
  /// Any value of the type, or else this cell.
  BlockCells blank_of(std::span<const std::string_view> type, Cell otherwise);
  Address load(Block block) { return heap_.load(block).root(0); }

  Solver& solver_;
  Heap& heap_;
  Paths& paths_;
  Path form_;
  Path from_;
  Path to_;
  Path ids_;
  Path end_of_ids_;
  Path tags_;
  Path probabilities_;
  Path in_word_;
  Path last_in_word_;
  Path first_;
  Path rest_;
  /// From a string to its atom.
  Path letters_;
  BlockCells blank_token_;
  BlockCells end_of_list_;
  std::map<Cell, std::shared_ptr<const std::vector<Cell>>> domains_;
};

}  // namespace ffddm
