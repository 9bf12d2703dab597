// POSIX calls, because streams hide both the reason for a failure and what has arrived so far.
#include "runtime/base/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <sys/mman.h>
#include <array>
#include <cerrno>
#include <optional>
#include <system_error>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/platform.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

namespace fs = std::filesystem;

constexpr int kMaxSymbolicLinks = 40;

InputError system_failure(const fs::path& path, std::string_view action, int code) {
  return file_error(path.string(),
                    fmt::format("cannot {}: {}", action, std::generic_category().message(code)));
}

/// The earlier error if there was one, else that of closing.
int close_after(int descriptor, int error) {
  return ::close(descriptor) != 0 && error == 0 ? errno : error;
}

int write_in_place(const fs::path& path, std::string_view bytes) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  return descriptor < 0 ? errno : close_after(descriptor, write_all(descriptor, bytes));
}

/// Where a chain of links ends, whether or not a file is there yet. Nothing if it leads to an open
/// descriptor, as /dev/stdout does: replacing that file would take it from under its writer.
std::optional<fs::path> follow_links(fs::path path) {
  std::error_code error;
  for (int links = 0; links < kMaxSymbolicLinks; ++links) {
    if (platform::lists_descriptors(path.parent_path())) {
      return std::nullopt;
    }
    const fs::path target = fs::read_symlink(path, error);
    if (error) {
      break;
    }
    path = path.parent_path() / target;
  }
  return path;
}

int fill(int descriptor, std::string_view bytes, std::optional<mode_t> mode) {
  if (mode) {
    ::fchmod(descriptor, *mode);  // A file system without modes may refuse.
  }
  const int error = write_all(descriptor, bytes);
  return error == 0 && ::fsync(descriptor) != 0 && errno != EINVAL ? errno : error;
}

/// Sets `draft` to the first name in the folder that `create` can take. Returns what that does.
template <typename Create>
int name_draft(const fs::path& folder, fs::path& draft, Create create) {
  for (unsigned attempt = 0;; ++attempt) {
    const fs::path name = folder / fmt::format(".ffddm-{}-{}.tmp", ::getpid(), attempt);
    const int result = create(name.c_str());
    if (result >= 0) {
      draft = name;
    }
    if (result >= 0 || errno != EEXIST) {
      return result;
    }
  }
}

/// The file gets its name only once it is whole, so a kill leaves nothing behind. Nothing is
/// returned where the system cannot do that.
std::optional<int> write_unnamed_draft(const fs::path& folder, std::string_view bytes,
                                       std::optional<mode_t> mode, fs::path& draft) {
  const int descriptor = platform::open_unnamed_file(folder, mode ? 0600 : 0666);
  if (descriptor < 0) {
    return std::nullopt;
  }
  const auto link = [&](const char* name) { return platform::name_file(descriptor, name); };
  const int error = fill(descriptor, bytes, mode);
  if (error == 0 && name_draft(folder, draft, link) < 0) {
    ::close(descriptor);
    return std::nullopt;
  }
  return close_after(descriptor, error);
}

int write_named_draft(const fs::path& folder, std::string_view bytes, std::optional<mode_t> mode,
                      fs::path& draft) {
  const int descriptor = name_draft(folder, draft, [&](const char* name) {
    return ::open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode ? 0600 : 0666);
  });
  return descriptor < 0 ? errno : close_after(descriptor, fill(descriptor, bytes, mode));
}

int write_and_rename(const fs::path& target, std::string_view bytes, std::optional<mode_t> mode) {
  const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
  fs::path draft;
  const std::optional<int> unnamed = write_unnamed_draft(folder, bytes, mode, draft);
  int error = unnamed ? *unnamed : write_named_draft(folder, bytes, mode, draft);
  if (error == 0 && ::rename(draft.c_str(), target.c_str()) != 0) {
    error = errno;
  }
  if (error != 0 && !draft.empty()) {
    ::unlink(draft.c_str());
  }
  return error;
}

int replace(const fs::path& path, std::string_view bytes) {
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (!exists && (errno != ENOENT || path.empty())) {
    return errno;
  }
  const std::optional<fs::path> target = follow_links(path);
  if (!target || (exists && !S_ISREG(status.st_mode))) {
    return write_in_place(path, bytes);
  }
  if (!exists) {
    return write_and_rename(*target, bytes, std::nullopt);
  }
  // Renaming would get round a file's write protection.
  if (::access(path.c_str(), W_OK) != 0) {
    return errno;
  }
  return write_and_rename(*target, bytes, status.st_mode & 0777);
}

}  // namespace

int write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd ready = {descriptor, POLLOUT, 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

InputFile::InputFile() : name_("<stdin>"), descriptor_(STDIN_FILENO), owned_(false) {}

InputFile::InputFile(const fs::path& path)
    : name_(path.string()), descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)), owned_(true) {
  if (descriptor_ < 0) {
    throw system_failure(path, "read", errno);
  }
}

InputFile::~InputFile() {
  if (owned_) {
    ::close(descriptor_);
  }
}

std::size_t InputFile::size() const {
  struct stat status {};
  const bool regular = ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  return regular ? static_cast<std::size_t>(status.st_size) : 0;
}

bool InputFile::read_some(std::string& bytes) {
  std::array<char, std::size_t{1} << 16> piece;
  while (true) {
    const ssize_t count = ::read(descriptor_, piece.data(), piece.size());
    if (count >= 0) {
      bytes.append(piece.data(), static_cast<std::size_t>(count));
      return count > 0;
    }
    if (errno == EAGAIN) {  // Our parent left the descriptor non-blocking.
      pollfd input{.fd = descriptor_, .events = POLLIN};
      ::poll(&input, 1, -1);
    } else if (errno != EINTR) {
      throw system_failure(name_, "read", errno);
    }
  }
}

std::string extension_of(const fs::path& path) { return fold_case(path.extension().string()); }

std::filesystem::path identity_of(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::canonical(path, error);
  return error ? path : canonical;
}

std::string read_bytes(const fs::path& path) {
  InputFile file(path);
  const auto check = [&](std::size_t size) {
    if (size > kMaxFileBytes) {
      throw file_error(file.name(), "cannot read: it is larger than the limit of 1 GB");
    }
    return size;
  };
  std::string bytes;
  bytes.reserve(check(file.size()));
  for (std::string piece; file.read_some(piece); piece.clear()) {
    check(bytes.size() + piece.size());
    bytes += piece;
  }
  return bytes;
}

std::shared_ptr<const std::string_view> map_file(const fs::path& path, std::string_view magic) {
  // A pipe must not even be opened: its writer would take the closing for the end.
  struct stat status {};
  const bool is_regular = ::stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
  const int descriptor = is_regular ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : -1;
  if (descriptor < 0) {
    return nullptr;
  }
  std::string opening(magic.size(), '\0');
  void* start = MAP_FAILED;
  if (::pread(descriptor, opening.data(), opening.size(), 0) == std::ssize(magic) &&
      opening == magic && ::fstat(descriptor, &status) == 0) {
    // Every page is about to be read for the checksum.
    start = ::mmap(nullptr, status.st_size, PROT_READ, MAP_PRIVATE | platform::read_ahead_flag(),
                   descriptor, 0);
  }
  ::close(descriptor);
  if (start == MAP_FAILED) {
    return nullptr;
  }
  const auto unmap = [start](const std::string_view* bytes) {
    ::munmap(start, bytes->size());
    delete bytes;
  };
  return {new std::string_view(static_cast<const char*>(start), status.st_size), unmap};
}

bool is_open_descriptor(const fs::path& path) { return !follow_links(path); }

void replace_file(const fs::path& path, std::string_view bytes) {
  if (const int error = replace(path, bytes); error != 0) {
    throw system_failure(path, "write", error);
  }
}

}  // namespace ffddm
