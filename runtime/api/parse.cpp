// A sentence's result, and its trees.
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/forest/derivations.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/features/unpack.hpp"
#include "runtime/output/render/spacing.hpp"

namespace ffddm {
namespace {

void add_forms(const Spacing& sentence, Tree& tree) {
  for (std::size_t index = 1; index < tree.nodes.size(); ++index) {
    if (Node& node = tree.nodes[index]; tree.nodes[index - 1].is_lexical && !node.is_lexical) {
      node.form = sentence.text(node.start, node.end);
    }
  }
}

}  // namespace

struct Trees::State {
  State(std::shared_ptr<const Parse::Data> given, const TreeOptions& options, Limits given_limits)
      : parse(std::move(given)),
        limits(std::move(given_limits)),
        program(with_additions(program_of(parse->grammar), parse->additions)),
        unpacker(program, options) {}

  std::shared_ptr<const Parse::Data> parse;
  Limits limits;
  Program program;
  Unpacker unpacker;
  std::optional<Derivations> derivations;
};

Trees::Trees(std::unique_ptr<State> state) : state_(std::move(state)) {}
Trees::Trees(Trees&& other) noexcept = default;
Trees& Trees::operator=(Trees&& other) noexcept = default;
Trees::~Trees() = default;

std::optional<Tree> Trees::next() {
  if (state_->parse->status != Status::parsed) {
    return std::nullopt;
  }
  if (!state_->derivations) {
    state_->derivations.emplace(state_->parse->forest, state_->limits.max_memory_bytes);
  }
  const std::optional<Steps> steps = state_->derivations->next();
  if (!steps) {
    return std::nullopt;
  }
  Tree tree =
      within(state_->limits, "unpacking a tree", [&] { return state_->unpacker.unpack(*steps); });
  if (!state_->program.lexical_rules.empty()) {
    add_forms(Spacing(state_->parse->sentence, state_->parse->tokens), tree);
  }
  return tree;
}

const Grammar& Parse::grammar() const { return data_->grammar; }
const std::string& Parse::sentence() const { return data_->sentence; }
Status Parse::status() const { return data_->status; }
const std::string& Parse::count() const { return data_->count; }
const std::vector<std::string>& Parse::tokens() const { return data_->tokens; }
const std::vector<UnknownWord>& Parse::unknown_words() const { return data_->unknown_words; }
const std::vector<UnknownWord>& Parse::guessed_words() const { return data_->guessed_words; }
const std::string& Parse::limit() const { return data_->limit; }
const Statistics& Parse::statistics() const { return data_->statistics; }

Trees Parse::trees(const TreeOptions& options, const Limits& limits) const {
  return Trees(std::make_unique<Trees::State>(data_, options, limits));
}

}  // namespace ffddm
