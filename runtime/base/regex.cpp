#include "runtime/base/regex.hpp"

#include <fmt/format.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <array>
#include <new>

#include "ffddm/error.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"

namespace ffddm {
namespace {

// docs/limits.md states them.
constexpr std::uint32_t kMaxMatchSteps = 1'000'000;
constexpr std::uint32_t kMaxMatchKibibytes = 64 << 10;

constexpr std::size_t kLongTextBytes = 2000;
constexpr std::size_t kStretchBytes = 64;

template <typename Object>
using OwnedByPcre = std::unique_ptr<Object, void (*)(Object*)>;

std::string pcre_message(int code) {
  std::array<PCRE2_UCHAR, 256> text{};
  pcre2_get_error_message(code, text.data(), text.size());
  return reinterpret_cast<const char*>(text.data());
}

/// PCRE2 refuses a null pointer even for an empty text.
PCRE2_SPTR code_units(std::string_view text) {
  return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
}

}  // namespace

struct Regex::State {
  std::string pattern;
  /// A search can be broken off and taken up further on, with the same result.
  bool has_stretches = false;
  OwnedByPcre<pcre2_code> code{nullptr, pcre2_code_free};
  OwnedByPcre<pcre2_match_data> groups{nullptr, pcre2_match_data_free};
  OwnedByPcre<pcre2_match_context> bounds{nullptr, pcre2_match_context_free};
};

Regex::Regex(std::string_view pattern, Extent extent) : state_(std::make_unique<State>()) {
  const std::uint32_t options =
      PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C |
      (extent == Extent::whole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : PCRE2_USE_OFFSET_LIMIT);
  int error = 0;
  PCRE2_SIZE offset = 0;
  state_->pattern = pattern;
  state_->has_stretches = extent != Extent::whole &&
                          pattern.find("\\G") == std::string_view::npos &&
                          pattern.find("(*") == std::string_view::npos;
  state_->code.reset(
      pcre2_compile(code_units(pattern), pattern.size(), options, &error, &offset, nullptr));
  if (!state_->code) {
    throw BadRegex(pcre_message(error), offset);
  }
  state_->groups.reset(pcre2_match_data_create_from_pattern(state_->code.get(), nullptr));
  state_->bounds.reset(pcre2_match_context_create(nullptr));
  if (!state_->groups || !state_->bounds) {
    throw std::bad_alloc();
  }
  pcre2_set_match_limit(state_->bounds.get(), kMaxMatchSteps);
  pcre2_set_heap_limit(state_->bounds.get(), kMaxMatchKibibytes);
}

Regex::Regex(Regex&& other) noexcept = default;
Regex& Regex::operator=(Regex&& other) noexcept = default;
Regex::~Regex() = default;

std::uint32_t Regex::group_count() const {
  return pcre2_get_ovector_count(state_->groups.get()) - 1;
}

std::optional<std::vector<std::string_view>> Regex::match(std::string_view text, std::size_t from) {
  // The search from the start has checked the encoding, which takes time for the whole text.
  int result = PCRE2_ERROR_NOMATCH;
  // A long text is searched in stretches, as each start may take time for all that follows it.
  for (bool goes_on = true; goes_on && result == PCRE2_ERROR_NOMATCH;) {
    std::size_t next = from + kStretchBytes;
    goes_on = state_->has_stretches && text.size() > kLongTextBytes && next < text.size();
    if (goes_on) {
      Watch::check();
      while (next < text.size() && is_continuation(text[next])) {
        ++next;
      }
    }
    pcre2_set_offset_limit(state_->bounds.get(), goes_on ? next - 1 : PCRE2_UNSET);
    result =
        pcre2_match(state_->code.get(), code_units(text), text.size(), from,
                    from > 0 ? PCRE2_NO_UTF_CHECK : 0, state_->groups.get(), state_->bounds.get());
    from = next;
  }
  if (result == PCRE2_ERROR_NOMATCH) {
    return std::nullopt;
  }
  if (result < 0) {
    throw LimitError(fmt::format("the pattern \"{}\" cannot be matched against the text: {}",
                                 state_->pattern, pcre_message(result)));
  }
  const PCRE2_SIZE* const ends = pcre2_get_ovector_pointer(state_->groups.get());
  std::vector<std::string_view> groups(group_count() + 1);
  groups.front() = text.substr(ends[0], ends[1] - std::min(ends[0], ends[1]));
  for (std::size_t i = 1; i < static_cast<std::size_t>(result); ++i) {
    if (ends[2 * i] < ends[2 * i + 1]) {
      groups[i] = text.substr(ends[2 * i], ends[2 * i + 1] - ends[2 * i]);
    }
  }
  return groups;
}

Replacement::Replacement(std::string_view written) : parts(1) {
  for (std::size_t at = 0; at < written.size(); ++at) {
    const char next = written[at] == '\\' && at + 1 < written.size() ? written[at + 1] : '\0';
    if (next >= '0' && next <= '9') {
      parts.push_back({.group = next - '0'});
      parts.emplace_back();
      ++at;
    } else if (next == '\\' || next == 't') {
      parts.back().text += next == 't' ? '\t' : next;
      ++at;
    } else {
      parts.back().text += written[at];
    }
  }
}

}  // namespace ffddm
