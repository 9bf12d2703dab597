// Grammars that build a logical form in `sem`. In many of them no condition can fail on it, and the
// parser may leave it out of the chart. The others have a twist or two: something inspects the
// form, or equates two of them, or makes one contain itself.
//
// The grammars are written as templates; see templates.hpp.
#include <fmt/format.h>

#include "tests/random/generator.hpp"
#include "tests/random/templates.hpp"

namespace oracle {
namespace {

constexpr std::string_view kTypes = R"(
(deftype sign «cat agr sem subcat mod¦sem mod subcat agr cat»)
(deftype rel name arg1 arg2)
«(deftype app fn arg)¦(deftype app fn arg)¦(deftype app fn arg arg1)¦(deftype app :isa rel fn arg)»
(defddmacro wrap (inner outer) (<outer> = [rel name: some arg1: <inner>]))
«¦(defddmacro wrap (inner outer) (<outer> = <inner>))»
(defddmacro append (a b c) (<a> = (list) <b> = <c>))
(defddmacro append (a b c) (<a> = (list ?x | ?a) <c> = (list ?x | ?c)) (append ?a <b> ?c))
)";

constexpr std::string_view kStart = R"(
«¦(defstart (root) (<root subcat> = (list)) ‹(<root sem name> = «see¦some¦kim»)¦(<root sem> = [app])
¦(<root sem arg1> = <root sem arg2>)¦(<root sem fn> = <root sem arg fn>)¦(<root sem arg1> = <root sem>)›)»
)";

/// For a rule with mother `x` and daughters `a` and `b`.
constexpr std::string_view kRuleTwist = R"(‹
(<a sem> = <b sem>)¦(<a sem> = <b sem>)¦(<a sem arg> = <b sem>)¦(<a sem fn> = <b sem fn>)
¦(<a sem arg1> = <b sem arg1> <a sem arg2> = <b sem arg2>)
¦(<«a¦b¦x» sem name> = «kim¦see¦some¦{kim see}»)¦(<«a¦b» sem «fn¦arg1¦arg2»> = _)
¦(<a sem arg1> = <b sem arg1>)¦(<a sem «arg1¦arg2»> = <b sem>)¦(<a sem arg1> = <b sem> <b sem arg1> = <a sem>)
¦(<a sem arg2> = <x sem>)¦(<x agr> = <«a¦b» sem «¦name¦arg1»>)¦(<a sem> = «kim¦[rel]¦{kim [app]}¦[name: ?n]»)
¦(or (<a sem name> = kim <x agr> = sg) (<b sem> = [app] <x agr> = pl))¦(<«a¦b» sem arg fn> = <b sem>)
¦(<x sem> = <b sem>)¦(?hidden = [fn: <a sem> arg: <a sem>] ?hidden = [fn: <b sem> arg: [rel arg1: <b sem>]])›)";

constexpr std::string_view kAgreement =
    "«¦(<a agr> = <b agr>)¦(<x agr> = <a agr>)¦(<x agr> = <b agr> <a agr> = <b agr>)»";

constexpr std::string_view kNounForm =
    R"(«(<$ sem> = «kim¦lee¦{kim lee}»)¦(<$ sem name> = «kim¦lee»)
¦(<$ sem> = [rel name: kim arg1: <$ agr>])¦(or (<$ agr> = sg <$ sem> = kim) (<$ agr> = pl <$ sem> = [rel]))
¦(<$ sem> = [rel name: see arg1: ?v arg2: ?v])¦(<$ sem arg1> = [app fn: <$ sem arg2>])¦»
«¦(<$ agr> = sg)¦(<$ agr> = «pl¦pl¦{sg pl}»)»)";

// Rules that build the form themselves.
constexpr std::string_view kCombination = R"(«(<x sem> = [app fn: <a sem> arg: <b sem>])
¦(<x sem fn> = <b sem> <x sem arg> = <a sem>)¦(<x sem> = [rel name: see arg1: <a sem> arg2: <b sem>])
¦(<x sem> = <«a¦b» sem>)¦(<x sem> = (list <a sem> <b sem>))¦(<x sem> = [app fn: <a sem> arg: <a sem>])
¦(<x sem> = {[app fn: <a sem> arg: <b sem>] [app fn: <b sem> arg: <a sem>]})
¦(wrap [app fn: <a sem> arg: <b sem>] <x sem>)¦(<x sem> = [rel name: <a agr> arg1: <a sem> arg2: <b sem>])»)";

// Forms of one type and no atoms, on which nothing but the occurs check can fail.
constexpr std::string_view kBareForm = R"(«(<$ sem> = [app])¦(<$ sem> = [app fn: ?v arg: ?v])
¦(<$ sem fn> = [app «fn¦arg»: <$ sem arg>])¦(<$ sem arg> = [app «fn¦arg»: <$ sem fn>])¦»
«¦(<$ agr> = «sg¦pl¦{sg pl}»)»)";
constexpr std::string_view kBareCombination = R"(«(<x sem> = [app fn: <a sem> arg: <b sem>])
¦(<x sem> = <a sem> <a sem «fn¦arg»> = <b sem>)¦(<x sem> = <a sem>)
¦(<x sem> = <a sem «fn¦arg»> <a sem arg> = <b sem>)¦(<x sem> = [app fn: <a sem fn> arg: <b sem fn>])»)";
constexpr std::string_view kBareTwist = R"(‹(<a sem> = <b sem>)¦(<a sem fn> = <b sem «fn¦arg»>)
¦(<a sem fn> = <b sem arg> <a sem arg> = <b sem fn>)¦(<a sem fn> = <b sem fn> <a sem arg> = <b sem>)›)";

// Rules that only hand forms to the words that asked for them.
constexpr std::string_view kComplement =
    R"((<a subcat> = (list <b> | <x subcat>) <b subcat> = (list))
(<x sem> = <a sem> <x cat> = <a cat> <x mod> = <a mod>))";
constexpr std::string_view kOpenComplement =
    R"((<a subcat first> = <b> <a subcat rest> = <x subcat>)
(<x sem> = <a sem> <x cat> = <a cat> <x mod> = <a mod>))";
constexpr std::string_view kScrambling = R"((append ?before (list <b> | ?after) <a subcat>)
(append ?before ?after <x subcat>) (<b subcat> = (list))
(<x sem> = <a sem> <x cat> = <a cat> <x mod> = <a mod>))";
constexpr std::string_view kAdjunct = R"((<b mod> = <a> <b subcat> = (list) <b cat> = p)
(<x sem> = <b sem> <x cat> = <a cat> <x subcat> = <a subcat> <x mod> = <a mod>))";
constexpr std::string_view kCoordination = R"((<x cat> = <a cat> <x cat> = <b cat> <x mod> = none)
(<x subcat> = <a subcat> <x subcat> = <b subcat> <x sem> = [app fn: <a sem> arg: <b sem>]))";

constexpr std::string_view kHead = R"(«
(<$ cat> = v <$ mod> = none <$ subcat> = (list [cat: n sem: ?x agr: «_¦sg¦<$ agr>»]) <$ sem> = [rel name: walk arg1: ?x])
¦(<$ cat> = v <$ mod> = none <$ subcat> = (list [cat: «n¦{n v}» sem: ?y] [cat: n sem: ?x]) <$ sem> = [rel name: see arg1: ?x arg2: ?y])
¦(<$ cat> = v <$ mod> = none <$ sem> = [rel name: see arg1: ?x arg2: ?y])
 (<$ subcat> = {(list [cat: n sem: ?x]) (list [cat: n sem: ?y] [cat: n sem: ?x])})
¦(<$ cat> = v <$ mod> = none <$ sem> = [rel name: want arg1: ?x arg2: ?y])
 (<$ subcat> = (list [cat: v sem: ?y subcat: (list [sem: ?x])] [cat: n sem: ?x]))
¦(<$ cat> = n <$ mod> = none <$ subcat> = (list [cat: n sem: ?x])) (wrap ?x <$ sem>)
¦(<$ cat> = p <$ subcat> = (list [cat: n sem: ?y]) <$ mod> = [cat: «n¦{n v}» sem: ?x] <$ sem> = [rel name: in arg1: ?x arg2: ?y])
¦(<$ cat> = p <$ subcat> = (list) <$ mod> = [cat: «n¦{n v}» sem: ?x] <$ sem> = [app fn: red arg: ?x])»
‹(?x = ?y)¦(?«x¦y» = «kim¦[rel]¦[name: kim]¦{lee [app]}»)¦(<?x arg1> = ?y)¦(<?y «arg1¦arg2»> = <$ sem>)
¦(<?x name> = <$ agr>)¦(<$ subcat first subcat> = (list [sem: <$ sem>]))¦(<?x arg1> = <?y arg1>)›)";

TemplateFiller random_filler(Dice& dice) { return {dice, dice.pick({0U, 0U, 25U, 50U, 80U})}; }

std::string binary_rule(std::size_t number, std::string_view conditions,
                        std::string_view twist = kRuleTwist) {
  return fmt::format("(defrule rule{} (x -> «a b¦a b¦b a») {} {} {})\n", number, conditions,
                     kAgreement, twist);
}

}  // namespace

std::string random_compositional_grammar(Dice& dice) {
  TemplateFiller filler = random_filler(dice);
  const bool bare = dice.percent(35);
  std::string text = std::string(kTypes) + std::string(bare ? "" : kStart);
  for (std::size_t number = dice.between(1, 3); number > 0; --number) {
    text += binary_rule(number,
                        fmt::format("(<x cat> = «n¦n¦v» <a cat> = «n¦_¦v» <b cat> = «n¦_») {}",
                                    bare ? kBareCombination : kCombination),
                        bare ? kBareTwist : kRuleTwist);
  }
  text +=
      bare ? "" : R"(«¦¦(defrule lift (x -> a) (<x cat> = v <a cat> = n) (wrap <a sem> <x sem>))»
«¦¦¦¦¦(defrule gap (x ->) (<x cat> = e «¦<x sem> = kim¦<x sem> = [rel]»))
(defrule fill (x -> a b) (<x cat> = v <a cat> = n <b cat> = e <x sem> = [app fn: <a sem> arg: <b sem>]))»)";
  text = filler.fill(text);
  for (std::size_t number = dice.between(3, 5); number > 0; --number) {
    text += filler.fill(fmt::format("(defword «ka¦mi¦su¦to» ($) (<$ cat> = «n¦n¦v¦{{n v}}») {})",
                                    bare ? kBareForm : kNounForm),
                        "w" + std::to_string(number));
  }
  return text;
}

std::string random_lexicalist_grammar(Dice& dice) {
  TemplateFiller filler = random_filler(dice);
  std::string text = std::string(kTypes) + std::string(kStart) + binary_rule(0, kAdjunct);
  text += binary_rule(1, dice.pick({kComplement, kOpenComplement}));
  text += binary_rule(2, dice.pick({kComplement, kOpenComplement, kScrambling}));
  text += dice.percent(30) ? binary_rule(3, kCoordination) : "";
  text = filler.fill(text);
  for (std::size_t number = dice.between(1, 2); number > 0; --number) {
    text += filler.fill(
        fmt::format("(defword «ka¦no» ($) (<$ cat> = n <$ subcat> = (list) <$ mod> = none) {})",
                    kNounForm),
        "n" + std::to_string(number));
  }
  for (std::size_t number = dice.between(3, 5); number > 0; --number) {
    text += filler.fill(fmt::format("(defword «mi¦su¦to» ($) {})", kHead),
                        "w" + std::to_string(number));
  }
  return text;
}

}  // namespace oracle
