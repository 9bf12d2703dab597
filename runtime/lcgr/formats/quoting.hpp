// Quotes a user's text so that every character comes back. Accents are composed as a file is read,
// so text that this would change is escaped, as is whatever an editor would not show.
#pragma once

#include <string>
#include <string_view>

namespace ffddm {

enum class Quoting { prolog, json };

/// The text is valid UTF-8.
void append_quoted(std::string& out, std::string_view text, Quoting quoting);

}  // namespace ffddm
