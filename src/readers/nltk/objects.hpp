// An NLTK grammar that a program holds as objects, and hands over without printing it.
#pragma once

#include <string>
#include <vector>

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

/// A Value with its names spelt out. All the names in an expression are strings.
struct Object {
  Kind kind;
  Form form = Form::none;
  std::string name;
  std::string feature;
  std::vector<Object> parts;
};

struct Objects {
  Object start;
  /// Each has its mother, and then its daughters. Its nodes are labelled `p0`, `p1` and so on.
  std::vector<std::vector<Object>> productions;
  /// One for each production, or none.
  std::vector<double> probabilities;
};

/// `source` has a byte for each production, and a last one for the start. Messages point to those.
void read_objects(const Objects& objects, const syntax::Source& source, Grammar& grammar);

}  // namespace ffddm::nltk
