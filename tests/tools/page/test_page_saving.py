"""Decisions in the page of --format html are not lost, and the saved file means the same."""

import json

from pages import PageTest, outline
from programs import BINARY, words

TWO_RULES = """
(deftype sign by)
(defrule first (x -> a b) (<x by> = first)) (defrule _ (x -> a b) (<x by> = second))
(defword a (w))
"""

# The same rules over the same tokens in every parse: only the empty phrases differ.
GAPS = """
(defstart (s) (<s> = s))
(defrule clause (s -> before w after) (<s> = s <before> = gap <w> = w <after> = gap))
(defrule _ (gap ->) (<gap> = gap)) (defrule trace (gap ->) (<gap> = gap))
(defword a (w) (<w> = w))
"""

# A chain of three steps, each by either rule, so that rules repeat and change places.
CHAIN = """
(deftype sign todo)
(defstart (x) (<x todo> = (list)))
(defrule up (x -> y) (<x todo> = <y todo rest>)) (defrule on (x -> y) (<x todo> = <y todo rest>))
(defword a (x) (<x todo> = (list 1 2 3)))
"""

NEW_YORK = BINARY + '(defword new (x)) (defword york (x)) (defword "new york" (x))'


class Saving(PageTest):
    def check_counts(self, grammar, sentences, counts):
        self.assertEqual(self.browser.texts("#list .count"), counts)
        out, err = self.parse(grammar, "--count", "--constraints", self.save(), *sentences)
        self.assertEqual(([line.split(":")[0] for line in out.splitlines()], err), (counts, ""))

    def test_one_file_holds_the_decisions_on_every_sentence(self):
        sentences = [words(4), words(5), words(6), words(4), words(4).replace(" ", "  ")]
        page = self.show(BINARY, *sentences)
        self.decide("accept", "x a a1–2")
        page.press("j")
        self.decide("reject", "x a a1–2")
        self.check_counts(BINARY, sentences, ["2", "9", "42", "2", "2"])

    def test_sentences_with_the_same_tokens_are_decided_apart(self):
        sentences = ["a a a", "a a a.", "a, a a"]
        page = self.show(BINARY, *sentences)
        self.decide("accept", "x a a1–2")
        page.press("j")
        self.decide("reject", "x a a1–2")
        self.check_counts(BINARY, sentences, ["1", "1", "2"])

    def test_a_decision_spares_an_unambiguous_sentence_with_the_same_tokens(self):
        sentences = ["new york", "new, york"]
        page = self.show(NEW_YORK, *sentences)
        page.click(".accept", ["new york" in one for one in page.texts(".what")].index(True))
        self.check_counts(NEW_YORK, sentences, ["1", "1"])

    def test_words_and_labels_stay_text_in_the_page_and_in_the_file(self):
        for word in ["</script><img/src=x>", '"', "\\", "#(not", "&lt;"]:
            with self.subTest(word):
                grammar = BINARY + f"(defword {json.dumps(word)} (or))" * 2
                sentence = f"{word} a {word}"
                page = self.show(grammar, sentence)
                page.click(".accept")
                self.assertEqual(page.texts(".decisions bdi, img"), [word])
                left, = self.parse_json(grammar, "--constraints", self.save(), sentence)
                self.assertEqual((self.count(), left["count"]), (4, "4"))

    def test_it_saves_from_a_sentence_that_has_nothing_to_decide(self):
        page = self.show(BINARY, words(3), "a", "b", status=1)
        self.decide("accept", "x a a1–2")
        for _ in range(2):
            page.press("j")
            self.assertIn("span(x, 1, 2)", self.save().read_text())
        self.assertEqual(self.show(BINARY, "a").each("#save", "e.hidden"), [True])

    def test_decisions_outlast_a_reload_and_a_visit_elsewhere(self):
        page = self.show(BINARY, words(4), words(5))
        self.decide("accept", "x a a1–2")
        page.press("j")
        self.decide("reject", "x a a1–2")
        self.decide("accept", "x a a4–5")
        page.navigate("location.reload()")
        self.assertEqual(page.texts("#list .count, #verdict"), ["2", "3", "3 parses"])
        page.open(self.write_page(BINARY, "a"))
        page.navigate("history.back()")
        page.press("u")
        self.check_counts(BINARY, [words(4), words(5)], ["2", "9"])

    def test_leaving_asks_first_only_if_something_is_unsaved(self):
        page = self.show(BINARY, words(5))
        for act, questions in [(lambda: page.click("h1"), []),
                               (lambda: page.click(".reject"), ["beforeunload"]),
                               (lambda: page.click("h1"), ["beforeunload"]), (self.save, []),
                               (lambda: page.click(".reject"), ["beforeunload"]),
                               (lambda: page.click("#undo"), [])]:
            act()
            before = len(page.questions())
            page.navigate("location.reload()")
            self.assertEqual(page.questions()[before:], questions)

    def test_a_page_written_anew_with_other_parses_starts_afresh(self):
        page = self.show(BINARY, words(3))
        self.decide("accept", "x a a1–2")
        self.write_page(BINARY + "(defword a (y))", words(3)).replace(self.path)
        page.navigate("location.reload()")
        self.assertEqual((self.count(), page.texts(".decisions li")), (2 * 2 ** 3, []))

    def test_parses_that_differ_only_in_their_rules_are_told_apart(self):
        page = self.show(TWO_RULES, "a a")
        self.assertEqual(page.texts(".what"), ["x a a1–2 by _", "x a a1–2 by first"])
        self.assertEqual(page.texts(".disputed .rule"), ["first"])
        self.assertEqual(self.tallies(), [1, 1])

    def test_rules_are_offered_once_nothing_else_is_open(self):
        page = self.show(TWO_RULES, "a a a")
        self.assertEqual(page.texts(".what"), ["x a a1–2", "x a a2–3"])
        self.decide("accept", "x a a1–2")
        self.assertEqual(self.tallies(), [2] * 4)
        self.show(CHAIN, "a")
        self.assertEqual(self.tallies(), [2 ** 3 - 1] * 2)

    def test_every_parse_can_be_arrived_at_and_saved(self):
        for grammar, sentence, count in [(TWO_RULES, "a a", 2), (GAPS, "a", 4), (CHAIN, "a", 8)]:
            every, = self.parse_json(grammar, "--all-trees", sentence)
            self.assertEqual(len(every["trees"]), count)
            page = self.show(grammar, sentence)
            for wanted in every["trees"]:
                # Steps to it, and follows the marks of the tree shown.
                while self.count() > 1:
                    for _ in range(self.count()):
                        if self.tree() != outline(wanted):
                            page.press("n")
                    page.click(".made .accept" if page.texts(".made") else ".reject")
                self.assertEqual(self.tree(), outline(wanted))
                left, = self.parse_json(grammar, "--constraints", self.save(), sentence)
                self.assertEqual(left["trees"], [wanted])
                page.press(*"u" * len(page.texts(".decisions li")))

    def test_a_whole_tree_is_rejected_and_stays_so_when_other_decisions_go(self):
        grammar = GAPS + "(defword a (v) (<v> = w))"
        page = self.show(grammar, "a")
        page.click(".accept")
        for count in (3, 2):
            self.decide("reject", "the tree shown")
            self.assertEqual(self.count(), count)
        page.navigate("location.reload()")
        page.click(".withdraw", 0)
        left, = self.parse_json(grammar, "--constraints", self.save(), "a")
        self.assertEqual((self.count(), left["count"]), (2 * 2, "4"))
        for tree in left["trees"]:
            self.assertEqual(self.tree(), outline(tree))
            page.press("n")
