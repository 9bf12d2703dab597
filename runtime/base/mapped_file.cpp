#include "runtime/base/mapped_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <string>

#include "runtime/base/platform.hpp"

namespace ffddm {

std::shared_ptr<const MappedFile> MappedFile::open(const std::filesystem::path& file,
                                                   std::string_view magic) {
  // A pipe must not even be opened: its writer would take the closing for the end.
  struct stat status {};
  if (::stat(file.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) {
    return nullptr;
  }
  std::string opening(magic.size(), '\0');
  const int descriptor = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return nullptr;
  }
  void* start = MAP_FAILED;
  if (::pread(descriptor, opening.data(), opening.size(), 0) == std::ssize(magic) &&
      opening == magic && ::fstat(descriptor, &status) == 0) {
    // Every page is about to be read for the checksum.
    start = ::mmap(nullptr, status.st_size, PROT_READ, MAP_PRIVATE | platform::read_ahead_flag(),
                   descriptor, 0);
  }
  ::close(descriptor);
  return start == MAP_FAILED ? nullptr : std::make_shared<MappedFile>(start, status.st_size);
}

MappedFile::~MappedFile() { ::munmap(start_, size_); }

}  // namespace ffddm
