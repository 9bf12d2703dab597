#include "runtime/completion/next_words.hpp"

#include <algorithm>
#include <iterator>

namespace ffddm {

NextWords::NextWords(Automaton& automaton, const Speller& speller, bool guesses,
                     std::size_t& budget, const std::function<void()>& checkpoint)
    : checkpoint_(checkpoint),
      chart_(automaton, checkpoint),
      vocabulary_(automaton, speller, checkpoint),
      all_words_(vocabulary_.list_all(guesses)) {
  std::vector<TermId> categories;
  std::ranges::transform(all_words_.classes, std::back_inserter(categories),
                         &WordList::Class::category);
  if (all_words_.lacks_classes ||
      !dead_ends_.emplace(automaton, checkpoint).build(categories, budget)) {
    dead_ends_.reset();
  }
}

NextWords::Found NextWords::after(const Lattice& lattice, const WordList& list) {
  constexpr std::size_t kClassesBetweenChecks = 64;
  const std::span<PrefixColumn> columns = chart_.fill(lattice);
  PrefixColumn& last = columns.back();
  std::vector<const WordList::Class*> allowed;
  std::vector<TermId> categories;
  for (std::size_t i = 0; i < list.classes.size(); ++i) {
    if (i % kClassesBetweenChecks == 0) {
      checkpoint_();
    }
    if (chart_.outlooks().allows(last.outlook, list.classes[i].category)) {
      allowed.push_back(&list.classes[i]);
      categories.push_back(list.classes[i].category);
    }
  }
  if (dead_ends_) {
    dead_ends_->judge(categories, columns, chart_.moves());
    std::erase_if(allowed, [&](const auto* own) { return !last.leads_on[own->category]; });
  }
  Found found{.words = std::vector<bool>(list.words.size()),
              .can_end = last.can_end,
              .has_more = list.lacks_classes && (columns.size() == 1 || !last.items.empty())};
  for (const WordList::Class* const own : allowed) {
    for (const std::uint32_t word : own->words) {
      found.words[word] = true;
    }
    found.patterns.insert(found.patterns.end(), own->patterns.begin(), own->patterns.end());
    found.has_more = found.has_more || own->is_cut;
  }
  std::ranges::sort(found.patterns);
  found.patterns.erase(std::unique(found.patterns.begin(), found.patterns.end()),
                       found.patterns.end());
  return found;
}

std::size_t NextWords::bytes() const {
  return chart_.bytes() + all_words_.bytes + (dead_ends_ ? dead_ends_->bytes() : 0);
}

}  // namespace ffddm
