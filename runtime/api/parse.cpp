// A sentence's result, and its trees.
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/forest/derivations.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/features/unpack.hpp"

namespace ffddm {

struct Trees::State {
  std::shared_ptr<const Parse::Data> parse;
  Limits limits;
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
  return within(state_->limits, "unpacking a tree",
                [&] { return state_->unpacker.unpack(*steps); });
}

const Grammar& Parse::grammar() const { return data_->grammar; }
const std::string& Parse::sentence() const { return data_->sentence; }
Status Parse::status() const { return data_->status; }
const std::string& Parse::count() const { return data_->count; }
const std::vector<std::string>& Parse::tokens() const { return data_->tokens; }
const std::vector<UnknownWord>& Parse::unknown_words() const { return data_->unknown_words; }
const std::string& Parse::limit() const { return data_->limit; }
const Statistics& Parse::statistics() const { return data_->statistics; }

Trees Parse::trees(const TreeOptions& options, const Limits& limits) const {
  return Trees(std::make_unique<Trees::State>(
      Trees::State{data_, limits, Unpacker(program_of(data_->grammar), options), std::nullopt}));
}

}  // namespace ffddm
