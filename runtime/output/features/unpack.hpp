// Gives a derivation its features. The chart has forgotten the daughters and the output, so the one
// tree is solved again: upwards for what each node's own words say (inside), and then downwards for
// what the rest of the sentence says (outside). Together they are all that the parse knows of a
// node.
#pragma once

#include <memory>
#include <optional>

#include "ffddm/parser.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/forest/derivations.hpp"
#include "runtime/output/features/categories.hpp"
#include "runtime/output/features/fields.hpp"
#include "runtime/output/features/workbench.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {

class Unpacker {
 public:
  /// `spare`, if there is one, is for the same grammar and outlives this.
  Unpacker(const Program& program, const TreeOptions& options, SpareWorkbench* spare = nullptr)
      : program_(program),
        spare_(spare),
        options_(options),
        settings_(program),
        category_macro_(options.categories ? find_category_macro(program) : kNo<PredicateId>) {
    options_.dependencies = options.dependencies && has_heads(program);
    if (options.fields) {
      fields_.emplace(program);
    }
  }

  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  ~Unpacker();

  Tree unpack(const Steps& steps);

 private:
  [[nodiscard]] Node node_of(const Step& step) const;
  void add_features(const Steps& steps, Tree& tree);
  /// The same for a grammar with overrides or tests.
  void add_closed_features(const Steps& steps, Tree& tree);
  [[nodiscard]] bool wants_every_node() const;
  /// Gives a node all that the parse knows of it.
  void describe_node(std::size_t index, Block inside, Block outside, Tree& tree);
  void add_ties(const Steps& steps, Tree& tree);
  Address without_added_features(Address term);
  void add_daughters_outside(const Step& step, Block outside, const std::vector<BlockCells>& inside,
                             std::vector<BlockCells>& outsides);
  Addresses add_step(const Step& step, Addresses& goals);
  void constrain(Address term, Block block, Addresses& goals);
  BlockCells project(Address term, Addresses& goals, Effort effort = Effort::finite);

  const Program& program_;
  SpareWorkbench* spare_;
  TreeOptions options_;
  Settings settings_;
  PredicateId category_macro_;
  std::optional<Fields> fields_;
  std::unique_ptr<Workbench> bench_;
};

}  // namespace ffddm
