#include "tools/cli/program/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace ffddm {

// The advice holds for the addresses that the heap has when it is given, so the heap is made to
// take many at once. They cost nothing until they are used.
void use_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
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

}  // namespace ffddm
