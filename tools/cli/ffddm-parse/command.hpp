// What ffddm-parse was asked to do.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "ffddm/compiler.hpp"
#include "ffddm/parser.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

enum class Format { text, count, json, brackets, mrs, derivation, html, dot, latex, conllu };

/// Whether the format has a line for each tree.
constexpr bool has_tree_lines(Format format) {
  return format == Format::brackets || format == Format::mrs || format == Format::derivation;
}

/// Whether the format shows trees and nothing else: no count, and no features.
constexpr bool has_only_trees(Format format) {
  return has_tree_lines(format) || format == Format::dot || format == Format::latex ||
         format == Format::conllu;
}

inline constexpr const char* kExplainHint = "use --explain to see why a sentence has no parse";

struct ParseCommand {
  std::vector<std::string> grammars;
  std::vector<std::string> constraints;
  std::vector<std::string> sentences;
  /// Read if there are no `sentences`; `-` is standard input.
  std::string input = "-";
  /// None for text.
  std::optional<InputFormat> input_format;
  std::string encoding;
  std::string start;
  std::string model;

  Format format = Format::text;
  /// The part of the root's features to show.
  std::string path;
  std::optional<std::size_t> max_trees;
  /// `max_trees` came from --best.
  bool best = false;
  bool all_trees = false;
  bool readings = false;
  bool statistics = false;
  bool explain = false;
  bool choices = false;
  bool dialogue = false;
  bool complete = false;
  bool every_line = false;

  ParserOptions parser;
  std::size_t jobs = 1;
};

CompileOptions compile_options(const ParseCommand& command);

/// The page has room for an explanation, and so always has one.
inline bool wants_explanations(const ParseCommand& command) {
  return command.explain || command.format == Format::html;
}

/// Reads the command's constraints, puts its model among its parser's options, and sees that the
/// grammar has the heads that the command needs. Throws InputError.
Constraints prepare(ParseCommand& command, const Grammar& grammar, const Console& console);

Exit run(ParseCommand command, Console& console);

}  // namespace ffddm
