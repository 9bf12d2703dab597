// Reads a .lex file, which is in SIL's standard format: a backslash at the beginning of a line
// marks a field, which runs to the next one, and each \w field begins a record.
//
//   \w foxes
//   \c N
//   \g canine+PL
//   \f PL <animate> = +
#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <optional>
#include <string>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "src/readers/patr/comments.hpp"
#include "src/readers/patr/parser.hpp"
#include "src/readers/patr/readers.hpp"
#include "src/syntax/spelling.hpp"

namespace ffddm::patr {
namespace {

using syntax::quote;

/// Up to the first space.
std::string_view first_word(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t next = 0; next < text.size() && !is_space(next_code_point(text, next));) {
    end = next;
  }
  return text.substr(0, end);
}

struct Field {
  std::string_view marker;
  /// Without the spaces around it.
  std::string_view content;
};

class LexiconReader {
 public:
  LexiconReader(const syntax::Source& source, char comment_character, Grammar& grammar,
                syntax::Tree& names, syntax::Report& report)
      : grammar_(grammar),
        names_(names),
        report_(report),
        parser_(source, comment_character, names, report),
        text_(parser_.uncommented().text()) {}

  void read() {
    std::size_t start = text_.starts_with('\\') ? 0 : end_of_field(0);
    if (const std::string_view before = trim(text_.substr(0, start)); !before.empty()) {
      leave_out({"", before}, "this text is in no field, and is left out");
    }
    while (start < text_.size() && !(report_.is_full() && report_.has_errors())) {
      const std::size_t end = end_of_field(start);
      const std::string_view whole = text_.substr(start, end - start);
      const std::string_view marker = first_word(whole);
      add_field({marker, trim(whole.substr(marker.size()))});
      start = end;
    }
    finish_record();
    parser_.uncommented().take_comments(text_.size(), grammar_.remark);
    if (!has_records_ && !trim(text_).empty()) {
      report_.error(at(trim(text_)),
                    "this lexicon has no entries: each begins with \\w at the start of a line");
    }
  }

 private:
  [[nodiscard]] std::size_t offset(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }
  [[nodiscard]] Location at(std::string_view part) const { return parser_.at(offset(part)); }

  std::size_t end_of_field(std::size_t start) {
    const std::size_t line_end = text_.find("\n\\", start);
    const std::size_t end = line_end == std::string_view::npos ? text_.size() : line_end + 1;
    refuse_indented_markers(text_.substr(start, end - start));
    return end;
  }

  void refuse_indented_markers(std::string_view field) {
    for_each_line(field, [&](std::size_t /*start*/, std::string_view line) {
      const std::string_view word = first_word(trim(line));
      if (word.data() != line.data() &&
          (word == "\\w" || word == "\\c" || word == "\\g" || word == "\\f")) {
        report_.error(at(word), fmt::format("{} marks a field only at the very start of a line; "
                                            "remove the space before it",
                                            word));
      }
    });
  }

  void add_field(const Field& field) {
    if (field.marker == "\\w") {
      finish_record();
      has_records_ = true;
    }
    std::optional<Field>* const slot = slot_for(field.marker);
    if (slot == nullptr) {
      const bool is_first = unknown_markers_.insert(field.marker).second;
      leave_out(field, is_first ? fmt::format("{} fields mean nothing to the parser, and are left "
                                              "out; it reads \\w, \\c, \\g and \\f",
                                              printable(field.marker))
                                : "");
    } else if (slot != &word_ && !word_) {
      leave_out(field, "this field comes before the first \\w, and is left out");
    } else {
      if (*slot) {
        leave_out(**slot, fmt::format("this entry has another {} field below, which replaces this "
                                      "one",
                                      field.marker));
      }
      *slot = field;
    }
    if (word_) {
      parser_.uncommented().take_comments(
          offset(field.content.empty() ? field.marker : field.content) + field.content.size(),
          grammar_.remark);
    }
  }

  std::optional<Field>* slot_for(std::string_view marker) {
    if (marker.size() != 2) {
      return nullptr;
    }
    switch (marker[1]) {
      case 'w':
        return &word_;
      case 'c':
        return &category_;
      case 'g':
        return &gloss_;
      case 'f':
        return &features_;
      case 'r':
        return grammar_.parameters.root_gloss == kNo<NameId> ? nullptr : &root_gloss_;
      default:
        return nullptr;
    }
  }

  void leave_out(const Field& field, const std::string& warning) {
    if (!warning.empty()) {
      report_.warning(at(field.marker.empty() ? field.content : field.marker), warning);
    }
    add_remark(grammar_.remark,
               normalize_spaces(fmt::format("{} {}", field.marker, field.content)));
  }

  void finish_record() {
    if (!word_) {
      return;
    }
    if (word_->content.empty()) {
      report_.warning(at(word_->marker), "this entry has no word, and is left out");
    } else if (!category_ || category_->content.empty()) {
      report_.warning(at(word_->content),
                      fmt::format("the entry for {} has no category (\\c), and is left out",
                                  quote(normalize_spaces(word_->content))));
    } else {
      add_entry();
    }
    word_ = category_ = gloss_ = root_gloss_ = features_ = std::nullopt;
  }

  void add_entry() {
    const std::string_view category = first_word(category_->content);
    if (category.size() < category_->content.size()) {
      leave_out({"", trim(category_->content.substr(category.size()))},
                "an entry has one category, so the rest of this field is left out");
    }
    Entry entry{.word = {atom(*word_), at(word_->content)}, .category = names_.intern(category)};
    if (gloss_) {
      entry.gloss = gloss_->content.empty() ? entry.word.id : atom(*gloss_);
    }
    if (root_gloss_) {
      entry.root_gloss = atom(*root_gloss_);
    }
    if (features_ && !features_->content.empty()) {
      const std::size_t start = offset(features_->content);
      parser_.scanner().scan_field(start, start + features_->content.size());
      if (const Syntax::FeatureFieldContext* field = parser_.parse_field()) {
        entry.conditions = parser_.conditions(field->items);
      }
    }
    entry.remark = std::exchange(grammar_.remark, {});
    grammar_.entries.push_back(std::move(entry));
  }

  NameId atom(const Field& field) { return names_.intern(normalize_spaces(field.content)); }

  Grammar& grammar_;
  syntax::Tree& names_;
  syntax::Report& report_;
  Parser parser_;
  std::string_view text_;
  tsl::robin_set<std::string_view> unknown_markers_;
  bool has_records_ = false;

  std::optional<Field> word_;
  std::optional<Field> category_;
  std::optional<Field> gloss_;
  std::optional<Field> root_gloss_;
  std::optional<Field> features_;
};

}  // namespace

void read_lexicon(const syntax::Source& source, char comment_character, Grammar& grammar,
                  syntax::Tree& names, syntax::Report& report) {
  LexiconReader(source, comment_character, grammar, names, report).read();
}

}  // namespace ffddm::patr
