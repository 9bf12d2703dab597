// A trained model, which ranks a grammar's parses. ffddm/training.hpp makes one, and
// docs/ranking.md describes it.
#pragma once

#include <filesystem>
#include <memory>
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

  /// Throws InputError, also if the model was made for quite another grammar.
  static Model load(const std::filesystem::path& file, const Grammar& grammar);
  /// The same from memory. `name` stands for the file in messages.
  static Model from_text(std::string_view text, const Grammar& grammar,
                         const std::string& name = "<model>");

  /// What `load` reads.
  [[nodiscard]] std::string to_text() const;
  /// That the grammar has changed since the model was made.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

  /// Opaque.
  struct Data;

 private:
  friend struct Internals;
  explicit Model(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

}  // namespace ffddm
