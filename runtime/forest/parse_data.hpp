// What stands behind a Parse.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ffddm/parser.hpp"
#include "runtime/base/internals.hpp"
#include "runtime/forest/forest.hpp"

namespace ffddm {

struct Annotation;

struct Parse::Data {
  Grammar grammar;
  std::string sentence;
  Status status = Status::no_parse;
  std::string count = "0";
  std::vector<std::string> tokens;
  std::vector<UnknownWord> unknown_words;
  std::string limit;
  Statistics statistics;
  /// Complete only when the status is `parsed`.
  Forest forest;
  /// The caller gave the tokens.
  bool is_split = false;
  /// How the sentence was split otherwise.
  Tokens splitting = Tokens::forgiving;
  /// The sentence has parses, but constraints removed the last of them.
  bool is_inconsistent = false;
  /// The forest has infinitely many parses, but not all of them.
  bool is_partial = false;
  /// Set once constraints have narrowed the forest.
  std::shared_ptr<const Annotation> annotation;
};

}  // namespace ffddm
