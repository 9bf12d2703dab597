// Debian has fmt only as a shared library, and loading that (with the C++ library behind it) would
// double the start-up time. Compiling its few entry points here lets the linker leave it out; any
// that are missing still come from the library.
#define FMT_HEADER_ONLY
#include <fmt/format.h>

namespace ffddm {

extern const auto kFormat =
    static_cast<std::string (*)(fmt::string_view, fmt::format_args)>(&fmt::vformat);

}  // namespace ffddm
