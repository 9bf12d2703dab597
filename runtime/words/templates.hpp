// Makes entries of AMPLE's analyses, as PC-PATR does. The grammar says how with two macros:
//
//   (defddmacro analysis.field (name word value) (<name> = gloss  <word gloss> = <value>))
//   (defddmacro analysis.template (name word defaults)
//     (<name> = N) (N <word>) (<defaults num> = sg))
//
// An analysis calls the template of its category, and then that of each descriptor. The first that
// clashes ends the row. A value that is still open then takes its default, and the category its
// field. With `analysis.expanded`, each way to take the disjunctions is an entry of its own.
#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <span>
#include <string>
#include <vector>

#include "ffddm/input.hpp"
#include "runtime/input/ample.hpp"
#include "runtime/solver/solver.hpp"
#include "runtime/words/lattice.hpp"

namespace ffddm {

class AnalysisTemplates {
 public:
  static bool are_wanted(const Program& program, std::span<const Token> tokens);

  explicit AnalysisTemplates(WordFinder& words);

  /// The tokens are in a row. Throws LimitError.
  Lattice lattice_of(std::span<const Token> tokens);

 private:
  static constexpr std::array<std::string_view, 8> kFields{
      "category",      "form",       "gloss",       "root-gloss",
      "decomposition", "underlying", "descriptors", "properties"};

  /// Their roots are the word, the value of each field, and each template's defaults.
  using Cases = std::vector<BlockCells>;
  struct Described {
    /// With the defaults filled in.
    Cases cases;
    std::vector<std::string> warnings;
  };

  const Described& describe(const std::vector<std::string>& tags);
  /// A field's value is the root of that number, and a template's defaults are a new root.
  Cases call(const Cases& cases, PredicateId macro, std::string_view name, std::uint32_t root);
  void add_cases(const Addresses& roots, Addresses goals, Cases& cases, std::uint32_t depth);
  BlockCells with_defaults(Block word);
  void add_entries(const Token& token, const AmpleAnalysis& analysis, std::uint32_t number,
                   Additions& additions);

  WordFinder& words_;
  const Program& program_;
  Solver solver_;
  Heap& heap_;
  PredicateId field_;
  PredicateId template_;
  bool expands_;
  /// A word with its fields alone.
  Cases blank_;
  tsl::robin_map<std::string, Described> described_;
};

}  // namespace ffddm
