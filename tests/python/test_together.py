"""Features that were built apart, used together and through each form of LCGR."""

import pickle

from ffddm import Generator, Grammar, Parser
from programs import ProgramTest
from tdl import ENGLISH

GRAMMAR = """
(deftype sign cat num sem) (deftype pair first-part second-part)
(defstart (s) (<s cat> = np))
(defword (cat fox) (stem) (<stem> = [sign cat: stem sem: ?spelling]))
(defword foxes (np) :weight 0.5 (<np> = [sign cat: np num: sg sem: band]))
(deflexrule plural (np -> stem) :suffix (("" "s") ("x" "xes"))
  (<stem cat> = stem  <np> = [sign cat: np num: pl sem: <stem sem>]))
(defrule both (np -> a "and" b) :weight 0.25
  (<a cat> = np  <b cat> = np)
  (<np> = [sign cat: np sem: [first-part: <a sem> second-part: <b sem>]])
  (<np num> <= <a num>) (<a> == (not [sem: [first-part: fox]])))
(defddmacro other (x) (<x> = {sg pl}  <x> != sg))
(defddmacro apart (x y) (<x> != <y>))
"""
FORMS = ("lcgr", "json", "lcgrb")


class Together(ProgramTest):
    def each_form(self, source):
        yield source, Grammar.load(self.folder / source)
        for form in FORMS:
            self.ffddmc("compile", source, "-o", f"g.{form}")
            yield f"g.{form}", Grammar.load(self.folder / f"g.{form}")

    def test_choices_name_lexical_rules_and_weights_hold_under_constraints(self):
        for name, grammar in self.each_form(self.file("g.ffddm", GRAMMAR)):
            with self.subTest(name):
                # Two entries of the first word and two bracketings, less (fox and cat) and cat.
                parse = pickle.loads(pickle.dumps(Parser(grammar).parse("foxes and cats and cats")))
                self.assertEqual(parse.count, 3)
                [made] = [each for each in parse.choices() if each.rules]
                self.assertEqual((made.stem, made.rules, made.count), ("fox", ["plural"], 1))
                self.assertAlmostEqual(made.probability, 1 / (1 + 0.5 + 0.5))
                rest = parse.narrow(made.reject).best(3)
                self.assertEqual([tree.features["num"] for tree in rest], ["sg", "sg"])
                for tree in rest:
                    self.assertAlmostEqual(tree.probability, 0.5)

    def test_a_grammar_with_tests_and_overrides_runs_backwards(self):
        for name, grammar in self.each_form(self.file("g.ffddm", GRAMMAR)):
            with self.subTest(name):
                self.assertEqual(Parser(grammar).complete("cats and ").words, ["cats", "foxes"])
                meaning = "[first-part: [first-part: %s second-part: cat] second-part: fox]"
                generator = Generator(grammar)
                self.assertEqual(list(generator.from_value(meaning % "cat")),
                                 ["cats and cats and foxes"])
                self.assertEqual(list(generator.from_value(meaning % "fox")), [])

    def test_the_console_keeps_differences(self):
        for name, _ in self.each_form(self.file("g.ffddm", GRAMMAR)):
            with self.subTest(name):
                self.assertIn("X = pl", self.ffddmc("query", name, "-e", "other(X)")[0])
                self.ffddmc("query", name, "-e", "apart(X, Y), X = sg, other(Y)")
                self.ffddmc("query", name, "-e", "apart(X, Y), X = pl, other(Y)", status=1)

    def test_tdl_has_its_meanings_in_python(self):
        for name, grammar in self.each_form(ENGLISH):
            with self.subTest(name):
                [tree] = pickle.loads(pickle.dumps(list(Parser(grammar).parse("The dogs bark."))))
                self.assertRegex(tree.mrs, r'"_dog_n"\S* LBL: h\d+ ARG0: (x\d+).*ARG1: \1')
                self.assertEqual(list(Generator(grammar).from_mrs(tree.mrs)), ["the dogs bark"])
                self.assertIn("barks", Parser(grammar).complete("the dog ").words)
