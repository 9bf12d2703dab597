#include "runtime/completion/completer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <new>
#include <optional>
#include <tuple>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/completion/next_words.hpp"
#include "runtime/completion/tails.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/words/tokenizer.hpp"

namespace ffddm {
namespace {

/// The categories are built again whenever a path has been learnt, but not past so much work.
constexpr std::uint64_t kMaxUnificationsRepeated = 100'000;

/// A word without its first tokens.
std::string_view after_spaces(std::string_view word, std::ptrdiff_t spaces) {
  for (; spaces > 0; --spaces) {
    word.remove_prefix(word.find(' ') + 1);
  }
  return word;
}

/// For a list in which `sorted` items are in order already.
template <typename Item, typename Key>
void sort_rest(std::vector<Item>& items, std::size_t sorted, Key key) {
  const auto middle = items.begin() + static_cast<std::ptrdiff_t>(sorted);
  const auto is_before = [&](const Item& a, const Item& b) { return key(a) < key(b); };
  const auto is_same = [&](const Item& a, const Item& b) { return key(a) == key(b); };
  if (middle != items.end()) {
    std::sort(middle, items.end(), is_before);
    std::inplace_merge(items.begin(), middle, items.end(), is_before);
    items.erase(std::unique(items.begin(), items.end(), is_same), items.end());
  }
}

}  // namespace

class Completer::State {
 public:
  State(const Grammar::Data& grammar, const ParserOptions& options, bool only_predict)
      : grammar_(grammar),
        options_(options),
        folds_(options.tokens != Tokens::exact ||
               Settings(grammar.program).has(setting::kLowerCase)),
        tokenizer_(
            grammar.program, grammar.lexicon,
            [this](const WordGraph& word, std::span<const AddedEntry> added) {
              return next_->moves().word_forests().judge(word, added);
            },
            options.guess ? Guessing::on : Guessing::off),
        reach_(grammar),
        may_be_exact_(!only_predict) {}

  Completion complete(std::string_view text) {
    if (bytes() > std::min(options_.cache_bytes, options_.limits.max_memory_bytes / 2)) {
      forget();
    }
    const std::uint64_t earlier = unifications();
    bool is_repeat = false;
    return reach_.retry([&] {
      may_be_exact_ = may_be_exact_ && unifications() - earlier < kMaxUnificationsRepeated;
      prepare(std::exchange(is_repeat, true));
      return answer(text);
    });
  }

  [[nodiscard]] bool may_be_exact() const { return may_be_exact_; }

  void forget() {
    next_.reset();
    automaton_.reset();
    tokenizer_.words().forget();
  }

 private:
  [[nodiscard]] std::size_t bytes() {
    return (automaton_ ? automaton_->bytes() : 0) + (next_ ? next_->bytes() : 0) +
           tokenizer_.words().bytes();
  }

  [[nodiscard]] std::uint64_t unifications() const {
    return automaton_ ? automaton_->work().unifications : 0;
  }

  void check_limits() {
    if (const std::size_t most = options_.limits.max_memory_bytes; bytes() > most) {
      throw LimitError(fmt::format("completing needs more than {} MB", most >> 20));
    }
    Watch::check();
  }

  void prepare(bool has_learnt) {
    if (has_learnt) {
      next_.reset();
      automaton_->forget_categories();
    }
    if (!automaton_) {
      automaton_.emplace(grammar_, reach_);
    }
    automaton_->solver().begin_task(checkpoint_);
    if (!next_) {
      if (reach_.has_all_guesses() && !grammar_.presolved.terms.empty()) {
        automaton_->use_presolved(reach_);
      }
      next_ = std::make_unique<NextWords>(*automaton_, tokenizer_.words().segmenter().speller(),
                                          options_.guess, may_be_exact_, checkpoint_);
    }
  }

  /// Punctuation that a sentence would drop is no unknown word before the first word has come.
  Lattice split(std::string_view text) {
    Lattice lattice = tokenizer_.split(text, options_.tokens);
    const bool is_dropped = options_.tokens != Tokens::exact && !lattice.unknown_words.empty() &&
                            std::ranges::all_of(lattice.tokens, is_droppable);
    return is_dropped ? Lattice() : std::move(lattice);
  }

  Completion answer(std::string_view text) {
    const WordList& all = next_->all_words();
    Completion result;
    const Lattice whole = split(text);
    if (whole.unknown_words.empty()) {
      add_next(next_->after(whole, all), result);
    }
    const std::size_t sorted = result.words.size();
    bool is_within_word = false;
    for (const Tail& tail : tails_of(text, options_.tokens, all.most_spaces)) {
      is_within_word = add_rests(tail, result) || is_within_word;
      if (tail.last.end() == text.end()) {
        add_endings(tail, result);
      }
    }
    sort_rest(result.words, sorted, [](const std::string& word) { return std::string_view(word); });
    sort_rest(result.endings, 0,
              [](const Completion::Ending& each) { return std::tie(each.word, each.typed); });
    const auto is_last = [&](const UnknownWord& word) { return text.ends_with(word.word); };
    const bool is_odd =
        !whole.unknown_words.empty() || std::ranges::any_of(whole.guessed_words, is_last);
    result.is_half_typed = !result.endings.empty() && !is_within_word && is_odd;
    if (result.endings.empty() && !is_within_word) {
      result.unknown_words = whole.unknown_words;
    }
    return result;
  }

  void add_next(const NextWords::Found& found, Completion& result) const {
    const std::vector<std::string>& words = next_->all_words().words;
    result.words.reserve(static_cast<std::size_t>(std::ranges::count(found.words, 1)));
    for (std::size_t word = 0; word < words.size(); ++word) {
      if (found.words[word] != 0) {
        result.words.push_back(words[word]);
      }
    }
    const Program& program = grammar_.program;
    for (const EntryId entry : found.patterns) {
      Completion::Pattern pattern{std::string(word_of(program, entry)),
                                  std::string(program.name(label_of(program, entry))),
                                  program.pattern(entry)->is_guess != 0};
      if (std::ranges::count(result.patterns, pattern) == 0) {
        result.patterns.push_back(std::move(pattern));
      }
    }
    result.can_end = found.can_end;
    result.has_more = found.has_more;
  }

  /// Takes the tail's tokens as finished. False if no word of the grammar goes on from them.
  bool add_rests(const Tail& tail, Completion& result) {
    const std::string beginning = tail.text + ' ';
    const std::ptrdiff_t spaces = std::ranges::count(beginning, ' ');
    return match(tail.head, beginning, result, [&](std::string_view word) {
      result.words.emplace_back(after_spaces(word, spaces));
    });
  }

  void add_endings(const Tail& tail, Completion& result) {
    const std::ptrdiff_t spaces = std::ranges::count(tail.text, ' ');
    match(tail.head, tail.text, result, [&](std::string_view word) {
      result.endings.push_back({std::string(after_spaces(word, spaces)), std::string(tail.last)});
    });
  }

  /// Visits the words that can follow the head and begin so. False if the head has unknown words,
  /// or if no word of the grammar begins so.
  template <typename Visit>
  bool match(std::string_view head, const std::string& beginning, Completion& result, Visit visit) {
    const WordList& all = next_->all_words();
    const std::string key = folded_key(beginning);
    const bool may_lack = all.is_cut && (all.most_spaces > 0 || key.find(' ') == std::string::npos);
    if (all.beginning_with(key).empty() && !may_lack) {
      return false;
    }
    const Lattice lattice = split(head);
    if (!lattice.unknown_words.empty()) {
      return false;
    }
    bool is_beginning = false;
    const auto search = [&](const WordList& list) {
      const NextWords::Found found = next_->after(lattice, list);
      for (const std::uint32_t word : list.beginning_with(key)) {
        if (folds_ || list.words[word].starts_with(beginning)) {
          is_beginning = true;
          if (found.words[word] != 0) {
            visit(list.words[word]);
          }
        }
      }
      return found.has_more;
    };
    if (search(all) && may_lack) {
      const auto stems = tokenizer_.words().segmenter().beginnings(beginning);
      search(next_->vocabulary().list_towards(stems.value_or(std::vector{beginning})));
      result.has_more = true;
    }
    return is_beginning;
  }

  const Grammar::Data& grammar_;
  const ParserOptions& options_;
  /// Letter case does not matter in a tail.
  bool folds_;
  std::function<void()> checkpoint_ = [this] { check_limits(); };
  Tokenizer tokenizer_;
  Reach reach_;
  /// False for good once the grammar has shown to have too many categories.
  bool may_be_exact_;
  std::optional<Automaton> automaton_;
  std::unique_ptr<NextWords> next_;
};

Completer::Completer(const Grammar::Data& grammar, const ParserOptions& options, bool only_predict)
    : limits_(options.limits), state_(std::make_unique<State>(grammar, options, only_predict)) {}

Completer::~Completer() = default;

bool Completer::has_few_categories() const { return state_->may_be_exact(); }

Completion Completer::complete(std::string_view prefix) {
  check_length(prefix.size());
  const std::string text = compose(replace_invalid_utf8(prefix));
  try {
    return within(limits_, "completing", [&] { return state_->complete(text); });
  } catch (const std::bad_alloc&) {
    state_->forget();
    throw LimitError(std::string(kOutOfMemory));
  } catch (...) {
    state_->forget();
    throw;
  }
}

}  // namespace ffddm
