// How a sentence's result looks in each output format. A view is given the trees one at a time, so
// that they are never all in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ffddm/choices.hpp"
#include "ffddm/explanation.hpp"
#include "ffddm/render.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {

/// How the unpacking of a sentence's trees ended.
struct Unpacked {
  std::size_t trees = 0;
  /// The sentence has other trees.
  bool more = false;
  /// The limit reached, while parsing or unpacking; empty if none was.
  std::string limit;
  /// Why there are none, if that was asked.
  std::optional<Explanation> explanation;

  /// The count before any constraints, if there were some.
  std::string unconstrained_count;
  std::optional<Inconsistency> inconsistency;
  /// If they were asked for, and no limit was reached.
  std::optional<std::vector<Choice>> choices;
  /// For the page, as JSON.
  std::string forest;
};

/// Each function returns or appends the next piece of the results.
class View {
 public:
  virtual ~View() = default;

  /// The nodes whose features the format shows.
  [[nodiscard]] virtual TreeOptions::Nodes features() const { return TreeOptions::Nodes::none; }

  [[nodiscard]] virtual bool shows_dependencies() const {
    return features() == TreeOptions::Nodes::all;
  }

  [[nodiscard]] virtual bool shows_fields() const { return false; }

  /// Whether it would take another tree after so many, if no number was asked for.
  [[nodiscard]] virtual bool has_room(std::size_t /*trees*/) const { return false; }
  /// The memory that it has taken for the sentence's trees.
  [[nodiscard]] virtual std::size_t bytes() const { return 0; }

  /// Comes before `open`, with the sentence's line or its place among the arguments.
  virtual void number(std::uint64_t /*number*/) {}
  virtual void open(const Parse& /*parse*/, std::string& /*out*/) const {}
  /// `index` counts from 0. Running out of memory here leaves no half of a tree in the results.
  [[nodiscard]] virtual std::string tree(const Tree& /*tree*/, std::size_t /*index*/,
                                         const Parse& /*parse*/) const {
    return {};
  }
  virtual void close(const Parse& /*parse*/, const Unpacked& /*unpacked*/,
                     std::string& /*out*/) const {}
};

/// With `shows_weights`, each tree has its weight as well as its probability, even if it is alone.
/// `path` leads to the part of the root that is shown, with spaces or dots between its features.
std::unique_ptr<View> text_view(const TextStyle& style, bool shows_weights, std::string path);
std::unique_ptr<View> json_view();
std::unique_ptr<View> brackets_view();
std::unique_ptr<View> mrs_view();
std::unique_ptr<View> derivation_view();
/// The sentences alone: page.hpp has the page around them.
std::unique_ptr<View> html_view();
std::unique_ptr<View> dot_view();
std::unique_ptr<View> latex_view();
std::unique_ptr<View> conllu_view();
std::unique_ptr<View> ana_view();
/// Off a terminal the sentence is written as it is, so that the output is a suite.
std::unique_ptr<View> count_view(bool on_terminal);

/// `11 more trees not shown; ...`, with how to see them.
std::string omitted_trees(const Parse& parse, std::size_t shown);

}  // namespace ffddm
