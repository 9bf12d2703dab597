#include "tools/cli/program/live_files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "runtime/base/platform.hpp"
#include "src/readers/examples.hpp"

namespace ffddm {

LiveFiles::LiveFiles(Loader loader, const std::vector<std::string>& named, const Console& console)
    : loader_(std::move(loader)), console_(console) {
  std::error_code ignored;
  const auto exists = [&](const auto& name) {
    return syntax::names_example(name) || std::filesystem::exists(name, ignored);
  };
  if (std::ranges::all_of(named, exists)) {
    try_to_load();
  } else {
    load();
  }
}

bool LiveFiles::refresh() {
  const auto is_same = [](const auto& file) { return stamp_of(file.first) == file.second; };
  if (!is_stale_ && std::ranges::all_of(files_, is_same)) {
    return true;
  }
  const bool is_loaded = try_to_load();
  if (is_loaded) {
    console_.remark(loader_.reloaded);
  }
  return is_loaded;
}

void LiveFiles::load() {
  is_stale_ = true;
  files_.clear();
  const Clock::time_point start = Clock::now();
  for (const std::string& name : loader_.load()) {
    files_.emplace_back(name, stamp_of(name));
  }
  is_stale_ = std::ranges::any_of(files_, [&](const auto& file) {
    return file.second.touched > start && file.second.touched <= Clock::now();
  });
}

bool LiveFiles::try_to_load() {
  try {
    load();
    return true;
  } catch (const InputError& error) {
    console_.tell(error.diagnostics());
  } catch (const LimitError& error) {
    console_.remark(std::string("limit reached: ") + error.what());
  }
  console_.remark(loader_.failed);
  return false;
}

/// The time is the inode's, which `cp -p` cannot set back. A pipe, which can be read only once,
/// always has the same stamp.
LiveFiles::Stamp LiveFiles::stamp_of(const std::string& name) {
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
