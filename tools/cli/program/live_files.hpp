// Keeps a prompt up to date with its files, by loading them again when they change. While they have
// errors nothing is answered, since answers from older ones would mislead.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tools/cli/program/console.hpp"

namespace ffddm {

class LiveFiles {
 public:
  struct Loader {
    /// Returns the files that it read. Throws InputError or LimitError.
    std::function<std::vector<std::string>()> load;
    /// What to say after a later load, and after one that failed.
    std::string reloaded;
    std::string failed;
  };

  /// Loads for the first time. If one of the `named` files is missing this throws, since a wrong
  /// name is mended on the command line and not in an editor.
  LiveFiles(Loader loader, const std::vector<std::string>& named, const Console& console);

  /// Returns whether the files are loaded. After an error it always tries again, as the cure may be
  /// a file that was not there to watch.
  bool refresh();

 private:
  using Clock = std::chrono::system_clock;

  struct Stamp {
    /// The device, the inode and the size.
    std::array<std::uint64_t, 3> identity = {};
    Clock::time_point touched;

    bool operator==(const Stamp& other) const = default;
  };

  static Stamp stamp_of(const std::string& name);
  void load();
  bool try_to_load();

  Loader loader_;
  const Console& console_;
  std::vector<std::pair<std::string, Stamp>> files_;
  /// The last load failed, or a file was written while it was being read.
  bool is_stale_ = true;
};

}  // namespace ffddm
