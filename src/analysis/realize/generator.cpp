// Takes a meaning through its reader, a chart and the parser, within the limits.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "ffddm/generate.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/output/logic/vocabulary.hpp"
#include "runtime/output/mrs/simple_mrs.hpp"
#include "src/analysis/meanings/value_reader.hpp"
#include "src/analysis/realize/checked_sentences.hpp"
#include "src/analysis/realize/mrs_search.hpp"
#include "src/analysis/realize/term_search.hpp"
#include "src/syntax/report.hpp"

namespace ffddm {
namespace {

// docs/generation.md states these.
constexpr std::uint64_t kMaxChartSteps = 2'000'000;
constexpr std::size_t kMaxMeanings = 1000;
constexpr std::size_t kMaxReadings = 1000;
constexpr std::size_t kMostCachedBytes = std::size_t{256} << 20;

constexpr TreeOptions with_readings(TreeOptions options) {
  options.max_readings = kMaxReadings;
  return options;
}

/// A tree's value at a path as it is shown, and then as each of its readings has it.
std::vector<Value> values_at(const Tree& tree, const std::string& path) {
  const Features root = tree.nodes.front().features.value_or(Features());
  std::vector<Value> values;
  // A value with choices has each of them, unless the readings say otherwise.
  values.push_back(root.at(path).value_or(Value()));
  for (const Features& reading : tree.readings) {
    values.push_back(reading.at(path).value_or(Value()));
  }
  return values;
}

SourceFile source_for(std::string name, std::string_view text) {
  return {std::move(name), compose(replace_invalid_utf8(text))};
}

}  // namespace

struct Generator::State {
  State(Grammar given, GeneratorOptions given_options)
      : grammar(std::move(given)),
        options(std::move(given_options)),
        program(program_of(grammar)),
        types(program),
        parser(grammar, {.limits = options.limits, .model = options.model}),
        speller(program) {}

  /// With one space between its features. Throws InputError.
  [[nodiscard]] std::string checked_path(std::string_view given) const;
  std::shared_ptr<realize::TermGrammar> terms_at(const std::string& path);
  [[nodiscard]] realize::ChartBounds bounds() const {
    return {kMaxChartSteps, options.limits.max_memory_bytes};
  }

  template <typename Work>
  auto watched(const Work& work) const {
    return within(options.limits, "generating", work);
  }

  Grammar grammar;
  GeneratorOptions options;
  const Program& program;
  TypeSystem types;
  Parser parser;
  Speller speller;
  /// By path.
  std::map<std::string, std::shared_ptr<realize::TermGrammar>> terms;
  std::unique_ptr<realize::MrsSearch> mrs;
};

std::string Generator::State::checked_path(std::string_view given) const {
  const SourceFile source = source_for("<path>", given);
  std::string path = normalize_spaces(source.text());
  if (path.empty()) {
    path = !types.is_feature("sem") && types.is_feature("SEM") ? "SEM" : "sem";
  }
  for (const std::string_view feature : split_at(' ', path)) {
    if (!types.is_feature(feature) && feature != "first" && feature != "rest") {
      const std::string message =
          fmt::format("the grammar has no feature {}{}", syntax::quote(feature),
                      given.empty() ? "; give the path at which it keeps its meanings"
                                    : syntax::did_you_mean(close_names(feature, types.features())));
      throw given.empty() ? file_error(source.name(), message)
                          : InputError({source.at(source.text().find(feature), message)});
    }
  }
  return path;
}

std::shared_ptr<realize::TermGrammar> Generator::State::terms_at(const std::string& path) {
  std::shared_ptr<realize::TermGrammar>& known = terms[path];
  if (!known ||
      known->automaton.bytes() > std::min(kMostCachedBytes, options.limits.max_memory_bytes / 2)) {
    std::vector<SymbolId> features;
    for (const std::string_view name : split_at(' ', path)) {
      const auto slot = std::ranges::find(
          program.slots, name, [&](const Slot& each) { return program.name(each.feature); });
      features.push_back(slot != program.slots.end() ? slot->feature
                         : name == "first"           ? kFirstFeature
                                                     : kRestFeature);
    }
    known = std::make_shared<realize::TermGrammar>(data_of(grammar), std::move(features));
  }
  return known;
}

struct Realizations::State {
  explicit State(std::shared_ptr<Generator::State> given)
      : generator(std::move(given)),
        sentences(generator->parser, generator->speller, generator->options) {}

  void remark(const std::string& text) {
    if (std::ranges::count(remarks, text) == 0) {
      remarks.push_back(text);
    }
  }

  void add(realize::Harvest harvest, realize::CheckedSentences::Test test,
           const TreeOptions& trees) {
    if (harvest.has_stray) {
      remark("where a rule drops a daughter's meaning, only single words were tried");
    }
    if (harvest.has_sample) {
      remark("a token pattern has more words than the meaning spells, so only some were tried");
    }
    if (harvest.most_empty_words) {
      remark(fmt::format(
          "words without meaning were limited to {}, and affixed punctuation to a final stop",
          *harvest.most_empty_words));
    }
    gap = gap.empty() ? harvest.gap : gap;
    sentences.add(std::move(harvest), std::move(test), trees);
  }

  /// `cases` are those of the value. Throws BadValue.
  void add_value(const Value& value, std::vector<BlockCells> cases, const std::string& path) {
    if (cases.empty()) {
      gap = "the value does not meet the constraints of its types";
      return;
    }
    realize::Harvest harvest =
        realize::search_term(*terms, cases.front(), value, atoms, path, generator->bounds());
    add(
        std::move(harvest),
        [this, wanted = std::move(cases), path](const Tree& tree) {
          return has(tree, path, wanted);
        },
        with_readings(realize::kRootsOnly));
  }

  bool has(const Tree& tree, const std::string& path, const std::vector<BlockCells>& wanted) {
    using enum meanings::ValueTerms::Sharing;
    return std::ranges::any_of(values_at(tree, path), [&](const Value& value) {
      return terms->values.cases_of(value, atoms, kept) == wanted ||
             terms->values.cases_of(value, atoms, copied) == wanted;
    });
  }

  void add_mrs(meanings::Mrs mrs) {
    if (!generator->mrs) {
      generator->mrs = std::make_unique<realize::MrsSearch>(data_of(generator->grammar));
    }
    bool uses_triggers = false;
    realize::Harvest harvest = generator->mrs->search(mrs, generator->bounds(), uses_triggers);
    if (uses_triggers) {
      remark("the grammar's trigger rules have kept some words without meaning out");
    }
    add(
        std::move(harvest),
        [wanted = std::move(mrs)](const Tree& tree) {
          return is_same_mrs(wanted, meanings::read_mrs({"<mrs>", tree.mrs}).at(0));
        },
        realize::kRootsOnly);
  }

  /// Each of these returns how many different meanings it has had.
  std::size_t add_mrs_of(const Tree& tree) {
    meanings::Mrs mrs = meanings::read_mrs({"<mrs>", tree.mrs}).at(0);
    if (std::ranges::none_of(known_mrs, [&](const auto& each) { return is_same_mrs(each, mrs); })) {
      add_mrs(known_mrs.emplace_back(std::move(mrs)));
    }
    return known_mrs.size();
  }
  std::size_t add_values_of(const Tree& tree, const std::string& path) {
    const std::vector<Value> values = values_at(tree, path);
    for (const Value& value : std::span(values).subspan(values.size() > 1 ? 1 : 0)) {
      for (const BlockCells& cells : terms->values.cases_of(value, atoms)) {
        if (known_values.insert(cells).second) {
          add_value(value, {cells}, path);
        }
      }
    }
    return known_values.size();
  }

  std::optional<std::string> next() {
    // It stays ended if this throws.
    if (std::exchange(has_ended, true)) {
      return std::nullopt;
    }
    std::optional<std::string> sentence = generator->watched([&] { return sentences.next(); });
    if (!sentence && !limit.empty()) {
      throw LimitError(limit);
    }
    if (!sentence && !has_given) {
      const auto words = generator->options.max_words;
      remark(!gap.empty() ? gap
             : words ? fmt::format("no sentence of up to {} words has just this meaning", *words)
                     : "each part has words, but no sentence has just this meaning");
    }
    has_ended = !sentence;
    has_given = true;
    return sentence;
  }

  std::shared_ptr<Generator::State> generator;
  std::shared_ptr<realize::TermGrammar> terms;
  meanings::NewAtoms atoms;
  std::set<BlockCells> known_values;
  std::vector<meanings::Mrs> known_mrs;
  realize::CheckedSentences sentences;
  std::vector<std::string> remarks;
  std::string gap;
  /// To be thrown after the last sentence.
  std::string limit;
  bool has_given = false;
  bool has_ended = false;
};

Realizations::Realizations(std::unique_ptr<State> state) : state_(std::move(state)) {}
Realizations::Realizations(Realizations&& other) noexcept = default;
Realizations& Realizations::operator=(Realizations&& other) noexcept = default;
Realizations::~Realizations() = default;

std::optional<std::string> Realizations::next() { return state_->next(); }
const std::vector<std::string>& Realizations::remarks() const { return state_->remarks; }

Generator::Generator(Grammar grammar, const GeneratorOptions& options)
    : state_(std::make_shared<State>(std::move(grammar), options)) {}

Realizations Generator::from_value(std::string_view value, std::string_view path) {
  const std::string at = state_->checked_path(path);
  const SourceFile source = source_for("<value>", value);
  const bool has_logic = std::ranges::any_of(logic::kReservedTypes, [&](const auto& type) {
    return type.name.starts_with("logic.") && state_->types.find(type.name);
  });
  const Value wanted = meanings::read_value(source, has_logic);
  auto result = std::make_unique<Realizations::State>(state_);
  state_->watched([&] {
    result->terms = state_->terms_at(at);
    try {
      result->add_value(wanted, result->terms->values.cases_of(wanted, result->atoms), at);
    } catch (const meanings::BadValue& fault) {
      const std::size_t place = source.text().find(fault.name);
      throw InputError({source.at(place == std::string::npos ? 0 : place, fault.what())});
    }
  });
  return Realizations(std::move(result));
}

Realizations Generator::from_mrs(std::string_view mrs) {
  const SourceFile source = source_for("<mrs>", mrs);
  if (!has_mrs(Settings(state_->program))) {
    throw file_error(source.name(), "the grammar has no MRS, since it lacks the setting mrs.rels");
  }
  std::vector<meanings::Mrs> all = meanings::read_mrs(source);
  if (all.size() != 1) {
    throw InputError({source.at(all.empty() ? 0 : all[1].offset, "expected just one MRS")});
  }
  auto result = std::make_unique<Realizations::State>(state_);
  state_->watched([&] { result->add_mrs(std::move(all.front())); });
  return Realizations(std::move(result));
}

Realizations Generator::paraphrase(std::string_view sentence, std::string_view path) {
  const bool is_by_mrs = path.empty() && has_mrs(Settings(state_->program));
  const std::string at = is_by_mrs ? "" : state_->checked_path(path);
  auto result = std::make_unique<Realizations::State>(state_);
  const Parse parse = state_->parser.parse(sentence);
  if (!parse.unknown_words().empty()) {
    result->gap = fmt::format("the sentence has the unknown word {}",
                              as_string(parse.unknown_words().front().word));
  } else if (parse.status() == Status::no_parse) {
    result->gap = "the sentence has no parse";
  }
  const auto add_tree = [&](const Tree& tree) {
    if ((is_by_mrs ? result->add_mrs_of(tree) : result->add_values_of(tree, at)) > kMaxMeanings) {
      result->limit = fmt::format("the sentence has more than {} meanings", kMaxMeanings);
    }
    return result->limit.empty();
  };
  state_->watched([&] {
    result->terms = is_by_mrs || !result->gap.empty() ? nullptr : state_->terms_at(at);
    realize::for_each_tree(parse,
                           is_by_mrs ? realize::kRootsOnly : with_readings(realize::kRootsOnly),
                           state_->options.limits, add_tree);
  });
  return Realizations(std::move(result));
}

}  // namespace ffddm
