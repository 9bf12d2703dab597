// The files as the user sees them: an editor's unsaved text where there is any, and else the disk.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <mutex>
#include <string>

#include "tools/cli/editing/document.hpp"

namespace ffddm::editing {

/// The same for all the names of one file, whether or not it exists.
Path real_path(const Path& file);

/// For any thread. A file keeps its Document for as long as its bytes stay the same.
class Files {
 public:
  /// Null unless it is open, a regular file that can be read, or one of the built-in examples,
  /// which are those with relative paths.
  DocumentPtr find(const Path& file);

  /// These two take real paths.
  void open(const Path& file, std::string text);
  void close(const Path& file);

 private:
  struct Entry {
    DocumentPtr document;
    bool is_open = false;
    /// When it was last read from the disk.
    std::filesystem::file_time_type changed;
    std::uintmax_t size = 0;
  };

  static void set(Entry& entry, const Path& file, std::string bytes);

  std::mutex mutex_;
  std::map<Path, Entry> entries_;
};

}  // namespace ffddm::editing
