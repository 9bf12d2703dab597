// ACE's configuration of a grammar: lines of `name := value value... .`, and includes.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/readers/tdl/grammar.hpp"

namespace ffddm::tdl {

class Configuration {
 public:
  /// One word of a value, without any quotes.
  struct Word {
    std::string text;
    Location at;
  };
  struct File {
    std::filesystem::path path;
    Location at;
  };

  /// Whether the text is one, rather than some of a grammar's definitions.
  static bool is_one(const Source& source);

  Configuration(const Source& source, Open open, Report& report);

  // Each of these takes a setting's name, and notes that the setting is not ignored.

  /// None if it is not set.
  std::span<const Word> words(std::string_view name);
  /// Its first word, or else `otherwise` at the start of the configuration.
  Word word(std::string_view name, std::string_view otherwise);
  bool is_on(std::string_view name, bool otherwise);
  /// Each is found from the folder of the file that names it.
  std::vector<File> files(std::string_view name);
  /// The same without those that do not exist, each of which gets a warning that ends in `effect`.
  std::vector<File> optional_files(std::string_view name, std::string_view effect);

  /// Of all its settings, in written order.
  [[nodiscard]] std::vector<Word> names() const;
  /// Those that it includes in an environment of types.
  [[nodiscard]] const std::vector<File>& type_files() const { return type_files_; }
  [[nodiscard]] Location start() const { return start_; }
  /// One warning for all the settings that nothing has asked for.
  void warn_of_ignored();

 private:
  struct Entry {
    Word name;
    std::vector<Word> words;
    std::filesystem::path folder;
    bool is_used = false;
  };
  class Reader;

  Entry* find(std::string_view name);

  Open open_;
  Report& report_;
  Location start_;
  std::vector<Entry> entries_;
  std::vector<File> type_files_;
  std::vector<std::filesystem::path> read_;
};

}  // namespace ffddm::tdl
