#include "runtime/words/suggestions.hpp"

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/program/affix.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxSuggestions = 3;
constexpr std::size_t kMaxRememberedBytes = std::size_t{16} << 20;
/// About what a remembered word takes beyond its letters, with its suggestions.
constexpr std::size_t kBytesPerRemembered = 200;
/// Each stem that may be misspelt costs a search of the lexicon.
constexpr std::size_t kMaxStemsSought = 6;
constexpr std::size_t kMaxFormsTried = 200;

/// Whether a word that is few typos away may have been meant. Another number never is, nor is
/// another word of one or two letters.
bool is_plausible(std::string_view typed, std::string_view word) {
  const auto digits_of = [](std::string_view text) {
    std::string digits(text);
    std::erase_if(digits, [](char byte) { return byte < '0' || byte > '9'; });
    return digits;
  };
  const std::string digits = digits_of(typed);
  const std::size_t length = count_code_points(typed);
  if (digits_of(word).empty() ? 2 * digits.size() >= length
                              : digits_of(word) != digits || digits.size() == word.size()) {
    return false;
  }
  return length > 2 || fold_case(word).find(fold_case(typed)) != std::string::npos ||
         std::ranges::is_permutation(fold_case(typed), fold_case(word));
}

}  // namespace

std::vector<std::string> Suggestions::close_to(const std::string& word) {
  if (const auto known = known_.find(word); known != known_.end()) {
    return known->second;
  }
  if (bytes_ > kMaxRememberedBytes) {
    known_.clear();
    bytes_ = 0;
  }
  bytes_ += word.size() + kBytesPerRemembered;
  std::vector<std::string> found = search(word);
  return known_[word] = std::move(found);
}

void Suggestions::gather_candidates() {
  const Program& program = words_.program();
  for (std::uint32_t row = 0; row < words_.lexicon().words.size(); ++row) {
    const std::string_view text = words_.spelling_of(WordId{row});
    listed_.push_back({sketch_name(text), text});
  }
  for (const LexicalRule& rule : program.lexical_rules) {
    for (const Respelling& irregular : program.respellings[rule.irregulars]) {
      const std::string_view text = program.name(irregular.to);
      irregular_.push_back({sketch_name(text), text});
    }
  }
  for (Candidates* candidates : {&listed_, &irregular_}) {
    std::ranges::stable_sort(*candidates, {},
                             [](const Candidate& each) { return each.sketch.length; });
  }
}

void Suggestions::consider_all(const Candidates& candidates, std::string_view typed,
                               CloseNames& close) {
  auto each = std::ranges::lower_bound(candidates, close.shortest(), {},
                                       [](const Candidate& one) { return one.sketch.length; });
  for (; each != candidates.end() && each->sketch.length <= close.longest(); ++each) {
    if (close.may_be_close(each->sketch) && close.is_close(each->text) &&
        is_plausible(typed, each->text)) {
      close.consider(each->text);
    }
  }
}

std::vector<std::string> Suggestions::inflect(const Segmentation& typed,
                                              std::vector<Segmentation::Place> stems) {
  std::size_t tried = 0;
  std::vector<std::string> forms =
      respell(typed, words_.segmenter().speller(), std::move(stems),
              [&](const Segmentation::Place&) { return ++tried <= kMaxFormsTried; });
  std::erase_if(forms, [&](const std::string& form) {
    return words_.listed(words_.at(form)) == kNo<WordId>;
  });
  return forms;
}

bool Suggestions::is_word(std::string_view text) {
  const auto is_listed = [&](const std::string& stem) {
    return find_word(words_.program(), words_.lexicon(), stem) != kNo<WordId>;
  };
  return std::ranges::any_of(words_.segmenter().segment(text, Fit::exact).spellings, is_listed) &&
         words_.listed(words_.at(text)) != kNo<WordId>;
}

void Suggestions::survey_suffixes() {
  const Program& program = words_.program();
  std::set<std::string>& letters = suffix_letters_.emplace();
  for (const LexicalRule& rule : program.lexical_rules) {
    for (const Respelling& pair : program.respellings[rule.suffixes]) {
      std::size_t length = 0;
      std::string ending;
      for (const auto& [text, is_class] : read_affix(program.name(pair.to))) {
        ending = is_class ? "" : ending.append(text);
        for (std::size_t start = 0, end = 0; !is_class && end < text.size(); start = end) {
          next_code_point(text, end);
          letters.insert(text.substr(start, end - start));
        }
        length += is_class ? 0 : text.size();
      }
      longest_suffix_ = std::max(longest_suffix_, length);
      if (pair.from != pair.to) {
        suffix_ends_.insert(std::move(ending));
      }
    }
  }
}

void Suggestions::consider_suffixes(std::string_view typed, CloseNames& close) {
  if (!suffix_letters_) {
    survey_suffixes();
  }
  std::vector<std::size_t> starts{typed.size()};
  do {
    if (starts.back() <= 2 || typed.size() - starts.back() > longest_suffix_) {
      return;
    }
    std::size_t start = starts.back() - 1;
    for (; start > 0 && (typed[start] & 0xC0) == 0x80; --start) {
    }
    starts.push_back(start);
  } while (!is_word(typed.substr(0, starts.back())));
  const auto try_with = [&](std::size_t start, std::string_view middle, std::size_t end) {
    const std::string text =
        std::string(typed.substr(0, start)).append(middle).append(typed.substr(end));
    if (std::ranges::any_of(suffix_ends_, [&](const auto& each) { return text.ends_with(each); }) &&
        is_word(text)) {
      close.consider(text);
    }
  };
  // A suffix has its own letters and those that it repeats from the stem. Any other is the typo.
  std::vector<std::size_t> foreign;
  for (std::size_t i = 1; i < starts.size(); ++i) {
    const std::string letter(typed.substr(starts[i], starts[i - 1] - starts[i]));
    if (!suffix_letters_->contains(letter) && typed.find(letter) >= starts.back()) {
      foreign.push_back(i);
    }
  }
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (!foreign.empty() && foreign != std::vector{i}) {
      continue;
    }
    const std::size_t next = starts[i == 0 ? 0 : i - 1];
    try_with(starts[i], "", next);
    for (const std::string& letter : *suffix_letters_) {
      try_with(starts[i], letter, starts[i]);
      try_with(starts[i], letter, next);
    }
  }
}

// A known stem with the wrong affix comes first, however far its real form is: `mice` for `mouses`.
std::vector<std::string> Suggestions::search(std::string_view word) {
  const Program& program = words_.program();
  CloseNames close(word, kMaxSuggestions);
  if (listed_.empty()) {
    gather_candidates();
  }
  consider_all(listed_, word, close);
  consider_all(irregular_, word, close);
  std::vector<std::string> found;
  try {
    const Segmentation typed = words_.segmenter().segment(word, Fit::loose);
    std::vector<Segmentation::Place> known;
    std::vector<Segmentation::Place> misspelt;
    for (std::uint32_t i = 1; i < typed.spellings.size(); ++i) {
      const std::string& stem = typed.spellings[i];
      if (find_word(program, words_.lexicon(), stem) != kNo<WordId>) {
        known.emplace_back(i, stem);
      } else if (i <= kMaxStemsSought) {
        CloseNames stems(stem);
        consider_all(listed_, stem, stems);
        std::ranges::for_each(stems.best(),
                              [&](const auto& each) { misspelt.emplace_back(i, each); });
      }
    }
    found = inflect(typed, std::move(known));
    for (const std::string& form : inflect(typed, std::move(misspelt))) {
      close.consider(form);
    }
    if (found.empty() && !program.lexical_rules.empty()) {
      consider_suffixes(word, close);
    }
  } catch (const LimitError&) {
    // The listed words are still worth offering.
  }
  for (std::string& each : close.best()) {
    if (std::ranges::count(found, each) == 0) {
      found.push_back(std::move(each));
    }
  }
  found.resize(std::min(found.size(), kMaxSuggestions));
  return found;
}

}  // namespace ffddm
