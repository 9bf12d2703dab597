#include "tests/drivers/compiling.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <cstdlib>
#include <map>
#include <sstream>
#include <stdexcept>

#include "ffddm/parser.hpp"
#include "runtime/base/files.hpp"

namespace ffddm::test {
namespace {

namespace fs = std::filesystem;

void add_lines(const std::vector<Diagnostic>& diagnostics, bool with_file, Lines& lines) {
  constexpr std::array kSeverities = {"error", "warning", "note"};
  for (const Diagnostic& one : diagnostics) {
    lines.push_back(fmt::format(
        "{}{}:{} {}: {}", with_file ? fs::path(one.file).filename().string() + ":" : "", one.line,
        one.column, kSeverities.at(static_cast<std::size_t>(one.severity)), one.message));
    add_lines(one.notes, with_file, lines);
  }
}

template <typename Compile>
Lines messages_of(bool with_file, Compile compile) {
  Lines lines;
  try {
    add_lines(compile().warnings, with_file, lines);
  } catch (const InputError& error) {
    add_lines(error.diagnostics(), with_file, lines);
  }
  return lines;
}

std::string renamed(std::string_view clause) {
  std::map<std::string, std::size_t> numbers;
  std::size_t next = 0;
  std::string result;
  std::string word;
  for (const char byte : clause) {
    if (std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_') {
      word += byte;
      continue;
    }
    if (!word.empty() && (word[0] == '_' || std::isupper(word[0]) != 0)) {
      if (word == "_" || !numbers.contains(word)) {
        numbers[word] = next++;
      }
      word = fmt::format("V{}", numbers[word]);
    }
    result += word;
    word.clear();
    if (byte != ' ') {
      result += byte;
    }
  }
  return result;
}

}  // namespace

Lines messages(std::string_view grammar) {
  return messages_of(false, [&] { return compile_text(grammar); });
}

Lines messages_of_files(const std::vector<fs::path>& files) {
  return messages_of(true, [&] { return compile(files); });
}

Lines up_to_renaming(const Lines& clauses) {
  Lines lines;
  for (const std::string& clause : clauses) {
    lines.push_back(renamed(clause));
  }
  return lines;
}

Lines clauses_of(const Grammar& grammar, std::string_view predicate) {
  Lines lines;
  std::istringstream text(grammar.to_lcgr(Form::text));
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with(fmt::format("{}(", predicate))) {
      lines.push_back(renamed(line));
    }
  }
  return lines;
}

std::string count(const Grammar& grammar, std::string_view sentence) {
  return Parser(grammar).parse(sentence).count();
}

bool holds(const std::string& declarations, const std::string& conditions) {
  const std::string grammar = fmt::format("{} (defword x (x) {})", declarations, conditions);
  return count(compile_text(grammar).grammar, "x") == "1";
}

std::string repeat(std::string_view text, std::size_t times) {
  std::string result;
  for (; times > 0; --times) {
    result += text;
  }
  return result;
}

Folder::Folder() {
  std::string pattern = (fs::temp_directory_path() / "ffddm-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("cannot make a temporary folder");
  }
  path_ = pattern;
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path Folder::write(const std::string& name, std::string_view text) {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  replace_file(file, text);
  return file;
}

}  // namespace ffddm::test
