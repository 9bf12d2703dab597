#include "runtime/forest/choices/refine.hpp"

#include <array>
#include <deque>
#include <utility>

#include "runtime/terms/footprint.hpp"

namespace ffddm {
namespace {

/// Storing a gate or a state takes as long as reading this many gates.
constexpr std::size_t kStepsToStore = 8;

class Residues : public TreeAutomaton {
 public:
  Residues(const Annotation& annotation, Gate formula, Circuit& circuit, Budget& budget)
      : annotation_(annotation),
        facts_(*annotation.facts),
        circuit_(circuit),
        budget_(budget),
        clauses_with_(facts_.size()),
        is_stated_(facts_.size()) {
    circuit.append_conjuncts(formula, clauses_);
    only_forbids_.resize(clauses_.size(), true);
    for (std::uint32_t clause = 0; clause < clauses_.size(); ++clause) {
      index(clauses_[clause], clause);
      if (!only_forbids_[clause] || clauses_[clause] == kFalse) {
        demands_.push_back(clause);
      }
    }
    keys_.intern({});
    witnesses_.emplace_back();
  }

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    const std::uint32_t list = annotation_.lists[link];
    const std::uint32_t scope = annotation_.scopes[node];
    const auto [question, is_new] = questions_.intern(std::array{scope, list, left, right});
    if (is_new) {
      collect(witnesses_[left], witnesses_[right], facts_.list(list));
      answers_.push_back(meets_demands(scope) ? state_in(scope) : std::nullopt);
      budget_.hold(Budget::Use::states,
                   circuit_.bytes() + keys_.bytes() + questions_.bytes() + bytes_);
    }
    const std::optional<std::uint32_t> state = answers_[question];
    return state ? std::optional(Move{*state, list}) : std::nullopt;
  }

 private:
  /// Pairs of a clause and a fact stated in it, sorted.
  using Witness = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

  void index(Gate gate, std::uint32_t clause) {
    budget_.spend(1);
    if (!Circuit::is_fact(gate)) {
      for (const Gate part : circuit_.parts_of(gate)) {
        index(is_negated(gate) ? negated(part) : part, clause);
      }
      return;
    }
    std::vector<std::uint32_t>& clauses = clauses_with_[Circuit::fact_of(gate)];
    if (clauses.empty() || clauses.back() != clause) {
      clauses.push_back(clause);
      budget_.hold(Budget::Use::states, bytes_ += sizeof(clause));
    }
    only_forbids_[clause] = only_forbids_[clause] && is_negated(gate);
  }

  void collect(const Witness& left, const Witness& right, std::span<const std::uint32_t> stated) {
    touched_.resize(left.size() + right.size());
    std::merge(left.begin(), left.end(), right.begin(), right.end(), touched_.begin());
    for (const std::uint32_t fact : stated) {
      const auto before = static_cast<std::ptrdiff_t>(touched_.size());
      for (const std::uint32_t clause : clauses_with_[fact]) {
        touched_.emplace_back(clause, fact);
      }
      std::inplace_merge(touched_.begin(), touched_.begin() + before, touched_.end());
    }
    touched_.erase(std::unique(touched_.begin(), touched_.end()), touched_.end());
    budget_.spend(touched_.size());
  }

  /// A clause that asks for a fact may fail without having been touched.
  bool meets_demands(std::uint32_t scope) {
    return std::ranges::all_of(demands_, [&](std::uint32_t clause) {
      const auto next = std::ranges::lower_bound(touched_, std::pair(clause, 0U));
      return (next != touched_.end() && next->first == clause) ||
             residue(clauses_[clause], facts_.scope(scope)) != kFalse;
    });
  }

  std::optional<std::uint32_t> state_in(std::uint32_t scope_number) {
    const Scope scope = facts_.scope(scope_number);
    Witness witness;
    std::vector<Gate> key;
    std::vector<std::uint32_t> demanded;
    for (auto first = touched_.begin(), last = first; first != touched_.end(); first = last) {
      const std::uint32_t clause = first->first;
      last = std::find_if(first, touched_.end(), [&](auto pair) { return pair.first != clause; });
      const Gate left = residue_with(clauses_[clause], {first, last}, scope);
      if (left == kFalse) {
        return std::nullopt;
      }
      // Stating facts only strengthens a clause that only forbids. So its residue implies the
      // untouched one, and it does not matter which clause it came from.
      if ((left == kTrue && only_forbids_[clause]) || left == residue(clauses_[clause], scope)) {
        continue;
      }
      witness.insert(witness.end(), first, last);
      if (only_forbids_[clause]) {
        circuit_.append_conjuncts(left, key);
      } else {
        demanded.insert(demanded.end(), {clause, left});
      }
    }
    return intern(std::move(key), demanded, std::move(witness), scope_number);
  }

  std::uint32_t intern(std::vector<Gate> key, const std::vector<std::uint32_t>& demanded,
                       Witness witness, std::uint32_t scope) {
    if (witness.empty()) {
      return kBlank;
    }
    std::ranges::sort(key);
    key.erase(std::unique(key.begin(), key.end()), key.end());
    key.push_back(kFalse);
    key.insert(key.end(), demanded.begin(), demanded.end());
    budget_.spend(kStepsToStore * key.size());
    const auto [state, is_new] = keys_.intern(key, scope);
    if (is_new) {
      bytes_ += footprint(witness);
      witnesses_.push_back(std::move(witness));
    }
    return state;
  }

  Gate residue_with(Gate clause, std::span<const Witness::value_type> stated, const Scope& scope) {
    for (const auto& pair : stated) {
      is_stated_[pair.second] = true;
    }
    const Gate left = residue(clause, scope);
    for (const auto& pair : stated) {
      is_stated_[pair.second] = false;
    }
    return left;
  }

  Gate residue(Gate gate, const Scope& scope) {
    budget_.spend(1);
    const Gate sign = is_negated(gate) ? 1 : 0;
    if (Circuit::is_fact(gate)) {
      const std::uint32_t fact = Circuit::fact_of(gate);
      return is_stated_[fact] ? kTrue ^ sign : scope.settles(facts_[fact]) ? kFalse ^ sign : gate;
    }
    Gates parts;
    bool has_changed = false;
    for (const Gate part : circuit_.parts_of(gate)) {
      const Gate left = residue(part, scope);
      if (left == kFalse) {
        return kFalse ^ sign;
      }
      has_changed = has_changed || left != part;
      if (left != kTrue) {
        parts.push_back(left);
      }
    }
    budget_.spend(has_changed && parts.size() > 1 ? kStepsToStore : 0);
    return has_changed ? circuit_.all_of(parts) ^ sign : gate;
  }

  const Annotation& annotation_;
  const Facts& facts_;
  Circuit& circuit_;
  Budget& budget_;

  std::vector<Gate> clauses_;
  /// Whether a clause has its facts only under negation; `demands_` are the others.
  std::vector<bool> only_forbids_;
  std::vector<std::uint32_t> demands_;
  std::vector<std::vector<std::uint32_t>> clauses_with_;

  /// For each state, its residues, and the witness of the first derivation that had them.
  BlockTable keys_;
  std::deque<Witness> witnesses_;
  BlockTable questions_;
  std::vector<std::optional<std::uint32_t>> answers_;
  std::size_t bytes_ = 0;

  Witness touched_;
  std::vector<bool> is_stated_;
};

/// Where the residue is false, goes on in a state of its own.
class Failures : public TreeAutomaton {
 public:
  Failures(const AnnotatedForest& whole, Facts& facts, Residues& residues, std::uint32_t fact)
      : whole_(whole), facts_(facts), residues_(residues), fact_(fact) {}

  std::optional<Move> move(std::uint32_t node, std::uint32_t link, std::uint32_t left,
                           std::uint32_t right) override {
    constexpr std::uint32_t kFailed = UINT32_MAX;
    const std::uint32_t list = whole_.annotation.lists[link];
    const std::optional<Move> next = left == kFailed || right == kFailed
                                         ? std::nullopt
                                         : residues_.move(node, link, left, right);
    return next ? *next
                : Move{kFailed,
                       node == whole_.forest.top() ? facts_.extend_list(list, fact_) : list};
  }

 private:
  const AnnotatedForest& whole_;
  Facts& facts_;
  Residues& residues_;
  std::uint32_t fact_;
};

}  // namespace

AnnotatedForest mark_failures(AnnotatedForest whole, Gate formula, Circuit& circuit,
                              Budget& budget) {
  Facts& facts = whole.annotation.own_facts();
  const std::uint32_t fact = facts.add({.kind = Fact::Kind::unpreferred, .other = facts.size()});
  Residues residues(whole.annotation, formula, circuit, budget);
  Failures failures(whole, facts, residues, fact);
  return split(whole, failures, budget);
}

AnnotatedForest refine(const AnnotatedForest& whole, Gate formula, Circuit& circuit,
                       Budget& budget) {
  Residues residues(whole.annotation, formula, circuit, budget);
  return split(whole, residues, budget);
}

}  // namespace ffddm
