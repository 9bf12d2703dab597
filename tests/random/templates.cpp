#include "tests/random/templates.hpp"

#include "tests/random/model.hpp"

namespace oracle {
namespace {

bool accept_mark(std::string_view& text, std::string_view mark) {
  const bool found = text.starts_with(mark);
  text.remove_prefix(found ? mark.size() : 0);
  return found;
}

}  // namespace

std::string TemplateFiller::fill(std::string_view text, std::string_view label) {
  return fill_option(text, label);
}

/// Consumes the text up to the end of the current option.
std::string TemplateFiller::fill_option(std::string_view& text, std::string_view label) {
  std::string filled;
  while (!text.empty() && !text.starts_with("¦") && !text.starts_with("»") &&
         !text.starts_with("›")) {
    if (accept_mark(text, "«")) {
      filled += pick_option(text, label, "»");
    } else if (accept_mark(text, "‹")) {
      const std::string twist = pick_option(text, label, "›");
      filled += dice_.percent(twist_) ? twist : "";
    } else {
      filled += text[0] == '$' ? label : text.substr(0, 1);
      text.remove_prefix(1);
    }
  }
  return filled;
}

std::string TemplateFiller::pick_option(std::string_view& text, std::string_view label,
                                        std::string_view closer) {
  Words options;
  do {
    options.push_back(fill_option(text, label));
  } while (accept_mark(text, "¦"));
  accept_mark(text, closer);
  return dice_.pick(options);
}

}  // namespace oracle
