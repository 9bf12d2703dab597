#include "src/readers/tdl/configuration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "runtime/base/files.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/tdl/blanks.hpp"
#include "src/readers/tdl/statements.hpp"

namespace ffddm::tdl {

// A path need not be in quotes, so only a full stop at the end of a word ends a statement.
class Configuration::Reader {
 public:
  Reader(Configuration& owner, const Source& source)
      : owner_(owner),
        report_(owner.report_),
        source_(source),
        text_(source.file.text()),
        folder_(std::filesystem::path(source.file.name()).parent_path()) {
    owner.read_.push_back(identity_of(source.file.name()));
  }

  void read() {
    while (!report_.is_full() &&
           (offset_ = skip_blanks(source_, offset_, report_)) < text_.size()) {
      std::vector<Word> words = statement();
      if (words.empty()) {
        continue;
      }
      words.front().text = fold_case(words.front().text);
      const std::string& first = words.front().text;
      if (words.size() > 1 && words[1].text == ":=") {
        set(words);
      } else if (first == ":begin" || first == ":end") {
        is_in_types_ = first == ":begin" && words.size() > 1 && fold_case(words[1].text) == ":type";
      } else if (first == ":include" && words.size() == 2) {
        include({included_file(folder_ / words[1].text), words[1].at});
      } else {
        report_.error(words.front().at, "expected a setting, as in 'parsing-roots := root.'");
      }
    }
  }

 private:
  [[nodiscard]] bool ends_word(std::size_t at) const {
    if (at >= text_.size() || text_[at] == ';' || text_[at] == '"' || text_.substr(at, 2) == ":=") {
      return true;
    }
    return is_space(next_code_point(text_, at));
  }

  std::vector<Word> statement() {
    std::vector<Word> words;
    while ((offset_ = skip_blanks(source_, offset_, report_)) < text_.size()) {
      const std::size_t start = offset_;
      if (text_[start] == '"') {
        offset_ = skip_past("\"", text_, start + 1);
        if (offset_ == std::string_view::npos) {
          report_.error(source_.at(start), "this string is never closed");
          offset_ = text_.size();
          return {};
        }
        words.push_back({string_text(text_.substr(start, offset_ - start)), source_.at(start)});
        continue;
      }
      if (text_.substr(start, 2) == ":=") {
        offset_ += 2;
      } else {
        do {
          next_code_point(text_, offset_);
        } while (!ends_word(offset_));
      }
      std::string_view word = text_.substr(start, offset_ - start);
      const bool is_last = word.ends_with('.');
      word.remove_suffix(is_last ? 1 : 0);
      if (!word.empty()) {
        words.push_back({std::string(word), source_.at(start)});
      }
      if (is_last) {
        break;
      }
    }
    return words;
  }

  void set(const std::vector<Word>& words) {
    const auto values = std::span(words).subspan(2);
    if (const auto sign = std::ranges::find(values, ":=", &Word::text); sign != values.end()) {
      report_.error(std::prev(sign)->at, "a full stop is missing before this");
    }
    std::erase_if(owner_.entries_,
                  [&](const Entry& old) { return old.name.text == words.front().text; });
    owner_.entries_.push_back({words.front(), {values.begin(), values.end()}, folder_});
  }

  void include(const File& file) {
    if (is_in_types_) {
      owner_.type_files_.push_back(file);
      return;
    }
    try {
      if (owner_.read_.size() > syntax::kMaxIncludeDepth) {
        throw file_error(
            {}, fmt::format("a configuration can have at most {} files", syntax::kMaxIncludeDepth));
      }
      const bool is_read = std::ranges::count(owner_.read_, identity_of(file.path)) > 0;
      if (const Source* const source = is_read ? nullptr : owner_.open_(file.path)) {
        Reader(owner_, *source).read();
      }
    } catch (const InputError& error) {
      report_.error(file.at, fmt::format("cannot include {}: {}", syntax::quote(file.path.string()),
                                         error.diagnostics().front().message));
    }
  }

  Configuration& owner_;
  Report& report_;
  const Source& source_;
  std::string_view text_;
  std::filesystem::path folder_;
  std::size_t offset_ = 0;
  bool is_in_types_ = false;
};

bool Configuration::is_one(const Source& source) {
  const std::string text = fold_case(source.file.text());
  const auto has = [&](const char* mark) { return text.find(mark) != std::string::npos; };
  // The top file of a grammar includes too, but within environments.
  return std::ranges::any_of(std::array{"grammar-top", "parsing-roots", "orth-path", ":config"},
                             has) ||
         (has(":include") && !has(":begin"));
}

Configuration::Configuration(const Source& source, Open open, Report& report)
    : open_(std::move(open)), report_(report), start_(source.start) {
  Reader(*this, source).read();
}

Configuration::Entry* Configuration::find(std::string_view name) {
  const auto found =
      std::ranges::find_if(entries_, [&](const Entry& each) { return each.name.text == name; });
  if (found == entries_.end()) {
    return nullptr;
  }
  found->is_used = true;
  return &*found;
}

std::span<const Configuration::Word> Configuration::words(std::string_view name) {
  const Entry* const entry = find(name);
  return entry != nullptr ? entry->words : std::span<const Word>();
}

Configuration::Word Configuration::word(std::string_view name, std::string_view otherwise) {
  const auto given = words(name);
  return given.empty() ? Word{std::string(otherwise), start_} : given.front();
}

bool Configuration::is_on(std::string_view name, bool otherwise) {
  const Word given = word(name, otherwise ? "yes" : "no");
  const std::string text = fold_case(given.text);
  const bool says_yes =
      std::ranges::count(std::array{"yes", "true", "on", "enabled", "1"}, text) > 0;
  if (!says_yes &&
      std::ranges::count(std::array{"no", "false", "off", "disabled", "0"}, text) == 0) {
    report_.error(given.at, fmt::format("expected yes or no, but found {}", syntax::quote(text)));
  }
  return says_yes;
}

std::vector<Configuration::File> Configuration::files(std::string_view name) {
  std::vector<File> named;
  for (const Word& each : words(name)) {
    named.push_back({(find(name)->folder / each.text).lexically_normal(), each.at});
  }
  return named;
}

std::vector<Configuration::File> Configuration::optional_files(std::string_view name,
                                                               std::string_view effect) {
  std::vector<File> named = files(name);
  std::erase_if(named, [&](const File& file) {
    std::error_code ignored;
    if (std::filesystem::exists(file.path, ignored)) {
      return false;
    }
    report_.warning(file.at, fmt::format("there is no file {}, so {}",
                                         syntax::quote(file.path.string()), effect));
    return true;
  });
  return named;
}

std::vector<Configuration::Word> Configuration::names() const {
  std::vector<Word> names;
  names.reserve(entries_.size());
  for (const Entry& entry : entries_) {
    names.push_back(entry.name);
  }
  return names;
}

void Configuration::warn_of_ignored() {
  std::vector<std::string> names;
  Location first = start_;
  for (const Entry& entry : entries_) {
    if (!entry.is_used) {
      first = names.empty() ? entry.name.at : first;
      names.push_back(printable(entry.name.text));
    }
  }
  if (!names.empty()) {
    report_.warning(first, fmt::format("{} ignored: {}",
                                       names.size() == 1 ? "this setting is" : "these settings are",
                                       join(names, "and")));
  }
}

}  // namespace ffddm::tdl
