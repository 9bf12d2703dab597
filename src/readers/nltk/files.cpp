#include "src/readers/nltk/files.hpp"

#include <algorithm>
#include <string>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/nltk/identities.hpp"
#include "src/readers/nltk/matching.hpp"
#include "src/readers/nltk/objects.hpp"
#include "src/readers/nltk/probabilities.hpp"
#include "src/readers/nltk/productions.hpp"
#include "src/readers/nltk/twins.hpp"
#include "src/readers/nltk/writer.hpp"

namespace ffddm::nltk {
namespace {

bool begins_like_nltk(const syntax::Source& source) {
  Lines lines(source);
  if (trim(source.file.text()).starts_with("#|") || !lines.advance()) {
    return false;
  }
  const std::string_view line = lines.text();
  const std::size_t arrow = line.find("->");
  const std::string_view mother = trim(line.substr(0, std::min(arrow, line.find_first_of("[/"))));
  return line.starts_with('%') ? trim(line.substr(1)).starts_with("start")
                               : arrow != std::string_view::npos && !mother.empty() &&
                                     mother.find_first_of("(; \t") == std::string_view::npos;
}

/// Outside quotes, what CFG.fromstring refuses: a variable, or a bracket after a category's name.
bool has_features(std::string_view line) {
  for (std::size_t at = line.find_first_of("'\"?["); at < line.size();
       at = line.find_first_of("'\"?[", at + 1)) {
    if (line[at] == '?') {
      return true;
    }
    if (line[at] != '[') {
      at = std::min(line.find(line[at], at + 1), line.size());
    } else if (at > 0 && line[at - 1] != ' ' && line.find_first_of("0123456789.", at) != at + 1) {
      return true;
    }
  }
  return false;
}

bool any_line(const syntax::Source& source, bool (*has)(std::string_view)) {
  for (Lines lines(source); lines.advance();) {
    if (has(lines.text())) {
      return true;
    }
  }
  return false;
}

}  // namespace

bool Files::takes(const syntax::Source& source) {
  const std::string extension = extension_of(source.file.name());
  return extension == ".cfg" || extension == ".pcfg" || extension == ".fcfg" ||
         (extension != ".ffddm" && extension != ".grm" && extension != ".lex" &&
          begins_like_nltk(source));
}

void Files::add(const syntax::Source& source) {
  files_.push_back(
      {&source, extension_of(source.file.name()) == ".fcfg" || any_line(source, has_features)});
}

void Files::add(const Objects& objects, const syntax::Source& source) {
  files_.push_back({&source, false, &objects});
}

void Files::read(syntax::Tree& tree, syntax::Report& report) const {
  if (files_.empty()) {
    return;
  }
  const bool is_drt = std::ranges::any_of(files_, [](const File& file) {
    return file.has_features && any_line(*file.source, has_box);
  });
  Grammar grammar(tree);
  bool is_sound = true;
  for (const File& file : files_) {
    if (file.objects != nullptr) {
      read_objects(*file.objects, *file.source, grammar);
      continue;
    }
    is_sound &= read_productions(*file.source, file.has_features ? Style::features : Style::plain,
                                 is_drt ? Dialect::drt : Dialect::first_order, grammar, report);
  }
  if (!is_sound) {
    tree.excuse_all();
  } else if (grammar.productions.empty()) {
    report.add({.file = std::string(files_.front().source->file.name()),
                .message = "the grammar has no productions"});
  } else {
    settle_probabilities(grammar, report);
    match_as_written(grammar, report);
    separate_twins(grammar, report);
    identify_free_variables(grammar);
    write_grammar(grammar, report);
  }
}

}  // namespace ffddm::nltk
