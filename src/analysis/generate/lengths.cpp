#include "src/analysis/generate/lengths.hpp"

#include <algorithm>

namespace ffddm::generate {

void Lengths::extend_to(std::uint32_t length) {
  while (covers_.size() <= length) {
    if (closure_.level_count() == covers_.size() && covers_.size() <= last_level_) {
      closure_.add_level();
    }
    add_length();
  }
}

// A term gets the new length from shorter parts, or from one part of that length and an empty one.
void Lengths::add_length() {
  const auto length = static_cast<std::uint32_t>(covers_.size());
  const std::size_t count = closure_.records().size();
  std::vector<bool>& covered = covers_.emplace_back(count);
  std::vector<std::vector<TermId>> heirs(count);
  std::vector<TermId> found;
  for (std::uint32_t index = 0; index < count; ++index) {
    const TermId term{index};
    for (const auto [remainder, category] : closure_[term].links) {
      if (closure_[remainder].shortest == 0) {
        heirs[raw(category)].push_back(term);
      }
      if (closure_[category].shortest == 0) {
        heirs[raw(remainder)].push_back(term);
      }
    }
    const std::uint32_t shortest = closure_[term].shortest;
    if (shortest == length || (shortest < length && can_build({term, length}))) {
      found.push_back(term);
    }
  }
  while (!found.empty()) {
    const std::uint32_t term = raw(found.back());
    found.pop_back();
    if (length > 0 && !covered[term]) {
      found.insert(found.end(), heirs[term].begin(), heirs[term].end());
    }
    covered[term] = true;
  }
}

bool Lengths::can_build(Phrase phrase) const {
  const auto can_split = [&](Closure::Link link) {
    for (std::uint32_t left = 1; left < phrase.length; ++left) {
      if (covers(link.remainder, left) && covers(link.category, phrase.length - left)) {
        return true;
      }
    }
    return false;
  };
  return std::ranges::any_of(closure_[phrase.term].links, can_split) || !words(phrase).empty();
}

std::vector<TermId> Lengths::roots(std::uint32_t length) const {
  std::vector<TermId> roots = closure_.roots();
  std::erase_if(roots, [&](TermId root) { return !covers(root, length); });
  return roots;
}

std::vector<std::string_view> Lengths::words(Phrase phrase) const {
  std::vector<std::string_view> words = closure_[phrase.term].words;
  std::erase_if(words, [&](std::string_view word) {
    return std::ranges::count(word, ' ') + 1 != phrase.length;
  });
  return words;
}

// The shortest phrase beyond the known lengths has two parts within them, and one of the two has at
// least half its words.
bool Lengths::may_go_on() const {
  if (!closure_.is_finished()) {
    return true;
  }
  const std::vector<bool> useful = find_useful_terms(closure_);
  for (std::size_t length = (covers_.size() + 1) / 2; length < covers_.size(); ++length) {
    for (std::size_t term = 0; term < covers_[length].size(); ++term) {
      if (useful[term] && covers_[length][term]) {
        return true;
      }
    }
  }
  return false;
}

std::vector<bool> find_useful_terms(const Closure& closure) {
  std::vector<bool> useful(closure.records().size());
  std::vector<TermId> pending;
  const auto mark = [&](TermId term) {
    if (!useful[raw(term)]) {
      useful[raw(term)] = true;
      pending.push_back(term);
    }
  };
  std::ranges::for_each(closure.roots(), mark);
  while (!pending.empty()) {
    const TermId term = pending.back();
    pending.pop_back();
    for (const auto [remainder, category] : closure[term].links) {
      mark(remainder);
      mark(category);
    }
  }
  return useful;
}

}  // namespace ffddm::generate
