// Charts over graphs against charts over the solver's terms, which the random tests compare with
// brute force. The grammars are made to trouble what graphs leave out: rules append lists and then
// sometimes look into them, close them or tie them in knots, and they narrow and drop features.
#include <fmt/format.h>

#include <cstdlib>
#include <optional>
#include <utility>

#include "ffddm/compiler.hpp"
#include "ffddm/parser.hpp"
#include "runtime/chart/shortcuts.hpp"
#include "runtime/forest/parse_data.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/random/dice.hpp"

namespace graphs_test {
namespace {

using namespace ffddm;

constexpr std::string_view kTypes = R"(
(deftype top)
(deftype val :isa top) (deftype a :isa val) (deftype b :isa val) (deftype c :isa val)
(deftype ab :isa (a b)) (deftype a1 :isa a) (deftype b1 :isa b)
(deftype chain :isa top) (deftype null :isa chain) (deftype cons :isa chain item more)
(deftype short :isa chain) (deftype none :isa (short null)) (deftype one :isa (short cons))
(defconstraint one (l) (<l more> = [none]))
(deftype dlist :isa top items last)
(deftype index :isa top per any) (deftype ref :isa index) (deftype low :isa index)
(deftype low-ref :isa (ref low) gen)
(defconstraint low-ref (i) (<i gen> = <i per>))
(deftype rel :isa top arg)
(deftype sign :isa top head hook sub rels aux own left right)
(deftype word :isa sign) (deftype phrase :isa sign) (deftype marked :isa sign)
(deftype ph1 :isa phrase) (deftype ph2 :isa phrase)
(deftype marked-word :isa (word marked) mark) (deftype marked-ph1 :isa (ph1 marked))
)";

enum class Kind { val, index, chain, dlist, any };

struct Path {
  std::string_view features;
  Kind kind;
};

const std::vector<Path> kUsualPaths{{"head", Kind::val},      {"own", Kind::val},
                                    {"hook", Kind::index},    {"hook per", Kind::val},
                                    {"sub", Kind::chain},     {"sub item", Kind::index},
                                    {"sub more", Kind::chain}};
const std::vector<Path> kRarePaths{{"rels items", Kind::chain},
                                   {"rels last", Kind::chain},
                                   {"rels items more", Kind::chain},
                                   {"rels items item arg", Kind::index},
                                   {"rels items item arg per", Kind::val},
                                   {"aux", Kind::dlist},
                                   {"aux items", Kind::chain},
                                   {"aux last", Kind::chain},
                                   {"rels", Kind::dlist},
                                   {"hook any", Kind::any},
                                   {"left head", Kind::val}};

class Writer {
 public:
  explicit Writer(oracle::Dice& dice) : dice_(dice), rare_(dice.pick({0, 10, 25, 50})) {}

  std::string grammar() {
    std::string text(kTypes);
    text += dice_.percent(60) ? "(defsetting chart.leave-out rels aux)\n" : "";
    for (const char* const type : {"word", "phrase", "ph1", "ph2", "marked", "marked-ph1"}) {
      if (dice_.percent(35)) {
        text += fmt::format("(defconstraint {} (s) {})\n", type, condition({"s"}));
      }
    }
    for (const char* const word : {"x", "x", "y", "y", "z"}) {
      text += entry(word);
    }
    for (std::size_t number = dice_.between(2, 5); number > 0; --number) {
      text += rule(number);
    }
    text += dice_.percent(30) ? "(defsetting rules.whole-sentence r1)\n" : "";
    text += dice_.percent(20) ? "(defsetting words.depend own head)\n" : "";
    for (std::size_t starts = dice_.below(3); starts > 0; --starts) {
      text += fmt::format("(defstart (s) (<s> = [sign]) {})\n", condition({"s"}));
    }
    return text;
  }

 private:
  Path path() { return dice_.pick(dice_.percent(rare_) ? kRarePaths : kUsualPaths); }

  std::string_view value(Kind kind) {
    switch (kind) {
      case Kind::val:
        return dice_.pick({"val", "a", "a", "b", "b", "c", "ab", "a1", "b1"});
      case Kind::index:
        return dice_.pick({"index", "ref", "low"});
      case Kind::chain:
        return dice_.pick({"chain", "chain", "null", "cons", "short"});
      case Kind::dlist:
        return "dlist";
      case Kind::any:
        break;
    }
    return dice_.pick({"top", "val", "chain"});
  }

  std::string condition(const std::vector<std::string>& signs) {
    const std::string sign = dice_.pick(signs);
    const Path left = path();
    if (dice_.percent(signs.size() == 1 ? 70 : 35)) {
      return fmt::format("(<{} {}> = [{}])", sign, left.features, value(left.kind));
    }
    Path right = path();
    while (right.kind != left.kind && left.kind != Kind::any && right.kind != Kind::any) {
      right = dice_.pick(dice_.percent(50) ? kRarePaths : kUsualPaths);
    }
    return fmt::format("(<{} {}> = <{} {}>)", sign, left.features, dice_.pick(signs),
                       right.features);
  }

  std::string conditions(const std::vector<std::string>& signs, std::size_t most) {
    std::string text;
    for (std::size_t left = dice_.between(1, most); left > 0; --left) {
      text += " " + condition(signs);
    }
    return text;
  }

  std::string entry(std::string_view word) {
    const char* const type = dice_.pick({"word", "word", "marked-word"});
    const char* const rels = dice_.pick(
        {"[dlist items: ?e last: ?e]",
         "[dlist items: [cons item: [rel arg: ?i] more: ?e] last: ?e]",
         "[dlist items: [cons item: [rel arg: [ref]] more: [cons item: [rel arg: ?i] more: ?e]] "
         "last: ?e]"});
    return fmt::format(
        "(defword {} (w) (<w> = [{} hook: ?i rels: {}]) (?i = [index]) (?e = [chain]){})\n", word,
        type, rels, conditions({"w"}, 3));
  }

  std::string rule(std::size_t number) {
    const std::size_t daughters = dice_.pick({1, 2, 2, 2, 2, 3});
    std::vector<std::string> signs{"m"};
    std::string header;
    std::string body = fmt::format("(<m> = [{}])", dice_.pick({"phrase", "ph1", "ph2"}));
    std::string end = "<m rels items>";
    for (std::size_t i = 1; i <= daughters; ++i) {
      const std::string name = signs.emplace_back(fmt::format("d{}", i));
      header += " " + name;
      // A rule with one daughter takes only words, so that it cannot feed itself.
      body += fmt::format(" (<{0}> = [{1}]) ({2} = <{0} rels items>)", name,
                          daughters == 1
                              ? "word"
                              : dice_.pick({"sign", "sign", "sign", "phrase", "word", "marked"}),
                          std::exchange(end, fmt::format("<{} rels last>", name)));
    }
    body += fmt::format(" (<m rels last> = {})", end);
    const bool holds_daughter = dice_.percent(50);
    body += holds_daughter ? " (<m left> = <d1>)" : "";
    const bool drops = holds_daughter && dice_.percent(85);
    return fmt::format("(defrule r{} (m ->{}) {} {}{})\n", number, header,
                       drops ? ":without (left)" : "", body, conditions(signs, 5));
  }

  oracle::Dice& dice_;
  std::size_t rare_;
};

std::uint64_t number_in(const char* variable, std::uint64_t otherwise) {
  const char* const text = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe)
  return text != nullptr ? std::stoull(text) : otherwise;
}

}  // namespace

TEST_CASE("Graphs give the counts that the solver does") {
  const std::uint64_t first = number_in("FFDDM_RANDOM_SEED", 0);
  const std::uint64_t rounds = 5 * number_in("FFDDM_RANDOM_ROUNDS", 60);
  std::uint64_t parsed = 0;
  std::uint64_t refused = 0;
  for (std::uint64_t seed = first; seed < first + rounds; ++seed) {
    oracle::Dice dice("graphs", seed);
    const std::string text = Writer(dice).grammar();
    INFO("FFDDM_RANDOM_SEED=" << seed << '\n' << text);
    std::optional<Grammar> grammar;
    try {
      grammar = compile_text(text).grammar;
    } catch (const InputError&) {
      continue;
    }
    Parser fast(*grammar);
    auto plain = Internals::make<Parser>(*grammar, ParserOptions(),
                                         Parser::Shortcuts{.output_only = false, .graphs = false});
    for (int sentences = 0; sentences < 12; ++sentences) {
      std::string sentence;
      for (std::size_t words = dice.between(1, 4); words > 0; --words) {
        sentence += dice.pick({"x ", "y ", "z "});
      }
      INFO(sentence);
      const Parse result = fast.parse(sentence);
      REQUIRE(result.count() == plain.parse(sentence).count());
      if (data_of(result).workbench) {
        ++(result.status() == Status::parsed ? parsed : refused);
      }
    }
  }
  CHECK(parsed > 2 * rounds);
  CHECK(refused > rounds);
}

}  // namespace graphs_test
