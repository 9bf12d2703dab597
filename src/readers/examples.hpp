// The example grammars, which are part of the library. `@english` names one in a file's place.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ffddm/compiler.hpp"

namespace ffddm::syntax {

/// Every file of theirs, named as in the source tree. cmake/embed_examples.cmake defines this.
std::span<const SourceText> example_files();

/// Without the `@`.
std::vector<std::string> example_names();

/// Whether it begins with `@`, and no file has that name.
bool names_example(const std::filesystem::path& name);

/// The first file of the example with such a name. Throws InputError if there is none.
SourceText find_example(const std::filesystem::path& name);

/// One of `example_files`.
std::optional<SourceText> find_example_file(const std::filesystem::path& file);

}  // namespace ffddm::syntax
