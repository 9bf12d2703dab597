// A trained model, which ranks a grammar's parses. ffddm/training.hpp makes one, and
// docs/ranking.md describes it.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ffddm/error.hpp"
#include "ffddm/grammar.hpp"

namespace ffddm {

/// Immutable, cheap to copy, and safe to share between threads.
class Model {
 public:
  /// None: the grammar's own weights decide alone.
  Model() = default;

  /// One of ours, or a `.mem` file of DELPH-IN. Throws InputError, also if the model was made for
  /// quite another grammar.
  static Model load(const std::filesystem::path& file, const Grammar& grammar);
  /// The same from memory. `name` stands for the file in messages.
  static Model from_text(std::string_view text, const Grammar& grammar,
                         const std::string& name = "<model>");
  /// Loads the file of the grammar's `ranking.model` or `maxent-model`; nothing if it has neither.
  static std::optional<Model> named_by(const Grammar& grammar);

  /// What `load` reads.
  [[nodiscard]] std::string to_text() const;
  /// That the grammar has changed since the model was made, or that features cannot be used.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

  /// Opaque.
  struct Data;

 private:
  friend struct Internals;
  explicit Model(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

}  // namespace ffddm
