#include "runtime/completion/next_words.hpp"

#include <algorithm>

namespace ffddm {

NextWords::NextWords(Automaton& automaton, const Speller& speller, bool guesses, bool& may_be_exact,
                     const std::function<void()>& checkpoint)
    : moves_(automaton, checkpoint),
      vocabulary_(automaton, speller, checkpoint),
      all_words_(vocabulary_.list_all(guesses)),
      categories_(all_words_.classes.size()) {
  std::ranges::transform(all_words_.classes, categories_.begin(), &WordList::Class::category);
  may_be_exact = may_be_exact && !all_words_.lacks_classes &&
                 dead_ends_.emplace(automaton, checkpoint).build(categories_);
  if (!may_be_exact) {
    dead_ends_.reset();
    automaton.solver().begin_task(checkpoint);
    outlooks_.emplace(automaton, moves_.empty_phrases(), checkpoint);
    classes_.emplace(categories_, automaton, outlooks_->wants(), checkpoint);
  }
  chart_.emplace(automaton, moves_, outlooks_ ? &*outlooks_ : nullptr, checkpoint);
}

std::vector<TermId> NextWords::categories_after(std::span<PrefixColumn> columns) {
  if (!dead_ends_) {
    return classes_->fitting(outlooks_->wanted_in(columns.back().outlook));
  }
  dead_ends_->judge(categories_, columns, moves_);
  std::vector<TermId> leading = categories_;
  std::erase_if(leading, [&](TermId category) { return !columns.back().leads_on[category]; });
  return leading;
}

NextWords::Found NextWords::after(const Lattice& lattice, const WordList& list) {
  const std::span<PrefixColumn> columns = chart_->fill(lattice);
  const PrefixColumn& last = columns.back();
  Found found{.words = std::vector<std::uint8_t>(list.words.size()),
              .can_end = last.can_end,
              .has_more = list.lacks_classes && (columns.size() == 1 || !last.items.empty())};
  for (const TermId category : categories_after(columns)) {
    const auto place = list.class_numbers.find(category);
    if (place == list.class_numbers.end()) {
      continue;
    }
    const WordList::Class& own = list.classes[place->second];
    for (const std::uint32_t word : own.words) {
      found.words[word] = 1;
    }
    found.patterns.insert(found.patterns.end(), own.patterns.begin(), own.patterns.end());
    found.has_more = found.has_more || own.is_cut;
  }
  std::ranges::sort(found.patterns);
  found.patterns.erase(std::unique(found.patterns.begin(), found.patterns.end()),
                       found.patterns.end());
  return found;
}

std::size_t NextWords::bytes() const {
  return moves_.bytes() + chart_->bytes() + all_words_.bytes +
         (dead_ends_ ? dead_ends_->bytes() : outlooks_->bytes() + classes_->bytes());
}

}  // namespace ffddm
