#include "runtime/words/preprocessor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ffddm/error.hpp>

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

std::vector<std::string> Preprocessor::split(std::string_view sentence) {
  text_ = sentence;
  masks_.assign(text_.size(), Mask::none);
  rounds_ = 0;
  run(0, steps_.size());

  // A word has single spaces between its tokens, so no token can hold one.
  std::vector<std::string> tokens;
  std::vector<Chunk> chunks;
  std::size_t start = 0;
  const auto cut = [&](std::size_t end, std::size_t next) {
    split_at_spaces(std::string_view(text_).substr(start, std::max(start, end) - start), chunks);
    for (const Chunk& chunk : chunks) {
      check_room(tokens.size());
      tokens.emplace_back(chunk.text);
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
    const auto covered = std::span(masks_).subspan(offset_of(groups[0]), groups[0].size());
    if (!covered.empty()) {
      covered.front() = std::max(covered.front(), Mask::first);
      std::ranges::fill(covered.subspan(1), Mask::later);
    }
  });
}

void Preprocessor::replace(Regex& pattern, const Replacement& replacement) {
  std::string text;
  std::vector<Mask> masks;
  std::size_t done = 0;
  const auto copy = [&](std::string_view part) {
    if (!part.empty()) {
      text += part;
      std::ranges::copy(std::span(masks_).subspan(offset_of(part), part.size()),
                        std::back_inserter(masks));
    }
  };
  for_each_match(pattern, text_, [&](std::span<const std::string_view> groups) {
    if (offset_of(groups.front()) < done || !keeps_masks(groups, replacement)) {
      return;
    }
    copy(std::string_view(text_).substr(done, offset_of(groups.front()) - done));
    for (const Replacement::Part& part : replacement.parts) {
      copy(part.group ? groups[*part.group] : "");
      text += part.text;
      masks.resize(text.size(), Mask::none);
    }
    check_length(text.size());
    done = offset_of(groups.front()) + groups.front().size();
  });
  copy(std::string_view(text_).substr(done));
  text_ = std::move(text);
  masks_ = std::move(masks);
}

bool Preprocessor::keeps_masks(std::span<const std::string_view> groups,
                               const Replacement& replacement) const {
  constexpr std::size_t kNewText = SIZE_MAX - 1;
  const std::size_t start = offset_of(groups.front());
  const std::size_t end = start + groups.front().size();
  const auto is_masked = [](Mask mask) { return mask != Mask::none; };
  auto missing = std::ranges::count_if(std::span(masks_).subspan(start, end - start), is_masked);
  // Where the byte came from that the next one will follow.
  std::size_t last = start - 1;
  const auto can_follow = [&](std::size_t at) {
    return at == masks_.size() || masks_[at] != Mask::later || at == last + 1;
  };
  for (const Replacement::Part& part : replacement.parts) {
    const std::string_view group = part.group ? groups[*part.group] : "";
    if (!group.empty()) {
      if (!can_follow(offset_of(group))) {
        return false;
      }
      missing -= std::ranges::count_if(std::span(masks_).subspan(offset_of(group), group.size()),
                                       is_masked);
      last = offset_of(group) + group.size() - 1;
    }
    last = part.text.empty() ? last : kNewText;
  }
  return missing == 0 && can_follow(end);
}

}  // namespace ffddm
