// Earley's prediction. An *outlook* is all that is wanted at one place: what the items there wait
// for, and the first daughter of each rule that can give something that is wanted.
//
// Left recursion may want ever larger terms, as `vp(L) -> vp([np | L]) np` does. Shieber's
// restriction cuts every term at paths that are fixed beforehand. Here nothing is cut until a
// daughter keeps coming back on one chain. Its further wants are then replaced by what they have in
// common, which can become more general only so many times.
#pragma once

#include <tsl/robin_set.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "runtime/chart/empty_phrases.hpp"
#include "runtime/completion/wants.hpp"

namespace ffddm {

enum class OutlookId : std::uint32_t {};

class Outlooks {
 public:
  /// A remainder that waits, and the outlook where its phrase began.
  struct Item {
    TermId remainder;
    OutlookId origin;
  };

  /// The arguments outlive this. `checkpoint` is called now and then, and may throw.
  Outlooks(Automaton& automaton, const EmptyPhrases& empty,
           const std::function<void()>& checkpoint);

  /// Before the first word, and where these items wait.
  OutlookId first();
  OutlookId after(std::span<const Item> items);

  /// Whether the item's phrase may be of use.
  bool is_wanted(Item item) { return !wants_of(item).empty(); }
  /// The same for a remainder that has had no word.
  [[nodiscard]] bool begins(OutlookId outlook, TermId opener) const {
    return outlooks_[raw(outlook)].openers.contains(opener);
  }
  [[nodiscard]] std::span<const WantId> wanted_in(OutlookId outlook) const {
    return outlooks_[raw(outlook)].wants;
  }
  [[nodiscard]] Wants& wants() { return wants_; }

  [[nodiscard]] std::size_t bytes() const;

 private:
  class Closure;

  /// A want, and the daughter that it is for; kNo for the root.
  struct Prediction {
    WantId want;
    DotId dot;
  };
  struct Step {
    TermId opener;
    WantId want;
  };
  struct Outlook {
    std::vector<WantId> wants;
    tsl::robin_set<TermId> openers;
  };

  OutlookId close(std::span<const Prediction> seeds);
  const std::vector<WantId>& wants_of(Item item);
  const std::vector<Step>& steps_from(WantId want);

  Automaton& automaton_;
  const std::function<void()>& checkpoint_;
  Wants wants_;
  /// The remainders of the rules that have had no word, and their mothers' signatures.
  std::vector<TermId> openers_;
  std::vector<Signature> mothers_;

  /// By want.
  std::deque<std::optional<std::vector<Step>>> steps_;
  /// The outlooks are numbered as their seeds are.
  BlockTable seeds_;
  std::deque<Outlook> outlooks_;
  /// By outlook and term.
  PairMap<std::vector<WantId>> item_wants_;
  std::size_t listed_bytes_ = 0;
};

}  // namespace ffddm
