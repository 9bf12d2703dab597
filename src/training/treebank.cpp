#include "src/training/treebank.hpp"

#include "runtime/base/files.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm::training {

void read_treebank(const SourceFile& file, const Grammar& grammar, Treebank& treebank) {
  const std::string extension = extension_of(file.name());
  std::string_view first;
  for (const std::string_view line : split_at('\n', file.text())) {
    if (first = trim(line); !first.empty() && !first.starts_with('#')) {
      break;
    }
  }
  const bool has_fields = first.find_first_not_of("0123456789-") == first.find('\t') &&
                          first.find('\t') != std::string_view::npos;
  if (extension == ".conllu" || has_fields) {
    read_heads(file, grammar, treebank);
  } else if (extension != ".constraints" && first.starts_with('(')) {
    read_brackets(file, treebank);
  } else {
    read_decisions(file, grammar, treebank);
  }
}

std::vector<std::uint32_t> align(const Parse& parse, std::span<const std::string> words) {
  std::string text;
  std::vector<std::uint32_t> word_at;
  for (std::uint32_t word = 0; word < words.size(); ++word) {
    text.append(normalize_spaces(words[word])) += ' ';
    word_at.resize(text.size(), word);
  }
  std::vector<std::uint32_t> owners;
  std::size_t offset = 0;
  for (const std::string& token : parse.tokens()) {
    if (offset = text.find(token, offset); offset == std::string::npos) {
      throw Unfit("the parser's token \"" + printable(token) + "\" is in none of these words");
    }
    owners.push_back(word_at[offset]);
    offset += token.size();
  }
  return owners;
}

}  // namespace ffddm::training
