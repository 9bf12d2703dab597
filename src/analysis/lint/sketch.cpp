// The approximation of liveness.hpp. A *source* is a rule's mother or an entry's category, and a
// *slot* is a rule's daughter or the start. One source that fits is enough for a slot, and one slot
// for a source, so few pairs are ever unified.
#include <algorithm>
#include <map>

#include "runtime/base/watch.hpp"
#include "runtime/lcgr/index/signer.hpp"
#include "runtime/solver/rule_terms.hpp"
#include "runtime/terms/block_table.hpp"
#include "src/analysis/lint/liveness.hpp"

namespace ffddm::lint {
namespace {

/// A quick check counts for 1.
constexpr std::uint64_t kSketchWork = 2'000'000'000;
constexpr std::uint64_t kUnificationWork = 1000;
constexpr std::uint64_t kCheckpointWork = 1'000'000;

/// Items by their signatures, so that one quick check passes over all of a category.
template <typename Item>
class Shelves {
 public:
  void add(const Signature& signature, Item item) {
    const auto [place, is_new] = places_.try_emplace(signature.fields, shelves_.size());
    if (is_new) {
      shelves_.emplace_back(signature, std::vector<Item>());
    }
    shelves_[place->second].second.push_back(item);
  }

  /// Removes the items that pass the quick check and that `take` accepts. Returns the checks made.
  template <typename Take>
  std::size_t take_like(const Signature& signature, const Take& take) {
    for (auto& [own, items] : shelves_) {
      if (own.may_unify(signature)) {
        std::erase_if(items, take);
      }
    }
    return shelves_.size();
  }

 private:
  std::vector<std::pair<Signature, std::vector<Item>>> shelves_;
  std::map<Signature::Fields, std::size_t> places_;
};

class Sketcher {
 public:
  explicit Sketcher(const Grammar::Data& grammar)
      : program_(grammar.program),
        solver_(program_, Preserve::values),
        heap_(solver_.heap()),
        signer_(grammar.index.quick_check, solver_.database(), heap_.domains()) {
    solver_.begin_task([this] { spend(kCheckpointWork); });
  }

  Sketch run() {
    read_rules();
    read_entries();
    find_built();
    find_useful();
    Sketch sketch;
    for (std::uint32_t rule = 0; rule < program_.rules.size(); ++rule) {
      sketch.rules.push_back(life_of(rule));
      sketch.gaps.push_back(gap_of(rule));
    }
    std::vector<std::optional<std::pair<Life, bool>>> verdicts(sources_.size());
    for (const std::uint32_t source : entry_sources_) {
      if (!verdicts[source]) {
        verdicts[source] = {life_of(source), fits_rule(source)};
      }
      sketch.entries.push_back(verdicts[source]->first);
      sketch.fits_rule.push_back(verdicts[source]->second);
    }
    return sketch;
  }

 private:
  /// One of the roots of a block. The block is empty if its conditions cannot hold.
  struct Part {
    Block block;
    std::uint32_t root;
    Signature signature;
    /// A source that is a word, or a slot that only a word can fill.
    bool is_lexical = false;
  };
  struct Source {
    Part part;
    /// For a rule: its daughters that are not words, and which of them something fits.
    std::vector<Part> slots;
    std::vector<bool> is_filled;
    bool is_built = false;
    bool is_useful = false;
  };

  void spend(std::uint64_t work) {
    work_ += work;
    if (work_ > kSketchWork) {
      throw LimitError("the grammar is too large to look for dead rules");
    }
  }

  /// Equal blocks get the same number.
  std::uint32_t keep(const Addresses& roots, Addresses& goals) {
    const Block block = solver_.project(roots, goals, Effort::each_goal);
    const Cell nothing = 0;
    const std::uint32_t index =
        blocks_.intern(block ? block.cells() : std::span(&nothing, 1)).index;
    heap_.clear();
    return index;
  }

  std::uint32_t keep_argument(PredicateId predicate) {
    Addresses roots;
    Addresses goals;
    solver_.call(predicate, roots, goals);
    roots.resize(1);
    return keep(roots, goals);
  }

  Part part_of(std::uint32_t index, std::uint32_t root, bool is_lexical) {
    if (blocks_[index].size() == 1) {
      return {Block(), root, {}};
    }
    const Block block(blocks_[index]);
    return {block, root, signer_.sign(block, root), is_lexical};
  }

  void read_rules() {
    for (std::uint32_t rule = 0; rule < program_.rules.size(); ++rule) {
      Addresses goals;
      const Addresses roots = add_rule(solver_, RuleId{rule}, goals);
      const std::uint32_t index = keep(roots, goals);
      const bool is_lexical = rule >= program_.first_lexical_rule();
      Source source{part_of(index, 0, is_lexical)};
      const auto daughters = program_.daughters[program_.rules[RuleId{rule}].daughters];
      for (std::uint32_t i = 0; i < daughters.size(); ++i) {
        if (daughters[i].is_word == 0) {
          source.slots.push_back(part_of(index, i + 1, is_lexical));
        }
      }
      source.is_filled.resize(source.slots.size());
      sources_.push_back(std::move(source));
    }
  }

  void read_entries() {
    tsl::robin_map<std::uint32_t, std::uint32_t> known;
    for (const Entry& entry : program_.entries) {
      const std::uint32_t index = keep_argument(entry.predicate);
      const auto [source, is_new] = known.try_emplace(index, sources_.size());
      if (is_new) {
        sources_.push_back({part_of(index, 0, true)});
      }
      entry_sources_.push_back(source->second);
    }
  }

  bool fits(const Part& source, const Part& slot) {
    spend(1);
    if (!source.signature.may_unify(slot.signature) || !source.block || !slot.block ||
        (slot.is_lexical && !source.is_lexical)) {
      return false;
    }
    spend(kUnificationWork);
    Watch::check();
    heap_.clear();
    const Heap::Instance left = heap_.load(source.block);
    const Heap::Instance right = heap_.load(slot.block);
    solver_.weigh_terms();
    if (!heap_.unify(left.root(source.root), right.root(slot.root)) || !heap_.settle()) {
      return false;
    }
    Addresses goals;
    left.append_goals(goals);
    right.append_goals(goals);
    return static_cast<bool>(solver_.project({}, goals, Effort::each_goal));
  }

  void find_built() {
    std::vector<std::uint32_t> pending;
    Shelves<std::pair<std::uint32_t, std::uint32_t>> open;
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      for (std::uint32_t slot = 0; slot < sources_[source].slots.size(); ++slot) {
        open.add(sources_[source].slots[slot].signature, {source, slot});
      }
      if (sources_[source].slots.empty()) {
        pending.push_back(source);
      }
    }
    while (!pending.empty()) {
      Source& built = sources_[pending.back()];
      pending.pop_back();
      built.is_built = true;
      spend(open.take_like(built.part.signature, [&](const auto& place) {
        Source& rule = sources_[place.first];
        if (!fits(built.part, rule.slots[place.second])) {
          return false;
        }
        rule.is_filled[place.second] = true;
        if (std::ranges::count(rule.is_filled, false) == 0) {
          pending.push_back(place.first);
        }
        return true;
      }));
    }
  }

  void find_useful() {
    if (program_.start == kNo<PredicateId>) {
      for (Source& source : sources_) {
        source.is_useful = source.is_built;
      }
      return;
    }
    Shelves<std::uint32_t> open;
    for (std::uint32_t source = 0; source < sources_.size(); ++source) {
      if (sources_[source].is_built) {
        open.add(sources_[source].part.signature, source);
      }
    }
    heap_.clear();
    std::vector<Part> pending{part_of(keep_argument(program_.start), 0, false)};
    while (!pending.empty()) {
      const Part slot = pending.back();
      pending.pop_back();
      spend(open.take_like(slot.signature, [&](std::uint32_t index) {
        Source& source = sources_[index];
        source.is_useful = fits(source.part, slot);
        if (source.is_useful) {
          pending.insert(pending.end(), source.slots.begin(), source.slots.end());
        }
        return source.is_useful;
      }));
    }
  }

  /// Any rule but itself, whether or not that rule can apply.
  bool fits_rule(std::uint32_t source) {
    for (std::uint32_t rule = 0; rule < program_.rules.size(); ++rule) {
      const auto is_fit = [&](const Part& slot) { return fits(sources_[source].part, slot); };
      if (rule != source && std::ranges::any_of(sources_[rule].slots, is_fit)) {
        return true;
      }
    }
    return false;
  }

  Life life_of(std::uint32_t source) {
    if (!sources_[source].is_built) {
      return Life::unbuilt;
    }
    if (sources_[source].is_useful) {
      return Life::possible;
    }
    return fits_rule(source) ? Life::useless : Life::untaken;
  }

  /// A daughter that nothing at all fits, if there is one: that is where the fault is.
  std::optional<Sketch::Gap> gap_of(std::uint32_t rule) {
    const Source& source = sources_[rule];
    std::optional<Sketch::Gap> gap;
    for (std::size_t slot = 0; slot < source.slots.size() && source.part.block; ++slot) {
      if (source.is_filled[slot]) {
        continue;
      }
      gap = {source.slots[slot].root - 1, supplier_of(source.slots[slot], rule)};
      if (gap->supplier == kNo<RuleId>) {
        break;
      }
    }
    return gap;
  }

  RuleId supplier_of(const Part& slot, std::uint32_t other_than) {
    for (std::uint32_t rule = 0; rule < program_.rules.size(); ++rule) {
      if (rule != other_than && fits(sources_[rule].part, slot)) {
        return RuleId{rule};
      }
    }
    return kNo<RuleId>;
  }

  const Program& program_;
  Solver solver_;
  Heap& heap_;
  Signer signer_;
  BlockTable blocks_;
  /// The rules in order, and then the entries' distinct categories.
  std::vector<Source> sources_;
  std::vector<std::uint32_t> entry_sources_;
  std::uint64_t work_ = 0;
};

}  // namespace

Sketch make_sketch(const Grammar::Data& grammar) { return Sketcher(grammar).run(); }

}  // namespace ffddm::lint
