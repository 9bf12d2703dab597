#include "runtime/base/platform.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string>

#if FFDDM_USES_LINUX
#include <malloc.h>
#endif

namespace ffddm::platform {

#if FFDDM_USES_LINUX

int open_unnamed_file(const std::filesystem::path& folder, mode_t mode) {
  return ::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
}

int name_file(int descriptor, const char* name) {
  const std::string self = "/proc/self/fd/" + std::to_string(descriptor);
  return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW);
}

int read_ahead_flag() { return MAP_POPULATE; }

namespace {
constexpr std::size_t kSmallestMapped = 4 << 20;
}  // namespace

void* resize_block(void* block, std::size_t bytes, std::size_t new_bytes) {
  if (new_bytes < kSmallestMapped) {
    return std::realloc(block, new_bytes);
  }
  const bool is_mapped = bytes >= kSmallestMapped;
  void* const pages = is_mapped ? ::mremap(block, bytes, new_bytes, MREMAP_MAYMOVE)
                                : ::mmap(nullptr, new_bytes, PROT_READ | PROT_WRITE,
                                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) {
    return nullptr;
  }
  ::madvise(pages, new_bytes, MADV_HUGEPAGE);
  if (!is_mapped && block != nullptr) {
    std::memcpy(pages, block, bytes);
    std::free(block);
  }
  return pages;
}

void free_block(void* block, std::size_t bytes) {
  if (bytes >= kSmallestMapped) {
    ::munmap(block, bytes);
  } else {
    std::free(block);
  }
}

#else

int open_unnamed_file(const std::filesystem::path& /*folder*/, mode_t /*mode*/) { return -1; }
int name_file(int /*descriptor*/, const char* /*name*/) { return -1; }
int read_ahead_flag() { return 0; }
void* resize_block(void* block, std::size_t /*bytes*/, std::size_t new_bytes) {
  return std::realloc(block, new_bytes);
}
void free_block(void* block, std::size_t /*bytes*/) { std::free(block); }

#endif

bool lists_descriptors(const std::filesystem::path& folder) {
  std::error_code missing;
  const std::string real = std::filesystem::canonical(folder, missing).string();
  return real == "/dev/fd" || real.starts_with("/proc/");
}

timespec change_time(const struct stat& status) {
#ifdef __APPLE__
  return status.st_ctimespec;
#else
  return status.st_ctim;
#endif
}

void release_free_memory() {
#if FFDDM_USES_LINUX && defined(__GLIBC__)
  malloc_trim(0);
#endif
}

// The advice holds for the addresses that the heap has when it is given, so the heap is made to
// take many at once. They cost nothing until they are used.
void use_huge_pages() {
#if FFDDM_USES_LINUX && __GLIBC__ * 100 + __GLIBC_MINOR__ >= 233
  constexpr std::uintptr_t kHugePage = 2 << 20;
  constexpr int kReserved = 64 << 20;
  constexpr int kUsualPadding = 128 << 10;
  // Larger blocks are mapped on their own, so that they go back to the system when they are freed.
  constexpr int kLargestInHeap = 8 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargestInHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * kReserved);
  mallopt(M_TOP_PAD, kReserved);

  // One block makes the heap grow, and a second moves its free part up to the next huge page.
  constexpr std::size_t kSmallest = 4096;
  const std::size_t first_size = mallinfo2().keepcost + kSmallest;
  static char* const volatile first = static_cast<char*>(std::malloc(first_size));
  const auto used = reinterpret_cast<std::uintptr_t>(first) + first_size;
  const auto end = reinterpret_cast<std::uintptr_t>(sbrk(0));
  const std::size_t gap = kHugePage - used % kHugePage;
  if (first != nullptr && end > used + kReserved / 2 &&
      madvise(first + first_size + gap, end - used - gap, MADV_HUGEPAGE) == 0) {
    [[maybe_unused]] static void* const volatile second = std::malloc(gap);
  }
  mallopt(M_TOP_PAD, kUsualPadding);
#endif
}

}  // namespace ffddm::platform
