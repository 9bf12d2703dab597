#include "tools/cli/editing/files.hpp"

#include <system_error>
#include <utility>

#include "runtime/base/files.hpp"
#include "src/readers/examples.hpp"

namespace ffddm::editing {

namespace fs = std::filesystem;

Path real_path(const Path& file) {
  std::error_code error;
  const Path real = fs::weakly_canonical(file, error);
  return error ? file.lexically_normal() : real;
}

void Files::set(Entry& entry, const Path& file, std::string bytes) {
  if (!entry.document || entry.document->bytes() != bytes) {
    entry.document = std::make_shared<const Document>(file, std::move(bytes));
  }
}

DocumentPtr Files::find(const Path& file) {
  const Path real = file.is_relative() ? file.lexically_normal() : real_path(file);
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[real];
  try {
    if (real.is_relative() && !entry.document) {
      const auto example = syntax::names_example(real) ? syntax::find_example(real)
                                                       : syntax::find_example_file(real);
      if (example) {
        set(entry, example->name, std::string(example->bytes));
      }
    } else if (real.is_absolute() && !entry.is_open) {
      // This throws for a pipe or a device, which might never end, or be the editor's own messages.
      const std::uintmax_t size = fs::file_size(real);
      const fs::file_time_type changed = fs::last_write_time(real);
      if (!entry.document || size != entry.size || changed != entry.changed) {
        // No editor counts a byte order mark as a column.
        std::string bytes = read_bytes(real);
        bytes.erase(0, bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
        set(entry, real, std::move(bytes));
        entry.size = size;
        entry.changed = changed;
      }
    }
  } catch (const std::runtime_error&) {
    entry.document = nullptr;
  }
  DocumentPtr found = entry.document;
  if (!found) {
    entries_.erase(real);
  }
  return found;
}

void Files::open(const Path& file, std::string text) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[file];
  set(entry, file, std::move(text));
  entry.is_open = true;
}

void Files::close(const Path& file) {
  const std::lock_guard lock(mutex_);
  entries_[file] = {.document = entries_[file].document, .size = UINTMAX_MAX};
}

}  // namespace ffddm::editing
