#include "runtime/words/preprocessor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ffddm/error.hpp>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/words/pieces.hpp"

namespace ffddm {
namespace {

/// For all the repeats of one sentence. docs/limits.md states it.
constexpr std::size_t kMaxRounds = 10'000;

template <typename Visit>
void for_each_match(Regex& pattern, std::string_view text, Visit visit) {
  for (std::size_t from = 0; const auto groups = pattern.match(text, from);) {
    Watch::check();
    const std::string_view whole = groups->front();
    const auto end = static_cast<std::size_t>(whole.data() - text.data()) + whole.size();
    visit(*groups);
    if (end == text.size() && (whole.empty() || end <= from)) {
      return;
    }
    const bool is_stuck = whole.empty() || end <= from;
    from = std::max(from, end);
    if (is_stuck) {
      next_code_point(text, from);
    }
  }
}

}  // namespace

Preprocessor::Preprocessor(const Settings& settings) {
  std::vector<std::size_t> repeats;
  for (const auto& [name, values] : settings.all()) {
    if (name == setting::kSplit) {
      separator_.emplace(values.front(), Regex::Extent::part);
    } else if (name == setting::kRepeat) {
      repeats.push_back(steps_.size());
      steps_.emplace_back();
    } else if (name == setting::kEnd) {
      steps_[repeats.back()].next = steps_.size();
      repeats.pop_back();
    } else if (name == setting::kReplace || name == setting::kMask) {
      steps_.push_back({Regex(values.front(), Regex::Extent::part),
                        values.size() > 1 ? std::optional(Replacement(values[1])) : std::nullopt,
                        steps_.size() + 1});
    }
  }
}

std::vector<Token> Preprocessor::split(std::string_view sentence) {
  text_ = sentence;
  bytes_.clear();
  std::uint32_t characters = 0;
  for (const char byte : text_) {
    characters += is_continuation(byte) ? 0 : 1;
    bytes_.push_back({characters - 1, characters});
  }
  rounds_ = 0;
  run(0, steps_.size());

  // A word has single spaces between its tokens, so no token can hold one.
  std::vector<Token> tokens;
  std::vector<Chunk> chunks;
  std::size_t start = 0;
  const auto cut = [&](std::size_t end, std::size_t next) {
    split_at_spaces(std::string_view(text_).substr(start, std::max(start, end) - start), chunks);
    for (const Chunk& chunk : chunks) {
      check_room(tokens.size());
      const Byte place = covering(offset_of(chunk.text), offset_of(chunk.text) + chunk.text.size());
      tokens.push_back(
          {std::string(chunk.text), {}, tokens.size(), tokens.size() + 1, place.from, place.to});
    }
    start = next;
  };
  if (separator_) {
    for_each_match(*separator_, text_, [&](std::span<const std::string_view> groups) {
      cut(offset_of(groups.front()), offset_of(groups.front()) + groups.front().size());
    });
  }
  cut(text_.size(), 0);
  return tokens;
}

void Preprocessor::run(std::size_t first, std::size_t end) {
  for (std::size_t index = first; index < end; index = steps_[index].next) {
    if (Step& step = steps_[index]; !step.pattern) {
      repeat(index + 1, step.next);
    } else if (step.replacement) {
      replace(*step.pattern, *step.replacement);
    } else {
      mask(*step.pattern);
    }
  }
}

void Preprocessor::repeat(std::size_t first, std::size_t end) {
  std::string before;
  do {
    if (++rounds_ > kMaxRounds) {
      throw LimitError(fmt::format(
          "the grammar's steps for splitting a sentence still change it after {} rounds",
          kMaxRounds));
    }
    before = text_;
    run(first, end);
  } while (text_ != before);
}

void Preprocessor::mask(Regex& pattern) {
  for_each_match(pattern, text_, [&](std::span<const std::string_view> groups) {
    Mask least = Mask::first;
    for (Byte& byte : std::span(bytes_).subspan(offset_of(groups[0]), groups[0].size())) {
      byte.mask = std::max(byte.mask, std::exchange(least, Mask::later));
    }
  });
}

void Preprocessor::replace(Regex& pattern, const Replacement& replacement) {
  std::string text;
  std::vector<Byte> bytes;
  bool has_matched = false;
  std::size_t done = 0;
  const auto copy = [&](std::string_view part) {
    if (!part.empty()) {
      text += part;
      std::ranges::copy(std::span(bytes_).subspan(offset_of(part), part.size()),
                        std::back_inserter(bytes));
    }
  };
  for_each_match(pattern, text_, [&](std::span<const std::string_view> groups) {
    if (offset_of(groups.front()) < done || !keeps_masks(groups, replacement)) {
      return;
    }
    copy(std::string_view(text_).substr(done, offset_of(groups.front()) - done));
    for (std::size_t i = 0; i < replacement.parts.size(); ++i) {
      const Replacement::Part& part = replacement.parts[i];
      copy(part.group ? groups[*part.group] : "");
      if (!part.text.empty()) {
        text += part.text;
        bytes.resize(text.size(), stand_in(groups, replacement, i));
      }
    }
    has_matched = true;
    check_length(text.size());
    done = offset_of(groups.front()) + groups.front().size();
  });
  if (has_matched) {
    copy(std::string_view(text_).substr(done));
    text_ = std::move(text);
    bytes_ = std::move(bytes);
  }
}

Preprocessor::Byte Preprocessor::stand_in(std::span<const std::string_view> groups,
                                          const Replacement& replacement, std::size_t part) const {
  const std::size_t first = offset_of(groups.front());
  const std::size_t last = first + groups.front().size();
  std::size_t start = first;
  std::size_t end = last;
  for (std::size_t i = 0; i < replacement.parts.size(); ++i) {
    const std::optional<std::uint32_t> number = replacement.parts[i].group;
    const std::string_view group = number ? groups[*number] : "";
    if (!group.empty() && i < part) {
      start = offset_of(group) + group.size();
    } else if (!group.empty()) {
      end = offset_of(group);
      break;
    }
  }
  return start <= end ? covering(start, end) : covering(first, last);
}

Preprocessor::Byte Preprocessor::covering(std::size_t start, std::size_t end) const {
  const std::uint32_t here = start < bytes_.size() ? bytes_[start].from
                             : bytes_.empty()      ? 0
                                                   : bytes_.back().to;
  Byte all{here, here};
  for (const Byte& byte : std::span(bytes_).subspan(start, end - start)) {
    all = {std::min(all.from, byte.from), std::max(all.to, byte.to)};
  }
  return all;
}

bool Preprocessor::keeps_masks(std::span<const std::string_view> groups,
                               const Replacement& replacement) const {
  constexpr std::size_t kNewText = SIZE_MAX - 1;
  const std::size_t start = offset_of(groups.front());
  const std::size_t end = start + groups.front().size();
  const auto is_masked = [](const Byte& byte) { return byte.mask != Mask::none; };
  auto missing = std::ranges::count_if(std::span(bytes_).subspan(start, end - start), is_masked);
  // Where the byte came from that the next one will follow.
  std::size_t last = start - 1;
  const auto can_follow = [&](std::size_t at) {
    return at == bytes_.size() || bytes_[at].mask != Mask::later || at == last + 1;
  };
  for (const Replacement::Part& part : replacement.parts) {
    const std::string_view group = part.group ? groups[*part.group] : "";
    if (!group.empty()) {
      if (!can_follow(offset_of(group))) {
        return false;
      }
      missing -= std::ranges::count_if(std::span(bytes_).subspan(offset_of(group), group.size()),
                                       is_masked);
      last = offset_of(group) + group.size() - 1;
    }
    last = part.text.empty() ? last : kNewText;
  }
  return missing == 0 && can_follow(end);
}

}  // namespace ffddm
