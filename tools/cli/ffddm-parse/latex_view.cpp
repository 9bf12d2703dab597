// Trees for LaTeX: an environment of the forest package for each, to `\input` into a paper.
#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "runtime/output/render/tree_drawing.hpp"
#include "runtime/output/render/walk.hpp"
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

/// Past this the indentation stays, so that the output grows only with the number of nodes.
constexpr std::size_t kMaxIndentLevels = 30;

/// For a character that LaTeX would obey or print as another; empty for the rest. The default font
/// encoding has a straight `"` only in its typewriter face.
std::string_view command_for(char byte) {
  switch (byte) {
    case '\\':
      return R"(\textbackslash{})";
    case '~':
      return R"(\textasciitilde{})";
    case '^':
      return R"(\textasciicircum{})";
    case '`':
      return R"(\textasciigrave{})";
    case '<':
      return R"(\textless{})";
    case '>':
      return R"(\textgreater{})";
    case '|':
      return R"(\textbar{})";
    case '"':
      return R"(\texttt{\char34})";
    default:
      return {};
  }
}

/// In braces, which hide `[`, `]`, `,` and `=` from forest.
std::string as_text(std::string_view text) {
  constexpr std::string_view kAfterBackslash = "#$%&_{}";
  constexpr std::string_view kJoinedWhenDoubled = "-', ";
  std::string out = "{";
  for (const char byte : printable(text)) {
    if (const std::string_view command = command_for(byte); !command.empty()) {
      out += command;
      continue;
    }
    if (kAfterBackslash.find(byte) != std::string_view::npos) {
      out += '\\';
    } else if (out.back() == byte && kJoinedWhenDoubled.find(byte) != std::string_view::npos) {
      out += R"(\mbox{})";
    }
    out += byte;
  }
  return out + '}';
}

std::string leaf(const Node& node) {
  const bool empty = node.kind == Node::Kind::phrase;
  const std::string form =
      word_and_form(node) == node.word ? "" : R"( $\rightarrow$ )" + as_text(node.form);
  return fmt::format("[{}{}, tier=word]", empty ? R"({$\emptyset$})" : as_text(node.word), form);
}

class LatexView : public View {
 public:
  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& parse) const override {
    std::string out = fmt::format(
        "% parse {} of {}: {}\n\\begin{{forest}}\n"
        "  for tree={{parent anchor=south, child anchor=north}}",
        index + 1, parse.count(), printable(parse.sentence()));
    std::size_t depth = 0;
    const auto enter = [&](const Node& node, bool /*is_first_daughter*/) {
      out.append("\n").append(2 * std::min(++depth, kMaxIndentLevels), ' ');
      if (node.kind == Node::Kind::literal) {
        out += leaf(node);
      } else {
        out += '[' + as_text(shown_label(node)) + (node.children.empty() ? ' ' + leaf(node) : "");
      }
    };
    walk(tree, enter, [&](const Node& node) {
      --depth;
      out += node.kind == Node::Kind::literal ? "" : "]";
    });
    return out + "\n\\end{forest}\n\n";
  }
};

}  // namespace

std::unique_ptr<View> latex_view() { return std::make_unique<LatexView>(); }

}  // namespace ffddm
