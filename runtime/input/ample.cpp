#include "runtime/input/ample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/input/formats.hpp"

namespace ffddm {
namespace {

constexpr std::string_view kBlanks = " \t\n";
constexpr char kAmbiguity = '%';

using AnalysisPart = std::string_view AmpleAnalysis::*;
constexpr std::array<std::pair<std::string_view, AnalysisPart>, 6> kListedFields{{
    {"\\a", &AmpleAnalysis::morphemes},
    {"\\cat", &AmpleAnalysis::category},
    {"\\d", &AmpleAnalysis::decomposition},
    {"\\u", &AmpleAnalysis::underlying},
    {"\\fd", &AmpleAnalysis::descriptors},
    {"\\p", &AmpleAnalysis::properties},
}};

struct AmpleField {
  std::string_view marker;
  /// Without the spaces around it.
  std::string_view content;

  /// Null unless it has a value for each analysis.
  [[nodiscard]] AnalysisPart part() const {
    const auto* const found =
        std::ranges::find(kListedFields, marker, &std::pair<std::string_view, AnalysisPart>::first);
    return found == kListedFields.end() ? nullptr : found->second;
  }
};

bool is_read(std::string_view marker) {
  return marker == "\\w" || marker == "\\n" || AmpleField{marker}.part() != nullptr;
}

/// Up to the first space of any kind.
std::string_view first_word_of(std::string_view text) {
  std::size_t end = 0;
  for (std::size_t next = 0; next < text.size() && !is_space(next_code_point(text, next));) {
    end = next;
  }
  return text.substr(0, end);
}

/// Refuses a field that `fields_of` would pass over, and so lose a word or a part of one.
void check_markers(std::string_view record) {
  bool has_word = false;
  bool is_in_markup = false;
  for (const std::string_view line : split_at('\n', record)) {
    const std::string_view marker = first_word_of(trim(line));
    is_in_markup = line.starts_with('\\') ? marker == "\\f" || marker == "\\n" : is_in_markup;
    if (!is_read(marker) || (is_in_markup && !line.starts_with('\\'))) {
      continue;
    }
    const auto offset = static_cast<std::size_t>(marker.data() - record.data());
    if (marker != line.substr(0, line.find_first_of(kBlanks))) {
      throw BadLine(offset,
                    fmt::format("{} must begin its line, with a plain space after it", marker));
    }
    has_word = has_word || marker == "\\a";
    if (!has_word) {
      throw BadLine(offset, fmt::format("this {} field has no \\a before it", marker));
    }
  }
}

/// From the \a on.
std::vector<AmpleField> fields_of(std::string_view record) {
  std::vector<AmpleField> fields;
  for (std::size_t start = 0; start < record.size();) {
    const std::size_t end = std::min(record.find("\n\\", start), record.size() - 1) + 1;
    const std::string_view whole = record.substr(start, end - start);
    const std::string_view marker = whole.substr(0, whole.find_first_of(kBlanks));
    if (!fields.empty() || marker == "\\a") {
      const std::string_view content = trim(whole.substr(marker.size()));
      fields.push_back({marker, content.empty() ? whole.substr(marker.size(), 0) : content});
    }
    start = end;
  }
  return fields;
}

std::vector<std::string_view> words_in(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

struct FieldValues {
  /// As it is written; none if the field is no list. A failure is a list of 0 with one value.
  std::optional<std::size_t> count;
  std::vector<std::string_view> values;
};

FieldValues listing_of(std::string_view content) {
  const std::size_t second = content.find(kAmbiguity, 1);
  std::size_t count = 0;
  if (!content.starts_with(kAmbiguity) || second == std::string_view::npos ||
      std::from_chars(&content[1], &content[second], count).ptr != &content[second] ||
      second == 1) {
    return {std::nullopt, {content}};
  }
  FieldValues listing{count};
  for (std::size_t start = second + 1; start < content.size();) {
    const std::size_t end = std::min(content.find(kAmbiguity, start), content.size());
    listing.values.push_back(content.substr(start, end - start));
    start = end + 1;
  }
  return listing;
}

/// Calls `visit(name, is_root)`. Between < and >, each root is a category and then a name.
template <typename Visit>
void for_each_morpheme(std::string_view morphemes, Visit visit) {
  std::optional<std::size_t> place_in_roots;
  for (const std::string_view word : words_in(morphemes, kBlanks)) {
    if (word == (place_in_roots ? ">" : "<")) {
      place_in_roots = place_in_roots ? std::nullopt : std::optional<std::size_t>(0);
    } else if (!place_in_roots || (*place_in_roots)++ % 2 == 1) {
      visit(word, place_in_roots.has_value());
    }
  }
}

}  // namespace

std::string AmpleAnalysis::gloss() const {
  std::string text;
  for_each_morpheme(morphemes, [&](std::string_view name, bool /*is_root*/) {
    text.append(text.empty() ? "" : " ").append(name);
  });
  return text;
}

std::string AmpleAnalysis::root_gloss() const {
  std::string root;
  for_each_morpheme(morphemes, [&](std::string_view name, bool is_root) {
    root.append(is_root && root.empty() ? name : "");
  });
  return root.empty() ? gloss() : root;
}

std::vector<std::string> AmpleAnalysis::tags() const {
  std::vector<std::string> all{std::string(category)};
  for (const std::string_view descriptor : words_in(descriptors, " \t\n=")) {
    all.emplace_back(descriptor);
  }
  return all;
}

bool opens_ample_word(std::string_view line) {
  return line.substr(0, line.find_first_of(kBlanks)) == "\\a";
}

bool ends_sentence(std::string_view record) {
  return std::ranges::any_of(fields_of(record), [](const AmpleField& field) {
    return field.marker == "\\n" && field.content.find_first_of(".?!:;") != std::string_view::npos;
  });
}

AmpleWord read_ample_word(std::string_view record) {
  check_markers(record);
  const std::vector<AmpleField> fields = fields_of(record);
  if (fields.empty()) {
    throw BadLine(std::min(record.find_first_not_of(kBlanks), record.size()),
                  "an analysis file needs a line that begins with \\a for each word");
  }
  const auto refuse = [&](const AmpleField& field, const std::string& message) {
    throw BadLine(static_cast<std::size_t>(field.marker.data() - record.data()), message);
  };
  const FieldValues morphemes = listing_of(fields.front().content);
  const std::size_t count = morphemes.count.value_or(1);
  AmpleWord word{.analyses = std::vector<AmpleAnalysis>(std::min(count, morphemes.values.size()))};
  std::vector<std::string_view> seen;
  for (const AmpleField& field : fields) {
    if (field.marker != "\\w" && field.part() == nullptr) {
      continue;
    }
    if (std::ranges::count(seen, field.marker) > 0) {
      refuse(field,
             fmt::format("this word has a second {} field; is a \\a missing?", field.marker));
    }
    seen.push_back(field.marker);
    if (field.marker == "\\w") {
      word.form = normalize_spaces(field.content);
    } else if (count > 0 && !field.content.empty()) {
      const FieldValues listing = listing_of(field.content);
      if (listing.values.size() != count || listing.count.value_or(1) != count) {
        refuse(field, fmt::format("the word has {} {}, but this field lists {}", count,
                                  count == 1 ? "analysis" : "analyses", listing.values.size()));
      }
      for (std::size_t i = 0; i < count; ++i) {
        word.analyses[i].*field.part() = trim(listing.values[i]);
      }
    }
  }
  for (AmpleAnalysis& analysis : word.analyses) {
    analysis.category = analysis.category.substr(0, analysis.category.find_first_of(kBlanks));
    if (analysis.category.empty()) {
      refuse(fields.front(), "this word has no category; have AMPLE write the \\cat field");
    }
  }
  if (word.form.empty() && !morphemes.values.empty()) {
    const bool is_cut = !word.analyses.empty() && !word.analyses.front().decomposition.empty();
    word.form = is_cut ? word.analyses.front().decomposition : trim(morphemes.values.front());
  }
  if (word.form.empty()) {
    refuse(fields.front(), "this word has no \\w field, and no analysis to stand for it");
  }
  return word;
}

std::string with_analyses(std::string_view record, const std::vector<bool>& is_kept) {
  const auto count = static_cast<std::size_t>(std::ranges::count(is_kept, true));
  std::string text;
  std::size_t copied = 0;
  for (const AmpleField& field :
       count == is_kept.size() ? std::vector<AmpleField>() : fields_of(record)) {
    const FieldValues listing = listing_of(field.content);
    if (field.part() == nullptr || listing.values.size() != is_kept.size()) {
      continue;
    }
    const auto start = static_cast<std::size_t>(field.content.data() - record.data());
    text.append(record.substr(copied, start - copied));
    text.append(count > 1 ? fmt::format("{0}{1}{0}", kAmbiguity, count) : "");
    for (std::size_t i = 0; i < is_kept.size(); ++i) {
      if (is_kept[i]) {
        text.append(listing.values[i]).append(count > 1 ? 1 : 0, kAmbiguity);
      }
    }
    copied = start + field.content.size();
  }
  return text.append(record.substr(copied));
}

}  // namespace ffddm
