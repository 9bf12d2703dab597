#include "runtime/forest/ranking/mem_file.hpp"

#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/ranking/key_daughters.hpp"
#include "runtime/lcgr/formats/misread.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {
namespace {

/// The numbers of the templates for a whole local tree, and for a rule with its key daughter.
constexpr std::uint32_t kLocalTreeTemplate = 1;
constexpr std::uint32_t kKeyTemplate = 2;

/// Reads a text word by word, a line at a time.
class MemScanner {
 public:
  explicit MemScanner(std::string_view text) : text_(text) {}

  /// Goes to the first word of the next line that is neither blank nor a comment, if there is one.
  bool next_line() {
    while (next_ < text_.size()) {
      at_ = next_;
      end_ = std::min(text_.find('\n', at_), text_.size());
      next_ = end_ + 1;
      if (peek() != '\n' && peek() != ';') {
        return true;
      }
    }
    at_ = end_ = text_.size();
    return false;
  }

  /// The first byte of the next word, or a line feed if the line has no more.
  char peek() {
    while (at_ < end_ && is_blank(text_[at_])) {
      ++at_;
    }
    return at_ < end_ ? text_[at_] : '\n';
  }
  Offset offset() {
    peek();
    return at_;
  }

  bool take(char sign) {
    const bool is_there = peek() == sign;
    at_ += is_there ? 1 : 0;
    return is_there;
  }
  void expect(char sign, std::string_view what) {
    if (!take(sign)) {
      throw Misread(at_, fmt::format("expected {}", what));
    }
  }

  /// Up to a blank or a closing bracket.
  std::string_view word() {
    const Offset start = offset();
    while (at_ < end_ && !is_blank(text_[at_]) && text_[at_] != ']') {
      ++at_;
    }
    return text_.substr(start, at_ - start);
  }

  std::uint32_t number(std::string_view what) {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text_.data() + offset(), text_.data() + end_, value);
    if (error != std::errc()) {
      throw Misread(at_, fmt::format("expected {}", what));
    }
    at_ = static_cast<Offset>(end - text_.data());
    return value;
  }

  /// With its quotes. A backslash makes any character stand for itself.
  std::string string() {
    const Offset start = at_++;
    std::string text = "\"";
    for (; at_ < end_ && text_[at_] != '"'; ++at_) {
      at_ += text_[at_] == '\\' && at_ + 1 < end_ ? 1 : 0;
      text += text_[at_];
    }
    if (!take('"')) {
      throw Misread(start, "this string is never closed");
    }
    return text + '"';
  }

 private:
  static bool is_blank(char byte) { return byte == ' ' || byte == '\t'; }

  std::string_view text_;
  Offset at_ = 0;
  Offset end_ = 0;
  Offset next_ = 0;
};

class MemReader {
 public:
  MemReader(std::string_view text, Model::Data& model)
      : text_(text), scanner_(text), model_(model), program_(program_of(model.grammar)) {
    for (const Type& type : program_.types) {
      const std::string_view name = program_.name(type.name);
      by_folded_name_[fold_case(name)] = fmt::format("({})", name);
    }
    for (const Rule& rule : program_.rules) {
      by_folded_name_[fold_case(program_.name(rule.name))] = program_.name(rule.name);
    }
    by_folded_name_["^"] = by_folded_name_["$"] = "^";
  }

  void read(const std::string& file) && {
    skip_heading();
    while (scanner_.next_line() && scanner_.peek() != ':') {
      read_feature();
    }
    if (const Offset at = scanner_.offset(); fold_case(scanner_.word()) != ":end") {
      throw Misread(at, "expected a feature or ':end :features.'; the file may be cut short");
    }
    const auto lacking = std::ranges::count_if(
        mothers_, [&](std::string_view rule) { return name_of(rule) == FeatureTrie::kNone; });
    if (2 * lacking > std::ssize(mothers_)) {
      throw file_error(file, fmt::format("this model was made for another grammar: this grammar "
                                         "lacks {} of the model's {} rules",
                                         lacking, mothers_.size()));
    }
    warn(file, unknown_,
         fmt::format("a rule or a type that this grammar lacks, such as '{}'",
                     printable(first_unknown_)));
    warn(file, other_templates_, "a template other than 1 and 2, the local trees");
    model_.weights.resize(model_.features.size());
    const Settings settings(program_);
    const auto untyped = settings.values(setting::kUntyped);
    model_.mem = std::make_unique<MemNaming>(
        MemNaming{TypeSystem(program_), {untyped.begin(), untyped.end()}});
    if (has_keys_) {
      model_.mem->keys = find_key_daughters(model_.mem->types);
    }
  }

 private:
  /// Features that cannot be used, all for one reason.
  struct Ignored {
    std::size_t count = 0;
    Offset first = 0;

    void add(Offset at) { first = count++ == 0 ? at : first; }
  };

  /// The options there say how the model was trained, which its features show as well.
  void skip_heading() {
    while (scanner_.next_line()) {
      const Offset at = scanner_.offset();
      const bool begins = fold_case(scanner_.word()) == ":begin";
      const std::string section = begins ? fold_case(scanner_.word()) : "";
      if (section == ":features") {
        return;
      }
      if (section == ":lexmem") {
        throw Misread(at, "this model guesses the types of words, and ranks no trees");
      }
    }
    throw Misread(0, "this is not a ranking model of DELPH-IN, as it has no ':begin :features'");
  }

  void read_feature() {
    if (scanner_.take('(')) {
      scanner_.number("the feature's number");
      scanner_.expect(')', "')'");
    }
    scanner_.expect('[', "a feature, as in (0) [1 (0) rule daughter] 0.5");
    const Offset start = scanner_.offset();
    const std::uint32_t kind = scanner_.number("the number of a template");
    if (kind != kLocalTreeTemplate && kind != kKeyTemplate) {
      other_templates_.add(start);
      return;
    }
    std::size_t ancestors = 0;
    if (scanner_.take('(')) {
      ancestors = scanner_.number("the number of ancestors");
      scanner_.expect(')', "')'");
    }
    const std::optional<Offset> unknown = read_names(ancestors);
    if (names_.size() < ancestors + 2 || ancestors > kMaxModelAncestors) {
      throw Misread(start, ancestors > kMaxModelAncestors
                               ? "this feature cannot have so many ancestors"
                               : "expected a mother and a daughter after this feature's ancestors");
    }
    const double weight = read_weight();
    if (unknown) {
      unknown_.add(*unknown);
      return;
    }
    has_keys_ = has_keys_ || kind == kKeyTemplate;
    const std::span<std::uint32_t> names(names_);
    std::ranges::reverse(names.first(ancestors));
    const std::uint32_t node =
        model_.features.add_feature(kind == kKeyTemplate ? FeatureTrie::kKey : FeatureTrie::kTree,
                                    names.subspan(ancestors), names.first(ancestors));
    model_.weights.resize(model_.features.size());
    model_.weights[node] = weight;
  }

  /// Returns the place of a name that the grammar lacks.
  std::optional<Offset> read_names(std::size_t ancestors) {
    std::optional<Offset> unknown;
    std::string_view mother;
    for (names_.clear(); !scanner_.take(']');) {
      const Offset at = scanner_.offset();
      if (scanner_.peek() == '\n') {
        throw Misread(at, "expected ']'");
      }
      if (scanner_.peek() == '"') {
        names_.push_back(model_.features.add_name(scanner_.string()));
        mother = {};
        continue;
      }
      const std::string_view word = scanner_.word();
      mother = names_.size() == ancestors ? word : mother;
      if (names_.emplace_back(name_of(word)) == FeatureTrie::kNone && !unknown) {
        unknown = at;
        first_unknown_ = first_unknown_.empty() ? word : first_unknown_;
      }
    }
    if (!mother.empty()) {
      mothers_.insert(mother);
    }
    return unknown;
  }

  double read_weight() {
    const Offset at = scanner_.offset();
    const std::optional<double> weight = read_real(scanner_.word());
    if (!weight || std::abs(*weight) > kMaxModelWeight) {
      throw Misread(at, fmt::format("expected a weight from -{0} to {0}", kMaxModelWeight));
    }
    return *weight;
  }

  /// In the trie; none if the grammar has no such rule or type.
  std::uint32_t name_of(std::string_view word) {
    auto [known, is_new] = by_word_.try_emplace(word, FeatureTrie::kNone);
    if (is_new) {
      if (const auto found = by_folded_name_.find(fold_case(word));
          found != by_folded_name_.end()) {
        known.value() = model_.features.add_name(found->second);
      }
    }
    return known->second;
  }

  void warn(const std::string& file, Ignored ignored, std::string_view reason) {
    if (ignored.count > 0) {
      const SourceFile source(file, std::string(text_.substr(0, text_.find('\n', ignored.first))));
      model_.warnings.push_back(
          source.at(ignored.first,
                    fmt::format("{} {} {}", ignored.count,
                                ignored.count == 1 ? "feature is ignored, as it has"
                                                   : "features are ignored, as they have",
                                reason),
                    Diagnostic::Severity::warning));
    }
  }

  std::string_view text_;
  MemScanner scanner_;
  Model::Data& model_;
  const Program& program_;
  /// What the trie calls each rule and type.
  tsl::robin_map<std::string, std::string> by_folded_name_;
  tsl::robin_map<std::string_view, std::uint32_t> by_word_;
  /// The rules that features are about, as they are written.
  tsl::robin_set<std::string_view> mothers_;
  std::vector<std::uint32_t> names_;
  Ignored unknown_;
  std::string_view first_unknown_;
  Ignored other_templates_;
  bool has_keys_ = false;
};

void append_mem_name(std::string& text, std::string_view name) {
  const bool is_form = name.starts_with('"');
  text += is_form ? " \"" : " ";
  for (const char byte :
       is_form || name.starts_with('(') ? name.substr(1, name.size() - 2) : name) {
    text += is_form && (byte == '"' || byte == '\\') ? "\\" : "";
    text += byte;
  }
  text += is_form ? "\"" : "";
}

}  // namespace

bool is_mem(std::string_view text, const std::string& name) {
  MemScanner scanner(text);
  scanner.next_line();
  return scanner.peek() == ':' || (scanner.peek() != '{' && extension_of(name) == ".mem");
}

void read_mem(std::string_view text, const std::string& name, Model::Data& model) {
  MemReader(text, model).read(name);
}

std::string write_mem(const Model::Data& model) {
  std::string lines;
  std::size_t count = 0;
  std::size_t depth = 0;
  for (std::uint32_t node = 0; node < model.weights.size(); ++node) {
    if (model.weights[node] == 0) {
      continue;
    }
    auto [root, names] = model.features.path_to(node);
    const auto end = std::ranges::find(names, FeatureTrie::kEnd);
    const auto ancestors = static_cast<std::size_t>(names.end() - end - 1);
    depth = std::max(depth, ancestors);
    std::reverse(end, names.end());
    std::rotate(names.begin(), end, names.end() - 1);
    names.pop_back();
    lines += fmt::format("({}) [{} ({})", count++,
                         root == FeatureTrie::kKey ? kKeyTemplate : kLocalTreeTemplate, ancestors);
    for (const std::uint32_t name : names) {
      append_mem_name(lines, model.features.text_of(name));
    }
    lines += fmt::format("] {} {{0 0 0 0}} [0 0]\n", model.weights[node]);
  }
  return fmt::format(
      ":begin :model 0.\n*feature-grandparenting* := {}.\n:begin :features {}.\n{}"
      ":end :features.\n:end :model.\n",
      depth, count, lines);
}

}  // namespace ffddm
