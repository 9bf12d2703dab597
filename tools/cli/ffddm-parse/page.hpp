// The page of `--format html`, put together from page/ when the program is built. embed_page.cmake
// defines these.
#pragma once

#include <string_view>

namespace ffddm {

/// All that comes before the sentences, the style and the script included.
std::string_view page_opening();
std::string_view page_closing();

}  // namespace ffddm
