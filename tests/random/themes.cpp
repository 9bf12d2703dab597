#include "tests/random/themes.hpp"

#include <fmt/format.h>

#include "tests/random/templates.hpp"

namespace oracle {

// `ab2` denies `ta` and `tb` a unique meet, `lone` has no relatives, and `k` has no features.
const Theme kMeets{
    .features = "agr",
    .forms = R"(
(deftype top num per) (deftype ta :isa top) (deftype tb :isa top) (deftype tc :isa top)
(deftype ab :isa (ta tb)) (deftype bc :isa (tb tc)) (deftype lone num)
(deftype k) (deftype k1 :isa k) (deftype k2 :isa k) (deftype k3 :isa (k1 k2)) (deftype k4 :isa (k1 k2))
(defddmacro marked (v) (<v num> = pl)) (defddmacro marked (v) (<v num> = sg <v per> = k1))
(defconstraint ab (v) «(<v num> = sg)¦(<v num> = sg <v per> = k2)¦(marked <v>)¦(<v num> = <v per>)¦(<v per> = {k3 other})»)
«¦(defconstraint ab (v) (<v per> = «k1¦k¦other»))»
«¦(defconstraint bc (v) «(<v num> = pl)¦(or (<v num> = pl) (<v per> = other))¦(<v num> = pl <v num> = sg)»)»
«¦¦(defconstraint «ta¦tb¦tc¦top» (v) «(<v num> = {sg pl})¦(<v per> = «k¦k1¦{k2 other}»)¦(?held = [lone num: <v num>])»)»
«¦(deftype ab2 :isa (ta tb)) «¦(defconstraint ab2 (v) «(<v num> = pl)¦(<v per> = «other¦k2»)»)»»
«¦(deftype ac :isa (ta tc)) (defconstraint ac (v) (<v per> = «k2¦other»))
¦(deftype abc :isa (ab bc)) «¦(defconstraint abc (v) (<v per> = k3))»»
(defconstraint lone (v) «(<v num> = sg)¦(<v num> = {pl du})¦(or (<v num> = sg) (<v num> = k1))»)
«¦(defconstraint k3 (v) «(or)¦(<v> = k4)»)¦(defconstraint k1 (v) (<v> = «k2¦k4¦{k3 k4}»))
¦(defconstraint «k3¦k4» (v) (?held = [lone num: «sg¦pl¦<v>»]))»)",
    .rule = R"(«(<x agr> = <a agr> <a agr> = <b agr>)¦(<x agr> = <a agr> <a agr> = <b agr>)
¦(<a agr> = <b agr>)¦(<x agr> = <a agr> <a agr «num¦per»> = <b agr per>)
¦(?held = [ta num: <a agr num>] ?held = [tb per: <b agr per>] <x agr> = <b agr>)»)",
    .entry = R"(«(<$ agr> = [«ta¦ta¦tb¦tb¦tc¦top»])¦(<$ agr> = [«ta¦tb¦tc» num: «sg¦pl¦pl»])
¦(<$ agr> = [«ta¦tb» per: «k1¦k2¦other»])¦(<$ agr> = {[ta] [«tc¦lone»]})¦(<$ agr «num¦num¦per»> = «pl¦sg¦k2»)»)",
    .test = "(<$ agr> = «[num: «sg¦pl»]¦[per: «k1¦k2¦k3¦other»]¦[«ta¦tb¦tc»]»)"};

// Without `pqs`, the rest of a `pq-cons` is a disjunction of its own type and `pq-null`. Every
// cell has some way to end the list, or its constraints would force an infinite value.
const Theme kTypedLists{
    .features = "items",
    .forms = R"(
(deftype seq) (deftype null :isa seq) (deftype cons :isa seq first rest)
(deftype ps :isa seq) (deftype p-null :isa (ps null)) (deftype p-cons :isa (ps cons))
(deftype qs :isa seq) (deftype q-null :isa (qs null)) (deftype q-cons :isa (qs cons))
«(deftype pq-null :isa (p-null q-null)) (deftype pq-cons :isa (p-cons q-cons))
¦(deftype pqs :isa (ps qs)) (deftype pq-null :isa (pqs p-null q-null)) (deftype pq-cons :isa (pqs p-cons q-cons))
¦(deftype pq-null :isa (p-null q-null))»
(defddmacro p-or-r (v) (<v> = p)) (defddmacro p-or-r (v) (<v> = r))
(defconstraint p-cons (l) «(<l first> = p)¦(<l first> = {p r})¦(p-or-r <l first>)» (<l rest> = «ps¦ps¦ps¦qs»))
(defconstraint q-cons (l) «(<l first> = «q¦{q r}» <l rest> = qs)
¦(or (<l rest> = null) (<l rest> = [q-cons first: <l first>]))
¦(or (<l first> = {p q} <l rest> = seq) (<l first> = {p r} <l rest> = [q-cons]))
¦(<l first> = {q r} <l rest> = {q-null [q-cons]})»)
«¦¦(defconstraint cons (l) (<l rest> = seq))¦(defconstraint ps (l) (<l> = {p-null [p-cons]}))»)",
    .rule = R"(«(<x items> = [cons first: <a items first> rest: <b items>])
¦(<x items> = [«cons¦p-cons¦q-cons» first: <a items first> rest: <b items>])
¦(<x items> = <a items> <b items> = «ps¦qs»)¦(<x items> = <a items> <a items> = <b items>)
¦(<x items> = (list «p¦q¦_» | <a items>) <b items> = «ps¦qs»)»)",
    .entry = R"(«(<$ items> = (list «p¦q¦r¦_» | null))¦(<$ items> = (list «p¦q¦r¦{p q}» | null))
¦(<$ items> = (list «p¦q¦_» «p¦q¦r» | null))¦(<$ items> = (list «p¦r» «p¦q» «p¦q¦_» | null))
¦(<$ items> = «null¦ps¦(list _ _ | null)¦(list «p¦q» | _)»)»)",
    .test = "(<$ items «¦¦rest»> = «ps¦qs»)"};

const Theme kCopiedLists{.features = "items",
                         .forms = R"(
(deftype seq) (deftype null :isa seq) (deftype cons :isa seq first rest)
(deftype copier :isa seq out tail)
(deftype null-copier :isa (copier null)) (deftype cons-copier :isa (copier cons))
(defconstraint null-copier (l) (<l out> = <l tail>))
(defconstraint cons-copier (l) (<l out> = [cons rest: <l rest out>] <l rest tail> = <l tail>))
(defconstraint cons-copier (l) «(<l out first> = <l first>)¦(<l out first> = <l first>)
¦(or (<l first> = p <l out first> = q) (<l first> = {q r} <l out first> = p))»))",
                         .rule = R"(«(<a items> = [out: <x items> tail: <b items>])
¦(<b items out> = <x items> <b items tail> = <a items>)
¦(<a items> = [copier out: <x items> tail: (list «p¦<b items first>» | null)])
¦(<a items> = [out: <b items> tail: _] <x items> = <b items>)»)",
                         .entry = R"((<$ items> = «(list «p¦q¦r» | null)¦(list «p¦q¦{p q}» | null)
¦(list «p¦q¦_» «p¦q» | null)¦«null¦(list p | seq)»»))",
                         .test = "(<$ items «first¦rest first¦rest rest first»> = «p¦q»)"};

const Theme kWaiting{
    .features = "f g",
    .forms = R"(
(deftype pair f g) (deftype u) (deftype u1 :isa u) (deftype u2 :isa u) «¦(deftype u3 :isa (u1 u2))»
(defddmacro unlike (v w) (<v> != <w>))
«¦(defddmacro unlike (v w) (<v> = «p¦u» <w> != «p¦u1¦[pair]»))»)",
    .rule = R"(«(<x f> = <a f> <x g> = <b «f¦g»>)¦(<x f> = <a f> <x g> = <a g> <a «f¦g»> = <b f>)
¦(<x f> = <a f> <x g> = <a g> <a f> = <b f> <a g> = <b g>)¦(<a f> = <b g> <a g> = <b f> <x f> = <a f>)
¦(<x f> = [pair f: <a f> g: <b f>] <x g> = <a g> <a g> = <b «f¦g»>)»
«¦¦(<a f> != <b «f¦g»>)¦(unlike <a g> <b «f¦g»>)¦(or (<a f> != <b f>) (<a g> = q <b g> != p))
¦(<a f> != <b f> <b f> != <b g> <b g> != <a f>)¦([pair f: <a f> g: <b f>] != [f: «?same¦p» g: «?same¦{p q}»])»)",
    .entry = R"(«(<$ f> = «p¦p¦q¦{p q}¦u¦u1» <$ g> = «p¦p¦q¦{p q}¦u1¦_»)
¦(<$ f> = «p¦p¦{p q}¦[pair f: «p¦_» g: p]¦(list p «¦_»)» <$ g> = «<$ f>¦<$ f>¦p¦[pair f: p g: p]»)
¦(<$ f> = «_¦_¦p¦{p q}¦u» <$ f> != <$ g>)
¦(«<$ f> != <$ g>¦unlike <$ f> <$ g>¦or (<$ f> != <$ g>) (<$ f> = q)»)
¦(<$ «f¦g»> != «p¦{p u1}¦u¦[pair]» «¦<$ g> = «u¦{p q u}»»)
¦(«<$ f> != [pair f: p]¦<$ f> != [f: ?same g: ?same]¦<$ f> != [pair g: <$ g>]¦[f: {p u}] != <$ f>
¦<$ f> != (list p | _)¦<$> != [f: p g: {p q}]¦<$ f> != {<$ g> q}¦<$ f> != [f: ?kept] ?kept = <$ g>»)»)",
    .test = R"(«(<$ f> = <$ g>)¦(<$ «f¦g»> = «p¦{p q}¦u1¦[pair f: p g: p]»)
¦(<$ f> != «<$ g>¦p¦[pair f: ?twice g: ?twice]»)»)"};

const Theme kCrossings{.forms = R"(
«(defconstraint pair (v) (<v f> != <v g>))¦(defconstraint «ab¦tb» (v) (<v num> != «<v per>¦pl»))
¦(defconstraint ta (v) (<v> != «ab¦[tb num: pl]»))¦(defconstraint sign (v) (or (<v f> != <v g>) (<v agr> = [tb])))»)",
                       .rule = "‹(<a agr> != <b agr>)¦(<a f> = <b agr «num¦per»>)›",
                       .entry = "‹(<$ agr> != «ab¦[num: sg]¦[tb per: k1]»)¦(<$ g> != <$ agr num>)›",
                       .test = "(<$ agr> != «[ab]¦[num: sg]¦[per: k]»)"};

const Theme kCollected{
    .features = "rels hcons args",
    .forms = "(deftype dl list last) (deftype rel name arg)",
    .rule =
        R"(«(<x rels list> = <a rels list> <a rels last> = <b rels list> <x rels last> = <b rels last>)
¦(<x rels> = [dl list: ?r0 last: ?r2] <b rels> = [dl list: ?r0 last: ?r1] <a rels> = [dl list: ?r1 last: ?r2])
¦(<x rels list> = (list [rel name: «p¦q»] | <a rels list>) <a rels last> = <b rels list> <x rels last> = <b rels last>)»
«(<x hcons list> = <a hcons list> <a hcons last> = <b hcons list> <x hcons last> = <b hcons last>)
¦(<x hcons list> = <b hcons list> <b hcons last> = <a hcons list> <x hcons last> = <a hcons last>)
¦(<x hcons> = <a «hcons¦hcons¦rels»>)»
«(<x args> = (list <a> <b>))¦(<x args> = (list <a> <b>))¦(<x args> = (list <b> | <a args>))¦»
‹¦(<a rels list «¦rest» first «name¦arg»> = <b «rels¦hcons» list first name>)¦(<a args first cat> = <b cat>)›)",
    .entry = R"(«(<$ rels> = [dl list: (list [rel name: «p¦p¦q¦{p q}» arg: ?i] | ?r) last: ?r])
¦(<$ rels list> = (list [name: «p¦q»] | <$ rels last>))
¦(<$ rels list> = «<$ rels last>¦(list [rel name: p arg: ?i] [rel name: «p¦q» arg: ?i] | <$ rels last>)»)»
(<$ hcons list> = «<$ hcons last>¦(list [rel name: «p¦q» arg: ?i] | <$ hcons last>)»)
«(<$ args> = (list))¦(<$ args> = (list))¦»)",
    .test = R"(«(<$ «rels¦rels¦hcons» list «¦rest¦rest rest¦rest rest rest» first name> = «p¦p¦q»)
¦(<$ rels list «rest¦rest rest» first name> = <$ «rels¦hcons» list first name>)
¦(or (<$ rels list rest rest first name> = q) (<$ rels list first name> = p <$ hcons last> = (list)))
¦(<$ rels list «¦rest» rest rest> = «<$ rels last>¦(list _ | _)» «¦<$ rels last> = (list)»)
¦(<$ args «¦rest» first «¦args first¦args rest first» «cat> = «n¦v»¦rels list first name> = p»)
¦(<$ args first args> = «(list)¦(list _ _)¦{(list) (list [args: (list)] _)}»)»)"};

// No atom and only one type can be at any place in the lists, so nothing but a cycle can fail.
const Theme kKnots{
    .features = "rels arg",
    .forms = "(deftype dl list last) (deftype rel name arg)",
    .rule =
        R"(«(<x rels list> = <a rels list> <a rels last> = <b rels list> <x rels last> = <b rels last>)
¦(<x rels list> = <b rels list> <b rels last> = <a rels list> <x rels last> = <a rels last>)»
«(<x arg> = <«a¦b» arg>)¦(<x arg> = <a arg> <a arg> = <b arg>)¦(<x arg> = [rel arg: <a arg>])»
«¦¦(<a rels last> = <a rels list>)¦(<x rels last> = <x rels list>)¦(<b rels last> = <«a¦b» rels list>)
¦(<a arg> = <b rels list first>)¦(<a arg> = <b rels list first> <b arg> = <a rels list first>)
¦(<a arg> = <b arg> <b arg> = <a rels list first>)»)",
    .entry = R"(«(<$ rels list> = <$ rels last>)¦(<$ rels list> = <$ rels last>)
¦(<$ rels list> = (list [rel «arg: <$ arg>¦name: <$ arg>¦»] | <$ rels last>))
¦(<$ rels list> = (list «<$ arg>¦[rel arg: <$ arg>]» | <$ rels last>))
¦(<$ rels list> = {<$ rels last> (list [rel arg: <$ arg>] | <$ rels last>)})»)",
    .test = "«(<$ rels list> = <$ rels last>)¦(<$ arg> = <$ rels list «¦rest» first>)»"};

namespace {

class ThemeWriter {
 public:
  ThemeWriter(const std::vector<Theme>& themes, Dice& dice)
      : themes_(themes), dice_(dice), filler_(dice, 30) {}

  std::string grammar() {
    std::string text = "(deftype sign cat" + all(&Theme::features) + ")";
    text += all(&Theme::forms);
    // The first rule can always be used again, so that long sentences have a chance.
    text += rule(0, "(<x cat> = n <a cat> = «n¦v¦v» <b cat> = n)");
    for (std::size_t number = dice_.between(1, 2); number > 0; --number) {
      text += rule(number, "(<x cat> = «n¦v» <a cat> = «n¦v» <b cat> = «n¦v¦v»)");
    }
    if (dice_.percent(8)) {
      text += "(defrule again (x -> a) (<x> = <a> <a cat> = v)" + test("a") + ")";
    }
    for (std::size_t number = dice_.between(4, 6); number > 0; --number) {
      text += entry(number);
    }
    return dice_.percent(40) ? text + "(defstart (root)" + test("root") + ")" : text;
  }

 private:
  std::string all(std::string_view Theme::*part, std::string_view label = "") {
    std::string text;
    for (const Theme& theme : themes_) {
      text += " " + filler_.fill(theme.*part, label);
    }
    return text;
  }

  std::string test(std::string_view variable) {
    return " " + filler_.fill(dice_.pick(themes_).test, variable);
  }

  std::string rule(std::size_t number, std::string_view categories) {
    std::string text =
        filler_.fill(fmt::format("(defrule rule{} (x -> «a b¦b a») {}", number, categories));
    text += all(&Theme::rule);
    if (dice_.percent(number == 0 ? 30 : 60)) {
      text += test(dice_.pick({"a", "b"}));
    }
    return text + ")";
  }

  std::string entry(std::size_t number) {
    const std::string label = "w" + std::to_string(number);
    const std::string head =
        filler_.fill(fmt::format("(defword «ka¦mi¦su¦to¦no» ($) (<$> = [sign cat: {}])",
                                 number % 2 == 0 ? "n" : "«v¦v¦v¦{n v}»"),
                     label);
    return head + all(&Theme::entry, label) + ")";
  }

  const std::vector<Theme>& themes_;
  Dice& dice_;
  TemplateFiller filler_;
};

}  // namespace

std::string random_themed_grammar(const std::vector<Theme>& themes, Dice& dice) {
  return ThemeWriter(themes, dice).grammar();
}

}  // namespace oracle
