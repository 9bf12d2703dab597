// Takes a sentence through the tokenizer, the chart and the count, within the limits.
#include "ffddm/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <new>
#include <optional>
#include <stdexcept>
#include <utility>

#include "runtime/base/platform.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/chart/automaton.hpp"
#include "runtime/chart/chart.hpp"
#include "runtime/chart/graph_chart.hpp"
#include "runtime/completion/completer.hpp"
#include "runtime/forest/count.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/forest/ranking/model.hpp"
#include "runtime/idioms/idiom_filter.hpp"
#include "runtime/input/tokens.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/features/workbench.hpp"
#include "runtime/words/tokenizer.hpp"

namespace ffddm {

struct Parser::State {
  State(Grammar given_grammar, const ParserOptions& given_options, const Shortcuts& given_shortcuts)
      : grammar(std::move(given_grammar)),
        options(given_options),
        shortcuts(given_shortcuts),
        tokenizer(
            data_of(grammar).program, data_of(grammar).lexicon,
            [this](const WordGraph& word, std::span<const AddedEntry> added) {
              return judge(word, added);
            },
            options.guess ? Guessing::on : Guessing::off),
        reach(data_of(grammar)) {
    if (const Model::Data* const model = Internals::data(options.model);
        model != nullptr && &data_of(model->grammar) != &data_of(grammar)) {
      throw std::invalid_argument("the model was loaded for another grammar");
    }
    if (!shortcuts.output_only) {
      reach.keep_everything();
    }
    if (shortcuts.graphs && options.method == Method::projection &&
        GraphChart::suits(data_of(grammar))) {
      graphs = std::make_unique<GraphChart>(data_of(grammar), shortcuts,
                                            [this](std::size_t held) { check_limits(held); });
    }
  }

  Parse parse(Parse::Data request);
  void analyse(Parse::Data& result);
  Lattice find_words(Parse::Data& result);
  void add_suggestions(std::vector<UnknownWord>& words);
  std::vector<bool> judge(const WordGraph& word, std::span<const AddedEntry> added);
  /// Calls `work` once there is a chart, and again whenever a path has had to be learnt.
  template <typename Work>
  auto with_chart(const std::function<void()>& checkpoint, std::uint32_t max_wordless_steps,
                  Work work);
  /// False if the solver is needed. If it throws, the lattice goes to `unfinished`.
  bool fill_graphs(Lattice& lattice, Parse::Data& result);
  void find_some_trees(const Lattice& lattice, Parse::Data& result);
  void learn_and_fill_chart(const Lattice& lattice, Parse::Data& result);
  bool find_cycle(const Lattice& lattice, Parse::Data& result);
  /// False if it gave up.
  bool fill_chart(const Lattice& lattice, Chart::Patience patience, Parse::Data& result,
                  std::uint32_t max_wordless_steps = UINT32_MAX);
  void check_limits() {
    check_limits(chart ? chart->cache_bytes() + chart->sentence_bytes() : automaton->bytes());
  }
  void check_limits(std::size_t held);
  [[nodiscard]] std::size_t cache_room() const {
    return std::min(options.cache_bytes, options.limits.max_memory_bytes / 2);
  }
  /// After a sentence. Returns the figure for Statistics::cache_bytes.
  std::size_t trim_cache(std::size_t words);
  /// Empty unless the last chart has a crowded span.
  std::string crowding();
  void forget() {
    chart.reset();
    automaton.reset();
  }

  Grammar grammar;
  ParserOptions options;
  Shortcuts shortcuts;
  /// How many sixteenths of its memory were in use at the last check.
  std::size_t memory_step = 0;
  std::size_t words_parsed = 0;
  /// Those that judging the sentence's words has taken.
  std::uint64_t word_unifications = 0;
  Tokenizer tokenizer;
  Reach reach;
  std::unique_ptr<Automaton> automaton;
  std::unique_ptr<Chart> chart;
  /// It is tried first, if there is one.
  std::unique_ptr<GraphChart> graphs;
  std::shared_ptr<SpareWorkbench> workbench = std::make_shared<SpareWorkbench>(grammar);
  /// The words of a sentence on which that has passed a limit.
  std::optional<Lattice> unfinished;
  /// Null unless the grammar has idioms.
  std::unique_ptr<IdiomFilter> idioms = IdiomFilter::of(program_of(grammar));
  /// The last result. Its forest's memory is used again if the caller has let go of it.
  std::shared_ptr<Parse::Data> last;
  /// Made on first need.
  std::optional<Completer> completer;
};

Parse Parser::State::parse(Parse::Data request) {
  request.guessing = options.guess ? Guessing::on : Guessing::off;
  request.model = options.model;
  auto result = std::make_shared<Parse::Data>(std::move(request));
  if (last.use_count() == 1) {
    // Letting go of a copy acquires what another thread did before it let go of its own.
    std::shared_ptr<Parse::Data>{last}.reset();
    result->forest = std::move(last->forest);
  }
  last = result;
  const auto forget_all = [&] {
    forget();
    if (graphs) {
      graphs->forget();
    }
  };
  const auto stop = [&](std::string_view limit) {
    forget_all();
    result->forest = {};
    result->stop_at_limit(limit);
  };
  bool has_forest = false;
  try {
    within(options.limits, "parsing", [&] {
      analyse(*result);
      if (idioms && result->status == Status::parsed) {
        has_forest = !result->is_partial;
        idioms->apply(*result, options.limits);
      }
    });
  } catch (const LimitError& error) {
    if (has_forest) {
      result->stop_at_limit(fmt::format("{}, while checking the trees for idioms", error.what()));
      result->has_some_trees = true;
      return Internals::make<Parse>(std::move(result));
    }
    const std::string why = crowding();
    stop(why.empty() ? error.what() : fmt::format("{}; {}", error.what(), why));
    result->statistics.crowding = why;
    if (const std::optional<Lattice> lattice = std::exchange(unfinished, {});
        lattice && std::string_view(error.what()) != "interrupted") {
      find_some_trees(*lattice, *result);
    }
  } catch (const std::bad_alloc&) {
    stop(kOutOfMemory);
  } catch (...) {
    forget_all();  // Limits::interrupted may throw anything.
    throw;
  }
  return Internals::make<Parse>(std::move(result));
}

template <typename Work>
auto Parser::State::with_chart(const std::function<void()>& checkpoint,
                               std::uint32_t max_wordless_steps, Work work) {
  bool is_repeat = false;
  return reach.retry([&] {
    if (std::exchange(is_repeat, true)) {
      chart.reset();
      automaton->forget_categories();
    }
    if (!automaton) {
      automaton = std::make_unique<Automaton>(data_of(grammar), reach, options.method, shortcuts);
      automaton->cut_after(max_wordless_steps);
    }
    const std::uint64_t earlier = automaton->work().unifications;
    automaton->solver().begin_task(checkpoint);
    if (!chart) {
      if (options.method == Method::projection && reach.has_all_guesses() &&
          !data_of(grammar).presolved.terms.empty()) {
        automaton->use_presolved(reach);
      }
      chart = std::make_unique<Chart>(*automaton, shortcuts, checkpoint);
    }
    auto result = work();
    return std::pair(std::move(result), automaton->work().unifications - earlier);
  });
}

std::vector<bool> Parser::State::judge(const WordGraph& word, std::span<const AddedEntry> added) {
  if (auto is_allowed = graphs ? graphs->judge(word, added) : std::nullopt) {
    return std::move(*is_allowed);
  }
  auto [is_allowed, unifications] =
      with_chart([this] { check_limits(); }, UINT32_MAX,
                 [&] { return chart->word_forests().judge(word, added); });
  word_unifications += unifications;
  return std::move(is_allowed);
}

Lattice Parser::State::find_words(Parse::Data& result) {
  constexpr std::size_t kMaxBytesOfWords = std::size_t{64} << 20;
  if (tokenizer.words().bytes() > std::min(kMaxBytesOfWords, cache_room() / 4)) {
    tokenizer.words().forget();
    if (chart) {
      chart->forget_words();
    }
    if (graphs) {
      graphs->forget_words();
    }
  }
  word_unifications = 0;
  Lattice lattice = result.read_with(tokenizer);
  result.tokens = lattice.tokens;
  result.additions = lattice.additions;
  result.unknown_words = std::move(lattice.unknown_words);
  result.guessed_words = std::move(lattice.guessed_words);
  result.warnings = std::move(lattice.warnings);
  add_suggestions(result.unknown_words);
  add_suggestions(result.guessed_words);
  return lattice;
}

void Parser::State::add_suggestions(std::vector<UnknownWord>& words) {
  // Each search reads the whole lexicon, and text in the wrong language needs no advice.
  constexpr std::size_t kMaxSearches = 20;
  for (UnknownWord& unknown : std::span(words).first(std::min(kMaxSearches, words.size()))) {
    unknown.is_dropped =
        std::ranges::binary_search(data_of(grammar).dropped_words, fold_case(unknown.word));
    if (!unknown.is_dropped) {
      unknown.suggestions = tokenizer.suggest(unknown.word);
    }
  }
}

void Parser::State::analyse(Parse::Data& result) {
  if (graphs && graphs->is_useless()) {
    graphs.reset();
  }
  unfinished.reset();
  Lattice lattice = find_words(result);
  if (!result.unknown_words.empty()) {
    result.status = Status::unknown_word;
    if (chart && chart->cache_bytes() > cache_room()) {
      forget();
    }
    if (graphs) {
      graphs->trim(cache_room());
    }
    return;
  }
  const bool has_graphs = graphs && fill_graphs(lattice, result);
  try {
    if (has_graphs) {
      forget();
      result.workbench = workbench;
    } else {
      learn_and_fill_chart(lattice, result);
    }
  } catch (const EndlessGrowth&) {
    if (!find_cycle(lattice, result)) {
      throw;
    }
    return;
  }
  result.count = count_parses(result.forest, options.limits.max_memory_bytes);
  result.status = result.count == "0" ? Status::no_parse : Status::parsed;
  result.statistics.crowding = options.reports_crowding ? crowding() : "";
  result.statistics.cache_bytes =
      has_graphs ? graphs->trim(cache_room()) : trim_cache(result.tokens.size());
}

bool Parser::State::fill_graphs(Lattice& lattice, Parse::Data& result) {
  try {
    return graphs->fill(lattice, result.forest, result.statistics);
  } catch (...) {
    unfinished = std::move(lattice);
    throw;
  }
}

void Parser::State::find_some_trees(const Lattice& lattice, Parse::Data& result) {
  // docs/limits.md states it.
  constexpr double kShareOfTime = 0.25;
  Limits limits = options.limits;
  limits.timeout_seconds *= kShareOfTime;
  try {
    result.has_some_trees =
        within(limits, "parsing", [&] { return graphs->fill_partly(lattice, result.forest); });
  } catch (const LimitError&) {
    // The first limit is the one to report.
  } catch (const std::bad_alloc&) {
    // The same.
  } catch (...) {
    graphs->forget();
    throw;
  }
  graphs->forget();
  if (!result.has_some_trees) {
    result.forest = {};
  }
}

// Large structures seldom come again in a short text, so their room is earned word by word.
std::size_t Parser::State::trim_cache(std::size_t words) {
  constexpr std::size_t kFirstBytes = std::size_t{1} << 20;
  constexpr std::size_t kBytesPerWord = std::size_t{256} << 10;
  words_parsed += words;
  const std::size_t bytes = chart->cache_bytes();
  if (automaton->has_large_terms() && bytes > std::max(kFirstBytes, kBytesPerWord * words_parsed)) {
    forget();
    return reach.bytes();
  }
  if (bytes > cache_room()) {
    forget();
  }
  return bytes;
}

std::string Parser::State::crowding() {
  if (chart && chart->crowd().edges > 0) {
    return describe_crowd(chart->crowd(), reach, *automaton);
  }
  return graphs ? graphs->crowding() : "";
}

// A path that one sentence needed stays in the chart, since the next will most likely need it too.
// But if that was a rare use of a logical form, a later sentence may fail to pack because of it, or
// because of a path that is kept on a guess. So a sentence that goes badly is tried once more
// without either.
void Parser::State::learn_and_fill_chart(const Lattice& lattice, Parse::Data& result) {
  constexpr Chart::Patience kWithGuesses{.unifications = 5'000, .edges = 400};
  constexpr Chart::Patience kWithLessons{.unifications = 30'000, .edges = 400};
  constexpr Chart::Patience kWhileShallow{.unifications = 50'000, .edges = 1'000};
  if (reach.is_shallow()) {
    try {
      if (fill_chart(lattice, kWhileShallow, result)) {
        return;
      }
    } catch (const LimitError&) {
      // A value that grows without end may be one that no rule looks at.
    }
    forget();
    reach.deepen();
  }
  if (const bool has_lessons = reach.has_learnt(); has_lessons || reach.has_guesses()) {
    try {
      if (fill_chart(lattice, reach.has_guesses() ? kWithGuesses : kWithLessons, result)) {
        return;
      }
      reach.withdraw_guesses();
    } catch (const LimitError&) {
      if (!has_lessons) {
        throw;
      }
    }
    forget();
    reach.start_again();
  }
  fill_chart(lattice, {}, result);
}

// The chart has no end, but a part of it may hold a parse with a cycle. That settles the count.
bool Parser::State::find_cycle(const Lattice& lattice, Parse::Data& result) {
  constexpr std::uint64_t kUnifications = 20'000;
  for (const std::uint32_t steps : {4, 8, 16}) {
    forget();
    try {
      if (!fill_chart(lattice, {kUnifications}, result, steps)) {
        break;
      }
    } catch (const LimitError&) {
      break;
    }
    if (find_used_nodes(result.forest).has_cycle) {
      result.status = Status::parsed;
      result.count = "inf";
      result.is_partial = true;
      break;
    }
  }
  forget();
  return result.is_partial;
}

bool Parser::State::fill_chart(const Lattice& lattice, Chart::Patience patience,
                               Parse::Data& result, std::uint32_t max_wordless_steps) {
  const auto checkpoint = [this, is_cut = max_wordless_steps != UINT32_MAX, patience] {
    check_limits();
    // The empty phrases are made before the chart begins to count.
    if (is_cut && automaton->work().unifications > patience.unifications) {
      throw LimitError("too many unifications");
    }
  };
  const auto [is_filled, unifications] = with_chart(checkpoint, max_wordless_steps, [&] {
    return chart->fill(lattice, patience, result.forest, result.statistics);
  });
  result.statistics.unifications = word_unifications + unifications;
  return is_filled;
}

void Parser::State::check_limits(std::size_t held) {
  // A forest numbers its links in 32 bits, and this many bytes cannot hold more.
  constexpr std::size_t kMaxChartBytes = std::size_t{15} << 30;
  const std::size_t most = std::min(options.limits.max_memory_bytes, kMaxChartBytes);
  if (held > most) {
    throw LimitError(fmt::format("the chart needs more than {} MB", most >> 20));
  }
  // Near the limit, what has been freed must not add to the process's size.
  constexpr std::size_t kSteps = 16;
  const std::size_t step = held * kSteps / std::max<std::size_t>(most, 1);
  if (step > std::exchange(memory_step, step) && step >= kSteps / 2) {
    platform::release_free_memory();
  }
  Watch::check();
}

Parser::Parser(Grammar grammar, const ParserOptions& options)
    : Parser(std::move(grammar), options, Shortcuts()) {}
Parser::Parser(Grammar grammar, const ParserOptions& options, const Shortcuts& shortcuts)
    : state_(std::make_unique<State>(std::move(grammar), options, shortcuts)) {}
Parser::Parser(Parser&& other) noexcept = default;
Parser& Parser::operator=(Parser&& other) noexcept = default;
Parser::~Parser() = default;

Parse Parser::parse(std::string_view sentence) {
  return state_->parse({.grammar = state_->grammar,
                        .sentence = std::string(sentence),
                        .splitting = state_->options.tokens});
}

Parse Parser::parse_tokens(std::vector<std::string> tokens) {
  std::string sentence;
  for (const std::string& token : tokens) {
    sentence.append(&token == tokens.data() ? "" : " ").append(token);
  }
  return state_->parse({.grammar = state_->grammar,
                        .sentence = std::move(sentence),
                        .tokens = std::move(tokens),
                        .is_split = true});
}

Parse Parser::parse_analysed(std::vector<Token> tokens) {
  auto analysed = std::make_shared<const std::vector<Token>>(normalize(std::move(tokens)));
  std::string sentence = sentence_of(*analysed);
  return state_->parse({.grammar = state_->grammar,
                        .sentence = std::move(sentence),
                        .splitting = state_->options.tokens,
                        .analysed = std::move(analysed)});
}

Completion Parser::complete(std::string_view prefix) {
  if (!state_->completer) {
    state_->completer.emplace(data_of(state_->grammar), state_->options);
  }
  Completion completion = state_->completer->complete(prefix);
  state_->add_suggestions(completion.unknown_words);
  // Settings can take words and trees out of a sentence once all of it is known.
  if (completion.can_end && program_of(state_->grammar).settings != kNo<PredicateId>) {
    completion.can_end = parse(prefix).count() != "0";
  }
  return completion;
}

}  // namespace ffddm
