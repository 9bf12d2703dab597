// Most candidates fall to a test of length or of the set of letters. The rest get a band of the
// optimal string alignment table, which is left as soon as a whole row is past the bound.
#include "runtime/base/suggest.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

NameSketch sketch_of(const std::u32string& codes) {
  NameSketch sketch{.length = codes.size()};
  for (const char32_t code : codes) {
    const std::uint64_t letter = std::uint64_t{1} << (code % 64);
    sketch.repeated |= sketch.letters & letter;
    sketch.letters |= letter;
  }
  return sketch;
}

std::size_t allowed_typos(std::size_t length) { return length <= 4 ? 1 : (length <= 8 ? 2 : 3); }

}  // namespace

void fold_into(std::string_view name, std::u32string& codes) {
  if (is_ascii(name)) {
    codes.resize(name.size());
    std::ranges::transform(name, codes.begin(), [](char byte) {
      return static_cast<char32_t>(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
    });
    return;
  }
  codes.clear();
  const std::string folded = fold_case(name);
  for (std::size_t offset = 0; offset < folded.size();) {
    codes += next_code_point(folded, offset);
  }
}

NameSketch sketch_name(std::string_view name) {
  std::u32string codes;
  fold_into(name, codes);
  return sketch_of(codes);
}

CloseNames::CloseNames(std::string_view typed, std::size_t limit) : typed_(typed), limit_(limit) {
  fold_into(typed, folded_);
  sketch_ = sketch_of(folded_);
  bound_ = allowed_typos(folded_.size());
}

std::optional<std::size_t> CloseNames::typos_in(std::string_view candidate) {
  if (limit_ == 0 || folded_.empty() || candidate.empty() || candidate == typed_) {
    return std::nullopt;
  }
  fold_into(candidate, other_);
  if (!may_be_close(sketch_of(other_))) {
    return std::nullopt;
  }
  const std::size_t bound = std::min(bound_, std::max(folded_.size(), other_.size()) - 1);
  const std::size_t typos = distance(bound);
  return typos > bound ? std::nullopt : std::optional(typos);
}

void CloseNames::consider(std::string_view candidate) {
  const std::optional<std::size_t> typos = typos_in(candidate);
  if (!typos) {
    return;
  }
  std::tuple match(*typos, other_.front() != folded_.front(), std::string(candidate));
  const auto place = std::lower_bound(best_.begin(), best_.end(), match);
  if (place == best_.end() || *place != match) {
    best_.insert(place, std::move(match));
  }
  if (best_.size() >= limit_) {
    best_.resize(limit_);
    bound_ = std::get<0>(best_.back());
  }
}

std::size_t CloseNames::distance(std::size_t bound) {
  const std::size_t width = other_.size() + 1;
  rows_.assign(3 * width, bound + 1);
  std::size_t* older = rows_.data();
  std::size_t* old = older + width;
  std::size_t* row = old + width;
  std::iota(old, old + width, std::size_t{0});
  for (std::size_t i = 1; i <= folded_.size(); ++i) {
    const std::size_t first = i > bound ? i - bound : 1;
    row[first - 1] = first == 1 ? i : bound + 1;
    std::size_t least = row[first - 1];
    for (std::size_t j = first; j <= std::min(other_.size(), i + bound); ++j) {
      const std::size_t change = folded_[i - 1] == other_[j - 1] ? 0 : 1;
      row[j] = std::min({old[j - 1] + change, old[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && folded_[i - 1] == other_[j - 2] && folded_[i - 2] == other_[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
      least = std::min(least, row[j]);
    }
    if (least > bound) {
      return least;
    }
    std::swap(older, old);
    std::swap(old, row);
  }
  return old[width - 1];
}

std::vector<std::string> CloseNames::best() const {
  std::vector<std::string> names;
  names.reserve(best_.size());
  for (const auto& match : best_) {
    names.push_back(std::get<std::string>(match));
  }
  return names;
}

}  // namespace ffddm
