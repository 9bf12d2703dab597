#include "tools/cli/program/watched_files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "runtime/base/platform.hpp"

namespace ffddm {

bool all_exist(const std::vector<std::string>& names) {
  std::error_code ignored;
  return std::ranges::all_of(
      names, [&](const std::string& name) { return std::filesystem::exists(name, ignored); });
}

WatchedFiles::WatchedFiles(const std::vector<std::string>& names, Clock::time_point since) {
  for (const std::string& name : names) {
    const Stamp stamp = stamp_of(name);
    changed_while_read_ |= stamp.touched > since && stamp.touched <= Clock::now();
    files_.push_back({name, stamp});
  }
}

bool WatchedFiles::changed() const {
  return changed_while_read_ || std::ranges::any_of(files_, [](const File& file) {
           return stamp_of(file.name) != file.stamp;
         });
}

/// The time is the inode's, which `cp -p` cannot set back. A pipe, which can be read only once,
/// always has the same stamp.
WatchedFiles::Stamp WatchedFiles::stamp_of(const std::string& name) {
  struct stat status = {};
  if (::stat(name.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
    return {};
  }
  const timespec time = platform::change_time(status);
  const auto touched = std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  return {{static_cast<std::uint64_t>(status.st_dev), status.st_ino,
           static_cast<std::uint64_t>(status.st_size)},
          Clock::time_point(std::chrono::duration_cast<Clock::duration>(touched))};
}

}  // namespace ffddm
