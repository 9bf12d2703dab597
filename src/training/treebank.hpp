// The sentences of a treebank, each with a way to tell which of its parses fit.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "runtime/base/diagnostic.hpp"
#include "runtime/forest/choices/annotation.hpp"

namespace ffddm::training {

/// Why no parse fits.
class Unfit : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Example {
  /// Where it begins.
  Diagnostic place;
  std::string sentence;
  /// None for text.
  std::vector<Token> tokens;
  /// Given a sentence that has parses, returns those that fit. Throws Unfit or LimitError.
  std::function<Forest(const Parse&, const Limits&)> select;
};

struct Treebank {
  std::vector<Example> examples;
  /// One for each sentence that could not be read.
  std::vector<Diagnostic> faults;
};

// Each adds a file's sentences, or throws InputError if the file is of no use with the grammar.
void read_decisions(const SourceFile& file, const Grammar& grammar, Treebank& treebank);
void read_heads(const SourceFile& file, const Grammar& grammar, Treebank& treebank);
void read_brackets(const SourceFile& file, Treebank& treebank);
/// By the file's extension, or else by its content.
void read_treebank(const SourceFile& file, const Grammar& grammar, Treebank& treebank);

/// The parser may drop punctuation, and split a word. For each of its tokens, the treebank's word
/// that it lies in. Throws Unfit.
std::vector<std::uint32_t> align(const Parse& parse, std::span<const std::string> words);

inline bool has_parses(const Forest& forest) {
  return forest.first_link(forest.top()) != Forest::kEnd;
}

}  // namespace ffddm::training
