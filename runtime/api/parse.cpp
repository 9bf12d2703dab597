// A sentence's result, and its trees.
#include <algorithm>
#include <utility>

#include "runtime/base/logarithms.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/derivations.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/forest/ranking/ranking.hpp"
#include "runtime/idioms/idiom_filter.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/features/unpack.hpp"
#include "runtime/output/render/derivation.hpp"
#include "runtime/output/render/records.hpp"
#include "runtime/output/render/spacing.hpp"
#include "runtime/program/entry_tokens.hpp"

namespace ffddm {
namespace {

void add_forms(const Spacing& sentence, Tree& tree) {
  for (std::size_t index = 1; index < tree.nodes.size(); ++index) {
    if (Node& node = tree.nodes[index]; tree.nodes[index - 1].is_lexical && !node.is_lexical) {
      node.form = sentence.text(node.start, node.end);
    }
  }
}

/// By step: the tokens of a leaf. Mapping rules may have made several for one place.
std::vector<std::string> terminals_of(const Steps& steps, std::span<const std::string> tokens,
                                      const Program& program) {
  std::vector<std::string> terminals;
  for (const Step& step : steps) {
    std::string& text = terminals.emplace_back();
    const AddedEntry* const added = step.source.kind() == Piece::Kind::entry
                                        ? added_entry(program, EntryId{step.source.number()})
                                        : nullptr;
    if (added != nullptr && added->tokens) {
      text = added->tokens->form;
      continue;
    }
    for (std::size_t token = step.start; step.children.empty() && token < step.end; ++token) {
      text.append(token > step.start ? " " : "").append(tokens[token]);
    }
  }
  return terminals;
}

}  // namespace

struct Trees::State {
  State(std::shared_ptr<const Parse::Data> given, const TreeOptions& options, Limits given_limits)
      : parse(std::move(given)),
        limits(std::move(given_limits)),
        program(with_additions(program_of(parse->grammar), parse->additions)),
        unpacker(program, options, parse->workbench.get()),
        shows_weights(options.weights || parse->is_weighted()),
        derivation_writer(options.derivation ? std::optional(DerivationWriter()) : std::nullopt) {}

  void prepare() {
    Budget budget(limits);
    ranking = rank(*parse, parse->forest, parse->annotation.get(), budget);
    const WeightedForest weighted = ranking.view(parse->forest);
    if (parse->has_some_trees) {
      idioms = IdiomFilter::of(program_of(parse->grammar));
    } else if (shows_weights) {
      const std::optional<std::vector<double>> inside = inside_logs(weighted);
      log_total = inside ? std::optional(inside->back()) : std::nullopt;
    }
    derivations.emplace(weighted, limits.max_memory_bytes);
  }

  std::optional<Tree> next() {
    if (!derivations) {
      prepare();
    }
    const std::optional<Steps> steps =
        idioms ? idioms->next_checked(*parse, *derivations, limits) : derivations->next();
    if (!steps) {
      return std::nullopt;
    }
    Tree tree = unpacker.unpack(*steps);
    if (!program.lexical_rules.empty()) {
      add_forms(Spacing(parse->sentence, parse->tokens), tree);
    }
    if (shows_weights) {
      tree.log_weight = derivations->log_weight();
    }
    if (log_total) {
      tree.probability =
          parse->count == "1" ? 1 : std::min(exp_of(derivations->log_weight() - *log_total), 1.0);
    }
    if (derivation_writer) {
      tree.derivation =
          derivation_writer->write(tree, terminals_of(*steps, parse->tokens, program));
    }
    return tree;
  }

  std::shared_ptr<const Parse::Data> parse;
  Limits limits;
  Program program;
  Unpacker unpacker;
  bool shows_weights;
  std::optional<DerivationWriter> derivation_writer;
  Ranking ranking;
  std::optional<double> log_total;
  std::optional<Derivations> derivations;
  /// Null unless the trees have yet to be checked.
  std::unique_ptr<IdiomFilter> idioms;
};

Trees::Trees(std::unique_ptr<State> state) : state_(std::move(state)) {}
Trees::Trees(Trees&& other) noexcept = default;
Trees& Trees::operator=(Trees&& other) noexcept = default;
Trees::~Trees() = default;

std::optional<Tree> Trees::next() {
  if (state_->parse->status != Status::parsed && !state_->parse->has_some_trees) {
    return std::nullopt;
  }
  return within(state_->limits, "unpacking a tree", [&] { return state_->next(); });
}

const Grammar& Parse::grammar() const { return data_->grammar; }
const std::string& Parse::sentence() const { return data_->sentence; }
Status Parse::status() const { return data_->status; }
const std::string& Parse::count() const { return data_->count; }
const std::vector<std::string>& Parse::tokens() const { return data_->tokens; }
const std::vector<UnknownWord>& Parse::unknown_words() const { return data_->unknown_words; }
const std::vector<UnknownWord>& Parse::guessed_words() const { return data_->guessed_words; }
const std::vector<std::string>& Parse::warnings() const { return data_->warnings; }
std::string Parse::disambiguated() const { return used_records(*data_); }
const std::string& Parse::limit() const { return data_->limit; }
const Statistics& Parse::statistics() const { return data_->statistics; }

Trees Parse::trees(const TreeOptions& options, const Limits& limits) const {
  return Trees(std::make_unique<Trees::State>(data_, options, limits));
}

}  // namespace ffddm
