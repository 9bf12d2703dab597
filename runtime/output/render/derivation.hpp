// Trees as [incr tsdb()] writes them: `(number name score start end daughter...)`.
//
//   (3 subj-head 0.000000 0 2 (1 dog 0.000000 0 1 ("dog")) (2 slept 0.000000 1 2 ("slept")))
#pragma once

#include <ffddm/tree.hpp>
#include <map>
#include <span>
#include <string>

namespace ffddm {

/// For the trees of one sentence. Equal subtrees get the same number in all of them.
class DerivationWriter {
 public:
  /// `terminals` has a text for each node without daughters, at that node's place.
  std::string write(const Tree& tree, std::span<const std::string> terminals);

 private:
  /// By a node's name, its span, and its terminal or its daughters' numbers.
  std::map<std::string, std::size_t> numbers_;
};

}  // namespace ffddm
