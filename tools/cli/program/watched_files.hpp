// Tells whether files have changed since they were read, by what the file system says of them.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace ffddm {

bool all_exist(const std::vector<std::string>& names);

class WatchedFiles {
 public:
  using Clock = std::chrono::system_clock;

  WatchedFiles() = default;
  /// The files were read between `since` and now. One written in that time counts as changed.
  WatchedFiles(const std::vector<std::string>& names, Clock::time_point since);

  [[nodiscard]] bool changed() const;

 private:
  struct Stamp {
    /// The device, the inode and the size.
    std::array<std::uint64_t, 3> identity = {};
    Clock::time_point touched;

    bool operator==(const Stamp& other) const = default;
  };

  struct File {
    std::string name;
    Stamp stamp;
  };

  static Stamp stamp_of(const std::string& name);

  std::vector<File> files_;
  bool changed_while_read_ = false;
};

}  // namespace ffddm
