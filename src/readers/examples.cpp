#include "src/readers/examples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <system_error>
#include <vector>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/strings.hpp"

namespace ffddm::syntax {

bool names_example(const std::filesystem::path& name) {
  std::error_code ignored;
  return name.native().starts_with('@') && !name.has_parent_path() &&
         !std::filesystem::exists(name, ignored);
}

std::vector<std::string> example_names() {
  std::vector<std::string> names;
  for (const SourceText& file : example_files()) {
    if (const std::filesystem::path path(file.name);
        path.parent_path() == "examples" / path.stem()) {
      names.push_back(path.stem().string());
    }
  }
  return names;
}

SourceText find_example(const std::filesystem::path& name) {
  if (const auto file =
          find_example_file(fmt::format("examples/{0}/{0}.ffddm", name.string().substr(1)))) {
    return *file;
  }
  std::vector<std::string> names = example_names();
  std::ranges::for_each(names, [](std::string& each) { each = '@' + each; });
  throw file_error(name.string(),
                   "there is no such file or example; the examples are " + join(names, "and"));
}

std::optional<SourceText> find_example_file(const std::filesystem::path& file) {
  const auto found =
      std::ranges::find(example_files(), file.lexically_normal().string(), &SourceText::name);
  return found == example_files().end() ? std::nullopt : std::optional(*found);
}

}  // namespace ffddm::syntax
