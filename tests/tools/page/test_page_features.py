"""Whichever tree the page of --format html shows, its features are that tree's own."""

import json
import random
import re
import unittest

from pages import MIXED, PageTest, outline
from programs import BINARY, ROOT, ProgramTest, words

ALVEY = ROOT.parent / "shared" / "corpora" / "alvey" / "alvey.ffddm"

# The verb gives its case to a phrase that is the same in every parse, and every tree has its own
# list of the words' entries.
CASES = """
(deftype sign cat case mark marks)
(defstart (s) (<s cat> = s))
(defrule clause (s -> np vp)
  (<s cat> = s <np cat> = np <vp cat> = vp <np case> = <vp case> <s marks> = <vp marks>))
(defrule bare (np -> n) (<np cat> = np <n cat> = n <np case> = <n case>))
(defrule adverb (vp -> vp1 adv)
  (<vp cat> = vp <vp1 cat> = vp <adv cat> = adv <vp case> = <vp1 case>
   <vp marks first> = <adv mark> <vp marks rest> = <vp1 marks>))
(defword sheep (n) (<n cat> = n))
(defword go (vp) (<vp cat> = vp <vp case> = nom <vp marks> = (list)))
(defword go (vp) (<vp cat> = vp <vp case> = acc <vp marks> = (list)))
(defword on (adv) (<adv cat> = adv <adv mark> = one))
(defword on (adv) (<adv cat> = adv <adv mark> = two))
"""

# Clicks each node, and reads its matrix.
MATRICES = """(e.dispatchEvent(new MouseEvent("click")), [
  ...document.querySelectorAll("#inspector :is(.feature, .atom, .caution):not(.constraint *)")
].map((one) => one.textContent))"""


def names_in(value):
    """The features and atoms in reading order."""
    if isinstance(value, list):
        return [name for item in value for name in names_in(item)]
    if not isinstance(value, dict):
        return [] if value is None else [value]
    if "features" in value:
        return [name for key, one in value["features"].items() for name in [key, *names_in(one)]]
    return names_in([value.get(key) for key in ("value", "one_of", "items", "rest")])


def matrices(node):
    below = [matrix for one in node.get("children", []) for matrix in matrices(one)]
    return [names_in(node["value"])] + below if "label" in node else []


class FeaturesTest(PageTest):
    def check_tree(self, tree):
        self.assertEqual(self.tree(), outline(tree))
        self.assertEqual(self.browser.each("svg .node", MATRICES), matrices(tree))

    def check_every_parse(self, grammar, sentence, count):
        every, = self.parse_json(grammar, "--all-trees", sentence)
        self.assertEqual(len(every["trees"]), count)
        page = self.show(grammar, sentence)
        for tree in every["trees"]:
            self.check_tree(tree)
            page.press("n")


class Features(FeaturesTest):
    def accept_entry(self, word, feature):
        rows = self.browser.texts(".what")
        self.browser.click(".accept", [word in one and feature in one for one in rows].index(True))

    def test_every_parse_that_is_stepped_to_has_its_own(self):
        self.check_every_parse(CASES, "sheep go on on on", 2 ** 4)

    def test_the_parse_that_decisions_leave_has_its_own(self):
        sentence = "sheep go" + " on" * 8
        for seed in range(2):
            dice = random.Random(seed)
            page = self.show(CASES, sentence)
            while rows := len(page.texts(".option")):
                page.click(dice.choice([".accept", ".reject"]), dice.randrange(rows))
            left, = self.parse_json(CASES, "--constraints", self.save(), sentence)
            self.check_tree(*left["trees"])

    def test_trees_that_differ_only_in_an_entry_keep_their_own_features(self):
        for kind in ("odd", "even"):
            page = self.show(MIXED, "a b")
            self.accept_entry("a", kind)
            self.assertEqual(page.texts("#inspector .atom"), [kind])
            self.assertEqual(page.texts("#inspector .caution"), [])

    def test_a_tree_from_the_forest_says_which_features_it_lacks(self):
        page = self.show(MIXED, "--max-trees", "1", "b b a")
        self.decide("accept", "x b b1–2")
        self.accept_entry("a", "even")
        self.assertEqual(self.count(), 1)
        self.assertIn("drawn from the forest", page.texts("#remarks")[0])
        self.assertIn("does not have", page.texts(".caution")[0])
        self.assertEqual(page.texts(".atom"), [])
        page.click("svg .node", 4)
        self.assertIn("what the word's entry says", page.texts(".caution")[0])
        self.assertEqual(page.texts(".atom"), ["even"])

    def test_a_phrase_never_has_the_features_of_another_parse(self):
        page = self.show(CASES, "--max-trees", "1", "sheep go")
        page.click("svg .node", 1)
        self.assertEqual(page.texts("#inspector h2, .atom"), ["np sheep", "np", "nom"])
        page.press("n")
        self.assertEqual(page.texts("#inspector h2, .atom"), ["np sheep"])
        self.assertIn("--max-trees", page.texts(".caution")[0])
        page.press("ArrowDown")
        self.assertEqual(page.texts("#inspector h2, .atom"), ["n sheep", "n"])

    def test_names_that_look_like_the_pages_own_notation_stay_as_they_are(self):
        grammar = r"""(deftype sign tag __proto__ other)
            (defword a (x) (<x tag> = -1 <x __proto__> = "]}\"[{\\" <x other> = -2))"""
        self.assertEqual(self.show(grammar, "a").texts(".feature, .atom"),
                         ["tag", "-1", "__proto__", r'"]}\"[{\\"', "other", "-2"])

    def test_the_page_says_where_its_features_end(self):
        page = self.show(BINARY, words(10), fragment="#1.2000")
        self.assertEqual(page.texts(".caution"), [])
        page.press("n")
        self.assertIn("the features of the first 2000 parses", page.texts("#remarks")[0])


class Size(ProgramTest):
    def trees(self, grammar, *arguments):
        text, _ = self.run_program("ffddm-parse", "-g", grammar, "--format", "html", *arguments)
        return [json.loads(one)["trees"] for one in re.findall(r'json">(.*)</script>', text)]

    def test_trees_are_added_until_they_fill_their_room(self):
        # Each root has a long text that no other has.
        grammar = "% start L\nL[SEM=<end>] -> 'e'\n" + "".join(
            f"L[SEM=<{letter * 1000}(?s)>] -> 'a' L[SEM=?s]\n" for letter in "pq")
        for trees in self.trees(self.file("g.fcfg", grammar), *[words(9) + " e"] * 2):
            sizes = [len(json.dumps(tree, separators=",:")) for tree in trees]
            self.assertLess(sum(sizes[:-1]), 4_000_000)
            self.assertGreaterEqual(sum(sizes), 4_000_000)

    def test_equal_parts_are_written_once(self):
        grammar = self.file("g.ffddm", CASES)
        trees, = self.trees(grammar, "sheep go" + " on" * 5)
        self.assertEqual(len(trees), 2 ** 6)
        self.assertEqual(json.dumps(trees).count('"sheep"'), len(["nom", "acc"]))

    def test_a_number_of_trees_that_is_asked_for_holds(self):
        for options, count in ((("--max-trees", "3"), 3), (("--max-trees", "2500"), 2500),
                               (("--all-trees",), 4862)):
            trees, = self.trees(self.file("g.ffddm", BINARY), *options, words(10))
            self.assertEqual(len(trees), count)


@unittest.skipUnless(ALVEY.exists(), "../shared/corpora/alvey is not there")
class Alvey(FeaturesTest):
    def test_all_the_parses_of_a_sentence_have_their_own_features(self):
        sentence = ("that admission of the abbot 's about whom there were messages lee wasn't able "
                    "to help hearing")
        self.check_every_parse(f'(include "{ALVEY}")', sentence, 64)
