// Changing bytes at random seldom gives an input that a reader accepts, and then nothing behind the
// reader is tried. So most changes here keep the input's shape: they move whole names, bracketed
// groups and lines about, or change one number of a binary table a little.
#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstring>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/lcgr/binary/binary.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace ffddm::fuzz {
namespace {

using Parts = std::vector<std::string_view>;

Parts names_in(std::string_view text) {
  const auto is_letter = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c > 127;
  };
  Parts names;
  for (const auto* at = text.begin();
       (at = std::find_if(at, text.end(), is_letter)) != text.end();) {
    const auto* end = std::find_if_not(at, text.end(), is_letter);
    names.emplace_back(at, end);
    at = end;
  }
  return names;
}

Parts groups_in(std::string_view text) {
  constexpr std::string_view kOpening = "([{<";
  constexpr std::string_view kClosing = ")]}>";
  Parts groups;
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (kOpening.find(text[at]) != std::string_view::npos) {
      open.push_back(at);
    } else if (!open.empty() && kClosing.find(text[at]) == kOpening.find(text[open.back()])) {
      groups.push_back(text.substr(open.back(), at + 1 - open.back()));
      open.pop_back();
    }
  }
  return groups;
}

Parts lines_in(std::string_view text) {
  Parts lines;
  for (; !text.empty(); text.remove_prefix(lines.back().size())) {
    lines.push_back(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
  }
  return lines;
}

std::string change_text(std::string_view text, std::minstd_rand& random) {
  const std::vector<Parts> kinds = {names_in(text), names_in(text), groups_in(text),
                                    lines_in(text)};
  const Parts& parts = kinds[random() % kinds.size()];
  const Parts& others = random() % 4 == 0 ? kinds[random() % kinds.size()] : parts;
  std::string changed(text);
  if (parts.empty() || others.empty()) {
    return changed;
  }
  const std::string_view part = parts[random() % parts.size()];
  const std::string_view other = others[random() % others.size()];
  const auto at = static_cast<std::size_t>(part.data() - text.data());
  switch (random() % 5) {
    case 0:
      return changed.erase(at, part.size());
    case 1:
      return changed.insert(at, std::string(other) + ' ');
    default:
      return changed.replace(at, part.size(), other);
  }
}

std::string change_number(std::string_view bytes, std::minstd_rand& random) {
  std::vector<std::uint32_t> numbers(bytes.size() / sizeof(std::uint32_t));
  std::memcpy(numbers.data(), bytes.data(), numbers.size() * sizeof(std::uint32_t));
  std::uint32_t& number = numbers[random() % numbers.size()];
  const std::uint32_t step = 1U << (random() % 2 == 0 ? 0 : random() % 32);
  const std::uint32_t changes[] = {number + step, number - step,
                                   numbers[random() % numbers.size()]};
  number = changes[random() % std::size(changes)];
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(std::uint32_t)};
}

}  // namespace
}  // namespace ffddm::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  std::minstd_rand random(seed);
  if (random() % 4 == 0) {
    return LLVMFuzzerMutate(data, size, most);
  }
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  const std::string changed = ffddm::looks_like_binary(input)
                                  ? ffddm::fuzz::change_number(input, random)
                                  : ffddm::fuzz::change_text(input, random);
  return changed.copy(reinterpret_cast<char*>(data), most);
}
