// A run that lasts a tenth of a second can spend half of it on page faults, one for each 4 KB of
// cache that it fills. Huge pages make that one for each 2 MB.
#pragma once

namespace ffddm {

/// Has the C library's heap grow into huge pages, where the system has them. Call it first of all.
void use_huge_pages();

}  // namespace ffddm
