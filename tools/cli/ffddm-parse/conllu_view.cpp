// Each tree's dependencies as a sentence of CoNLL-U (universaldependencies.org/format.html).
//
//   # sent_id = 1-1
//   # text = put the block
//   1  put    _  _  v    _  0  root        _  _
//   2  the    _  _  det  _  3  determiner  _  _
//   3  block  _  _  n    _  1  object      _  _
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/output/render/spacing.hpp"
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

/// A field that can hold no space, and cannot be empty.
std::string as_tag(std::string_view name) {
  std::string tag = printable(normalize_spaces(name));
  std::ranges::replace(tag, ' ', '_');
  return tag.empty() ? "_" : tag;
}

/// The format keeps `root` for the root.
std::string relation_field(const Node& word) {
  return word.governor != 0 && word.relation == kRootRelation ? "dep:root" : as_tag(word.relation);
}

/// An ID counts words, and a position tokens.
std::string miscellany(bool is_spaced, std::size_t id, std::size_t position) {
  std::string field = id == position ? "" : fmt::format("Position={}", position);
  if (!is_spaced) {
    field += field.empty() ? "SpaceAfter=No" : "|SpaceAfter=No";
  }
  return field.empty() ? "_" : field;
}

char capital(char letter) {
  return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

std::string in_capitals(std::string text) {
  std::ranges::transform(text, text.begin(), capital);
  return text;
}

/// Empty unless the grammar gives the word just one value.
std::string sole_value(const Node& word, const std::string& field) {
  const auto found = word.fields.find(field);
  return found != word.fields.end() && found->second.size() == 1 ? found->second.front() : "";
}

/// A feature's name or value begins with a capital, and has none of the signs that set them apart.
std::string as_feature(std::string_view name) {
  std::string tag = as_tag(name);
  std::ranges::replace_if(
      tag, [](char sign) { return sign == '|' || sign == '=' || sign == ','; }, '_');
  tag.front() = capital(tag.front());
  return tag;
}

/// Sorted as the format wants them: without regard to letter case.
std::string joined(std::vector<std::string> parts, char separator) {
  std::ranges::sort(
      parts, {}, [](const std::string& part) { return fold_case(part.substr(0, part.find('='))); });
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  return fmt::format("{}", fmt::join(parts, std::string(1, separator)));
}

/// A line of the output: a word, or some of its tokens.
struct Row {
  const Node* word;
  std::size_t start;
  std::size_t end;
  /// For a token after its word's first: its relation to the first.
  std::string part_relation;
};

/// An entry of several words gets a row for each if the grammar says how they are related.
void add_rows(const Node& word, const Spacing& spacing, std::vector<Row>& rows) {
  const std::string relation = sole_value(word, "PARTS");
  rows.push_back({&word, word.start, word.end, ""});
  for (std::size_t token = word.start + 1; token < word.end && !relation.empty(); ++token) {
    if (spacing.is_spaced(token - 1)) {
      rows.back().end = token;
      rows.push_back({&word, token, word.end, relation});
    }
  }
}

/// LEMMA, UPOS, XPOS and FEATS, in a tree that has `root`. A part of a word is its own lemma.
std::string morphology(const Row& row, const std::string& form, const Node& root) {
  const Node& word = *row.word;
  const Node* whole = &word;
  while (whole != &root && whole[-1].is_lexical) {
    --whole;
  }
  std::vector<std::string> features;
  for (auto [name, values] : word.fields) {
    if (name != "LEMMA" && name != "UPOS" && name != "XPOS" && name != "PARTS" &&
        row.part_relation.empty()) {
      std::ranges::transform(values, values.begin(), as_feature);
      features.push_back(as_feature(name) + '=' + joined(values, ','));
    }
  }
  std::string lemma = sole_value(word, "LEMMA");
  if (row.start != word.start || row.end != word.end) {
    lemma = sole_value(word, "UPOS") == "PROPN" ? form : fold_case(form);
  }
  lemma = printable(normalize_spaces(lemma.empty() && whole != &word ? word.word : lemma));
  const std::string own_tag = sole_value(word, "XPOS");
  return fmt::format(
      "{}\t{}\t{}\t{}", lemma.empty() ? "_" : lemma, as_tag(in_capitals(sole_value(word, "UPOS"))),
      as_tag(own_tag.empty() ? whole->label : own_tag), as_tag(joined(features, '|')));
}

class ConlluView : public View {
 public:
  [[nodiscard]] bool shows_dependencies() const override { return true; }
  [[nodiscard]] bool shows_fields() const override { return true; }
  void number(std::uint64_t number) override { number_ = number; }

  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& parse) const override {
    const Spacing spacing(parse);
    const std::string sentence = normalize_spaces(parse.sentence());
    std::vector<Row> rows;
    std::vector<std::size_t> ids(tree.nodes.front().end + 1);
    for (const Node& node : tree.nodes) {
      if (node.kind != Node::Kind::phrase) {
        ids[node.start + 1] = rows.size() + 1;
        add_rows(node, spacing, rows);
      }
    }
    std::string text;
    std::string lines;
    for (std::size_t id = 1; id <= rows.size(); ++id) {
      const Row& row = rows[id - 1];
      const bool is_part = !row.part_relation.empty();
      const std::string form = spacing.text(row.start, row.end);
      const bool is_spaced = spacing.is_spaced(row.end - 1);
      text.append(form).append(is_spaced && id != rows.size() ? " " : "");
      lines += fmt::format("{}\t{}\t{}\t{}\t{}\t_\t{}\n", id, printable(form),
                           morphology(row, form, tree.nodes.front()),
                           ids[is_part ? row.word->start + 1 : row.word->governor],
                           is_part ? as_tag(row.part_relation) : relation_field(*row.word),
                           miscellany(is_spaced, id, row.start + 1));
    }
    return rows.empty() ? "" : comments(index, text, sentence) + lines + '\n';
  }

 private:
  /// `text` has to be made of the forms, so it lacks any punctuation that the parser dropped.
  [[nodiscard]] std::string comments(std::size_t index, const std::string& text,
                                     const std::string& sentence) const {
    return fmt::format("# sent_id = {}-{}\n# text = {}\n{}", number_, index + 1, printable(text),
                       text == sentence ? "" : "# sentence = " + printable(sentence) + '\n');
  }

  std::uint64_t number_ = 0;
};

}  // namespace

std::unique_ptr<View> conllu_view() { return std::make_unique<ConlluView>(); }

}  // namespace ffddm
