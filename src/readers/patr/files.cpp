#include "src/readers/patr/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <system_error>
#include <utility>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/western.hpp"
#include "src/readers/patr/closings.hpp"
#include "src/readers/patr/comments.hpp"
#include "src/readers/patr/entries.hpp"
#include "src/readers/patr/readers.hpp"
#include "src/readers/patr/rules.hpp"
#include "src/readers/patr/writer.hpp"

namespace ffddm::patr {
namespace {

namespace fs = std::filesystem;
using syntax::quote;

/// Empty if there is none. Of several that differ in letter case, the most alike is taken.
fs::path find_beside(const fs::path& file, const std::string& extension) {
  const fs::path folder = file.parent_path();
  const std::string stem = file.stem().string();
  const std::string wanted = fold_case(stem + extension);
  std::vector<std::pair<int, fs::path>> found;
  std::error_code error;
  for (fs::directory_iterator next(folder.empty() ? "." : folder, error), end;
       !error && next != end; next.increment(error)) {
    const fs::path name = next->path().filename();
    if (fold_case(name.string()) == wanted) {
      found.emplace_back((name.stem() == stem ? 0 : 2) + (name.extension() == extension ? 0 : 1),
                         folder / name);
    }
  }
  return found.empty() ? fs::path() : std::ranges::min(found).second;
}

/// As in PC-PATR, a lexicon file is all of the lexicon.
void leave_out_word_entries(Grammar& grammar, const fs::path& lexicon, syntax::Report& report) {
  if (!grammar.entries.empty()) {
    report.warning(grammar.entries.front().word.at,
                   fmt::format("the Word entries in the grammar are left out, since {} is its "
                               "lexicon",
                               quote(lexicon.filename().string())));
    grammar.entries.clear();
  }
}

void write_grammar(Grammar grammar, syntax::Tree& tree, syntax::Report& report) {
  const Definitions definitions(grammar, tree, report);
  if (!report.has_errors()) {
    resolve_templates(grammar, definitions, tree, report);
  }
  if (report.has_errors()) {
    return;
  }
  Evaluator evaluator(grammar, definitions);
  std::vector<Form> words = lower_entries(grammar, definitions, evaluator, tree, report);
  const std::vector<Form> forms = lower_rules(grammar, std::move(words), evaluator, tree, report);
  if (report.has_errors()) {
    return;
  }
  write_forms(forms, grammar.parameters, tree);
  if (!grammar.remark.empty()) {
    tree.remark(grammar.remark);
  }
}

}  // namespace

void refuse_other_files(const fs::path& file) {
  const std::string extension = extension_of(file);
  if (extension == ".tak") {
    throw file_error(
        file.string(),
        "this is a take file, with commands for PC-PATR, and no grammar; name the .grm "
        "and .lex files that its 'load' commands do");
  }
  if (extension == ".ana" || extension == ".sen") {
    throw file_error(file.string(),
                     fmt::format("this is {}, and no grammar; name a .grm file as the grammar, and "
                                 "give this one to ffddm-parse with --input",
                                 extension == ".ana" ? "a text that AMPLE has analysed"
                                                     : "a file of sentences for PC-PATR"));
  }
}

std::string decode(std::string_view bytes, const std::string& name,
                   std::vector<Diagnostic>& warnings) {
  try {
    return decode_text(bytes, name, {}, &warnings);
  } catch (const InputError& error) {
    if (!reads_as_dos(bytes)) {
      throw;
    }
    warnings = {error.diagnostics().front()};
    warnings.front().severity = Diagnostic::Severity::warning;
    warnings.front().message =
        "the file is not UTF-8, and is read as DOS text (code page 850); if that is wrong, name "
        "its "
        "encoding with --encoding";
    return decode_text(bytes, name, "CP850");
  }
}

bool Files::takes(const fs::path& file) {
  return extension_of(file) == ".grm" || extension_of(file) == ".lex";
}

void Files::add(const fs::path& file, const syntax::Source& source) {
  (extension_of(file) == ".grm" ? grammars_ : lexicons_).push_back({file, &source});
}

std::vector<fs::path> Files::find_companions() const {
  std::vector<fs::path> companions;
  if (grammars_.empty() || lexicons_.empty()) {
    for (const File& file : grammars_.empty() ? lexicons_ : grammars_) {
      companions.push_back(find_beside(file.path, grammars_.empty() ? ".grm" : ".lex"));
    }
  }
  std::erase(companions, fs::path());
  return companions;
}

void Files::read(syntax::Tree& tree, syntax::Report& report) const {
  if (grammars_.empty()) {
    if (!lexicons_.empty() && !report.has_errors()) {
      report.error(lexicons_.front().source->start,
                   "this is a PATR-II lexicon; name its grammar, a .grm file, too");
    }
    return;
  }
  Grammar grammar{{.category = tree.intern("cat"), .lexical = tree.intern("lex")}};
  char comment = ';';
  for (const File& file : grammars_) {
    const std::string_view text = file.source->file.text();
    comment = comment_character(text, trailing_comment_character(text));
    read_statements(*file.source, comment, grammar, tree, report);
  }
  if (grammar.parameters.root_gloss == kNo<NameId>) {
    grammar.parameters.root_gloss = tree.find("rootgloss");
  }
  const File& first = grammars_.front();
  if (grammar.rules.empty() && !report.has_errors()) {
    report.error(first.source->start, "the grammar has no Rule");
  } else if (!lexicons_.empty()) {
    leave_out_word_entries(grammar, lexicons_.front().path, report);
  } else if (grammar.entries.empty() && !report.has_errors()) {
    report.add({.severity = Diagnostic::Severity::warning,
                .file = first.path.string(),
                .message = fmt::format("there is no {} beside this grammar; name its lexicon too, "
                                       "unless the words come from AMPLE",
                                       quote(first.path.stem().string() + ".lex"))});
  }
  for (const File& file : lexicons_) {
    read_lexicon(*file.source, comment_character(file.source->file.text(), comment), grammar, tree,
                 report);
  }
  if (grammar.parameters.gloss == kNo<NameId>) {
    const auto lacks_gloss = [](const Entry& entry) { return entry.gloss == kNo<NameId>; };
    const bool is_needless =
        !grammar.entries.empty() && std::ranges::all_of(grammar.entries, lacks_gloss);
    grammar.parameters.gloss = is_needless ? tree.find("gloss") : tree.intern("gloss");
  }
  write_grammar(std::move(grammar), tree, report);
  if (report.has_errors()) {
    tree.excuse_all();
  }
}

}  // namespace ffddm::patr
