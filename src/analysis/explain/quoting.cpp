#include "src/analysis/explain/quoting.hpp"

#include <algorithm>
#include <tuple>
#include <vector>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/nltk/files.hpp"
#include "src/readers/patr/files.hpp"
#include "src/syntax/print.hpp"

namespace ffddm::explain {
namespace {

using syntax::Kind;
using syntax::Node;

/// A longer text keeps only its focus, and what is longer than kMaxBytes even so is cut.
constexpr std::size_t kWholeBytes = 100;
constexpr std::size_t kMaxBytes = 200;
constexpr std::size_t kBytesBeside = 36;

/// Finds the pair that is most likely meant. A value may have come through variables from another
/// feature, and a variable may hold all the rest of the path.
class FocusFinder {
 public:
  FocusFinder(const syntax::Tree& tree, Focus focus)
      : tree_(tree),
        value_(focus.value),
        wanted_(features_in(focus.path)),
        other_(features_in(focus.other_path)) {}

  const Node* find(const Node& condition) {
    visit(condition);
    return best_;
  }

 private:
  /// Whether the value is right, how far into the path it leads, and through how many features.
  using Score = std::tuple<bool, std::size_t, std::size_t>;

  using Features = std::vector<std::string_view>;

  static Features features_in(std::string_view path) {
    Features features = split_at(' ', path.substr(0, path.rfind('>')));
    features.erase(features.begin());
    return features;
  }

  /// How many features of the path lead to the pair at hand, if those are its first.
  [[nodiscard]] std::size_t length_into(const Features& path) const {
    std::size_t length = std::min(path.size(), features_.size());
    while (!std::ranges::equal(std::span(path).first(length), std::span(features_).last(length))) {
      --length;
    }
    return length;
  }

  void visit(const Node& node) {
    if (node.kind == Kind::pair) {
      features_.push_back(tree_.text(node.name));
      if (const Score score = score_of(node.first_child()); score > best_score_) {
        best_score_ = score;
        best_ = &node;
      }
    }
    for (const Node& child : node.children()) {
      visit(child);
    }
    if (node.kind == Kind::pair) {
      features_.pop_back();
    }
  }

  [[nodiscard]] Score score_of(const Node& value) const {
    if (const std::size_t length =
            other_.empty() ? 0 : std::max(length_into(wanted_), length_into(other_));
        length > 0 && is_path(value.kind)) {
      return {true, length, 0};
    }
    Score score{is_wanted(value), 0, 0};
    for (std::size_t end = 1; end <= wanted_.size(); ++end) {
      const auto last =
          std::make_reverse_iterator(wanted_.begin() + static_cast<std::ptrdiff_t>(end));
      const auto other = std::mismatch(last, wanted_.rend(), features_.rbegin(), features_.rend());
      if (other.first != last) {
        score = {std::get<0>(score), end, other.first - last};
      }
    }
    return score;
  }

  [[nodiscard]] bool is_wanted(const Node& value) const {
    if (value.kind == Kind::structure) {
      return value.name != kNo<syntax::NameId> &&
             (value_ == tree_.text(value.name) ||
              value_ == "[" + std::string(tree_.text(value.name)) + "]");
    }
    return (value.kind == Kind::atom || value.kind == Kind::choice) &&
           syntax::print(tree_, value) == value_;
  }

  const syntax::Tree& tree_;
  std::string_view value_;
  Features wanted_;
  Features other_;
  Features features_;
  const Node* best_ = nullptr;
  Score best_score_;
};

std::size_t start_of_character(std::string_view text, std::size_t at) {
  while (at > 0 && at < text.size() && is_continuation(text[at])) {
    --at;
  }
  return at;
}

std::string as_ffddm(const syntax::Tree& tree, const Node& condition, const Node* focus) {
  std::string text = syntax::print(tree, condition);
  if (text.size() > kWholeBytes && focus != nullptr) {
    text = syntax::print_around(tree, condition, *focus);
  }
  if (text.size() > kMaxBytes) {
    text.replace(start_of_character(text, kMaxBytes), std::string::npos, "...");
  }
  return text;
}

/// Whole words on each side of `at`, unless they are very long.
std::pair<std::size_t, std::size_t> window_in(std::string_view line, std::size_t at) {
  const std::size_t least = start_of_character(line, at - std::min(at, kBytesBeside));
  const std::size_t most = start_of_character(line, std::min(at + kBytesBeside, line.size()));
  const std::size_t first = line.find(' ', least);
  const std::size_t last = line.rfind(' ', most);
  return {least > 0 && first < at ? first + 1 : least,
          most < line.size() && last != std::string_view::npos && last > at ? last : most};
}

/// The line that `at` is on, in a condition that begins at `start`.
std::string as_written(std::string_view file, std::size_t start, std::size_t at) {
  const std::size_t begin = at == 0 ? 0 : file.rfind('\n', at - 1) + 1;
  // The brace that opens a disjunction may have a line to itself.
  const std::size_t end =
      file.find('\n', std::min(file.find_first_not_of("{ \t\n", at), file.size()));
  const std::string_view line = file.substr(begin, end - begin);
  if (std::string whole = normalize_spaces(line); whole.size() <= kWholeBytes) {
    return whole;
  }
  const auto [first, last] = window_in(line, at - begin);
  std::string text;
  if (first > 0) {
    const std::size_t bracket = file.substr(start, kBytesBeside).find('[');
    const bool has_head = bracket != std::string_view::npos && start + bracket < begin + first;
    text.append(has_head ? file.substr(start, bracket + 1) : "").append("... ");
  }
  text.append(line.substr(first, last - first)).append(last < line.size() ? " ..." : "");
  return normalize_spaces(text);
}

}  // namespace

void quote(const GrammarSource& source, const Node& node, Focus focus,
           Explanation::Source& result) {
  const auto& files = source.report.sources();
  const syntax::Source& file =
      *std::prev(std::ranges::upper_bound(files, node.at, {}, &syntax::Source::start));
  const auto offset_of = [&](const Node& part) { return raw(part.at) - raw(file.start); };
  result.file = file.file.name();
  result.line = file.file.at(offset_of(node), {}).line;
  if (node.kind < Kind::equation) {
    return;
  }
  const Node* part = FocusFinder(source.tree, focus).find(node);
  if (!nltk::Files::takes(file) && !patr::Files::takes(result.file) &&
      extension_of(result.file) != ".tdl") {
    result.text = as_ffddm(source.tree, node, part);
    return;
  }
  const bool is_in_file = part != nullptr && offset_of(*part) < file.file.text().size();
  const std::size_t at = offset_of(is_in_file ? *part : node);
  result.line = file.file.at(at, {}).line;
  result.text = as_written(file.file.text(), offset_of(node), at);
}

std::string production_of(const Program& program, const Rule& rule) {
  std::string text = std::string(program.name(rule.label)) + " ->";
  for (const Daughter daughter : program.daughters[rule.daughters]) {
    const char* mark = daughter.is_word != 0 ? "\"" : "";
    text.append(" ").append(mark).append(program.name(daughter.name)).append(mark);
  }
  return text;
}

const Node& form_of_rule(const syntax::Tree& tree, std::string_view name) {
  return *std::ranges::find_if(tree.nodes(), [id = tree.find(name)](const Node& node) {
    return node.kind == Kind::rule && node.name == id;
  });
}

std::vector<const Node*> conditions_of(const Node& form, Kind kind) {
  std::vector<const Node*> conditions;
  for (const Node& child : form.children()) {
    if (child.kind == kind) {
      conditions.push_back(&child);
    }
  }
  return conditions;
}

}  // namespace ffddm::explain
