"""Accepting and rejecting choices in the page of --format html."""

import math
import random

from pages import MIXED, PageTest, outline
from programs import BINARY, CYCLE, ROOT, words

BLOCKS = ROOT / "examples" / "blocks"
PUT = "put the block on the floor on the table in the room"

JAPANESE = """
(defrule 句 (句 -> 左 右))
(defword くる (動詞)) (defword くるま (名詞)) (defword まで (助詞)) (defword で (助詞))
(defword まつ (動詞))
"""


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


class Choices(PageTest):
    def show_blocks(self, *arguments, **options):
        return self.show((BLOCKS / "blocks.ffddm").read_text(), *arguments, PUT, **options)

    def test_clicks_lead_from_many_parses_to_one(self):
        page = self.show_blocks()
        self.assertEqual(self.count(), 14)
        # With that as the object, two PPs are left to attach.
        self.decide("accept", "np the block on the floor2–6")
        self.assertEqual(self.count(), catalan(3))
        while page.texts(".option"):
            before, (behind, *_) = self.count(), self.tallies()
            page.click(".reject")
            self.assertEqual(self.count(), before - behind)
        self.assertEqual(page.texts("#verdict, #whole"), ["1 parse", "left of 14"])
        self.assertEqual(page.texts(".disputed"), [])
        left, = self.parse_json((BLOCKS / "blocks.ffddm").read_text(), "--constraints",
                                self.save(), PUT)
        self.assertEqual([outline(tree) for tree in left["trees"]], [self.tree()])

    def test_after_any_decisions_the_page_agrees_with_the_saved_file(self):
        cases = [((BLOCKS / "blocks.ffddm").read_text(), PUT + " on the floor"),
                 (MIXED, "a b and a and b"), (JAPANESE, "くるまでまつくるまで")]
        for seed, (grammar, sentence) in enumerate(cases * 2):
            dice = random.Random(seed)
            page = self.show(grammar, sentence)
            while rows := len(page.texts(".option")):
                page.click(dice.choice([".accept", ".reject", ".reject"]), dice.randrange(rows))
                left, = self.parse_json(grammar, "--constraints", self.save(), "--choices",
                                        "--max-trees", "3", sentence)
                self.assertEqual(self.count(), int(left["count"]))
                self.assertEqual(self.tallies(), [int(one["count"]) for one in left["choices"]])
                for tree in left["trees"]:
                    self.assertEqual(self.tree(), outline(tree))
                    page.press("n")

    def test_it_steps_through_all_trees_in_the_order_of_the_parser(self):
        every, = self.parse_json(MIXED, "--max-trees", "1000", "a b a and a")
        self.assertGreater(len(every["trees"]), 10)
        page = self.show(MIXED, "--max-trees", "1", "a b a and a")
        for tree in every["trees"]:
            self.assertEqual(self.tree(), outline(tree))
            page.press("n")

    def test_weights_a_model_and_preferences_order_the_trees_as_in_the_parser(self):
        grammar = MIXED.replace("left right)\n", "left right) :weight 0.5\n").replace(
            "(x) (<x kind> = even", "(x) :weight 3 (<x kind> = even")
        self.ffddmc("train", self.file("g.ffddm", grammar), self.file("t", "(x (x a b) a)"),
                    "-o", "m")
        options = ("--model", "m", "--constraints", self.file("c", "prefer span(x, 2, 3)"))
        sentence = "a b a and a"
        page = self.show(grammar, *options, "--max-trees", "1", sentence)
        for decisions in range(2):
            saved = ("--constraints", self.save()) if decisions else ()
            left, = self.parse_json(grammar, *options, *saved, "--choices", "--best", "9", sentence)
            shown = [float(text.strip("<>%")) for text in page.texts(".probability")]
            for percent, choice in zip(shown, left["choices"], strict=True):
                self.assertAlmostEqual(percent, 100 * choice["probability"], delta=.1)
            for tree in left["trees"]:
                self.assertEqual(self.tree(), outline(tree))
                self.assertAlmostEqual(float(page.texts("#position .note")[0].strip("· <>%")),
                                       100 * tree["probability"], delta=.1)
                page.press("n")
            page.click(".reject")

    def test_counts_stay_exact_past_what_a_float_holds(self):
        page = self.show(BINARY, words(40))
        self.assertEqual(self.count(), catalan(39))
        self.decide("accept", "x a a a a a a a a a a a a a a a a a a a a1–20")
        self.assertEqual(self.count(), catalan(19) * catalan(20))
        self.assertEqual(self.tallies()[self.row("x a a1–2")], catalan(18) * catalan(20))
        self.decide("reject", "x a a1–2")
        self.assertEqual(self.count(), (catalan(19) - catalan(18)) * catalan(20))
        left, = self.parse_json(BINARY, "--constraints", self.save(), words(40))
        self.assertEqual(int(left["count"]), self.count())
        rows = len(page.texts(".option"))
        page.click(".more")
        self.assertGreater(len(page.texts(".option")), rows)

    def test_decisions_are_undone_and_withdrawn(self):
        page = self.show(BINARY, words(5))
        self.decide("reject", "x a a1–2")
        self.decide("accept", "x a a4–5")
        self.assertEqual(self.count(), 5 - 2)
        page.click(".withdraw", 0)
        self.assertEqual(self.count(), 5)
        for count in (5 - 2, 14 - 5, 14, 14):
            page.click("#undo")
            self.assertEqual(self.count(), count)
        self.assertEqual(page.texts(".decisions li"), [])

    def test_the_keyboard_does_it_all(self):
        page = self.show(BINARY, words(5))
        for keys, count in [("cx", 9), ("u", 14), (["ArrowDown", "y"], 4), ("u", 14),
                            (["ArrowUp", "ArrowRight", "Enter"], 9)]:
            page.press(*keys)
            self.assertEqual(self.count(), count)
        saved = page.download(self.folder, lambda: page.press("s"))
        self.assertIn("not span(x, 1, 4)", saved.read_text())
        page.press("c", "ArrowDown")
        self.assertEqual(page.each("#choices, #inspector", "e.hidden"), [True, False])

    def test_pointing_at_a_governor_joins_the_two_words(self):
        page = self.show_blocks()
        page.point_at(".what", self.row("postmod of floor6"))
        (arrow,), tokens = page.boxes(".pointer"), page.boxes("svg .word")
        self.assertTrue(tokens[5]["left"] < arrow["left"] < tokens[5]["right"])
        self.assertTrue(tokens[6]["left"] < arrow["right"] < tokens[6]["right"])

    def test_the_choices_of_the_tree_shown_are_marked(self):
        page = self.show(BINARY, words(3))
        made = {}
        for _ in range(2):
            made["".join(line[0] for line in self.tree())] = page.texts(".made .what")
            page.press("n")
        self.assertEqual(made, {"12332": ["x a a1–2"], "12233": ["x a a2–3"]})

    def test_the_list_is_narrowed_to_one_word(self):
        page = self.show(BINARY, words(4))
        page.each("select", "e.focus()")
        page.press("4")
        self.assertEqual(page.texts(".what sub"), ["2–4", "3–4"])

    def test_it_starts_from_what_constraints_have_left(self):
        page = self.show_blocks("--constraints", BLOCKS / "one-locative.constraints")
        self.assertEqual(page.texts("#verdict, #whole"), ["10 parses", "left of 14"])
        none = self.file("none.constraints", "span(x, 1, 2)\nspan(x, 2, 3)\n")
        page = self.show(BINARY, "--constraints", none, words(3), status=1)
        self.assertIn("removed the last parse", page.texts("#failure")[0])
        self.assertEqual(page.texts(".source"), ["span(x, 2, 3) none.constraints:2"])

    def test_without_a_forest_it_says_why_nothing_can_be_decided(self):
        for grammar, sentence, why in [(CYCLE, "a", "infinite"), (BINARY, words(160), "500")]:
            page = self.show(grammar, "--max-trees", "1", sentence)
            page.click("#show-choices")
            self.assertIn(why, page.texts(".caution")[0])
            self.assertEqual(page.texts(".accept"), [])
