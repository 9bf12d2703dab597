// Evaluates tests. The paths that a test looks at form a small tree, and a *sight* is what has been
// seen at each of its places. A test that waits for the finished tree is kept as its sight alone,
// which shares the variables that may still settle it:
//
//   the test   <s> == (if [h: [f: x]] [h: [g: y]])      of   s(h(x, G), K)
//   waits as   [its number, structure, structure, x, G]
//
// So it holds on to nothing else of its phrase, and is dropped as soon as it is decided.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/closing/cases.hpp"
#include "runtime/closing/extent.hpp"
#include "runtime/closing/layout.hpp"
#include "runtime/program/closings.hpp"

namespace ffddm::closing {

enum class Truth : std::uint8_t { no, yes, open };

class Tests {
 public:
  Tests(Heap& heap, Layout& layout, Cases& cases);

  /// Takes a test's sight of a node.
  void look(TestId test, Address node);
  /// Takes it again from what `keep` made, and returns that test. kNo after a doubt.
  TestId resume(Address kept);

  // These are about the last sight.

  /// With all that is open taken to be missing.
  bool holds();
  /// Only what lies in `phrase` can still be bound.
  Truth may_hold(Address phrase);
  /// After `may_hold`: a term for `resume`.
  Address keep();
  /// For a reader: what it finds at each path, as in `<s h f> is x` without its `<s`.
  [[nodiscard]] std::vector<std::string> describe() const;

  /// After `keep`: a number for each different item of its terms, which depends on the phrase alone
  /// as far as it can.
  [[nodiscard]] std::uint64_t rank(Address item) const;

  /// Before the first `may_hold`, and whenever the phrase has changed.
  void forget_phrase() { is_surveyed_ = false; }

 private:
  /// One of the paths. Its parent comes before it.
  struct Place {
    std::uint32_t parent = 0;
    SymbolId feature = kNo<SymbolId>;
    /// It is not the feature's value, but the sign that the feature has been mentioned.
    bool is_mention = false;
    bool has_children = false;
  };
  /// A formula whose `has` have become places. There, `has` asks only whether the place exists.
  struct Question {
    TestFormula::Kind kind = TestFormula::Kind::all;
    std::uint32_t place = 0;
    /// For `is`, the atoms; for `same`, the name; for `has`, the place of the mention.
    Cell operand = 0;
    std::vector<Question> parts;
  };
  struct Plan {
    std::vector<Place> places;
    Question question;
    bool has_names = false;
  };
  struct Seen {
    enum class State : std::uint8_t {
      term,       ///< It is at `at`.
      structure,  ///< Some structure, whose parts are seen by themselves.
      nothing,    ///< It never gets a value.
      behind,     ///< It lies within the variable or the opaque term at `at`.
    };

    State state = State::nothing;
    Address at = 0;
  };

  const Plan& plan_of(TestId test);
  Question plan(const TestFormula& formula, std::uint32_t place, Plan& plan);
  static std::uint32_t place_of(Place place, Plan& plan);
  static Question exists(std::uint32_t place, Plan& plan);
  Seen see(const Place& place);

  Truth answer(const Question& question);
  Truth answer_joined(const Question& question);
  Truth answer_exists(std::uint32_t place);
  Truth answer_atom(const Question& question);
  /// For a question that hangs on a variable or an opaque term.
  Truth wait_for(Address at);
  bool can_be_bound(Address variable);

  Heap& heap_;
  Layout& layout_;
  Cases& cases_;
  const Closings& closings_;
  std::vector<std::optional<Plan>> plans_;

  TestId test_{};
  const Plan* plan_ = nullptr;
  std::vector<Seen> sight_;
  std::vector<std::pair<Cell, Cell>> names_;
  bool has_waited_ = false;
  /// None if nothing can be bound any more.
  std::optional<Address> phrase_;
  bool is_surveyed_ = false;
  Extent extent_;
};

}  // namespace ffddm::closing
