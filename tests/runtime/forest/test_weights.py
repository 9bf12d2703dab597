""":weight, --best, .pcfg files, cycles and preferences."""

import json
import math

from programs import BINARY, ROOT, ProgramTest, words

PCFG = """S -> NP VP [1.0]
VP -> V NP [0.7] | VP PP [0.3]
NP -> NP PP [0.2] | 'owls' [0.4] | 'mice' [0.3] | 'barns' [0.1]
PP -> 'in' NP [1.0]
V -> 'hunt' [1.0]
"""
HUNT = "owls hunt mice in barns"
BLOCKS = (ROOT / "examples" / "blocks" / "blocks.ffddm").read_text()
PUT = "put the block on the floor on the table"


def cycle(weight):
    return f"(defrule again (x -> y) :weight {weight}) (defword a (x)) (defword a (z) :weight 3)"


class Weights(ProgramTest):
    def best(self, grammar, count, sentence):
        [answer] = self.parse_json(grammar, "--best", str(count), sentence)
        return answer["trees"]

    def test_a_pcfg_has_its_probabilities_as_weights(self):
        self.ffddmc("import", self.file("g.pcfg", PCFG), "-o", "imported.ffddm")
        for grammar in ("g.pcfg", "imported.ffddm"):
            out, err = self.run_program("ffddm-parse", "-g", grammar, "--best", "5", "--format",
                                        "json", HUNT)
            self.assertEqual(err, "")
            trees = json.loads(out)["trees"]
            for tree, attachment in zip(trees, (.3, .2), strict=True):
                self.assertAlmostEqual(tree["log_weight"],
                                       math.log(.4 * .7 * .3 * .1 * attachment), 13)
                self.assertAlmostEqual(tree["probability"], attachment / .5, 13)
        self.assertIn("tree 1  probability 0.6  weight 0.00252\n",
                      self.run_program("ffddm-parse", "-g", "g.pcfg", "--best", "1", HUNT)[0])

    def test_what_nltk_would_refuse_or_take_for_nothing_is_warned_of(self):
        text = "S -> 'a' [0.0] | A [0.5] | 'b'\nA -> 'a' [1.0]"
        out, err = self.run_program("ffddm-parse", "-g", self.file("g.pcfg", text), "--format",
                                    "brackets", "a")
        self.assertEqual(out, "(S (A a))\n(S a)\n")
        self.assertRegex(err, r"(?s)1:1: warning: .* add up to 0.5.*1:6: warning: .* probability 0"
                              r".*1:28: warning: .* no probability")
        for line, column in (("S -> 'a' [1.5]", 10), ("S -> 'a' [0.1.2]", 10),
                             ("S -> 'a' [0.5] 'b' [0.5]", 20)):
            self.assertIn(f"g.pcfg:1:{column}: error: ",
                          self.ffddmc("check", self.file("g.pcfg", line), status=2)[1])

    def test_the_best_of_very_many_are_found_and_nothing_underflows(self):
        grammar = ("(defrule pair (x -> l r) :weight 1e-30) "
                   "(defword a (x)) (defword a (y) :weight 2)")
        trees = self.best(grammar, 10, words(40))
        self.assertEqual(len({json.dumps(tree) for tree in trees}), 10)
        for tree in trees:
            self.assertAlmostEqual(tree["log_weight"], 39 * math.log(1e-30) + 40 * math.log(2), 9)
            self.assertAlmostEqual(tree["probability"] * (math.comb(78, 39) // 40) / (2 / 3)**40,
                                   1, 9)
        self.assertIn("weight 1.1e-1158\n", self.parse(grammar, "--best", "1", words(40))[0])

    def test_without_weights_only_best_shows_any(self):
        [plain] = self.parse_json(BINARY, words(4))
        self.assertNotIn("log_weight", plain["trees"][0])
        for tree, same in zip(self.best(BINARY, 9, words(4)), plain["trees"], strict=True):
            self.assertEqual(tree.pop("log_weight"), 0)
            self.assertAlmostEqual(tree.pop("probability"), 1 / 5)
            self.assertEqual(tree, same)

    def test_a_light_cycle_has_best_trees_and_probabilities(self):
        # The trees weigh 3, 1.5, 1, 0.75, 0.5 and so on, which is 8 in all.
        trees = self.best(cycle(.5), 5, "a")
        for tree, weight in zip(trees, (3, 1.5, 1, .75, .5), strict=True):
            self.assertAlmostEqual(tree["probability"], weight / 8, 12)
        [answer] = self.parse_json(cycle(.5), "--choices", "a")
        self.assertEqual([round(each["probability"], 12) for each in answer["choices"]
                          if each["kind"] == "entry"], [.25, .75])

    def test_a_cycle_through_empty_phrases(self):
        # The weight w of an empty x is 0.5 + 0.25 w w.
        [tree] = self.best('(deftype t f) (defrule none (x ->) :weight 0.5 (<x f> = e))'
                           '(defrule two (x -> l r) :weight 0.25 (<x f> = e <l> = <x> <r> = <x>))'
                           '(defrule top (s -> "a" x) (<s f> = s <x f> = e))', 1, "a")
        self.assertAlmostEqual(tree["probability"], .5 / (2 - math.sqrt(2)), 12)

    def test_a_cycle_that_weighs_one_has_no_probabilities(self):
        trees = self.best(cycle(1), 2, "a")
        self.assertEqual([tree["probability"] for tree in trees], [None, None])
        self.assertAlmostEqual(trees[1]["log_weight"], math.log(3))

    def test_a_heavy_cycle_has_no_best_tree(self):
        [answer] = self.parse_json(cycle(1.01), "--best", "1", "a", status=3)
        self.assertEqual((answer["count"], answer["trees"]), ("inf", []))
        self.assertIn("no tree is the heaviest", answer["limit"])

    def test_options_come_in_any_order(self):
        [tree] = self.best("(defrule r (x -> a b) :relation dep :weight 2 :head b) "
                           "(defword (a b) (w) :WEIGHT 3) (deftype t weight) "
                           "(defword weight (w) (<w> = [weight:weight]))",
                           1, "a b")
        self.assertAlmostEqual(tree["log_weight"], math.log(18))
        self.assertEqual(tree["children"][0]["relation"], "dep")

    def test_a_bad_weight_is_located(self):
        for options, at in ((":weight 0", "0"), (":weight -1", "-1"), (":weight 1e999", "1e"),
                            (":weight nan", "nan"), (":weight 1,5", "1,5"), (":weight ()", "()"),
                            (":weight 2 :weight 3", "weight 3"), (":head a :head b", "head b"),
                            (":relation dep", "relation")):
            with self.subTest(options):
                form = f"(defrule r (x -> a b) {options})"
                self.assertIn(f"g.ffddm:1:{form.index(at) + 1}: error: ",
                              self.ffddmc("check", self.file("g.ffddm", form), status=2)[1])

    def test_weights_outlast_expansion_and_another_start(self):
        self.file("g.ffddm", "(deftype t f) (defword a (x) :weight 2 (or (<x f> = p) (<x f> = q)))")
        self.ffddmc("compile", "g.ffddm", "--expand-disjunctions", "-o", "g.lcgr")
        out, _ = self.run_program("ffddm-parse", "-g", "g.lcgr", "--start", "x",
                                  "--format", "json", "a")
        self.assertEqual([round(math.exp(tree["log_weight"]), 9)
                          for tree in json.loads(out)["trees"]],
                         [2, 2])


class Preferences(ProgramTest):
    def governors(self, text):
        [answer] = self.parse_json(BLOCKS, "--constraints", self.file("c", text), PUT)

        def governor(node):
            return node["governor"] if node.get("word") == "on" and node["start"] == 6 else sum(
                map(governor, node.get("children", [])))

        return [governor(tree) for tree in answer["trees"]]

    def test_a_preference_reorders_and_removes_nothing(self):
        plain = self.governors("word(1).governor = 0")
        self.assertCountEqual(plain, [1, 1, 3, 6, 6])
        for text in ("prefer word(7).governor = 3", "near: prefer (word(7).governor = 3)",
                     "prefer near: for some X:\n  X.position = 7 and X.governor = 3"):
            self.assertEqual(self.governors(text), sorted(plain, key=lambda each: each != 3))
        self.assertEqual(self.governors("prefer word(7).governor = 2"), plain)

    def test_a_hard_constraint_goes_before_any_preference(self):
        self.assertEqual(self.governors("prefer word(7).governor = 3\nprefer word(7).governor = 6\n"
                                        "word(7).governor != 3"), [6, 6, 1, 1])

    def test_prefer_is_still_a_name(self):
        self.assertEqual(self.governors("prefer: word(7).governor = 3"), [3])
        self.assertEqual(
            self.governors("for some prefer: prefer.position = 7 and prefer.governor = 3"), [3])
