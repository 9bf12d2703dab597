// All that goes beyond POSIX. Each function has a fallback, which -DFFDDM_PORTABLE=ON selects.
#pragma once

#include <sys/stat.h>

#include <cstddef>
#include <ctime>
#include <filesystem>

namespace ffddm::platform {

/// Opens a file for writing that is in the folder but has no name yet. -1 if that cannot be done.
int open_unnamed_file(const std::filesystem::path& folder, mode_t mode);
/// Gives such a file its name. -1 if that fails, with the reason in errno.
int name_file(int descriptor, const char* name);

/// Whether the folder's entries stand for open descriptors, as /dev/fd's do.
bool lists_descriptors(const std::filesystem::path& folder);

/// The flag for mmap that reads all of a file's pages at once, or 0.
int read_ahead_flag();

/// When the file or its attributes last changed.
timespec change_time(const struct stat& status);

/// As `realloc` to a larger size and `free`, but a large block has pages of its own, which move
/// without being copied. Null if there is no memory; the block is then as it was.
void* resize_block(void* block, std::size_t bytes, std::size_t new_bytes);
void free_block(void* block, std::size_t bytes);

/// Gives the system back the pages of the holes that growing tables have left in the heap.
void release_free_memory();

/// Has the C library's heap grow into huge pages, where the system has them. A short run otherwise
/// spends up to half of its time on page faults. A program calls it first of all.
void use_huge_pages();

}  // namespace ffddm::platform
