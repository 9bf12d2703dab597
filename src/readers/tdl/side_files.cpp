#include "src/readers/tdl/side_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm::tdl {

namespace {

/// The entries of several words that have been written, in which an affix goes on an outer word.
std::set<std::string> phrases_in(const syntax::Tree& tree) {
  std::set<std::string> phrases;
  for (const syntax::Node& form : tree.forms()) {
    if (form.kind == syntax::Kind::word && tree.text(form.name).find(' ') != std::string::npos) {
      phrases.emplace(tree.text(form.name));
    }
  }
  return phrases;
}

/// The form and the stem, and the same for each phrase in which the stem would take the affix.
std::vector<std::pair<std::string, std::string>> with_phrases(
    const std::string& form, const std::string& stem, bool is_prefix,
    const std::set<std::string>& phrases) {
  std::vector<std::pair<std::string, std::string>> pairs{{form, stem}};
  const std::string outer = is_prefix ? stem + ' ' : ' ' + stem;
  for (const std::string& phrase : phrases) {
    if (is_prefix ? phrase.starts_with(outer) : phrase.ends_with(outer)) {
      pairs.emplace_back(phrase, phrase);
      pairs.back().first.replace(is_prefix ? 0 : phrase.size() - stem.size(), stem.size(), form);
    }
  }
  return pairs;
}

}  // namespace

std::vector<Configuration::Word> Line::words() const {
  std::vector<Configuration::Word> found;
  const std::string_view before = text.substr(0, text.find(';'));
  for (std::size_t end = 0, start = 0;
       (start = before.find_first_not_of(" \t", end)) != std::string_view::npos;) {
    end = before.find_first_of(" \t", start);
    const std::string_view word = before.substr(start, end - start);
    found.push_back({std::string(word), place_of(word)});
  }
  return found;
}

void write_settings(std::span<const Setting> settings, syntax::Tree& tree) {
  for (const auto& [name, at, values] : settings) {
    tree.open(syntax::Kind::setting, at, tree.intern(name));
    for (const Configuration::Word& value : values) {
      tree.leaf(syntax::Kind::text, value.at, tree.intern(value.text));
    }
    tree.close();
  }
}

std::vector<Line> read_lines(const Configuration::File& file, const Open& open, Report& report) {
  std::vector<Line> lines;
  try {
    if (const Source* const source = open(file.path)) {
      const std::string_view text = source->file.text();
      for (const std::string_view line : split_at('\n', text)) {
        lines.push_back({line, source->at(static_cast<std::size_t>(line.data() - text.data()))});
      }
    }
  } catch (const InputError& error) {
    report.error(file.at, fmt::format("cannot use {}: {}", syntax::quote(file.path.string()),
                                      error.diagnostics().front().message));
  }
  return lines;
}

// The rows before the first line with a colon are for the sorts of variables.
std::vector<Setting> read_vpm(Configuration& configuration, const Open& open, Report& report) {
  std::vector<Setting> settings;
  std::string_view rows = setting::kSort;
  for (const auto& file : configuration.optional_files(
           "variable-property-mapping", "the variables of an MRS have no properties")) {
    for (const Line& line : read_lines(file, open, report)) {
      const std::string_view text = line.text.substr(0, line.text.find(';'));
      if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
        const std::string_view names = text.substr(colon + 1);
        settings.push_back(
            {setting::kProperties, line.at, Line{text.substr(0, colon), line.at}.words()});
        settings.back().values.push_back({":", line.place_of(names)});
        std::ranges::copy(Line{names, line.place_of(names)}.words(),
                          std::back_inserter(settings.back().values));
        rows = setting::kValues;
      } else if (std::vector<Configuration::Word> words = line.words(); !words.empty()) {
        settings.push_back({rows, words.front().at, std::move(words)});
      }
    }
  }
  return settings;
}

void write_irregular_forms(const Grammar& grammar, Configuration& configuration, const Open& open,
                           syntax::Tree& tree, Report& report) {
  Names names(tree);
  const std::string suffix = configuration.word("irregular-form-rule-suffix", "").text;
  const std::set<std::string> phrases = phrases_in(tree);
  std::set<NameId> told;
  for (const auto& file :
       configuration.optional_files("irregular-forms", "every form is regular")) {
    for (const Line& line : read_lines(file, open, report)) {
      const std::vector<Configuration::Word> words = line.words();
      // The whole table is one string of Lisp.
      if (words.empty() ||
          (words.size() == 1 && words.front().text.find_first_not_of('"') == std::string::npos)) {
        continue;
      }
      if (words.size() != 3) {
        report.warning(words.front().at,
                       "this line is ignored: expected a form, a rule and a stem");
        continue;
      }
      const NameId key = names.type(words[1].text + suffix);
      const Definition* const rule = grammar.instances.find(key);
      if (rule == nullptr || rule->affixes.empty()) {
        if (told.insert(key).second) {
          report.warning(words[1].at,
                         fmt::format("no rule {} has an affix, so its irregular forms are ignored",
                                     names.quoted(key)));
        }
        continue;
      }
      for (const auto& [form, stem] :
           with_phrases(lower_case(words[0].text), lower_case(words[2].text),
                        rule->affixes.front().is_prefix, phrases)) {
        tree.open(syntax::Kind::irregular, words[1].at, rule->name);
        tree.leaf(syntax::Kind::text, words[0].at, tree.intern(form));
        tree.leaf(syntax::Kind::text, words[2].at, tree.intern(stem));
        tree.close();
      }
    }
  }
}

}  // namespace ffddm::tdl
