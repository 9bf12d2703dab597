#include "src/analysis/explain/failed_tests.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "runtime/base/watch.hpp"
#include "runtime/chart/automaton.hpp"
#include "runtime/chart/chart.hpp"
#include "runtime/output/features/closed_tree.hpp"
#include "src/analysis/explain/quoting.hpp"

namespace ffddm::explain {
namespace {

class TestSearch {
 public:
  TestSearch(const Grammar::Data& grammar, const Program& program, const Lattice& lattice,
             const Spacing& spacing)
      : grammar_(grammar),
        program_(program),
        closings_(*program.closings),
        lattice_(lattice),
        spacing_(spacing),
        reach_(grammar),
        solver_(program, Preserve::readings) {}

  std::vector<Explanation::Miss> run() {
    constexpr std::size_t kMaxBlamed = 2;
    closing::Inquiry strict;
    first_tree(strict);
    std::vector<std::pair<Steps, TestId>> trees;
    for (const TestId test : strict.failed) {
      if (closing::Inquiry inquiry{{test}}; std::optional<Steps> tree = first_tree(inquiry)) {
        trees.emplace_back(std::move(*tree), test);
      }
    }
    std::ranges::stable_sort(trees, {}, [](const auto& each) { return each.first.size(); });
    std::vector<Explanation::Miss> misses;
    for (const auto& [tree, test] : std::span(trees).first(std::min(trees.size(), kMaxBlamed))) {
      misses.push_back(locate(tree, test, {}));
    }
    return !misses.empty() || strict.failed.empty() ? misses : blame_several();
  }

 private:
  /// For all the charts together.
  static constexpr std::uint64_t kMaxUnifications = 400'000;

  std::optional<Steps> first_tree(closing::Inquiry& inquiry) {
    if (unifications_ > kMaxUnifications) {
      return std::nullopt;
    }
    return reach_.retry([&]() -> std::optional<Steps> {
      Automaton automaton(grammar_, reach_);
      automaton.inquire(inquiry);
      Forest forest;
      Statistics statistics;
      const bool is_filled = Chart(automaton, {}, Watch::check)
                                 .fill(lattice_, {kMaxUnifications, 0}, forest, statistics);
      unifications_ += automaton.work().unifications;
      if (!is_filled || forest.first_link(forest.top()) == Forest::kEnd) {
        return std::nullopt;
      }
      const NodeOrder order(forest);
      return Derivations({forest, order}, SIZE_MAX).next();
    });
  }

  /// With the tests of these steps left out too.
  bool holds(const Steps& tree, closing::Inquiry& inquiry,
             const std::set<std::size_t>& muted = {}) {
    ClosedTree closed(tree, solver_, reach_.types());
    closed.closer().inquire(inquiry);
    return !closed.solve([&](std::size_t step) { inquiry.is_muted = muted.contains(step); });
  }

  std::vector<Explanation::Miss> blame_several() {
    closing::Inquiry inquiry;
    for (std::uint32_t test = 0; test < closings_.tests.size(); ++test) {
      inquiry.waived.insert(TestId{test});
    }
    const std::optional<Steps> tree = first_tree(inquiry);
    if (!tree) {
      return {};
    }
    inquiry.waived.clear();
    for (const Step& step : *tree) {
      for (const Check& check : checks_of(step)) {
        inquiry.waived.insert(check.test);
      }
    }
    for (const TestId test : std::set(inquiry.waived)) {
      inquiry.waived.erase(test);
      if (!holds(*tree, inquiry)) {
        inquiry.waived.insert(test);
      }
    }
    std::vector<Explanation::Miss> misses;
    for (const TestId test : inquiry.waived) {
      std::set<TestId> others = inquiry.waived;
      others.erase(test);
      misses.push_back(locate(*tree, test, std::move(others)));
    }
    return misses;
  }

  [[nodiscard]] std::span<const Check> checks_of(const Step& step) const {
    const ClosingId closing = step.source.kind() == Piece::Kind::rule
                                  ? closings_.of(program_.rules[RuleId{step.source.number()}])
                                  : kNo<ClosingId>;
    return closing == kNo<ClosingId> ? std::span<const Check>() : closings_[closing].checks;
  }

  /// The tree holds if the test is waived along with the others, and not otherwise.
  Explanation::Miss locate(const Steps& tree, TestId test, std::set<TestId> others) {
    std::set<std::size_t> users;
    for (std::size_t i = 0; i < tree.size(); ++i) {
      if (std::ranges::count(checks_of(tree[i]), test, &Check::test) > 0) {
        users.insert(i);
      }
    }
    const bool is_alone = others.empty();
    closing::Inquiry inquiry{std::move(others)};
    const auto fails_alone = [&](std::size_t step) {
      std::set<std::size_t> muted = users;
      muted.erase(step);
      return !holds(tree, inquiry, muted);
    };
    const auto found = std::find_if(users.rbegin(), users.rend(), fails_alone);
    const std::size_t step = found != users.rend() ? *found : *users.begin();
    if (found == users.rend()) {
      holds(tree, inquiry);
    }
    Explanation::Miss miss = outline(tree, step);
    miss.completes = is_alone;
    miss.failures.push_back(failure_of(tree[step], test, inquiry, miss));
    return miss;
  }

  [[nodiscard]] Explanation::Miss outline(const Steps& tree, std::size_t index) const {
    const Step& step = tree[index];
    const Rule& rule = program_.rules[RuleId{step.source.number()}];
    Explanation::Miss miss{.rule = std::string(program_.name(rule.name)),
                           .label = std::string(program_.name(rule.label)),
                           .start = step.start,
                           .end = step.end};
    for (std::size_t i = 0; i < step.children.size(); ++i) {
      const Step& child = tree[step.children[i]];
      Explanation::Phrase phrase{child.start, child.end, "", "",
                                 spacing_.text(child.start, child.end)};
      if (child.source.kind() == Piece::Kind::rule) {
        phrase.label = program_.name(program_.rules[RuleId{child.source.number()}].label);
        phrase.rule = program_.name(program_.rules[RuleId{child.source.number()}].name);
      } else if (child.source.kind() == Piece::Kind::entry) {
        phrase.label = program_.name(label_of(program_, EntryId{child.source.number()}));
      }
      const Daughter daughter = program_.daughters[rule.daughters][i];
      miss.daughters.push_back(
          {daughter.is_word != 0 ? "" : std::string(program_.name(daughter.name)),
           std::move(phrase)});
    }
    miss.at = {.text = production_of(program_, rule), .owner = "rule " + miss.rule};
    return miss;
  }

  /// Of the rule's uses of the test, it is the one that was last false.
  Explanation::Failure failure_of(const Step& step, TestId test, const closing::Inquiry& inquiry,
                                  Explanation::Miss& miss) const {
    const std::span<const Check> checks = checks_of(step);
    const auto found = inquiry.findings.find(test);
    const closing::Inquiry::Finding finding =
        found != inquiry.findings.end() ? found->second : closing::Inquiry::Finding();
    auto check = std::ranges::find_if(checks, [&](const Check& each) {
      return each.test == test &&
             (finding.node ? each.node == *finding.node && each.when != Check::When::finally
                           : each.when != Check::When::now);
    });
    check = check != checks.end() ? check : std::ranges::find(checks, test, &Check::test);
    const std::string& node =
        check->node == 0 ? miss.label : miss.daughters[check->node - 1].variable;
    std::vector<std::string> values;
    for (const std::string& line : finding.lines) {
      values.push_back(fmt::format("<{}{}", node, line));
    }
    Explanation::Failure failure{
        .kind = Explanation::Failure::Kind::other,
        .at = {.owner = miss.at.owner},
        .reason = fmt::format("a {} is false{}{}{}",
                              grammar_.notation == Notation::patr ? "logical constraint" : "test",
                              finding.node ? "" : " of the finished tree",
                              values.empty() ? "" : ": ", fmt::join(values, ", "))};
    if (grammar_.source != nullptr) {
      const syntax::Node& form = form_of_rule(grammar_.source->tree, miss.rule);
      quote(*grammar_.source, form, {}, miss.at);
      quote(*grammar_.source, *conditions_of(form, syntax::Kind::test)[check - checks.begin()], {},
            failure.at);
    }
    return failure;
  }

  const Grammar::Data& grammar_;
  const Program& program_;
  const Closings& closings_;
  const Lattice& lattice_;
  const Spacing& spacing_;
  Reach reach_;
  Solver solver_;
  std::uint64_t unifications_ = 0;
};

}  // namespace

std::vector<Explanation::Miss> find_failed_tests(const Grammar::Data& grammar,
                                                 const Program& program, const Lattice& lattice,
                                                 const Spacing& spacing) {
  return !program.closings || program.closings->tests.empty()
             ? std::vector<Explanation::Miss>()
             : TestSearch(grammar, program, lattice, spacing).run();
}

}  // namespace ffddm::explain
