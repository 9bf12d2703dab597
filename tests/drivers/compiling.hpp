// Ways for a test to look at what the compiler makes of a grammar.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/compiler.hpp"

namespace ffddm::test {

using Lines = std::vector<std::string>;

/// Errors and warnings as `line:column severity: message`, each followed by its notes.
Lines messages(std::string_view grammar);
/// The same with the last part of the file's name in front.
Lines messages_of_files(const std::vector<std::filesystem::path>& files);

/// Prolog clauses without their spaces, and with variables numbered in order of appearance.
Lines up_to_renaming(const Lines& clauses);
/// A predicate's clauses, as `up_to_renaming` gives them.
Lines clauses_of(const Grammar& grammar, std::string_view predicate);

std::string count(const Grammar& grammar, std::string_view sentence);
/// Whether a word `x` with these conditions is a sentence, given the declarations.
bool holds(const std::string& declarations, const std::string& conditions);

std::string repeat(std::string_view text, std::size_t times);

/// A new folder, which is removed with all its files.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  std::filesystem::path write(const std::string& name, std::string_view text);

 private:
  std::filesystem::path path_;
};

}  // namespace ffddm::test
