// Takes a rule with overrides or tests from its first daughter to its closing.
//
// The rule's terms get one more root, its *notes*: which closing it has, its mother, and what it
// must remember of each daughter so far. A phrase gets one too, its *past*, if tests of the
// finished tree wait in it. Both are plain lists, so phrases are packed when their pasts are equal,
// and disjunctions within them are the solver's like any other.
//
// What is learnt above a phrase reaches the phrases within it, unless an override has replaced a
// value that the phrase had. Its daughters are then judged as they were when they closed. So a past
// has these items, of which the first three are the number of a test that fails, or []:
//
//   alone     the verdict if the phrase is the root
//   parts     the verdict on its daughters, each as if it were the root
//   doomed    a test within it fails whatever is learnt, unless the next rule overrides the phrase
//   own       the closing whose tests of the mother wait; the next rule may override what they see
//   the rest  the undecided tests of the phrases within it (see tests.hpp)
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "runtime/closing/overrides.hpp"
#include "runtime/closing/tests.hpp"

namespace ffddm::closing {

/// What an explanation asks of a closer, and learns from it.
struct Inquiry {
  struct Finding {
    /// The node of its rule; none if it was put to a phrase further up.
    std::optional<std::uint32_t> node;
    /// See Tests::describe.
    std::vector<std::string> lines;
  };

  /// These hold of anything.
  std::set<TestId> waived;
  /// While this is set, the rules that close have no tests.
  bool is_muted = false;
  /// Those that have been false of something.
  std::set<TestId> failed;
  /// For the last time that each was: what it found.
  std::map<TestId, Finding> findings;
};

class Closer {
 public:
  /// The program has closings.
  Closer(Solver& solver, const TypeSystem& types);

  /// `inquiry` outlives this.
  void inquire(Inquiry& inquiry) { inquiry_ = &inquiry; }

  /// Returns the mother, the daughters and the notes. The mother is left open if the rule has
  /// overrides.
  Addresses begin(RuleId rule, Addresses& goals);
  /// Adds the notes to `defstart`, as a rule with the root for its daughter.
  void begin_start(Addresses& roots);
  /// Gives a rule its next daughter, which is `roots[1]` and is taken out. `phrase` is the value,
  /// and the past if there is one. False if they do not unify.
  bool join(Addresses& roots, std::span<const Address> phrase, Addresses& goals);
  /// For a rule without any more daughters: the roots become those of a phrase.
  bool close(Addresses& roots, Addresses& goals);

  /// From now on, a phrase has its past in any case, and then for each daughter its value as the
  /// rule leaves it, and its past.
  void keep_daughters() { keeps_daughters_ = true; }
  /// Makes a past one that a root can have. False if it cannot be.
  bool make_final(Address past);

 private:
  /// A past, taken apart.
  struct Past {
    Cell alone = kNil;
    Cell parts = kNil;
    Cell doomed = kNil;
    Cell own = kNil;
    Addresses waiting;
  };

  [[nodiscard]] const Closing& closing_at(Cell number) const;
  [[nodiscard]] bool is_blank(Address past) const;
  Past read_past(Address past);
  Address add_past(const Past& past);
  /// For roots that end with a value and its past: adds the snapshot, if one is needed, or else [].
  bool prepare_daughter(Addresses& roots);
  bool close_case(Addresses& roots);
  bool run(const Closing& closing, const Addresses& nodes);
  /// `note` is a daughter's value, its past, and its snapshot or [].
  void inherit(const Addresses& note, Address mother, Past& past);
  void settle(TestId test, Address mother, Past& past);
  void judge_alone(Cell closing, Address mother, Past& past);
  void sort_waiting(Addresses& waiting);
  [[nodiscard]] bool is_muted() const { return inquiry_ != nullptr && inquiry_->is_muted; }
  /// For the last sight.
  bool is_excused(TestId test, std::optional<std::uint32_t> node = {});

  Solver& solver_;
  Heap& heap_;
  const Closings& closings_;
  Layout layout_;
  Cases cases_;
  Tests tests_;
  Overrides overrides_;
  /// By closing: the number of the first with the same tests of the finished tree, or [].
  std::vector<Cell> own_tests_;
  Inquiry* inquiry_ = nullptr;
  bool keeps_daughters_ = false;
};

}  // namespace ffddm::closing
