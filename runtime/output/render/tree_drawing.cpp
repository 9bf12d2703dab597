#include "runtime/output/render/tree_drawing.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace ffddm {
namespace {

using Column = std::ptrdiff_t;

constexpr Column kGap = 2;
constexpr std::size_t kMaxRows = 100;

/// The columns from `left` up to `right`, counted from a node's stem.
struct Extent {
  Column left = 0;
  Column right = 1;
};

/// What a subtree covers in each row, from the words up.
using Contour = std::vector<Extent>;

Column centred_start(const Line& text) { return -(static_cast<Column>(text.width()) - 1) / 2; }

Extent extent_of(const Line& text, Column start) {
  return {start, std::max<Column>(1, start + static_cast<Column>(text.width()))};
}

Extent bounds(const Contour& contour) {
  Extent all;
  for (const Extent& row : contour) {
    all = {std::min(all.left, row.left), std::max(all.right, row.right)};
  }
  return all;
}

/// Adds `sister` at the right of `group`, and returns where its stem is.
Column push_against(Contour& group, const Contour& sister) {
  Column stem = 0;
  for (std::size_t row = 0; row < group.size(); ++row) {
    stem = std::max(stem, group[row].right + kGap - sister[row].left);
  }
  stem += stem % 2;  // so that there is a column midway between any two stems
  for (std::size_t row = 0; row < group.size(); ++row) {
    group[row].right = stem + sister[row].right;
  }
  return stem;
}

class Drawing {
 public:
  explicit Drawing(const Tree& tree) : nodes_(tree.nodes), places_(nodes_.size()) {}

  /// Daughters come after their mother, so going backwards meets them first.
  bool lay_out(std::size_t width) {
    for (std::size_t node = nodes_.size(); node-- > 0;) {
      lay_out_node(node);
      const Contour& contour = places_[node].contour;
      const Extent all = bounds(contour);
      if (contour.size() > kMaxRows || static_cast<std::size_t>(all.right - all.left) > width) {
        return false;
      }
    }
    return true;
  }

  /// Preorder fills each row from left to right.
  Lines paint(std::size_t width) {
    rows_.resize(places_[0].row + 1);
    places_[0].stem = -bounds(places_[0].contour).left;
    places_[0].top = places_[0].row;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      paint_node(node);
    }
    add_rule_names(width);
    std::reverse(rows_.begin(), rows_.end());
    return std::move(rows_);
  }

 private:
  struct Place {
    Contour contour;
    Line label;
    Column label_start = 0;
    /// From the mother's stem during layout, and from the margin once the mother is painted.
    Column stem = 0;
    /// The row of the label, and the row that the stem above it reaches.
    std::size_t row = 0;
    std::size_t top = 0;
  };

  void lay_out_node(std::size_t index) {
    const Node& node = nodes_[index];
    Place& place = places_[index];
    if (node.children.empty()) {
      const Line leaf = leaf_text(node);
      place.contour = {extent_of(leaf, centred_start(leaf))};
      if (node.kind == Node::Kind::literal) {
        return;
      }
      place.contour.emplace_back();
    } else {
      place.contour = join_daughters(node.children);
    }
    place.label = Line(shown_label(node), Ink::label);
    place.label_start = centred_start(place.label);
    place.row = place.contour.size();
    place.contour.push_back(extent_of(place.label, place.label_start));
  }

  /// Places the daughters. Their contour ends with the row of branches that joins them.
  Contour join_daughters(const std::vector<std::size_t>& daughters) {
    std::size_t top = 0;
    for (const std::size_t daughter : daughters) {
      top = std::max(top, places_[daughter].row);
    }
    Contour group;
    for (const std::size_t daughter : daughters) {
      Place& place = places_[daughter];
      Contour contour = std::move(place.contour);
      contour.resize(top + 2);
      place.top = top;
      if (group.empty()) {
        group = std::move(contour);
      } else {
        place.stem = push_against(group, contour);
      }
    }
    const Column middle = mother_stem(daughters);
    for (const std::size_t daughter : daughters) {
      places_[daughter].stem -= middle;
    }
    for (Extent& row : group) {
      row = {row.left - middle, row.right - middle};
    }
    return group;
  }

  /// Midway, or above a middle daughter that is nearly there.
  [[nodiscard]] Column mother_stem(const std::vector<std::size_t>& daughters) const {
    const Column middle = places_[daughters.back()].stem / 2;
    for (std::size_t i = 1; i + 1 < daughters.size(); ++i) {
      const Column stem = places_[daughters[i]].stem;
      if (stem >= middle - kGap && stem <= middle + kGap) {
        return stem;
      }
    }
    return middle;
  }

  void put(std::size_t row, Column column, const Line& text) {
    rows_[row].pad_to(static_cast<std::size_t>(column)).add(text);
  }

  void paint_node(std::size_t index) {
    const Node& node = nodes_[index];
    const Place& place = places_[index];
    const Line stem("│", Ink::faint);
    for (std::size_t row = place.row + 1; row <= place.top; ++row) {
      put(row, place.stem, stem);
    }
    if (node.kind != Node::Kind::literal) {
      put(place.row, place.stem + place.label_start, place.label);
      if (node.children.size() < 2) {
        put(place.row - 1, place.stem, stem);
      } else {
        put(place.row - 1, place.stem + places_[node.children[0]].stem, branches(node.children));
      }
    }
    if (node.children.empty()) {
      const Line leaf = leaf_text(node);
      put(0, place.stem + centred_start(leaf), leaf);
    }
    for (const std::size_t daughter : node.children) {
      places_[daughter].stem += place.stem;
    }
  }

  /// `┌──┬─┴────┐`, while the daughters' stems still count from their mother's.
  [[nodiscard]] Line branches(const std::vector<std::size_t>& daughters) const {
    std::string text = "┌";
    for (std::size_t i = 1; i < daughters.size(); ++i) {
      const Column stem = places_[daughters[i]].stem;
      for (Column column = places_[daughters[i - 1]].stem + 1; column < stem; ++column) {
        text += column == 0 ? "┴" : "─";
      }
      if (i + 1 == daughters.size()) {
        text += "┐";
      } else {
        text += stem == 0 ? "┼" : "┬";
      }
    }
    return Line(text, Ink::faint);
  }

  /// The rules of each row's phrases, from left to right. A row of several says whose each is.
  [[nodiscard]] std::vector<std::string> rules_by_row() const {
    std::vector<std::size_t> labels(rows_.size());
    for (const Place& place : places_) {
      ++labels[place.row];
    }
    std::vector<std::string> rules(rows_.size());
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      const Node& node = nodes_[index];
      const std::size_t row = places_[index].row;
      if (names_its_rule(node)) {
        rules[row] += rules[row].empty() ? "" : ", ";
        rules[row] += labels[row] > 1 ? shown_label(node) + ": " + node.rule : node.rule;
      }
    }
    return rules;
  }

  /// In the right margin, for each row that has the room.
  void add_rule_names(std::size_t width) {
    const Extent all = bounds(places_[0].contour);
    const auto margin = static_cast<std::size_t>(all.right - all.left + kGap);
    const std::vector<std::string> rules = rules_by_row();
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const Line note("(" + rules[row] + ")", Ink::faint);
      if (!rules[row].empty() && margin + note.width() <= width) {
        rows_[row].pad_to(margin).add(note);
      }
    }
  }

  const std::vector<Node>& nodes_;
  std::vector<Place> places_;
  Lines rows_;
};

}  // namespace

std::optional<Lines> draw_top_down(const Tree& tree, std::size_t width) {
  // Each node takes at least a cell, so a huge tree is refused before anything is allocated.
  if (tree.nodes.empty() || tree.nodes.size() / kMaxRows > width) {
    return std::nullopt;
  }
  Drawing drawing(tree);
  if (!drawing.lay_out(width)) {
    return std::nullopt;
  }
  return drawing.paint(width);
}

bool names_its_rule(const Node& node) {
  return !node.rule.empty() && node.rule != shown_label(node);
}

Line rule_note(const Node& node) {
  if (!names_its_rule(node)) {
    return {};
  }
  return Line(" (" + node.rule + ")", Ink::faint);
}

std::string word_and_form(const Node& leaf) {
  return leaf.form.empty() || leaf.form == leaf.word ? leaf.word : leaf.word + " → " + leaf.form;
}

Line leaf_text(const Node& node) {
  if (node.kind == Node::Kind::phrase) {
    return Line("∅", Ink::faint);
  }
  return Line(node.word == "∅" ? "\"∅\"" : word_and_form(node), Ink::word);
}

}  // namespace ffddm
